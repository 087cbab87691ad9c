// The clock: a count of nanoseconds that moves only from one event to the next.
import { VK_SUCCESS, VK_TIMEOUT } from "../abi/constants";
import { Rule } from "../abi/rules";
import { hostDrivesClock, pollNs, reportsWaits } from "../configuration";
import { alarm, wait, Waited, waited } from "../host";
import { MAX_TIME_NS } from "../limits";
import { finishRun, Lane, runWokenDevices } from "../queue/lane";
import { noteSharedImageWrites } from "../swapchain/shared_image";
import { command, Guest, resumeCall, suspendCall } from "../validation/call";
import { REFUSED, reportValue } from "../validation/report";
import { onVblank, Scanout } from "./scanout";
import { insertTimer, removeTimer, Timer } from "./timer";

export const NEVER: u64 = 0xffff_ffff_ffff_ffff;

export let nowNs: u64 = 0;
// At equal times work comes first, so that work which ends exactly on a vblank makes that vblank.
let workTimers: Timer = changetype<Timer>(0);
let vblankTimers: Timer = changetype<Timer>(0);
/** NEVER, spelt out: naming a constant here would give the module a start function. */
let alarmNs: u64 = 0xffff_ffff_ffff_ffff;

export function startWorkTimer(lane: Lane, durationNs: u64): void {
  lane.dueNs = nowNs + durationNs;
  workTimers = insertTimer(workTimers, lane);
}

export function stopWorkTimer(lane: Lane): void {
  if (lane.later) workTimers = removeTimer(workTimers, lane);
}

/** Sets the time of the next `onVblank`, or cancels it with `NEVER`. */
export function setVblankTimer(scanout: Scanout, dueNs: u64): void {
  if (scanout.later) {
    if (scanout.dueNs == dueNs) return;
    vblankTimers = removeTimer(vblankTimers, scanout);
  }
  if (dueNs == NEVER) return;
  scanout.dueNs = dueNs;
  vblankTimers = insertTimer(vblankTimers, scanout);
}

export function setAlarm(timeNs: u64): void {
  alarmNs = max(timeNs, nowNs);
}

/** The time of the next event, or `NEVER`. Events past the end of the clock never come. */
export function nextEventNs(): u64 {
  let next = alarmNs;
  if (workTimers) next = min(next, workTimers.dueNs);
  if (vblankTimers) next = min(next, vblankTimers.dueNs);
  return next > MAX_TIME_NS ? NEVER : next;
}

/** Moves to `timeNs`, the time of the next event, and handles all that is due then. */
function runEventsAt(timeNs: u64): void {
  nowNs = timeNs;
  while (true) {
    if (workTimers && workTimers.dueNs == timeNs) {
      const lane = changetype<Lane>(workTimers);
      workTimers = removeTimer(workTimers, lane);
      finishRun(lane);
    } else if (vblankTimers && vblankTimers.dueNs == timeNs) {
      const scanout = changetype<Scanout>(vblankTimers);
      vblankTimers = removeTimer(vblankTimers, scanout);
      onVblank(scanout);
    } else if (alarmNs == timeNs) {
      alarmNs = NEVER;
      const call = suspendCall(Guest.Event);
      alarm();
      resumeCall(call);
    } else return;
    runWokenDevices();
  }
}

/** Lets time pass up to `timeNs`, which is not in the past. */
export function advanceTo(timeNs: u64): void {
  noteSharedImageWrites();
  for (let next = nextEventNs(); next <= timeNs; next = nextEventNs()) runEventsAt(next);
  nowNs = timeNs;
}

/** A call found nothing to do. Charging it some time lets a loop that only polls get somewhere. */
export function notePoll(): void {
  if (pollNs && !hostDrivesClock) advanceTo(min(nowNs + pollNs, MAX_TIME_NS));
}

/** Starts a wait, and returns its deadline: `NEVER` only for an endless timeout. */
export function beginWait(timeoutNs: u64): u64 {
  noteSharedImageWrites();
  return timeoutNs == NEVER ? NEVER : nowNs + min(timeoutNs, MAX_TIME_NS + 1);
}

function waitOnHost(untilNs: u64): Waited {
  const call = suspendCall(Guest.Wait);
  const outcome = wait(untilNs > MAX_TIME_NS ? Infinity : <f64> untilNs);
  resumeCall(call);
  return outcome;
}

/**
 * One step of a blocking command, which then looks at its condition again.
 * Returns VK_SUCCESS once something may have changed, VK_TIMEOUT at the deadline, and REFUSED for a deadlock.
 */
export function waitStep(deadlineNs: u64): i32 {
  const startNs = nowNs;
  const next = nextEventNs();
  let result = VK_SUCCESS;
  if (hostDrivesClock && min(next, deadlineNs) > nowNs) {
    const outcome = waitOnHost(min(next, deadlineNs));
    if (outcome == Waited.Postponed) return VK_TIMEOUT;
    if (outcome == Waited.InVain) result = VK_TIMEOUT;
  } else if (next != NEVER && next <= deadlineNs) runEventsAt(next);
  else {
    result = VK_TIMEOUT;
    if (deadlineNs <= nowNs) notePoll();
    else if (deadlineNs <= MAX_TIME_NS) nowNs = deadlineNs;
  }
  if (reportsWaits && nowNs > startNs) {
    const source = command;
    const call = suspendCall(Guest.Callback);
    waited(source, <f64> startNs, <f64> nowNs);
    resumeCall(call);
  }
  if (result == VK_SUCCESS || deadlineNs != NEVER) return result;
  reportValue(Rule.deadlock, nowNs);
  return REFUSED;
}
