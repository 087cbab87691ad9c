// Runs the operations of a lane.
import { NEVER, startWorkTimer, stopWorkTimer } from "../base/time";
import { Device } from "../device/device";
import { CommandBuffer } from "../resources/command_buffer";
import { finishCommandBuffer } from "../resources/execute";
import { announceReady, ReadyNotice, wakeDevice } from "./notices";
import { Lane, queueAt, Step } from "./queue";
import { Fence, Semaphore } from "./sync";

function startRun(lane: Lane, durationNs: u64): bool {
  if (durationNs != NEVER) {
    if (!lane.later) startWorkTimer(lane, durationNs);
    return false;
  }
  if (!lane.queue.hostCompletions) return false;
  lane.queue.hostCompletions--;
  return true;
}

/** Carries out the lane's first operation if it can. On a lost device nothing waits and nothing is drawn. */
function attempt(lane: Lane, step: Step, object: usize, value: u64): bool {
  const isLost = lane.queue.device.isLost;
  switch (step) {
    case Step.Wait: {
      const semaphore = changetype<Semaphore>(object);
      if (<i32> (semaphore.signalsDone - <u32> value) < 0 && !isLost) return false;
      semaphore.waitsDone++;
      break;
    }
    case Step.Run:
      return isLost || startRun(lane, value);
    case Step.Execute:
      finishCommandBuffer(changetype<CommandBuffer>(object), !isLost);
      break;
    case Step.Signal:
      changetype<Semaphore>(object).signal();
      break;
    case Step.SignalFence:
      changetype<Fence>(object).signal();
      break;
    case Step.FollowWork:
      return <i32> (lane.queue.work.head - <u32> value) >= 0;
    default:
      announceReady(changetype<ReadyNotice>(object), isLost);
  }
  return true;
}

/** Adds an operation for which there is room. An idle lane carries it out at once if it can. */
export function issue(lane: Lane, step: Step, object: usize, value: u64): void {
  if (lane.isIdle) {
    if (attempt(lane, step, object, value)) return;
    lane.queue.device.busyLanes |= lane.bit;
  }
  const operation = lane.at(lane.tail++);
  operation.step = step;
  operation.object = object;
  operation.value = value;
}

export function runLane(lane: Lane): void {
  for (; !lane.isIdle; lane.head++) {
    const operation = lane.at(lane.head);
    if (!attempt(lane, operation.step, operation.object, operation.value)) return;
  }
  lane.queue.device.busyLanes &= ~lane.bit;
}

/** The timer of a `Step.Run` has fired. */
export function finishRun(lane: Lane): void {
  lane.head++;
  wakeDevice(lane.queue.device);
}

export function loseDevice(device: Device): void {
  device.isLost = true;
  for (let i: u32 = 0; i < device.queueCount; i++) stopWorkTimer(queueAt(device, i).work);
  wakeDevice(device);
}
