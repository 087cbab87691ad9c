// Timers in a circular list sorted by time. New timers are nearly always the latest, so insertion starts at the end.
import { none } from "./pointers";

@unmanaged
export class Timer {
  dueNs: u64;
  /** Null while the timer is not in a list. */
  later: Timer;
  earlier: Timer;
}

/** Adds `timer` after those due at the same time, and returns the list's new first timer. */
export function insertTimer(first: Timer, timer: Timer): Timer {
  if (!first) {
    timer.later = timer;
    timer.earlier = timer;
    return timer;
  }
  const isFirst = timer.dueNs < first.dueNs;
  let earlier = first.earlier;
  while (!isFirst && earlier.dueNs > timer.dueNs) earlier = earlier.earlier;
  timer.earlier = earlier;
  timer.later = earlier.later;
  earlier.later.earlier = timer;
  earlier.later = timer;
  return isFirst ? timer : first;
}

/** Removes `timer`, and returns the list's new first timer. */
export function removeTimer(first: Timer, timer: Timer): Timer {
  const later = timer.later;
  later.earlier = timer.earlier;
  timer.earlier.later = later;
  timer.later = none<Timer>();
  if (later == timer) return none<Timer>();
  return first == timer ? later : first;
}
