// Whether a swapchain still suits its window, in the words of the window's platform.
import { command } from "../base/call";
import { currentTransform, offersFormat } from "../display/window";
import { Command } from "../generated/commands";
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
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
  VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
} from "../generated/constants";
import { Swapchain } from "./state";

function isWrongSize(swapchain: Swapchain): bool {
  const window = swapchain.window;
  const surface = swapchain.surface;
  const rule = window.info.extentRule;
  if (swapchain.pool.scaling) return false;
  if (window.info.seesEveryResize && swapchain.resizeCount != window.resizeCount && !window.isLagging) return true;
  // Where the swapchain sets the size, any is right until the window system sets another.
  if (rule == SC_EXTENT_RULE_SWAPCHAIN && surface.extent == swapchain.createdExtent) return false;
  // Where the extent must equal the window's, there is no way to ask for a turned one.
  const isPinned: bool = rule == SC_EXTENT_RULE_WINDOW || surface.mode;
  return (isPinned ? swapchain.slotAt(0).image.extent : swapchain.pool.viewedExtent) != surface.extent;
}

function isTurned(swapchain: Swapchain): bool {
  let preTransform = swapchain.pool.preTransform;
  if (preTransform == VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR) {
    if (!swapchain.window.info.inheritActsAsIdentity) return false;
    preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
  }
  return preTransform != currentTransform(swapchain.window);
}

function reactionToFormats(swapchain: Swapchain): i32 {
  const window = swapchain.window;
  if (swapchain.formatChangeCount == window.formatChangeCount) return SC_REACTION_SUCCESS;
  const isOffered = offersFormat(window.info, swapchain.slotAt(0).image.format, swapchain.colorSpace);
  return isOffered ? window.formatReaction : SC_REACTION_OUT_OF_DATE;
}

function reactionOf(swapchain: Swapchain, isPresent: bool): i32 {
  const info = swapchain.window.info;
  let reaction = isTurned(swapchain) ? (isPresent ? info.presentOnRotate : info.acquireOnRotate) : SC_REACTION_SUCCESS;
  // A mismatch that the application chose at creation is legal, so only a later turn can make it out of date.
  if (currentTransform(swapchain.window) == swapchain.createdTransform) {
    reaction = min(reaction, SC_REACTION_SUBOPTIMAL);
  }
  if (isWrongSize(swapchain)) reaction = max(reaction, isPresent ? info.presentOnResize : info.acquireOnResize);
  return max(reaction, reactionToFormats(swapchain));
}

function examine(swapchain: Swapchain, isPresent: bool): i32 {
  const window = swapchain.window;
  const info = window.info;
  if (swapchain.surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;

  const reaction = reactionOf(swapchain, isPresent);
  if (reactionToFormats(swapchain) != SC_REACTION_SUCCESS) window.isFormatChangeUntold = false;
  if (reaction == SC_REACTION_OUT_OF_DATE || (swapchain.isRetired && info.retiredIsOutOfDate)) {
    swapchain.lastingResult = VK_ERROR_OUT_OF_DATE_KHR;
  } else if (reaction == SC_REACTION_SUBOPTIMAL && info.staysSuboptimal && !swapchain.lastingResult) {
    swapchain.lastingResult = VK_SUBOPTIMAL_KHR;
  }
  if (swapchain.lastingResult < 0) return swapchain.lastingResult;
  const lacksExclusive = swapchain.controlsExclusive && window.exclusive != swapchain;
  if (lacksExclusive && isPresent) return VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT;
  if (swapchain.forcedStatus && command == Command.vkQueuePresentKHR) return swapchain.forcedStatus;
  if (reaction == SC_REACTION_SUBOPTIMAL || swapchain.lastingResult) return VK_SUBOPTIMAL_KHR;
  // The end of a lag changes no revision, so nothing found during one can be kept.
  const isSettled = reactionOf(swapchain, !isPresent) == SC_REACTION_SUCCESS && !lacksExclusive && !window.isLagging;
  if (isSettled) swapchain.healthyRevision = window.revision + 1;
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
