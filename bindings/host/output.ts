/** Where an engine's output goes when the caller does not take it. */

const MAX_KEPT_TEXT = 64 << 20;

/** Passes whole lines to the console, which ends each with a line break of its own. `flush` passes a started one. */
export function consoleStream(method: "log" | "error"): { write(bytes: Uint8Array): void; flush(): void } {
  const decoder = new TextDecoder();
  let started = "";
  return {
    write(bytes): void {
      const lines = decoder.decode(bytes, { stream: true }).split("\n");
      lines[0] = started + lines[0];
      started = lines.pop()!;
      for (const line of lines) console[method](line);
    },
    flush(): void {
      if (started) console[method](started);
      started = "";
    },
  };
}

/** Keeps the output as text. */
export function textCollector(): { text: string; write(bytes: Uint8Array): void } {
  const decoder = new TextDecoder();
  const collector = {
    text: "",
    write(bytes: Uint8Array): void {
      const room = Math.max(MAX_KEPT_TEXT - collector.text.length, 0);
      collector.text += decoder.decode(bytes.subarray(0, room), { stream: true });
    },
  };
  return collector;
}
