// One request to present an image, from vkQueuePresentKHR until the image is free again.
import { allocateBlock, freeBlock } from "../base/blocks";
import { addressOf, none, paddedSize } from "../base/pointers";
import { nowNs } from "../base/time";
import { DAMAGE_SIZE } from "../display/damage";
import { signalAcquire } from "../queue/sync";
import { dropImage } from "../resources/image";
import { Present, PresentPool, Scanout, Slot } from "./state";
import { returnSlot } from "./swapchain";

function poolSize(capacity: u32): u32 {
  return paddedSize<PresentPool>() + capacity * (paddedSize<Present>() + DAMAGE_SIZE);
}

export function presentAt(pool: PresentPool, index: u32): Present {
  return changetype<Present>(addressOf(pool) + poolSize(index));
}

export function createPool(scanout: Scanout, capacity: u32): PresentPool {
  const pool = changetype<PresentPool>(allocateBlock(poolSize(capacity)));
  if (!pool) return pool;
  pool.scanout = scanout;
  pool.capacity = capacity;
  while (capacity--) {
    const present = presentAt(pool, capacity);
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
  slot.image.lastPresent = addressOf(present);
  slot.image.referenceCount++;
  return present;
}

/** Gives the image back to its swapchain, or to the acquire that claimed it. */
export function returnImage(present: Present): void {
  const slot = present.slot;
  if (present.image.lastPresent == addressOf(present)) present.image.lastPresent = 0;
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
