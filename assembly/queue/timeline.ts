// Timeline semaphores.
import { find } from "../base/handles";
import { countOf, insertItem, itemAt, List, removeItems, withRoom } from "../base/list";
import { none } from "../base/pointers";
import { Device } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import { Kind } from "../generated/kinds";
import { covers, hasSeen, mergeProgress } from "./knowledge";
import { wakeDevice } from "./notices";
import { Lane } from "./queue";
import { Semaphore } from "./sync";

/** A signal that a queue will give, or has given. */
@unmanaged
export class TimelinePoint {
  progress: v128;
  value: u64;
  expectedNs: u64;
  /** As in `Signaller`. */
  accessScope: u64;
}

@unmanaged
export class Timeline extends Semaphore {
  /** The value that the simulated GPU has reached, and the highest that the program knows of. */
  value: u64;
  knownValue: u64;
  /** Its `TimelinePoint`s, by rising value. */
  points: List;
  /** The highest value that the call being checked signals; see `trialSerial`. */
  trialValue: u64;
}

/** A queue's wait for a value whose signal came later, so that what it implies was not known at the time. */
@unmanaged
export class EarlyWait {
  progress: v128;
  semaphore: u64;
  value: u64;
}

/** The semaphore as a timeline, or null if it is binary. */
export function asTimeline(semaphore: Semaphore): Timeline {
  return WHOLE_DEVICE && semaphore.isTimeline ? changetype<Timeline>(semaphore) : none<Timeline>();
}

function firstIndexFrom(timeline: Timeline, value: u64): u32 {
  let low: u32 = 0;
  for (let high = countOf(timeline.points); low < high;) {
    const middle = low + high >> 1;
    if (itemAt<TimelinePoint>(timeline.points, middle).value < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first submitted signal that reaches `value`, or null. */
export function pointFor(timeline: Timeline, value: u64): TimelinePoint {
  const index = firstIndexFrom(timeline, value);
  return index < countOf(timeline.points) ? itemAt<TimelinePoint>(timeline.points, index) : none<TimelinePoint>();
}

/** The first signal that the program does not know to have come, or null. It brings `knownValue` up to date. */
export function firstPendingPoint(timeline: Timeline): TimelinePoint {
  while (timeline.knownValue != u64.MAX_VALUE) {
    const point = pointFor(timeline, timeline.knownValue + 1);
    if (!point || !hasSeen(timeline.device, point.progress)) return point;
    timeline.knownValue = point.value;
  }
  return none<TimelinePoint>();
}

/** Whether the value is reached, or a signal that reaches it has been submitted. */
export function isValueComing(timeline: Timeline, value: u64): bool {
  return value <= timeline.knownValue || pointFor(timeline, value) != none<TimelinePoint>();
}

/** Makes room for `count` more signals. Known ones are dropped once they are half of all, which keeps that linear. */
export function reservePoints(timeline: Timeline, count: u32): bool {
  firstPendingPoint(timeline);
  const knownCount = firstIndexFrom(timeline, timeline.knownValue);
  if (knownCount > countOf(timeline.points) >> 1) removeItems<TimelinePoint>(timeline.points, 0, knownCount);
  const points = withRoom<TimelinePoint>(timeline.points, count);
  if (points) timeline.points = points;
  return points != none<List>();
}

export function reserveEarlyWaits(device: Device, count: u32): bool {
  const waits = withRoom<EarlyWait>(device.earlyWaits, count);
  if (waits) device.earlyWaits = waits;
  return waits != none<List>();
}

export function addPoint(timeline: Timeline, value: u64, lane: Lane, accessScope: u64): void {
  const point = insertItem<TimelinePoint>(timeline.points, firstIndexFrom(timeline, value));
  point.progress = lane.queue.progress;
  point.value = value;
  point.accessScope = accessScope;
  point.expectedNs = lane.expectedNs;
}

/** Makes the queue's newest operation imply what a wait for `value` does. */
export function followValue(timeline: Timeline, value: u64, lane: Lane): void {
  if (value <= timeline.knownValue) return;
  const queue = lane.queue;
  const point = pointFor(timeline, value);
  if (point) {
    queue.progress = mergeProgress(queue.progress, point.progress);
    lane.expectedNs = max(lane.expectedNs, point.expectedNs);
    return;
  }
  const wait = insertItem<EarlyWait>(queue.device.earlyWaits, queue.device.earlyWaits.count);
  wait.progress = queue.ownProgress;
  wait.semaphore = timeline.handle;
  wait.value = value;
}

/** Whether `progress` hangs on a timeline value for which no signal has been submitted. */
export function hangsOnMissingValue(device: Device, progress: v128): bool {
  for (let i: u32 = 0; i < countOf(device.earlyWaits); i++) {
    const wait = itemAt<EarlyWait>(device.earlyWaits, i);
    const timeline = find<Timeline>(wait.semaphore, Kind.VkSemaphore);
    if (timeline && covers(progress, wait.progress) && !isValueComing(timeline, wait.value)) return true;
  }
  return false;
}

export function reachValue(timeline: Timeline, value: u64): void {
  timeline.value = max(timeline.value, value);
  wakeDevice(timeline.device);
}
