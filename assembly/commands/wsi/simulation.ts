// The clock, faults, statistics and the core's set-up.
import { allocationCount, deviceBytes, hostBytes, planAllocationFault } from "../../base/blocks";
import { begin } from "../../base/entry";
import { isValid, REFUSED, resumeCall, setDryRun, target } from "../../base/call";
import { configure } from "../../base/configuration";
import { objectInSlot, slotCount } from "../../base/handles";
import { MAX_TIME_NS } from "../../base/limits";
import { u32At } from "../../base/pointers";
import { NEVER, nextEventNs, nowNs, setAlarm } from "../../base/time";
import { Device, scopeDevice } from "../../device/device";
import { MAX_PHYSICAL_DEVICES } from "../../device/instance";
import { Window } from "../../display/window";
import { Command } from "../../generated/commands";
import { VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { ScConfiguration, ScStatistics } from "../../generated/structs";
import { loseDevice } from "../../queue/lane";
import { wakeDevice } from "../../queue/notices";
import { Queue } from "../../queue/queue";
import { setGpuTime } from "../../queue/submit";
import { pixelBytes } from "../../resources/image";
import {
  checkScAdvance,
  checkScCompleteWork,
  checkScConfigure,
  checkScFailAllocation,
  checkScGetStatistics,
  checkScLoseDevice,
  checkScSetAlarm,
  checkScSetGpuTime,
} from "../../rules/generated/implicit";
import { checkLastPicture } from "../../rules/wsi/picture";
import { checkRange, checkRealRange } from "../../rules/parameters";
import { checkDuration } from "../../rules/wsi/simulation";
import { advanceTo } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";

export function scConfigure(pConfiguration: usize): i32 {
  if (!checkScConfigure(pConfiguration)) return REFUSED;
  const configuration = changetype<ScConfiguration>(pConfiguration);
  checkRange(configuration.physicalDeviceCount, 1, MAX_PHYSICAL_DEVICES, Rule.physical_device_count);
  checkRealRange(configuration.deviceMemoryBytes, 0, <f64> MAX_TIME_NS, Rule.device_memory_size);
  checkDuration(configuration.pollNs);
  if (!isValid()) return REFUSED;
  configure(configuration);
  return VK_SUCCESS;
}

/** For a host that let an exception pass through the core: the callback that threw it is no longer running. */
export function scLeaveCallback(): void {
  resumeCall(0);
  setDryRun(false);
}

/** The time in nanoseconds. */
export function scGetTime(): f64 {
  return <f64> <i64> nowNs;
}

/** When the next event is due, or infinity. */
export function scGetNextEventTime(): f64 {
  return nextEventNs() == NEVER ? Infinity : <f64> nextEventNs();
}

export function toNanoseconds(durationNs: f64): u64 {
  return <u64> <i64> nearest(durationNs);
}

export function scAdvance(durationNs: f64): i32 {
  if (!checkScAdvance(durationNs) || !checkDuration(durationNs)) return REFUSED;
  advanceTo(nowNs + toNanoseconds(durationNs));
  return VK_SUCCESS;
}

/** Asks for one call of the host's `alarm` at `timeNs`; infinity cancels it. */
export function scSetAlarm(timeNs: f64): i32 {
  if (!checkScSetAlarm(timeNs)) return REFUSED;
  setAlarm(timeNs <= <f64> MAX_TIME_NS ? toNanoseconds(max(timeNs, 0)) : NEVER);
  return VK_SUCCESS;
}

/** How long each later vkQueueSubmit keeps the GPU busy; with infinity, until `scCompleteWork`. */
export function scSetGpuTime(durationNs: f64): i32 {
  if (!checkScSetGpuTime(durationNs) || (durationNs != Infinity && !checkDuration(durationNs))) return REFUSED;
  setGpuTime(durationNs == Infinity ? NEVER : toNanoseconds(durationNs));
  return VK_SUCCESS;
}

/** The oldest of the queue's submissions with an infinite GPU time is done. */
export function scCompleteWork(queue: u32): i32 {
  if (!checkScCompleteWork(queue)) return REFUSED;
  target<Queue>().hostCompletions++;
  wakeDevice(scopeDevice());
  runWokenDevices();
  return VK_SUCCESS;
}

/** Loses one device, or with null all that exist. */
export function scLoseDevice(device: u32): i32 {
  if (!checkScLoseDevice(device)) return REFUSED;
  for (let index: u32 = 1; index < slotCount; index++) {
    const object = objectInSlot(index);
    if (object && object.kind == Kind.VkDevice && (!device || object.handle == device)) {
      loseDevice(changetype<Device>(object));
      runWokenDevices();
    }
  }
  return VK_SUCCESS;
}

/** Lets `skipCount` allocations succeed and fails the next; a negative count cancels the fault. */
export function scFailAllocation(memory: i32, skipCount: i32): i32 {
  if (!checkScFailAllocation(memory, skipCount)) return REFUSED;
  planAllocationFault(memory, skipCount);
  return VK_SUCCESS;
}

/** The length of `ScStatistics.objectCounts`. */
const COUNTED_KINDS = 24;

/** The number of live objects of a kind, for the whole device, which has more kinds than `ScStatistics` has room for. */
export function scCountObjects(kind: i32): u32 {
  let count: u32 = 0;
  for (let index: u32 = 1; index < slotCount; index++) {
    const object = objectInSlot(index);
    if (object && object.kind == kind) count++;
  }
  return count;
}

/** For the whole device's host, which has seen the program go idle. What this finds is the last present's doing. */
export function scJudgeLastPictures(): void {
  if (!begin(Command.vkQueuePresentKHR)) return;
  for (let index: u32 = 1; index < slotCount; index++) {
    const object = objectInSlot(index);
    if (object && object.kind == Kind.ScWindow) checkLastPicture(changetype<Window>(object));
  }
}

export function scGetStatistics(pStatistics: usize): i32 {
  if (!checkScGetStatistics(pStatistics)) return REFUSED;
  const out = changetype<ScStatistics>(pStatistics);
  memory.fill(pStatistics, 0, ScStatistics.SIZE);
  out.hostBytes = <f64> hostBytes;
  out.deviceBytes = <f64> deviceBytes;
  out.pixelBytes = <f64> pixelBytes;
  out.allocationCount = <f64> allocationCount;
  for (let index: u32 = 1; index < slotCount; index++) {
    const object = objectInSlot(index);
    if (object && object.kind < COUNTED_KINDS) {
      store<u32>(out.objectCounts + (object.kind << 2), u32At(out.objectCounts, object.kind) + 1);
    }
  }
  return VK_SUCCESS;
}
