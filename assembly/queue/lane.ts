// Runs the operations of a lane.
import { find } from "../base/handles";
import { countOf } from "../base/list";
import { NEVER, startWorkTimer, stopWorkTimer } from "../base/time";
import { Device } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import { Kind } from "../generated/kinds";
import { CommandBuffer } from "../resources/command_buffer";
import { finishCommandBuffer } from "../resources/execute";
import { firstDeadUse } from "../resources/uses";
import { applyEffects } from "./effects";
import { announceReady, ReadyNotice, wakeDevice } from "./notices";
import { Lane, queueAt, Step } from "./queue";
import { Fence, Semaphore } from "./sync";
import { asTimeline, reachValue } from "./timeline";

function startRun(lane: Lane, durationNs: u64): bool {
  if (durationNs != NEVER) {
    if (!lane.later) startWorkTimer(lane, durationNs);
    return false;
  }
  if (!lane.queue.hostCompletions) return false;
  lane.queue.hostCompletions--;
  return true;
}

function takeSignal(semaphore: Semaphore, value: u64): bool {
  if (!semaphore) return true;
  if (asTimeline(semaphore)) return asTimeline(semaphore).value >= value || semaphore.device.isLost;
  if (<i32> (semaphore.signalsDone - <u32> value) < 0 && !semaphore.device.isLost) return false;
  semaphore.waitsDone++;
  return true;
}

/** Carries out the lane's first operation if it can. On a lost device nothing waits and nothing is drawn. */
function attempt(lane: Lane, step: Step, subject: u64, value: u64): bool {
  const isLost = lane.queue.device.isLost;
  switch (step) {
    case Step.Wait:
      return takeSignal(find<Semaphore>(subject, Kind.VkSemaphore), value);
    case Step.Run:
      return isLost || startRun(lane, value);
    case Step.Execute: {
      const commands = find<CommandBuffer>(subject, Kind.VkCommandBuffer);
      if (!commands || isLost || commands.recordingId != value) break;
      finishCommandBuffer(commands, !firstDeadUse(commands));
      if (WHOLE_DEVICE && countOf(commands.effects)) applyEffects(commands, lane);
      break;
    }
    case Step.Signal: {
      const semaphore = find<Semaphore>(subject, Kind.VkSemaphore);
      if (asTimeline(semaphore)) reachValue(asTimeline(semaphore), value);
      else if (semaphore) semaphore.signal();
      break;
    }
    case Step.SignalFence: {
      const fence = find<Fence>(subject, Kind.VkFence);
      if (fence && fence.ticket == value) fence.signal();
      break;
    }
    case Step.FollowWork:
      return <i32> (lane.queue.work.head - <u32> value) >= 0;
    default:
      announceReady(changetype<ReadyNotice>(<usize> subject), isLost);
  }
  return true;
}

/** Adds an operation for which there is room. An idle lane carries it out at once if it can. */
export function issue(lane: Lane, step: Step, subject: u64, value: u64): void {
  if (lane.isIdle) {
    if (attempt(lane, step, subject, value)) return;
    lane.queue.device.busyLanes |= lane.bit;
  }
  const operation = lane.at(lane.tail++);
  operation.step = step;
  operation.subject = subject;
  operation.value = value;
}

export function runLane(lane: Lane): void {
  for (; !lane.isIdle; lane.head++) {
    const operation = lane.at(lane.head);
    if (!attempt(lane, operation.step, operation.subject, operation.value)) return;
  }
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
