// What the program learns when one of its waits or polls succeeds.
import { find } from "../base/handles";
import { itemAt, removeItems } from "../base/list";
import { Device } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import { Kind } from "../generated/kinds";
import { noteFinished } from "../resources/hazards/queue_order";
import { covers, mergeProgress } from "./knowledge";
import { Queue } from "./queue";
import { Fence, noteAwaited } from "./sync";
import { EarlyWait, pointFor, Timeline } from "./timeline";

function learnValue(timeline: Timeline, value: u64): void {
  if (value <= timeline.knownValue) return;
  const point = pointFor(timeline, value);
  if (point) timeline.device.seen = mergeProgress(timeline.device.seen, point.progress);
  timeline.knownValue = value;
}

/** A signal that itself follows the wait cannot have ended it. */
function valueThatEnded(wait: EarlyWait, timeline: Timeline): u64 {
  let value = wait.value;
  while (value > timeline.knownValue) {
    const point = pointFor(timeline, value);
    if (!point || point.value == u64.MAX_VALUE) return wait.value;
    if (!covers(point.progress, wait.progress)) break;
    value = point.value + 1;
  }
  return value;
}

/** A wait that is seen to be over proves the signal that ended it, which may in turn prove another wait. */
function resolveEarlyWaits(device: Device): void {
  for (let i: u32 = 0; i < device.earlyWaits.count;) {
    const wait = itemAt<EarlyWait>(device.earlyWaits, i++);
    if (!covers(device.seen, wait.progress)) continue;
    const timeline = find<Timeline>(wait.semaphore, Kind.VkSemaphore);
    if (timeline) learnValue(timeline, valueThatEnded(wait, timeline));
    removeItems<EarlyWait>(device.earlyWaits, i - 1, 1);
    i = 0;
  }
}

export function learn(device: Device, progress: v128): void {
  device.seen = mergeProgress(device.seen, progress);
  if (WHOLE_DEVICE && device.earlyWaits) resolveEarlyWaits(device);
  noteFinished(device);
}

/** The program has seen that the timeline has reached `value`. */
export function observeValue(timeline: Timeline, value: u64): void {
  learnValue(timeline, value);
  learn(timeline.device, timeline.device.seen);
}

/** The program has seen the queue idle, which may also be taken to prove its presents. */
export function observeIdle(queue: Queue): void {
  learn(queue.device, queue.progress);
  queue.idleOrder = queue.device.presentOrder;
}

/** The program has seen that the fence is signalled. */
export function observeFence(fence: Fence): void {
  learn(fence.device, fence.progress);
  noteAwaited(fence);
}
