/** The core's clock, as an engine's own clock and sleep calls see it. */

/** How far each reading moves the clock, so that a loop that only reads it still sees time pass. */
export const READING_NS = 1000;

/** What the calendar shows when the virtual clock shows 0. */
export const EPOCH_MS = Date.UTC(2025, 0, 1);

/** What an engine's time calls use. */
export interface EngineClock {
  /** The time in nanoseconds. */
  read(): number;
  /** Lets time pass. Pacing counts it as a wait, unless it `mayBeWork`. */
  sleep(durationNs: number, mayBeWork?: boolean): void;
}

/** The core's side of a clock. */
export interface CoreTime {
  /** The time in nanoseconds. */
  now(): number;
  /** Moves the clock, or returns false if it may not move now, as inside a callback. */
  tryAdvance(durationNs: number): boolean;
  /** Hears that the time from `startNs` until now was spent asleep. */
  noteSleep?(startNs: number): void;
}

/** A clock on virtual time. What passes while the core's clock may not move is added to it at the next chance. */
export function virtualClock(time: CoreTime): EngineClock {
  let owedNs = 0;
  const pass = (durationNs: number): void => {
    const dueNs = owedNs + durationNs;
    owedNs = 0;
    if (!time.tryAdvance(dueNs)) owedNs = dueNs;
  };
  return {
    sleep(durationNs, mayBeWork): void {
      const startNs = time.now();
      pass(durationNs);
      if (!mayBeWork && time.now() > startNs) time.noteSleep?.(startNs);
    },
    read(): number {
      pass(READING_NS);
      return time.now() + owedNs;
    },
  };
}
