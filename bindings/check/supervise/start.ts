/** The moment at which a program has finished loading, and its test begins. */
import { NS_PER_MS } from "../../api/time.ts";

/** The test begins once all that are given have come. */
export interface StartSettings {
  readonly frame?: number;
  readonly ms?: number;
  /** Text that the program prints. */
  readonly output?: string;
}

export class TestStart {
  hasCome: boolean;
  /** How many frames had been presented when it came. */
  frame: number = 0;
  readonly #settings: StartSettings;
  /** The end of each stream so far, since the text may come in two pieces. Absent once the text has been printed. */
  #tails: Map<string, { decoder: TextDecoder; text: string }> | undefined;

  constructor(settings: StartSettings) {
    this.#settings = settings;
    this.#tails = settings.output ? new Map() : undefined;
    this.hasCome = !(settings.frame || settings.ms || settings.output);
  }

  /** What is awaited, such as "frame 300". */
  get description(): string {
    const { frame, ms, output } = this.#settings;
    return [frame && `frame ${frame}`, ms && `${ms} ms`, output && `the output ${JSON.stringify(output)}`]
      .filter(Boolean).join(" and ");
  }

  noteOutput(stream: string, bytes: Uint8Array): void {
    if (!this.#tails) return;
    const awaited = this.#settings.output!;
    const { decoder, text: before } = this.#tails.get(stream) ?? { decoder: new TextDecoder(), text: "" };
    const text = before + decoder.decode(bytes, { stream: true });
    if (text.includes(awaited)) this.#tails = undefined;
    else this.#tails.set(stream, { decoder, text: text.slice(-awaited.length) });
  }

  /** Whether it has come by now. */
  update(timeNs: number, frameCount: number): boolean {
    const { frame = 0, ms = 0 } = this.#settings;
    this.frame = frameCount;
    return this.hasCome = !this.#tails && frameCount >= frame && timeNs >= ms * NS_PER_MS;
  }
}
