// How acquires, semaphores and waits on the host order the accesses to presentable images.
//
// A signal's scope is one number, which its semaphore keeps until a wait needs it:
//
//   41 order | 1 is an acquire | 2 queue | 20 stages
import { hostOwnsPixels } from "../../base/configuration";
import { addressOf } from "../../base/pointers";
import { Device } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import { VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT } from "../../generated/constants";
import { Image, NO_FAMILY } from "../image";
import { ANY_LAYOUT } from "../layouts";
import { firstOpen, History, Mark, MAX_QUEUES, openHistory, Part, WRITE_SLOT } from "./history";
import { Access, accessesIn, isWrite, Stage, STAGE_BITS, stageOf, stagesOf, withEarlier, withLater } from "./scopes";

const QUEUE_SHIFT: u64 = STAGE_BITS;
const ACQUIRE_BIT: u64 = 4 << QUEUE_SHIFT;
const ORDER_SHIFT: u64 = QUEUE_SHIFT + 3;

/** The batch or present whose accesses are being followed. */
export let currentDevice: usize = 0;
export let currentQueue: u32 = 0;
let currentSerial: u32 = 0;
/** The `order` of the newest mark. */
export let lastOrder: u64 = 0;

function serialOf(progress: v128, queue: u32): u32 {
  return <u32> ((queue & 2 ? i64x2.extract_lane(progress, 1) : i64x2.extract_lane(progress, 0)) >> (queue & 1) * 32);
}

/** Starts on a batch or a present. `queue` is the position of its queue's serial in `progress`. */
export function enterBatch(device: Device, queue: u32, progress: v128): void {
  if (!WHOLE_DEVICE) return;
  currentDevice = addressOf(device);
  currentQueue = queue;
  currentSerial = serialOf(progress, queue);
}

/** Remembers an access by the current batch. A write takes the place of all that came before it. */
export function addMark(part: Part, access: Access, command: Command): Mark {
  const slot: u32 = isWrite(access) ? WRITE_SLOT : access >> 1;
  const mark = part.markAt(slot);
  part.slots = (isWrite(access) ? 0 : part.slots) | 1 << slot;
  mark.orderedStages = mark.visibleAccesses = i32x4.splat(0);
  mark.newStages = mark.newAccesses = 0;
  mark.order = ++lastOrder;
  mark.serial = currentSerial;
  mark.queue = currentQueue;
  mark.knownTo = 1 << currentQueue;
  mark.access = access;
  mark.stage = stageOf(access);
  mark.command = command;
  return mark;
}

export function isByEngine(mark: Mark): bool {
  return mark.stage == Stage.Engine;
}

/** Whether a dependency on `queue` with these first scopes covers the access, directly or through a chain. */
export function isInScope(mark: Mark, queue: u32, stages: u32, accesses: u32): bool {
  if (mark.stagesOn(queue) & stages) return true;
  if (mark.queue != queue) return false;
  return (isWrite(mark.access) ? accesses >> mark.access & 1 : stages & mark.stage) != 0;
}

/** The scope of a signal at the end of the current batch. */
export function signalScope(stageMask: u64): u64 {
  if (!WHOLE_DEVICE) return 0;
  const transitions = stageMask & VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT ? Stage.Transitions : 0;
  return lastOrder << ORDER_SHIFT | <u64> currentQueue << QUEUE_SHIFT | withEarlier(stagesOf(stageMask)) | transitions;
}

/** Starts the image's history, and returns the scope of the acquire's signal. */
export function noteAcquire(image: Image): u64 {
  // A host that owns the pixels has no command buffers, and so no hazards.
  if (!WHOLE_DEVICE || hostOwnsPixels) return 0;
  const history = image.history;
  // A shared image is never given back, so nothing of it needs to be waited for.
  if (image.isShared && history.isOpen) return 0;
  if (history.image != image.handle) {
    history.whole = image.wholeBox;
    history.image = image.handle;
    history.device = addressOf(image.device);
  }
  openHistory(history);
  image.ownerFamily = NO_FAMILY;
  if (image.isUnfollowed) memory.fill(image.layouts, <u8> ANY_LAYOUT, image.layoutCount << 2);
  image.isUnfollowed = false;
  if (image.isShared) return 0;
  // The engine's read belongs to no queue, until one waits for the acquire.
  const mark = addMark(history.partAt(0), Access.AcquireRead, Command.vkAcquireNextImageKHR);
  mark.knownTo = 0;
  mark.serial = u32.MAX_VALUE;
  history.acquireOrder = lastOrder;
  return lastOrder << ORDER_SHIFT | ACQUIRE_BIT;
}

function waitForAcquire(history: History, stages: u32, stageMask: u64): void {
  history.acquireStageMask = stageMask;
  for (let i: u32 = 0; i < history.partCount; i++) {
    const part = history.partAt(i);
    for (let slots = part.slots; slots; slots &= slots - 1) {
      const mark = part.markAt(ctz(slots));
      if (!isByEngine(mark)) continue;
      mark.queue = currentQueue;
      mark.serial = currentSerial;
      mark.orderBefore(currentQueue, stages, 0);
    }
  }
}

function waitForSignal(history: History, scope: u64, stages: u32, accesses: u32): void {
  const queue = <u32> (scope >> QUEUE_SHIFT) & MAX_QUEUES - 1;
  const signalStages = <u32> scope & (1 << STAGE_BITS) - 1;
  for (let i: u32 = 0; i < history.partCount; i++) {
    const part = history.partAt(i);
    for (let slots = part.slots; slots; slots &= slots - 1) {
      const mark = part.markAt(ctz(slots));
      if (mark.order > scope >> ORDER_SHIFT || !(mark.knownTo >> queue & 1)) continue;
      // A signal's first access scope is all that its stages do.
      if (isInScope(mark, queue, signalStages, signalStages & mark.stage ? u32.MAX_VALUE : 0)) {
        mark.orderBefore(currentQueue, stages, accesses);
      } else mark.orderBefore(currentQueue, 0, 0);
    }
  }
}

function wait(scope: u64, stages: u32, accesses: u32, stageMask: u64): void {
  for (let history = firstOpen; history; history = history.next) {
    if (history.device != currentDevice) continue;
    if (!(scope & ACQUIRE_BIT)) waitForSignal(history, scope, stages, accesses);
    else if (history.acquireOrder == scope >> ORDER_SHIFT) waitForAcquire(history, stages, stageMask);
  }
}

/** The current batch waits, from the stages of `stageMask` on, for a signal. The scope 0 holds nothing. */
export function noteWait(scope: u64, stageMask: u64): void {
  if (!WHOLE_DEVICE || !scope) return;
  const stages = withLater(stagesOf(stageMask));
  wait(scope, stages, scope & ACQUIRE_BIT ? 0 : accessesIn(stages), stageMask);
}

/** The same for a present. */
export function notePresentWait(scope: u64): void {
  if (WHOLE_DEVICE && scope) wait(scope, Stage.Engine, accessesIn(Stage.Engine), 0);
}

/** The program has seen the fence of the image's acquire. */
export function noteAcquireSeen(image: Image, scope: u64): void {
  if (!WHOLE_DEVICE || image.history.acquireOrder != scope >> ORDER_SHIFT) return;
  for (let i: u32 = 0; i < image.history.partCount; i++) {
    const part = image.history.partAt(i);
    for (let slots = part.slots; slots; slots &= slots - 1) {
      if (isByEngine(part.markAt(ctz(slots)))) part.slots &= ~(slots & -slots);
    }
  }
}

/** The program has seen more of its work finish. Nothing can race with those accesses any more. */
export function noteFinished(device: Device): void {
  if (!WHOLE_DEVICE) return;
  for (let history = firstOpen; history; history = history.next) {
    for (let i: u32 = 0; history.device == addressOf(device) && i < history.partCount; i++) {
      const part = history.partAt(i);
      for (let slots = part.slots; slots; slots &= slots - 1) {
        const mark = part.markAt(ctz(slots));
        if (mark.serial <= serialOf(device.seen, mark.queue)) part.slots &= ~(slots & -slots);
      }
    }
  }
}
