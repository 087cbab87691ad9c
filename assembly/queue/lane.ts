// Runs the operations of a lane.
import { findAny } from "../base/handles";
import { countOf } from "../base/list";
import { NEVER, startWorkTimer, stopWorkTimer } from "../base/time";
import { Device } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import { CommandBuffer } from "../resources/command_buffer";
import { finishCommandBuffer } from "../resources/execute";
import { firstDeadUse } from "../resources/uses";
import { applyEffects } from "./effects";
import { notePassage, Passage } from "./latency";
import { announceReady, ReadyNotice, wakeDevice } from "./notices";
import { Lane, Operation, queueAt, Step } from "./queue";
import { Fence, Semaphore } from "./sync";
import { asTimeline, reachValue } from "./timeline";

/** Whether a run is over. If not, its timer is set. */
export function tryRun(lane: Lane, durationNs: u64): bool {
  if (durationNs != NEVER) {
    if (!lane.later) startWorkTimer(lane, durationNs);
    return false;
  }
  if (!lane.queue.hostCompletions) return false;
  lane.queue.hostCompletions--;
  return true;
}

/** Takes the signal that a `Step.Wait` is for, if that has come. On a lost device nothing waits. */
export function takeSignal(semaphore: Semaphore, value: u64): bool {
  if (asTimeline(semaphore)) return asTimeline(semaphore).value >= value || semaphore.device.isLost;
  if (<i32> (semaphore.signalsDone - <u32> value) < 0 && !semaphore.device.isLost) return false;
  semaphore.waitsDone++;
  return true;
}

export function execute(lane: Lane, commands: CommandBuffer): void {
  finishCommandBuffer(commands, !firstDeadUse(commands));
  if (WHOLE_DEVICE && countOf(commands.effects)) applyEffects(commands, lane);
}

/** Carries out the lane's first operation if it can. On a lost device nothing is drawn. */
function attempt(lane: Lane, operation: Operation): bool {
  const value = operation.value;
  switch (operation.step) {
    case Step.Wait: {
      const semaphore = changetype<Semaphore>(findAny(operation.subject));
      return !semaphore || takeSignal(semaphore, value);
    }
    case Step.Run:
      return lane.queue.device.isLost || tryRun(lane, value);
    case Step.Execute: {
      const commands = changetype<CommandBuffer>(findAny(operation.subject));
      if (commands && !commands.device.isLost && commands.recordingId == value) execute(lane, commands);
      break;
    }
    case Step.Signal: {
      const semaphore = changetype<Semaphore>(findAny(operation.subject));
      if (!semaphore) break;
      if (asTimeline(semaphore)) reachValue(asTimeline(semaphore), value);
      else semaphore.signal();
      break;
    }
    case Step.SignalFence: {
      const fence = changetype<Fence>(findAny(operation.subject));
      if (fence && fence.ticket == value) fence.signal();
      break;
    }
    case Step.Pass:
      if (WHOLE_DEVICE) notePassage(lane.queue.device, operation.subject, <Passage> value);
      break;
    case Step.FollowWork:
      return <i32> (lane.queue.work.head - <u32> value) >= 0;
    default:
      announceReady(changetype<ReadyNotice>(<usize> operation.subject), lane.queue.device.isLost);
  }
  return true;
}

/** Adds an operation for which there is room. What an idle lane can do at once, the caller does itself instead. */
export function enqueue(lane: Lane, step: Step, subject: u64, value: u64): void {
  if (lane.isIdle) lane.queue.device.busyLanes |= lane.bit;
  const operation = lane.at(lane.tail++);
  operation.step = step;
  operation.subject = subject;
  operation.value = value;
}

export function runLane(lane: Lane): void {
  for (let head = lane.head; head != lane.tail; lane.head = ++head) if (!attempt(lane, lane.at(head))) return;
  lane.queue.device.busyLanes &= ~lane.bit;
}

/** The timer of a `Step.Run` has fired. */
export function finishRun(lane: Lane): void {
  lane.unstampedNs = lane.at(lane.head).value;
  lane.head++;
  wakeDevice(lane.queue.device);
}

export function loseDevice(device: Device): void {
  device.isLost = true;
  for (let i: u32 = 0; i < device.queueCount; i++) stopWorkTimer(queueAt(device, i).work);
  wakeDevice(device);
}
