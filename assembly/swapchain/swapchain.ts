// A swapchain: which of its images the application holds, and which are free.
import { addressOf, none } from "../base/pointers";
import { SC_ACQUIRE_ORDER_LOWEST } from "../generated/constants";
import { emptyImage } from "../resources/image";
import { Slot, Swapchain } from "./state";

/** Puts a slot that has become free on the free list. A retired swapchain frees the image's memory instead. */
export function returnSlot(slot: Slot): void {
  const swapchain = slot.swapchain;
  // Slots lie in the order of their images' indices.
  const takesLowest = swapchain.acquireOrder == SC_ACQUIRE_ORDER_LOWEST;
  if (swapchain.isRetired) {
    if (slot.image.referenceCount == 1) emptyImage(slot.image);
  } else if (
    !swapchain.firstFree || swapchain.takesNewest || (takesLowest && addressOf(slot) < addressOf(swapchain.firstFree))
  ) {
    if (!swapchain.firstFree) swapchain.lastFree = slot;
    slot.nextFree = swapchain.firstFree;
    swapchain.firstFree = slot;
  } else if (takesLowest) {
    let lower = swapchain.firstFree;
    while (lower.nextFree && addressOf(lower.nextFree) < addressOf(slot)) lower = lower.nextFree;
    slot.nextFree = lower.nextFree;
    lower.nextFree = slot;
  } else {
    slot.nextFree = none<Slot>();
    swapchain.lastFree.nextFree = slot;
    swapchain.lastFree = slot;
  }
}

/** The application gives up an image, by presenting or releasing it. */
export function unacquire(slot: Slot): void {
  setRejected(slot, false);
  slot.isAcquired = false;
  slot.swapchain.acquiredCount--;
  slot.image.acquiredCount--;
  if (!slot.presentCount) returnSlot(slot);
}

export function setRejected(slot: Slot, isRejected: bool): void {
  slot.swapchain.rejectedCount += i32(isRejected) - i32(slot.isRejected);
  slot.isRejected = isRejected;
}

/**
 * After a full timing queue the extension lets a program present the image again, while the specification says that
 * every present gives its image back. A program that acquires instead has read it the second way.
 */
export function releaseRejected(swapchain: Swapchain): void {
  for (let i: u32 = 0; swapchain.rejectedCount; i++) if (swapchain.slotAt(i).isRejected) unacquire(swapchain.slotAt(i));
}
