/** A call that blocks among threads is made again and again, and its mistakes are to be told only once. */
import type { Core } from "../../core/core.ts";

export class Repeats {
  /** How many reports each unfinished call has made. */
  readonly #toldCounts = new Map<string, number>();
  #toldCount = 0;
  #count = 0;

  constructor(core: Core) {
    const { onViolation } = core;
    core.onViolation = (violation, isHeard) => void (this.isRepeat() || onViolation(violation, isHeard));
  }

  /** Counts a report, to a messenger or to the host, and says whether an earlier attempt made it. */
  isRepeat(): boolean {
    return ++this.#count <= this.#toldCount;
  }

  /** Starts an attempt at the call that `key` stands for. */
  begin(key: string): void {
    this.#count = 0;
    this.#toldCount = this.#toldCounts.get(key) ?? 0;
    this.#toldCounts.delete(key);
  }

  /** Ends the attempt. `key` is given if there will be another. */
  end(key?: string): void {
    if (key && this.#count) this.#toldCounts.set(key, Math.max(this.#count, this.#toldCount));
    this.#toldCount = 0;
  }
}
