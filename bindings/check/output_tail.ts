/** The last lines that a program printed. */

const KEPT_BYTES = 8192;
const KEPT_LINES = 8;
const MAX_LINE_LENGTH = 400;
/** A messenger that prints the core's reports only repeats what the findings say. */
const ECHOED_REPORT = /\[(VUID|SWAPCHAIN-CORE|SYNC)-[\w:.-]+\]/;
const COLOR_CODE = /\p{Cc}\[[\d;]*m/gu;
const [LENGTH, FRAME, HEADER_LENGTH] = [0, 1, 2];
const HEADER_BYTES = HEADER_LENGTH * Float64Array.BYTES_PER_ELEMENT;

/** The room that an `OutputTail` takes in its buffer. */
export const OUTPUT_TAIL_BYTES = HEADER_BYTES + 2 * KEPT_BYTES;

export class OutputTail {
  readonly #header: Float64Array;
  readonly #bytes: Uint8Array;

  /** All its state is in `buffer`, from `offset` on, so that another thread can read it. */
  constructor(buffer: ArrayBufferLike, offset: number) {
    this.#header = new Float64Array(buffer, offset, HEADER_LENGTH);
    this.#bytes = new Uint8Array(buffer, offset + HEADER_BYTES, 2 * KEPT_BYTES);
  }

  /** How many frames had been presented when it last printed. */
  get frame(): number {
    return this.#header[FRAME];
  }

  /** Oldest first, without the empty ones. */
  get lines(): string[] {
    const all = new TextDecoder().decode(this.#bytes.slice(0, this.#header[LENGTH])).split(/[\r\n]+/);
    // Once the start has been dropped, the first line is only the end of one.
    return all.slice(this.#header[LENGTH] > KEPT_BYTES && all.length > 2 ? 1 : 0).filter((line) =>
      line.trim() && !ECHOED_REPORT.test(line)
    ).slice(-KEPT_LINES)
      .map((line) => line.replaceAll("\t", "  ").replace(COLOR_CODE, ""))
      .map((line) => line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}...` : line);
  }

  clear(): void {
    this.#header.fill(0);
  }

  write(bytes: Uint8Array, frame: number): void {
    const header = this.#header;
    const kept = bytes.subarray(-KEPT_BYTES);
    if (header[LENGTH] + kept.length > this.#bytes.length) {
      this.#bytes.copyWithin(0, header[LENGTH] - KEPT_BYTES, header[LENGTH]);
      header[LENGTH] = KEPT_BYTES;
    }
    this.#bytes.set(kept, header[LENGTH]);
    header[LENGTH] += kept.length;
    header[FRAME] = frame;
  }
}
