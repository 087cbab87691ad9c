// Whether a swapchain still suits its window, in the words of the window's platform.
import { currentTransform } from "../display/window";
import {
  SC_EXTENT_RULE_SWAPCHAIN,
  SC_EXTENT_RULE_WINDOW,
  SC_REACTION_OUT_OF_DATE,
  SC_REACTION_SUBOPTIMAL,
  SC_REACTION_SUCCESS,
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_SUBOPTIMAL_KHR,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
} from "../generated/constants";
import { Swapchain } from "./state";

function isWrongSize(swapchain: Swapchain): bool {
  const rule = swapchain.window.info.extentRule;
  if (rule == SC_EXTENT_RULE_SWAPCHAIN || swapchain.pool.scaling) return false;
  // Where the extent must equal the window's, there is no way to ask for a turned one.
  const isPinned: bool = rule == SC_EXTENT_RULE_WINDOW || swapchain.surface.mode;
  return (isPinned ? swapchain.slotAt(0).image.extent : swapchain.pool.viewedExtent) != swapchain.surface.extent;
}

function examine(swapchain: Swapchain, isPresent: bool): i32 {
  const window = swapchain.window;
  const info = window.info;
  if (swapchain.surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;

  const transform = currentTransform(window);
  const preTransform = swapchain.pool.preTransform;
  const isTurned = preTransform != transform && preTransform != VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR;
  let reaction = isTurned ? (isPresent ? info.presentOnRotate : info.acquireOnRotate) : SC_REACTION_SUCCESS;
  // A mismatch that the application chose at creation is legal, so only a later turn can make it out of date.
  if (transform == swapchain.createdTransform) reaction = min(reaction, SC_REACTION_SUBOPTIMAL);
  if (isWrongSize(swapchain)) reaction = max(reaction, isPresent ? info.presentOnResize : info.acquireOnResize);

  if (reaction == SC_REACTION_OUT_OF_DATE || (swapchain.isRetired && info.retiredIsOutOfDate)) {
    swapchain.lastingResult = VK_ERROR_OUT_OF_DATE_KHR;
  } else if (reaction == SC_REACTION_SUBOPTIMAL && info.staysSuboptimal && !swapchain.lastingResult) {
    swapchain.lastingResult = VK_SUBOPTIMAL_KHR;
  }
  if (swapchain.lastingResult < 0) return swapchain.lastingResult;
  const lacksExclusive = swapchain.controlsExclusive && window.exclusive != swapchain;
  if (lacksExclusive && isPresent) return VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;
  if (reaction == SC_REACTION_SUBOPTIMAL || swapchain.lastingResult) return VK_SUBOPTIMAL_KHR;
  if (!isTurned && !isWrongSize(swapchain) && !lacksExclusive) swapchain.healthyRevision = window.revision + 1;
  return VK_SUCCESS;
}

/** The error for a lost device or surface, or else VK_SUCCESS. */
export function lossStatus(swapchain: Swapchain): i32 {
  if (swapchain.device.isLost) return VK_ERROR_DEVICE_LOST;
  return swapchain.surface.isLost ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
}

/** What a present, or else an acquire, returns at this moment. Out of date is final once it has been said. */
export function swapchainStatus(swapchain: Swapchain, isPresent: bool): i32 {
  if (swapchain.device.isLost) return VK_ERROR_DEVICE_LOST;
  return swapchain.healthyRevision == swapchain.window.revision + 1 ? VK_SUCCESS : examine(swapchain, isPresent);
}
