// Moves the clock from one event to the next, and hands each to its owner.
import { command, Guest, REFUSED, resumeCall, suspendCall } from "../base/call";
import { hostDrivesClock, pollNs, reportsWaits } from "../base/configuration";
import { alarm, wait, Waited, waited } from "../base/host";
import { MAX_TIME_NS } from "../base/limits";
import { reportFatal } from "../base/report";
import {
  alarmNs,
  NEVER,
  nextEventNs,
  nowNs,
  setAlarm,
  setTime,
  setVblankTimer,
  sleepTimers,
  stopWorkTimer,
  vblankTimers,
  workTimers,
} from "../base/time";
import { WHOLE_DEVICE } from "../generated/build";
import { VK_SUCCESS, VK_TIMEOUT } from "../generated/constants";
import { Rule } from "../generated/rules";
import { finishRun } from "../queue/lane";
import { endSleep, LatencyLog } from "../queue/latency";
import { Lane } from "../queue/queue";
import { noteSharedImageWrites, onVblank } from "../swapchain/scanout";
import { Scanout } from "../swapchain/state";
import { runWokenDevices } from "./deliver";

/** Moves to `timeNs`, the time of the next event, and handles all that is due then. */
function runEventsAt(timeNs: u64): void {
  setTime(timeNs);
  while (true) {
    if (workTimers && workTimers.dueNs == timeNs) {
      const lane = changetype<Lane>(workTimers);
      stopWorkTimer(lane);
      finishRun(lane);
    } else if (vblankTimers && vblankTimers.dueNs == timeNs) {
      const scanout = changetype<Scanout>(vblankTimers);
      setVblankTimer(scanout, NEVER);
      onVblank(scanout);
    } else if (WHOLE_DEVICE && sleepTimers && sleepTimers.dueNs == timeNs) {
      endSleep(changetype<LatencyLog>(sleepTimers));
    } else if (alarmNs == timeNs) {
      setAlarm(NEVER);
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
  setTime(timeNs);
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
    else if (deadlineNs <= MAX_TIME_NS) setTime(deadlineNs);
  }
  if (reportsWaits && nowNs > startNs) {
    const source = command;
    const call = suspendCall(Guest.Callback);
    waited(source, <f64> startNs, <f64> nowNs);
    resumeCall(call);
  }
  if (result == VK_SUCCESS || deadlineNs != NEVER) return result;
  reportFatal(Rule.deadlock, nowNs);
  return REFUSED;
}
