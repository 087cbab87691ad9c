// Captures of made-up games, worked out here by plain arithmetic and without the core.

/**
 * A capture in PresentMon's 1.x layout. The CPU waits for the GPU's frame before last, and with FIFO for the frame that
 * is `depth` back to be shown. PresentMon sees a wait in present, and takes one in acquire for work.
 */
export function captureOfGame(settings) {
  const { mode, hz = 60, delayMs = 0, laterDelayMs = delayMs, depth = 2, limitFps, waitsIn = "present" } = settings;
  const { cpuMs = 1.5, gpuMs = 2, count = 400 } = settings;
  const periodMs = 1000 / hz;
  const frames = [];
  let now = 0;
  for (let at = 0; at < count + 40; at++) {
    const freeAt = (next) =>
      Math.max(
        frames[next - 2]?.done ?? 0,
        mode === "fifo" ? frames[next - depth]?.vblank ?? 0 : 0,
        limitFps ? next * 1000 / limitFps : 0,
      );
    if (waitsIn === "acquire") now = Math.max(now, freeAt(at));
    const presented = now += cpuMs + 0.2 * Math.sin(at * 2.4);
    const done = Math.max(presented, frames.at(-1)?.done ?? 0) + gpuMs + 0.3 * Math.sin(at * 1.7);
    const next = Math.ceil(done / periodMs) * periodMs;
    const vblank =
      { immediate: done, mailbox: next, fifo: Math.max(next, (frames.at(-1)?.vblank ?? 0) + periodMs) }[mode];
    frames.push({ presented, done, vblank });
    if (waitsIn === "present") now = Math.max(now, freeAt(at + 1));
    frames[at].inPresent = now - presented;
  }
  let lastShown = 0;
  const rows = frames.map(({ presented, done, vblank, inPresent }, at) => {
    const isDropped = frames[at + 1]?.vblank === vblank;
    const shown = vblank + (at < 40 + count / 2 ? delayMs : laterDelayMs);
    const times = [presented - frames[at - 1]?.presented, inPresent, done - presented];
    times.push(...isDropped ? [0, 0] : [shown - presented, shown - lastShown]);
    if (!isDropped) lastShown = shown;
    const path = delayMs ? "Composed: Flip" : "Hardware: Independent Flip";
    const flags = [mode === "fifo", mode === "immediate", isDropped].map(Number);
    return ["game.exe", path, ...flags, ...times.map((ms) => ms.toFixed(4))].join();
  });
  const header = "Application,PresentMode,SyncInterval,AllowsTearing,Dropped,MsBetweenPresents,MsInPresentAPI," +
    "MsUntilRenderComplete,MsUntilDisplayed,MsBetweenDisplayChange";
  return [header, ...rows.slice(40), ""].join("\n");
}
