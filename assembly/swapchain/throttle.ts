// What keeps a present, or a wait for one, from returning on the platforms that do so.
import { isFifoMode } from "../display/modes";
import {
  SC_VISIBILITY_HIDDEN,
  SC_WAIT_PLACE_PRESENT,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_SUCCESS,
} from "../generated/constants";
import { Swapchain } from "./state";
import { swapchainStatus } from "./status";

/** Whether the vkQueuePresentKHR that has just queued an image must go on waiting. */
export function mustPresentWait(swapchain: Swapchain): bool {
  const info = swapchain.window.info;
  const pool = swapchain.pool;
  const waitsForQueue = swapchain.waitIn == SC_WAIT_PLACE_PRESENT;
  if (swapchain.isRetired) return false;
  // It returns once the next acquire need not wait. Of two presents, the older is sure to be released.
  if (waitsForQueue && !info.maxQueuedPresents && !swapchain.firstFree && pool.usedCount > 1) return true;
  let earlierCount: u32 = 0;
  for (let present = pool.scanout.first; present && present.next; present = present.next) {
    if (present.pool != pool) continue;
    if (info.presentWaitsForGpu && !present.isReady) return true;
    if (waitsForQueue && isFifoMode(present.mode) && ++earlierCount == info.maxQueuedPresents) return true;
  }
  return false;
}

/** Whether a wait for `presentId` is over. Some drivers do not count a present while its window is covered. */
export function isPresentOver(swapchain: Swapchain, presentId: u64): bool {
  const window = swapchain.window;
  const isStalled: bool = window.info.presentWaitStallsWhenHidden && window.visibility == SC_VISIBILITY_HIDDEN;
  return (isStalled ? swapchain.seenPresentId : swapchain.endedPresentId) >= presentId;
}

/** What ends a wait for `presentId` early: an error, unless that leaves the image on its way to the screen. */
export function presentWaitStatus(swapchain: Swapchain, presentId: u64): i32 {
  const status = swapchainStatus(swapchain, false);
  return status == VK_ERROR_OUT_OF_DATE_KHR && presentId <= swapchain.acceptedPresentId ? VK_SUCCESS : status;
}
