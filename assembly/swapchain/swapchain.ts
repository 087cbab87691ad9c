// A swapchain: which of its images the application holds, and which are free.
import { Surface } from "../display/surface";
import { Window } from "../display/window";
import { VkObject } from "../memory/objects";
import { addressOf, none, paddedSize, structAt } from "../memory/pointers";
import { emptyImage, Image } from "./image";
import { Present, PresentPool } from "./present";
import { TimingLog } from "./timing";

/**
 * One image's place in one swapchain. It is free when it is neither acquired nor in any present. It can be both
 * where acquire does not wait, and in the shared modes.
 */
@unmanaged
export class Slot {
  swapchain: Swapchain;
  image: Image;
  nextFree: Slot;
  /** Presents of it that are not released yet, and the newest of them. */
  presentCount: u32;
  lastPresent: Present;
  deviceMask: u32;
  acquiredNs: u64;
  /** The `order` of its last present; 0 before the first. */
  lastOrder: u64;
  isAcquired: bool;
  wasEverAcquired: bool;
  /** It was presented, and not acquired since. */
  isUnreturned: bool;
}

// Followed by its slots.
@unmanaged
export class Swapchain extends VkObject {
  window: Window;
  pool: PresentPool;
  surface: Surface;
  /** The window revision at which it was last found to suit the window, plus one; 0 if it does not. */
  healthyRevision: u32;
  imageCount: u32;
  acquiredCount: u32;
  /** Acquire is sure to make progress while no more than this many images are acquired. */
  safeAcquireCount: u32;
  firstFree: Slot;
  lastFree: Slot;
  mode: i32;
  waitIn: i32;
  /** Never reused, unlike an address or a slot, so it can be compared after the swapchain is gone. */
  id: u32;
  /** Scratch for the vkQueuePresentKHR in progress: its list of swapchains, and this one's result. */
  nextInCall: Swapchain;
  resultInCall: i32;
  /** The application can know that the presents up to this `order` are done with their semaphores. */
  provenOrder: u64;
  endedOrder: u64;
  lastVisibleNs: u64;
  /** The highest present id given, the highest that was accepted, and the highest whose present has ended. */
  lastPresentId: u64;
  acceptedPresentId: u64;
  endedPresentId: u64;
  /** VK_ERROR_OUT_OF_DATE_KHR or VK_SUBOPTIMAL_KHR, once that is final. */
  lastingResult: i32;
  flags: u32;
  /** The `modeBit`s of VkSwapchainPresentModesCreateInfoKHR; 0 without it. */
  switchableModes: u32;
  groupModes: u32;
  counters: u32;
  /** The window's transform at creation. */
  createdTransform: u32;
  googleLog: TimingLog;
  timingLog: TimingLog;
  nextInBarrier: Swapchain;
  isShared: bool;
  /** Acquire takes the image that was freed last. */
  takesNewest: bool;
  isRetired: bool;
  usesBarrier: bool;
  /** Exclusive full screen is under the application's control. */
  controlsExclusive: bool;
  /** It had exclusive access when it was retired, which its successor inherits. */
  wasExclusive: bool;
  isLocalDimmingEnabled: bool;
  hasPresented: bool;
  hasProcessedPresent: bool;

  @inline
  slotAt(index: u32): Slot {
    return structAt<Slot>(addressOf(this) + paddedSize<Swapchain>(), index, paddedSize<Slot>());
  }

  /** Whether `index` names an image that the application holds. */
  isAcquired(index: u32): bool {
    return index < this.imageCount && this.slotAt(index).isAcquired;
  }
}

/** Puts a slot that has become free on the free list. A retired swapchain frees the image's memory instead. */
export function returnSlot(slot: Slot): void {
  const swapchain = slot.swapchain;
  if (swapchain.isRetired) {
    if (slot.image.referenceCount == 1) emptyImage(slot.image);
  } else if (!swapchain.firstFree || swapchain.takesNewest) {
    if (!swapchain.firstFree) swapchain.lastFree = slot;
    slot.nextFree = swapchain.firstFree;
    swapchain.firstFree = slot;
  } else {
    slot.nextFree = none<Slot>();
    swapchain.lastFree.nextFree = slot;
    swapchain.lastFree = slot;
  }
}

/** The application gives up an image, by presenting or releasing it. */
export function unacquire(slot: Slot): void {
  slot.isAcquired = false;
  slot.swapchain.acquiredCount--;
  slot.image.acquiredCount--;
  if (!slot.presentCount) returnSlot(slot);
}
