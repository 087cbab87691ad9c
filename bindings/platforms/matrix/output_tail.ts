/** The last lines that a program printed. */

const KEPT_BYTES = 8192;
const KEPT_LINES = 8;
const MAX_LINE_LENGTH = 400;
const COLOR_CODE = /\p{Cc}\[[\d;]*m/gu;

export class OutputTail {
  /** How many frames had been presented when it last printed. */
  frame: number = -Infinity;
  readonly #bytes = new Uint8Array(2 * KEPT_BYTES);
  #length = 0;

  write(bytes: Uint8Array, frame: number): void {
    const kept = bytes.subarray(-KEPT_BYTES);
    if (this.#length + kept.length > this.#bytes.length) {
      this.#bytes.copyWithin(0, this.#length - KEPT_BYTES, this.#length);
      this.#length = KEPT_BYTES;
    }
    this.#bytes.set(kept, this.#length);
    this.#length += kept.length;
    this.frame = frame;
  }

  /** Oldest first, without the empty ones. */
  get lines(): string[] {
    const all = new TextDecoder().decode(this.#bytes.subarray(0, this.#length)).split(/[\r\n]+/);
    return all.filter((line) => line.trim()).slice(-KEPT_LINES).map((line) =>
      line.replaceAll("\t", "  ").replace(COLOR_CODE, "")
    ).map((line) => line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}...` : line);
  }
}
