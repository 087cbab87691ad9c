/** The CPU's waits that no frame has claimed yet, in constant memory. */
import { NS_PER_MS } from "../api/time.ts";
import { type Wait, WAIT_REASONS } from "./timeline.ts";

const CAPACITY = 1024;
const MASK = CAPACITY - 1;

/** A queue of waits. When it is full, as in a loop that waits and never presents, the oldest is forgotten. */
export class WaitLog {
  /** How many waits it holds. Position 0 is the oldest. */
  length = 0;
  private first = 0;
  private readonly reasons = new Uint8Array(CAPACITY);
  private readonly starts = new Float64Array(CAPACITY);
  private readonly ends = new Float64Array(CAPACITY);

  /** Appends a wait; `reason` is a position in `WAIT_REASONS`. */
  add(reason: number, startNs: number, endNs: number): void {
    if (this.length >= CAPACITY / 2 && this.makeRoom(reason, startNs, endNs)) return;
    const slot = (this.first + this.length++) & MASK;
    this.reasons[slot] = reason;
    this.starts[slot] = startNs;
    this.ends[slot] = endNs;
  }

  /** Returns true if the wait went on from the last one, as each try of a polling loop does, and now is part of it. */
  private makeRoom(reason: number, startNs: number, endNs: number): boolean {
    const last = (this.first + this.length - 1) & MASK;
    const goesOn = this.reasons[last] === reason && this.ends[last] === startNs;
    if (goesOn) this.ends[last] = endNs;
    else if (this.length === CAPACITY) this.forget(1);
    return goesOn;
  }

  /** Removes the `count` oldest waits. */
  forget(count: number): void {
    this.first = (this.first + count) & MASK;
    this.length -= count;
  }

  reason(position: number): number {
    return this.reasons[(this.first + position) & MASK];
  }

  startNs(position: number): number {
    return this.starts[(this.first + position) & MASK];
  }

  endNs(position: number): number {
    return this.ends[(this.first + position) & MASK];
  }

  /** The `count` oldest waits, as a timeline holds them. The core reports one wait in a piece for each event. */
  copy(count: number): Wait[] {
    const waits: Wait[] = [];
    for (let position = 0; position < count; position++) {
      const reason = WAIT_REASONS[this.reason(position)];
      const [startMs, endMs] = [this.startNs(position) / NS_PER_MS, this.endNs(position) / NS_PER_MS];
      const goesOn = waits.at(-1)?.reason === reason && waits.at(-1)?.endMs === startMs;
      waits.push({ reason, startMs: goesOn ? waits.pop()!.startMs : startMs, endMs });
    }
    return waits;
  }
}
