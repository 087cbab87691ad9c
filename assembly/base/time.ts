// The time, a count of nanoseconds, and the timers that are set. The scheduler fires them.
import { WHOLE_DEVICE } from "../generated/build";
import { MAX_TIME_NS } from "./limits";
import { insertTimer, removeTimer, Timer } from "./timer";

export const NEVER: u64 = 0xffff_ffff_ffff_ffff;

export let nowNs: u64 = 0;

// At equal times work comes first, so that work which ends exactly on a vblank makes that vblank.
export let workTimers: Timer = changetype<Timer>(0);

export let vblankTimers: Timer = changetype<Timer>(0);

export let sleepTimers: Timer = changetype<Timer>(0);

/** NEVER, spelt out: naming a constant here would give the module a start function. */
export let alarmNs: u64 = 0xffff_ffff_ffff_ffff;

export function setTime(timeNs: u64): void {
  nowNs = timeNs;
}

/** Until then the GPU is stalled, and starts no work. */
export let workStallEndNs: u64 = 0;

export function stallWork(durationNs: u64): void {
  workStallEndNs = max(workStallEndNs, nowNs + durationNs);
}

export function startWorkTimer(timer: Timer, durationNs: u64): void {
  timer.dueNs = max(nowNs, workStallEndNs) + durationNs;
  workTimers = insertTimer(workTimers, timer);
}

export function stopWorkTimer(timer: Timer): void {
  if (timer.later) workTimers = removeTimer(workTimers, timer);
}

/** Sets the time of the next `onVblank`, or cancels it with `NEVER`. */
export function setVblankTimer(timer: Timer, dueNs: u64): void {
  if (timer.later) {
    if (timer.dueNs == dueNs) return;
    vblankTimers = removeTimer(vblankTimers, timer);
  }
  if (dueNs == NEVER) return;
  timer.dueNs = dueNs;
  vblankTimers = insertTimer(vblankTimers, timer);
}

/** Sets the end of a latency sleep, or cancels it with `NEVER`. */
export function setSleepTimer(timer: Timer, dueNs: u64): void {
  if (timer.later) sleepTimers = removeTimer(sleepTimers, timer);
  timer.dueNs = dueNs;
  if (dueNs != NEVER) sleepTimers = insertTimer(sleepTimers, timer);
}

export function setAlarm(timeNs: u64): void {
  alarmNs = max(timeNs, nowNs);
}

/** The time of the next event, or `NEVER`. Events past the end of the clock never come. */
export function nextEventNs(): u64 {
  let next = alarmNs;
  if (workTimers) next = min(next, workTimers.dueNs);
  if (vblankTimers) next = min(next, vblankTimers.dueNs);
  if (WHOLE_DEVICE && sleepTimers) next = min(next, sleepTimers.dueNs);
  return next > MAX_TIME_NS ? NEVER : next;
}
