/** The CPU's waits that have not been counted yet. */
import { NS_PER_MS } from "../api/time.ts";
import { type Wait, WAIT_REASONS } from "./timeline.ts";

export const WAIT_LOG_SIZE = 2048;

/** Waits in order, as columns. When it is full, as in a loop that waits and never presents, it takes no more. */
export class WaitLog {
  length = 0;
  /** From `WAIT_NUMBERS`. */
  readonly reason: Uint8Array = new Uint8Array(WAIT_LOG_SIZE);
  readonly startNs: Float64Array = new Float64Array(WAIT_LOG_SIZE);
  readonly endNs: Float64Array = new Float64Array(WAIT_LOG_SIZE);

  /** Appends a wait. Once room is short, one that goes on from the last, as each try of a polling loop does, joins it. */
  add(reason: number, startNs: number, endNs: number): void {
    const at = this.length;
    if (at >= WAIT_LOG_SIZE / 2 && this.reason[at - 1] === reason && this.endNs[at - 1] === startNs) {
      this.endNs[at - 1] = endNs;
    } else if (at < WAIT_LOG_SIZE) {
      this.reason[at] = reason;
      this.startNs[at] = startNs;
      this.endNs[at] = endNs;
      this.length++;
    }
  }

  /** Removes the `count` oldest waits. */
  forget(count: number): void {
    for (const column of [this.reason, this.startNs, this.endNs]) column.copyWithin(0, count, this.length);
    this.length -= count;
  }

  /** Some waits, as a timeline holds them. The core reports a wait in pieces, one for each event that it spans. */
  copy(from: number, until: number): Wait[] {
    const waits: Wait[] = [];
    for (let at = from; at < until; at++) {
      const reason = WAIT_REASONS[this.reason[at]];
      const [startMs, endMs] = [this.startNs[at] / NS_PER_MS, this.endNs[at] / NS_PER_MS];
      const goesOn = waits.at(-1)?.reason === reason && waits.at(-1)?.endMs === startMs;
      waits.push({ reason, startMs: goesOn ? waits.pop()!.startMs : startMs, endMs });
    }
    return waits;
  }
}
