// Reads a VkPresentInfoKHR whose pointers are known to be good. Each accessor gives the part for one swapchain.
import { findNext } from "../base/chain";
import { resolve } from "../base/handles";
import { structAt, u64At } from "../base/pointers";
import {
  VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR,
  VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR,
  VK_STRUCTURE_TYPE_PRESENT_ID_KHR,
  VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR,
  VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE,
  VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_KHR,
} from "../generated/constants";
import {
  VkDisplayPresentInfoKHR,
  VkPresentId2KHR,
  VkPresentIdKHR,
  VkPresentInfoKHR,
  VkPresentRegionKHR,
  VkPresentRegionsKHR,
  VkPresentTimeGOOGLE,
  VkPresentTimesInfoGOOGLE,
  VkPresentTimingInfoEXT,
  VkPresentTimingsInfoEXT,
  VkRectLayerKHR,
  VkSwapchainPresentFenceInfoKHR,
  VkSwapchainPresentModeInfoKHR,
} from "../generated/structs";
import { Fence } from "../queue/sync";
import { Swapchain } from "./state";

export function swapchainAt(info: VkPresentInfoKHR, index: u32): Swapchain {
  return resolve<Swapchain>(u64At(info.pSwapchains, index));
}

/** The address of element `index` of an optional array with one element for each swapchain, or 0. */
function elementOf(array: usize, count: u32, index: u32, size: u32): usize {
  return array && index < count ? array + index * size : 0;
}

export function regionAt(info: VkPresentInfoKHR, index: u32): VkPresentRegionKHR {
  const all = findNext<VkPresentRegionsKHR>(info.pNext, VK_STRUCTURE_TYPE_PRESENT_REGIONS_KHR);
  return changetype<VkPresentRegionKHR>(
    all ? elementOf(all.pRegions, all.swapchainCount, index, VkPresentRegionKHR.SIZE) : 0,
  );
}

/** How many rectangles a region, which may be null, lists. */
export function rectangleCount(region: VkPresentRegionKHR): u32 {
  return region && region.pRectangles ? region.rectangleCount : 0;
}

export function rectangleAt(region: VkPresentRegionKHR, index: u32): VkRectLayerKHR {
  return structAt<VkRectLayerKHR>(region.pRectangles, index, VkRectLayerKHR.SIZE);
}

export function googleTimeAt(info: VkPresentInfoKHR, index: u32): VkPresentTimeGOOGLE {
  const all = findNext<VkPresentTimesInfoGOOGLE>(info.pNext, VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE);
  return changetype<VkPresentTimeGOOGLE>(
    all ? elementOf(all.pTimes, all.swapchainCount, index, VkPresentTimeGOOGLE.SIZE) : 0,
  );
}

export function timingAt(info: VkPresentInfoKHR, index: u32): VkPresentTimingInfoEXT {
  const all = findNext<VkPresentTimingsInfoEXT>(info.pNext, VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT);
  return changetype<VkPresentTimingInfoEXT>(
    all ? elementOf(all.pTimingInfos, all.swapchainCount, index, VkPresentTimingInfoEXT.SIZE) : 0,
  );
}

export function presentIdAt(info: VkPresentInfoKHR, index: u32): u64 {
  const all = findNext<VkPresentIdKHR>(info.pNext, VK_STRUCTURE_TYPE_PRESENT_ID_KHR);
  const element = all ? elementOf(all.pPresentIds, all.swapchainCount, index, 8) : 0;
  return element ? load<u64>(element) : 0;
}

export function presentId2At(info: VkPresentInfoKHR, index: u32): u64 {
  const all = findNext<VkPresentId2KHR>(info.pNext, VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR);
  const element = all ? elementOf(all.pPresentIds, all.swapchainCount, index, 8) : 0;
  return element ? load<u64>(element) : 0;
}

export function fenceAt(info: VkPresentInfoKHR, index: u32): Fence {
  const all = findNext<VkSwapchainPresentFenceInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR);
  const element = all ? elementOf(all.pFences, all.swapchainCount, index, 8) : 0;
  return resolve<Fence>(element ? load<u64>(element) : 0);
}

/** The address of the mode that the present switches to, or 0. */
export function modeSwitchAt(info: VkPresentInfoKHR, index: u32): usize {
  const all = findNext<VkSwapchainPresentModeInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_KHR);
  return all ? elementOf(all.pPresentModes, all.swapchainCount, index, 4) : 0;
}

export function modeAt(info: VkPresentInfoKHR, index: u32): i32 {
  const element = modeSwitchAt(info, index);
  return element ? load<i32>(element) : swapchainAt(info, index).mode;
}

/** The source and target rectangles, which only a swapchain on a display surface heeds; or null. */
export function displayRectsAt(info: VkPresentInfoKHR, index: u32): VkDisplayPresentInfoKHR {
  const pNext = swapchainAt(info, index).surface.mode ? info.pNext : 0;
  return findNext<VkDisplayPresentInfoKHR>(pNext, VK_STRUCTURE_TYPE_DISPLAY_PRESENT_INFO_KHR);
}
