// Gives a valid call the result that a scenario has planned for it, and makes true what that result says.
import { MAX_TIME_NS } from "../../base/limits";
import { none } from "../../base/pointers";
import { NEVER, nowNs } from "../../base/time";
import { scopeDevice } from "../../device/device";
import { plannedResult, takeResult } from "../../display/forced_results";
import { setExclusive, Window } from "../../display/window";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_ERROR_UNKNOWN,
  VK_INCOMPLETE,
  VK_NOT_READY,
  VK_SUBOPTIMAL_KHR,
  VK_SUCCESS,
  VK_TIMEOUT,
} from "../../generated/constants";
import { loseDevice } from "../../queue/lane";
import { beginWait, waitStep } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";
import { Swapchain } from "../../swapchain/state";
import { loseSurfaces } from "../../swapchain/window_events";

/** The error that is planned for this call, or VK_SUCCESS. A loss lasts, as a real one would. */
export function forceFailure(window: Window): i32 {
  const result = plannedResult(window);
  if (result >= 0) return VK_SUCCESS;
  takeResult(window, result);
  if (result == VK_ERROR_SURFACE_LOST_KHR) loseSurfaces(window);
  if (result == VK_ERROR_DEVICE_LOST && scopeDevice()) loseDevice(scopeDevice());
  if (result == VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT) setExclusive(window, none<Swapchain>());
  runWokenDevices();
  return result;
}

/** The same for a call on `swapchain`, which stays out of date once that has been said. */
export function forceSwapchainFailure(swapchain: Swapchain): i32 {
  const result = forceFailure(swapchain.window);
  if (result == VK_ERROR_OUT_OF_DATE_KHR) {
    swapchain.lastingResult = result;
    swapchain.healthyRevision = 0;
  }
  return result;
}

/** The same for a call that has nothing to wait for, but may say that it is not ready. */
export function forceFailureOrNotReady(swapchain: Swapchain): i32 {
  return takeResult(swapchain.window, VK_NOT_READY) ? VK_NOT_READY : forceSwapchainFailure(swapchain);
}

/** The same for a call that waits, which may also run out of time unless its timeout is endless. */
export function forceWaitResult(swapchain: Swapchain, timeoutNs: u64): i32 {
  const window = swapchain.window;
  const planned = plannedResult(window);
  if (timeoutNs == NEVER || (planned != VK_TIMEOUT && planned != VK_NOT_READY)) return forceSwapchainFailure(swapchain);
  const deadlineNs = beginWait(timeoutNs);
  while (waitStep(deadlineNs) == VK_SUCCESS);
  // A wait that the host has put off is made again, and is to find the result still planned.
  if (nowNs >= deadlineNs || deadlineNs > MAX_TIME_NS) takeResult(window, planned);
  return VK_TIMEOUT;
}

/** What a call that has done its work with `result` returns. */
export function forceSuboptimal(swapchain: Swapchain, result: i32): i32 {
  return result >= 0 && takeResult(swapchain.window, VK_SUBOPTIMAL_KHR) ? VK_SUBOPTIMAL_KHR : result;
}

/**
 * Returns the error with which a present fails before it has queued anything. Any other planned result becomes the
 * swapchain's status for this call, since a present that is rejected still waits for its semaphores.
 */
export function forcePresentResult(swapchain: Swapchain): i32 {
  const result = forceSuboptimal(swapchain, forceSwapchainFailure(swapchain));
  const isEarly = result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
    result == VK_ERROR_UNKNOWN;
  swapchain.forcedStatus = result;
  swapchain.healthyRevision = 0;
  return isEarly ? result : VK_SUCCESS;
}

/** How many of `total` items a query may write: one fewer where it is made to be incomplete. */
export function forceShortList(window: Window, pItems: usize, total: u32): u32 {
  return pItems && total && takeResult(window, VK_INCOMPLETE) ? total - 1 : total;
}
