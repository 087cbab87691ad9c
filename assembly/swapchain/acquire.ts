// Handing out images.
import { none } from "../base/pointers";
import { NEVER, nowNs } from "../base/time";
import { canDrop, dropsFrames } from "../display/modes";
import {
  SC_VISIBILITY_VISIBLE,
  SC_WAIT_PLACE_ACQUIRE,
  SC_WAIT_PLACE_GPU,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_NOT_READY,
  VK_PRESENT_MODE_FIFO_KHR,
  VK_PRESENT_MODE_MAILBOX_KHR,
} from "../generated/constants";
import { Fence, Semaphore } from "../queue/sync";
import { reserveImage } from "../resources/image";
import { returnImage } from "./present";
import { armAcquire } from "./proofs";
import { copyScreen } from "./shared_image";
import { Present, Slot, Swapchain } from "./state";
import { swapchainStatus } from "./status";

/** When the present that `nextToLeave` returned is expected to be released. */
let expectedReleaseNs: u64 = 0;

function isClaimable(present: Present, swapchain: Swapchain): bool {
  if (!present || present.pool != swapchain.pool || present.isClaimed || !present.slot) return false;
  return present.slot.lastPresent == present && !present.slot.isAcquired;
}

/** Among the presents that a later one is sure to push out, the one that will leave first; or null. */
function nextToLeave(swapchain: Swapchain): Present {
  const scanout = swapchain.pool.scanout;
  const isInOrder = !dropsFrames(swapchain.mode);
  let shown = scanout.onScreen;
  let flipNs: u64 = 0;
  let best = none<Present>();
  expectedReleaseNs = NEVER;
  // Where frames can be dropped, this plays the queue forward with the times at which work is expected to end.
  for (let present = scanout.first; present; present = present.next) {
    if (best && isInOrder) break;
    let leaving = shown;
    let leavingNs = isInOrder ? 0 : scanout.nextSlotNs(max(max(nowNs, present.readyNs), flipNs + 1));
    if (present.next && canDrop(present.mode, present.next.mode) && present.next.readyNs <= leavingNs) {
      leaving = present;
      if (present.mode == VK_PRESENT_MODE_MAILBOX_KHR) leavingNs = present.next.readyNs;
    } else {
      shown = present;
      flipNs = leavingNs;
    }
    if (leavingNs < expectedReleaseNs && isClaimable(leaving, swapchain)) {
      best = leaving;
      expectedReleaseNs = leavingNs;
    }
  }
  return best;
}

/**
 * A surface with a minImageCount of 1 promises an image even when the only one left is on screen.
 * Drivers keep that promise by showing a copy.
 */
function freeScreenImage(swapchain: Swapchain): bool {
  const scanout = swapchain.pool.scanout;
  if (swapchain.acquiredCount > swapchain.safeAcquireCount || !isClaimable(scanout.onScreen, swapchain)) return false;
  copyScreen(scanout);
  returnImage(scanout.onScreen);
  return true;
}

/**
 * A full FIFO queue frees one image at a time, so even newest-first would settle into a cycle. Now and then waiting
 * for a second image breaks it, and costs no frame while two more are queued.
 */
function waitsForAnother(swapchain: Swapchain): bool {
  const pool = swapchain.pool;
  return !swapchain.firstFree.nextFree && pool.usedCount > 3 && pool.scanout.presentCount % 3 == 0 &&
    swapchain.waitIn == SC_WAIT_PLACE_ACQUIRE && swapchain.mode == VK_PRESENT_MODE_FIFO_KHR && !swapchain.usesBarrier &&
    swapchain.window.visibility == SC_VISIBILITY_VISIBLE && !swapchain.window.info.hostSignalsVblank;
}

/** Gives the image to the application. `leaving` is the present that still uses it, if any. */
function handOver(slot: Slot, leaving: Present, semaphore: Semaphore, fence: Fence): void {
  const swapchain = slot.swapchain;
  const image = slot.image;
  if (!slot.isAcquired) {
    swapchain.acquiredCount++;
    image.acquiredCount++;
  }
  if (slot.isUnreturned) image.unreturnedCount--;
  slot.isUnreturned = false;
  slot.isAcquired = true;
  slot.wasEverAcquired = true;
  slot.acquiredNs = nowNs;
  armAcquire(slot, semaphore, fence, expectedReleaseNs, !leaving);
  if (!leaving) return;
  leaving.isClaimed = true;
  leaving.claimSemaphore = image.acquireSemaphore;
  leaving.claimFence = fence ? fence.handle : 0;
}

/**
 * Acquires an image if the platform would hand one out now, and writes its index; VK_NOT_READY if it would not.
 * The semaphore or the fence may be null.
 */
export function tryAcquire(
  swapchain: Swapchain,
  timeoutNs: u64,
  semaphore: Semaphore,
  fence: Fence,
  deviceMask: u32,
  pImageIndex: usize,
): i32 {
  while (true) {
    const status = swapchainStatus(swapchain, false);
    if (status < 0) return status;
    let slot = swapchain.isShared ? swapchain.slotAt(0) : swapchain.firstFree;
    let leaving = none<Present>();
    if (slot && swapchain.takesNewest && timeoutNs == NEVER && waitsForAnother(swapchain)) slot = none<Slot>();
    if (slot) {
      if (!slot.wasEverAcquired && !reserveImage(slot.image)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
      swapchain.firstFree = slot.nextFree;
    } else if (swapchain.waitIn == SC_WAIT_PLACE_GPU) {
      // Each acquired image must find a present in the pool.
      const hasRoom = swapchain.pool.usedCount + swapchain.acquiredCount < swapchain.pool.capacity;
      leaving = hasRoom ? nextToLeave(swapchain) : none<Present>();
      if (leaving) slot = leaving.slot;
    }
    if (slot) {
      handOver(slot, leaving, semaphore, fence);
      slot.deviceMask = deviceMask;
      store<u32>(pImageIndex, slot.image.index);
      return status;
    }
    if (swapchain.acquiredCount + 1 != swapchain.imageCount || !freeScreenImage(swapchain)) return VK_NOT_READY;
  }
}
