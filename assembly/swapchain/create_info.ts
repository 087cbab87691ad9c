// Reads a VkSwapchainCreateInfoKHR whose pointers are known to be good: its chain, and what it implies.
import { findNext } from "../base/chain";
import { fitsIn, readExtent } from "../base/extent";
import { structAt, u32At } from "../base/pointers";
import { isSharedMode } from "../display/modes";
import { resolveSurface } from "../display/surface";
import { findPresentMode } from "../display/window";
import {
  VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT,
  VK_IMAGE_CREATE_EXTENDED_USAGE_BIT,
  VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
  VK_IMAGE_CREATE_PROTECTED_BIT,
  VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT,
  VK_SHARING_MODE_CONCURRENT,
  VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
  VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_INFO_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_KHR,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_KHR,
  VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR,
  VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR,
  VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR,
} from "../generated/constants";
import {
  VkImageFormatListCreateInfo,
  VkSurfaceFullScreenExclusiveInfoEXT,
  VkSwapchainCreateInfoKHR,
  VkSwapchainPresentModesCreateInfoKHR,
  VkSwapchainPresentScalingCreateInfoKHR,
} from "../generated/structs";

export function createInfoAt(pCreateInfos: usize, index: u32): VkSwapchainCreateInfoKHR {
  return structAt<VkSwapchainCreateInfoKHR>(pCreateInfos, index, VkSwapchainCreateInfoKHR.SIZE);
}

export function formatListOf(pNext: usize): VkImageFormatListCreateInfo {
  return findNext<VkImageFormatListCreateInfo>(pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO);
}

export function modeListOf(info: VkSwapchainCreateInfoKHR): VkSwapchainPresentModesCreateInfoKHR {
  const sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_KHR;
  return findNext<VkSwapchainPresentModesCreateInfoKHR>(info.pNext, sType);
}

export function scalingOf(info: VkSwapchainCreateInfoKHR): VkSwapchainPresentScalingCreateInfoKHR {
  const sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_KHR;
  return findNext<VkSwapchainPresentScalingCreateInfoKHR>(info.pNext, sType);
}

export function isScaled(info: VkSwapchainCreateInfoKHR): bool {
  return scalingOf(info) ? scalingOf(info).scalingBehavior != 0 : false;
}

/** Whether the chain puts exclusive full screen under the application's control. */
export function controlsExclusive(pNext: usize): bool {
  const sType = VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_INFO_EXT;
  const info = findNext<VkSurfaceFullScreenExclusiveInfoEXT>(pNext, sType);
  return info ? info.fullScreenExclusive == VK_FULL_SCREEN_EXCLUSIVE_APPLICATION_CONTROLLED_EXT : false;
}

/** Whether the extent is one that the surface accepts at this moment. */
export function isExtentCurrent(info: VkSwapchainCreateInfoKHR): bool {
  const surface = resolveSurface(info.surface);
  const extent = readExtent(info.imageExtent);
  if (isScaled(info)) return fitsIn(surface.minScaledExtent, extent) && fitsIn(extent, surface.maxScaledExtent);
  return fitsIn(surface.minExtent, extent) && fitsIn(extent, surface.maxExtent);
}

/** The M of the forward progress rule: the surface's minImageCount, or the largest over the listed modes. */
export function engineImageCount(info: VkSwapchainCreateInfoKHR): u32 {
  const surface = resolveSurface(info.surface);
  const list = modeListOf(info);
  if (!list) return isSharedMode(info.presentMode) ? 1 : surface.info.minImageCount;
  let count: u32 = 1;
  for (let i: u32 = 0; i < list.presentModeCount; i++) {
    const mode = u32At(list.pPresentModes, i);
    if (findPresentMode(surface.info, mode)) count = max(count, surface.minImageCountFor(mode));
  }
  return count;
}

/** The VkImageCreateFlags of the swapchain's images. */
export function impliedImageFlags(flags: u32): u32 {
  const split = flags & VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR;
  const mutable = flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
  return (split ? VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT : 0) |
    (flags & VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR ? VK_IMAGE_CREATE_PROTECTED_BIT : 0) |
    (mutable ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT : 0);
}

/** One bit for each family in a valid list; 0 for exclusive sharing, which ignores the list. */
export function sharingFamilies(sharingMode: i32, count: u32, indices: usize): u32 {
  let families: u32 = 0;
  for (let i: u32 = 0; sharingMode == VK_SHARING_MODE_CONCURRENT && i < count; i++) families |= 1 << u32At(indices, i);
  return families;
}

export function sharingFamiliesOf(info: VkSwapchainCreateInfoKHR): u32 {
  return sharingFamilies(info.imageSharingMode, info.queueFamilyIndexCount, info.pQueueFamilyIndices);
}
