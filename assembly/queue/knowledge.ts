// What the program knows of its queues. Work is pending until the program has seen it finish, whatever the GPU has done.
//
// Each queue numbers its submissions and presents from 1. A progress is four such serials in a v128, one for each queue
// that a device can have. A fence or a semaphore's signal carries the progress that it implies, and waiting for it on
// the host merges that into the device's `seen`.
import { command } from "../base/call";
import { pair } from "../base/pointers";
import { Device, DeviceChild } from "../device/device";
import { Queue } from "./queue";

export function mergeProgress(one: v128, other: v128): v128 {
  return i32x4.max_u(one, other);
}

/** Whether `progress` is at least as far as `other` on every queue. */
export function covers(progress: v128, other: v128): bool {
  return !v128.any_true(v128.xor(mergeProgress(progress, other), progress));
}

export function hasSeen(device: Device, progress: v128): bool {
  // On a lost device nothing will finish, so nothing is held against the program.
  return covers(device.seen, progress) || device.isLost;
}

/** Whether the program cannot know that its queues are done with `object`. */
export function isPending(object: DeviceChild): bool {
  return !hasSeen(object.device, object.usedUntil);
}

/** Starts a submission or a present, to which later calls of `markUsed` belong. */
export function beginOperation(queue: Queue): void {
  const progress = queue.progress = i32x4.sub(queue.progress, queue.ownLane);
  queue.ownProgress = v128.and(progress, queue.ownLane);
  queue.use = pair(queue.device.frameCount + 1, command);
}

export function markUsed(object: DeviceChild, queue: Queue): void {
  object.usedUntil = mergeProgress(object.usedUntil, queue.ownProgress);
  object.lastUse = queue.use;
}
