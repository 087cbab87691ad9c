// One request to present an image, from vkQueuePresentKHR until the image is free again.
import { nowNs } from "../display/clock";
import { Damage, DAMAGE_SIZE } from "../display/damage";
import { Scanout, updateScanout } from "../display/scanout";
import { allocateBlock, freeBlock } from "../memory/blocks";
import { addressOf, none, paddedSize } from "../memory/pointers";
import { signalAcquire } from "../queue/sync";
import { releaseBarrier } from "./barrier";
import { clipImage, dropImage, Image } from "./image";
import { returnSlot, Slot } from "./swapchain";

// Followed by its Damage.
@unmanaged
export class Present {
  /** The next in the window's queue, or in the pool's free list. */
  next: Present;
  pool: PresentPool;
  /** Null once the swapchain no longer counts on getting the image back through this present. */
  slot: Slot;
  image: Image;
  mode: i32;
  /** Its semaphores have signalled. */
  isReady: bool;
  /** It is in the window's queue. A rejected present never is. */
  isQueued: bool;
  /** The present barrier holds it back. */
  isHeld: bool;
  /** The device was lost before its work was done. */
  isSpoiled: bool;
  /** Its image is acquired again already; the two handles are signalled on release. */
  isClaimed: bool;
  /** The timing fields below are in use. */
  isTimed: bool;
  /** The rectangles of a VkDisplayPresentInfoKHR are in use. */
  hasRects: bool;
  claimSemaphore: u64;
  claimFence: u64;
  /** Counts the window's presents. */
  serial: u64;
  /** Counts the device's presents from 1. */
  order: u64;
  presentId: u64;
  acquiredNs: u64;
  submittedNs: u64;
  gpuNs: u64;
  presentedNs: u64;
  /** When it became ready; until then, when it is expected to. */
  readyNs: u64;

  /** The time asked for, and its VkPresentTimingInfoFlagsEXT. */
  requestedNs: u64;
  timingFlags: u32;
  stageQueries: u32;
  timeDomainId: u32;
  googleId: u32;
  googleDesiredNs: u64;
  logsForGoogle: bool;
  /** The vblank that it could have had without a target time; 0 until it is first in the queue. */
  earliestNs: u64;

  sourceOffset: u64;
  sourceExtent: u64;
  targetOffset: u64;
  targetExtent: u64;

  @inline
  get damage(): Damage {
    return changetype<Damage>(addressOf(this) + paddedSize<Present>());
  }
}

/** A swapchain's presents, and how their images are shown. It outlives the swapchain until the last is released. */
@unmanaged
export class PresentPool {
  scanout: Scanout;
  firstFree: Present;
  usedCount: u32;
  capacity: u32;
  /** The image extent as the viewer sees it. */
  viewedExtent: u64;
  preTransform: u32;
  compositeAlpha: u32;
  scaling: u32;
  gravityX: u32;
  gravityY: u32;
  isClosed: bool;
}

function poolSize(capacity: u32): u32 {
  return paddedSize<PresentPool>() + capacity * (paddedSize<Present>() + DAMAGE_SIZE);
}

export function createPool(scanout: Scanout, capacity: u32): PresentPool {
  const pool = changetype<PresentPool>(allocateBlock(poolSize(capacity)));
  if (!pool) return pool;
  pool.scanout = scanout;
  pool.capacity = capacity;
  while (capacity--) {
    const present = changetype<Present>(addressOf(pool) + poolSize(capacity));
    present.pool = pool;
    present.next = pool.firstFree;
    pool.firstFree = present;
  }
  return pool;
}

export function closePool(pool: PresentPool): void {
  pool.isClosed = true;
  if (!pool.usedCount) freeBlock(addressOf(pool), poolSize(pool.capacity));
}

/** Takes a present for the image in `slot` from a pool that has one free. */
export function takePresent(pool: PresentPool, slot: Slot, mode: i32): Present {
  const present = pool.firstFree;
  pool.firstFree = present.next;
  pool.usedCount++;
  present.next = none<Present>();
  present.slot = slot;
  present.image = slot.image;
  present.mode = mode;
  present.isReady = false;
  present.isHeld = false;
  present.isSpoiled = false;
  present.isTimed = false;
  present.hasRects = false;
  present.damage.isPartial = false;
  present.presentId = 0;
  present.acquiredNs = slot.acquiredNs;
  present.presentedNs = nowNs;
  slot.presentCount++;
  slot.lastPresent = present;
  slot.image.lastPresent = present;
  slot.image.referenceCount++;
  return present;
}

/** The present's queue operations are done. */
export function markReady(present: Present, isSpoiled: bool): void {
  present.isReady = true;
  present.isSpoiled = isSpoiled;
  present.readyNs = nowNs;
  if (!present.isQueued) {
    releasePresent(present);
    return;
  }
  if (present.image.clipWindow) clipImage(present.image);
  if (present.isHeld) releaseBarrier();
  else updateScanout(present.pool.scanout);
}

/** Gives the image back to its swapchain, or to the acquire that claimed it. */
export function returnImage(present: Present): void {
  const slot = present.slot;
  if (present.image.lastPresent == present) present.image.lastPresent = none<Present>();
  if (!slot) return;
  present.slot = none<Slot>();
  if (present.isClaimed) signalAcquire(present.claimSemaphore, present.claimFence);
  present.isClaimed = false;
  if (!--slot.presentCount && !slot.isAcquired) returnSlot(slot);
}

/** The presentation engine is done with the present. */
export function releasePresent(present: Present): void {
  const pool = present.pool;
  const image = present.image;
  // First, so that a retired swapchain sees that nothing else holds the image.
  const isLastReference = image.referenceCount == 1;
  if (!isLastReference) image.referenceCount--;
  returnImage(present);
  if (isLastReference) dropImage(image);
  present.next = pool.firstFree;
  pool.firstFree = present;
  pool.usedCount--;
  if (pool.isClosed) closePool(pool);
}
