/** Counts missed vblanks in a form that any target rate can be held against afterwards. */
import type { PacingRun, Repeat } from "./run.ts";

/** 29.97 fps on 60 Hz is two refreshes to a frame, not three. */
const SLACK = 0.02;
/** Keys hold a rate below this, and a count. */
const RATES = 2 ** 20;

/** Collects a run's `repeats`. */
export class RepeatCounter {
  private readonly counts = new Map<number, number>();

  /** A picture came after `missedVblanks` repeats of the last. `refreshHz` is 0 for the display's own rate. */
  add(missedVblanks: number, refreshHz: number): void {
    const key = missedVblanks * RATES + Math.min(Math.round(refreshHz), RATES - 1);
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  list(displayHz: number): Repeat[] {
    return [...this.counts].sort(([a], [b]) => a - b).map(([key, pictures]) => (
      { refreshHz: key % RATES || displayHz, missedVblanks: Math.floor(key / RATES), pictures }
    ));
  }
}

/** How many of `missedVblanks` in a row a loop that aims at `targetFps` did not mean to leave out. */
export function missedAtTarget(missedVblanks: number, refreshHz: number, targetFps: number): number {
  return Math.max(missedVblanks + 1 - Math.max(Math.ceil(refreshHz / targetFps - SLACK), 1), 0);
}

/** The same for a whole run. */
export function countMissedAtTarget({ repeats, summary }: PacingRun, targetFps: number): number {
  return repeats?.reduce(
    (sum, { missedVblanks, refreshHz, pictures }) =>
      sum + pictures * missedAtTarget(missedVblanks, refreshHz, targetFps),
    0,
  ) ?? summary.missedVblanks;
}
