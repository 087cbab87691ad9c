// The rules on displays and their surfaces.
import { isReadable } from "../../base/call";
import { heightOf, widthOf } from "../../base/extent";
import { MAX_EXTENT } from "../../base/limits";
import { reportFatal } from "../../base/report";
import { displayGpu, scopeGpu } from "../../device/machine";
import { DISPLAY_COUNT } from "../../display/display";
import {
  VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR,
  VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkDisplaySurfaceCreateInfoKHR } from "../../generated/structs";
import { checkEqual, checkRange, checkRealRange } from "../parameters";

export function planeCount(): u32 {
  return scopeGpu() == displayGpu() ? DISPLAY_COUNT : 0;
}

export function checkDisplaySurface(info: VkDisplaySurfaceCreateInfoKHR): void {
  if (info.planeIndex >= DISPLAY_COUNT) {
    reportFatal(Rule.VkDisplaySurfaceCreateInfoKHR_planeIndex_01252, info.planeIndex, DISPLAY_COUNT);
  }
  checkEqual(info.planeStackIndex, 0, Rule.VkDisplaySurfaceCreateInfoKHR_planeReorderPossible_01253);
  if (info.alphaMode == VK_DISPLAY_PLANE_ALPHA_GLOBAL_BIT_KHR) {
    checkRealRange(info.globalAlpha, 0, 1, Rule.VkDisplaySurfaceCreateInfoKHR_alphaMode_01254);
  }
  checkEqual(info.alphaMode, VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR, Rule.VkDisplaySurfaceCreateInfoKHR_alphaMode_01255);
  checkEqual(info.transform, VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, Rule.VkDisplaySurfaceCreateInfoKHR_transform_06740);
  const extent = info.imageExtent;
  checkRange(extent.width, 0, MAX_EXTENT, Rule.VkDisplaySurfaceCreateInfoKHR_width_01256);
  checkRange(extent.height, 0, MAX_EXTENT, Rule.VkDisplaySurfaceCreateInfoKHR_width_01256_height);
}

export function checkGetDisplayPlaneSupportedDisplays(planeIndex: u32): void {
  if (isReadable() && planeIndex >= planeCount()) {
    reportFatal(Rule.vkGetDisplayPlaneSupportedDisplaysKHR_planeIndex_01249, planeIndex, planeCount());
  }
}

export function checkDisplayMode(extent: u64, rate: u32): void {
  if (!widthOf(extent)) reportFatal(Rule.VkDisplayModeParametersKHR_width_01990, 0);
  if (!heightOf(extent)) reportFatal(Rule.VkDisplayModeParametersKHR_height_01991, 0);
  if (!rate) reportFatal(Rule.VkDisplayModeParametersKHR_refreshRate_01992, 0);
}
