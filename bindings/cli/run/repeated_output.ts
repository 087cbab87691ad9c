/** Keeps a run that is made again from printing what the user has seen already. */

/** Beyond so many bytes, output is printed again rather than kept. */
const MAX_KEPT = 1 << 20;

/** One stream of output, over several runs. */
export class RepeatedOutput {
  /** The start of what this run has written. */
  #kept: number[] = [];
  /** That of the run before, for as long as this one has written the same. */
  #earlier: readonly number[] = [];

  /** Another run begins. */
  restart(): void {
    this.#earlier = this.#kept;
    this.#kept = [];
  }

  /** The part of `bytes` that is to be printed. */
  takeNew(bytes: Uint8Array): Uint8Array {
    const start = this.#kept.length;
    for (const byte of bytes.subarray(0, MAX_KEPT - start)) this.#kept.push(byte);
    const at = bytes.findIndex((byte, index) => byte !== this.#earlier[start + index]);
    if (at < 0) return bytes.subarray(0, 0);
    this.#earlier = [];
    // A line that differs is printed from its start.
    return bytes.subarray(bytes.subarray(0, at).lastIndexOf(0x0a) + 1);
  }
}
