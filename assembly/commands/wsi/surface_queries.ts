// What a physical device says of a surface.
import { isEnabled, isReadable, isValid, REFUSED } from "../../base/call";
import { areaOf } from "../../base/extent";
import { addressOf } from "../../base/pointers";
import { writeCompression } from "../../device/compression";
import { firstDesktopWindow } from "../../display/display";
import { isSharedMode } from "../../display/modes";
import { resolveSurface, Surface } from "../../display/surface";
import { modeOfferedAt, writeCapabilities, writeChainedCapabilities } from "../../display/surface_capabilities";
import { formatAt, Window } from "../../display/window";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR,
  VK_SUCCESS,
  VK_SURFACE_COUNTER_VBLANK_BIT_EXT,
} from "../../generated/constants";
import { EXT_swapchain_colorspace } from "../../generated/extensions";
import { Rule } from "../../generated/rules";
import {
  ScWindowInfo,
  VkBaseInStructure,
  VkPhysicalDeviceSurfaceInfo2KHR,
  VkSurfaceCapabilities2EXT,
  VkSurfaceCapabilities2KHR,
  VkSurfaceCapabilitiesKHR,
  VkSurfaceFormat2KHR,
  VkSurfaceFormatKHR,
} from "../../generated/structs";
import {
  checkVkGetPhysicalDeviceSurfaceCapabilities2EXT,
  checkVkGetPhysicalDeviceSurfaceCapabilities2KHR,
  checkVkGetPhysicalDeviceSurfaceCapabilitiesKHR,
  checkVkGetPhysicalDeviceSurfaceFormats2KHR,
  checkVkGetPhysicalDeviceSurfaceFormatsKHR,
  checkVkGetPhysicalDeviceSurfacePresentModes2EXT,
  checkVkGetPhysicalDeviceSurfacePresentModesKHR,
  checkVkGetPhysicalDeviceSurfaceSupportKHR,
} from "../../rules/generated/implicit";
import { checkFamilyExists } from "../../rules/wsi/surface";
import {
  checkCapabilityChains,
  checkQueriedSurface,
  checkSurfaceInfo,
  checkSurfaceIsSupported,
  isSurfaceless,
  isSurfacelessInfo,
  queriedModeOf,
} from "../../rules/wsi/surface_queries";
import { notePoll } from "../../scheduler/clock";
import { completeness, fitCount } from "../enumerate";
import { forceFailure, forceShortList } from "./forced_results";
import { listSurfacelessModes, querySurfacelessCapabilities } from "./surfaceless";

/** What a query returns before it writes anything. */
function queryStatus(handle: u64): i32 {
  if (!isValid()) return REFUSED;
  if (!resolveSurface(handle).isLost) return forceFailure(resolveSurface(handle).window);
  notePoll();
  return VK_ERROR_SURFACE_LOST_KHR;
}

/** Ends a capabilities query. Applications poll it while their window is minimised, or until it catches up. */
function finishCapabilities(surface: Surface): i32 {
  if (!areaOf(surface.currentExtent) || surface.window.isLagging) notePoll();
  return VK_SUCCESS;
}

export function vkGetPhysicalDeviceSurfaceSupportKHR(
  physicalDevice: u32,
  queueFamilyIndex: u32,
  surface: u64,
  pSupported: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfaceSupportKHR(physicalDevice, queueFamilyIndex, surface, pSupported);
  checkFamilyExists(queueFamilyIndex, Rule.vkGetPhysicalDeviceSurfaceSupportKHR_queueFamilyIndex_01269);
  const status = queryStatus(surface);
  if (status == VK_SUCCESS) store<u32>(pSupported, u32(resolveSurface(surface).supportsFamily(queueFamilyIndex)));
  return status;
}

function queryCapabilities(handle: u64, out: usize, supportRule: Rule): i32 {
  if (isReadable()) checkSurfaceIsSupported(resolveSurface(handle), supportRule);
  const status = queryStatus(handle);
  if (status != VK_SUCCESS) return status;
  writeCapabilities(changetype<VkSurfaceCapabilitiesKHR>(out), resolveSurface(handle));
  return finishCapabilities(resolveSurface(handle));
}

export function vkGetPhysicalDeviceSurfaceCapabilitiesKHR(
  physicalDevice: u32,
  surface: u64,
  pSurfaceCapabilities: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfaceCapabilitiesKHR(physicalDevice, surface, pSurfaceCapabilities);
  return queryCapabilities(surface, pSurfaceCapabilities, Rule.vkGetPhysicalDeviceSurfaceCapabilitiesKHR_surface_06211);
}

export function vkGetPhysicalDeviceSurfaceCapabilities2EXT(
  physicalDevice: u32,
  surface: u64,
  pSurfaceCapabilities: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfaceCapabilities2EXT(physicalDevice, surface, pSurfaceCapabilities);
  // After its header, the struct starts like a VkSurfaceCapabilitiesKHR.
  const members = pSurfaceCapabilities + VkBaseInStructure.SIZE;
  const result = queryCapabilities(surface, members, Rule.vkGetPhysicalDeviceSurfaceCapabilities2EXT_surface_06211);
  if (result != VK_SUCCESS) return result;
  const queried = resolveSurface(surface);
  // The specification allows the counter on display surfaces only.
  changetype<VkSurfaceCapabilities2EXT>(pSurfaceCapabilities).supportedSurfaceCounters =
    queried.mode && queried.info.supportsVblankCounter ? VK_SURFACE_COUNTER_VBLANK_BIT_EXT : 0;
  return result;
}

export function vkGetPhysicalDeviceSurfaceCapabilities2KHR(
  physicalDevice: u32,
  pSurfaceInfo: usize,
  pSurfaceCapabilities: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, pSurfaceInfo, pSurfaceCapabilities);
  if (isSurfacelessInfo(pSurfaceInfo)) return querySurfacelessCapabilities(pSurfaceCapabilities);
  const surface = checkSurfaceInfo(
    pSurfaceInfo,
    Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pSurfaceInfo_06521,
    Rule.vkGetPhysicalDeviceSurfaceCapabilities2KHR_pSurfaceInfo_06522,
  );
  if (!surface) return REFUSED;
  const info = changetype<VkPhysicalDeviceSurfaceInfo2KHR>(pSurfaceInfo);
  const out = changetype<VkSurfaceCapabilities2KHR>(pSurfaceCapabilities);
  checkCapabilityChains(info, out.pNext);
  const status = queryStatus(surface.handle);
  if (status != VK_SUCCESS) return status;
  const mode = queriedModeOf(info) ? queriedModeOf(info).presentMode : -1;
  writeChainedCapabilities(out.pNext, surface, mode);
  writeCapabilities(out.surfaceCapabilities, surface);
  if (mode >= 0) out.surfaceCapabilities.minImageCount = surface.minImageCountFor(mode);
  if (isSharedMode(mode)) out.surfaceCapabilities.maxImageCount = 1;
  return finishCapabilities(surface);
}

/** Colour spaces other than sRGB come with an instance extension, but not every driver waits for that. */
function isListed(platform: ScWindowInfo, index: u32): bool {
  return platform.listsEveryColorSpace != 0 ||
    formatAt(platform, index).colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR || isEnabled(EXT_swapchain_colorspace);
}

/** Each VkSurfaceFormatKHR goes at the end of an item of `size` bytes. */
function listFormats(handle: u64, pCount: usize, pItems: usize, size: u32): i32 {
  const status = queryStatus(handle);
  if (status != VK_SUCCESS) return status;
  return listWindowFormats(resolveSurface(handle).window, pCount, pItems, size);
}

/** `window` is null for lack of memory. */
function listWindowFormats(window: Window, pCount: usize, pItems: usize, size: u32): i32 {
  if (!isValid()) return REFUSED;
  if (!window) return VK_ERROR_OUT_OF_HOST_MEMORY;
  const platform = window.info;
  if (pItems) window.isFormatChangeUntold = false;
  let total: u32 = 0;
  for (let i: u32 = 0; i < platform.formatCount; i++) total += u32(isListed(platform, i));
  const count = fitCount(pCount, pItems, forceShortList(window, pItems, total));
  for (let i: u32 = 0, written: u32 = 0; written < count; i++) {
    if (!isListed(platform, i)) continue;
    const end = pItems + ++written * size;
    memory.copy(end - VkSurfaceFormatKHR.SIZE, addressOf(formatAt(platform, i)), VkSurfaceFormatKHR.SIZE);
    if (WHOLE_DEVICE && size == VkSurfaceFormat2KHR.SIZE) {
      writeCompression(
        changetype<VkSurfaceFormat2KHR>(end - size).pNext,
        VK_STRUCTURE_TYPE_SURFACE_FORMAT_2_KHR,
        false,
      );
    }
  }
  return completeness(pItems, count, total);
}

export function vkGetPhysicalDeviceSurfaceFormatsKHR(
  physicalDevice: u32,
  surface: u64,
  pSurfaceFormatCount: usize,
  pSurfaceFormats: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfaceFormatsKHR(physicalDevice, surface, pSurfaceFormatCount, pSurfaceFormats);
  if (isSurfaceless(surface)) {
    return listWindowFormats(firstDesktopWindow(), pSurfaceFormatCount, pSurfaceFormats, VkSurfaceFormatKHR.SIZE);
  }
  checkQueriedSurface(
    surface,
    Rule.vkGetPhysicalDeviceSurfaceFormatsKHR_surface_06524,
    Rule.vkGetPhysicalDeviceSurfaceFormatsKHR_surface_06525,
  );
  return listFormats(surface, pSurfaceFormatCount, pSurfaceFormats, VkSurfaceFormatKHR.SIZE);
}

export function vkGetPhysicalDeviceSurfaceFormats2KHR(
  physicalDevice: u32,
  pSurfaceInfo: usize,
  pSurfaceFormatCount: usize,
  pSurfaceFormats: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfaceFormats2KHR(physicalDevice, pSurfaceInfo, pSurfaceFormatCount, pSurfaceFormats);
  if (isSurfacelessInfo(pSurfaceInfo)) {
    return listWindowFormats(firstDesktopWindow(), pSurfaceFormatCount, pSurfaceFormats, VkSurfaceFormat2KHR.SIZE);
  }
  const surface = checkSurfaceInfo(
    pSurfaceInfo,
    Rule.vkGetPhysicalDeviceSurfaceFormats2KHR_pSurfaceInfo_06521,
    Rule.vkGetPhysicalDeviceSurfaceFormats2KHR_pSurfaceInfo_06522,
  );
  return surface
    ? listFormats(surface.handle, pSurfaceFormatCount, pSurfaceFormats, VkSurfaceFormat2KHR.SIZE)
    : REFUSED;
}

function listPresentModes(handle: u64, pCount: usize, pModes: usize): i32 {
  const status = queryStatus(handle);
  if (status != VK_SUCCESS) return status;
  const window = resolveSurface(handle).window;
  const platform = window.info;
  const count = fitCount(pCount, pModes, forceShortList(window, pModes, platform.presentModeCount));
  for (let i: u32 = 0; i < count; i++) store<i32>(pModes + (i << 2), modeOfferedAt(platform, i));
  return completeness(pModes, count, platform.presentModeCount);
}

export function vkGetPhysicalDeviceSurfacePresentModesKHR(
  physicalDevice: u32,
  surface: u64,
  pPresentModeCount: usize,
  pPresentModes: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfacePresentModesKHR(physicalDevice, surface, pPresentModeCount, pPresentModes);
  if (isSurfaceless(surface)) return listSurfacelessModes(pPresentModeCount, pPresentModes);
  checkQueriedSurface(
    surface,
    Rule.vkGetPhysicalDeviceSurfacePresentModesKHR_surface_06524,
    Rule.vkGetPhysicalDeviceSurfacePresentModesKHR_surface_06525,
  );
  return listPresentModes(surface, pPresentModeCount, pPresentModes);
}

export function vkGetPhysicalDeviceSurfacePresentModes2EXT(
  physicalDevice: u32,
  pSurfaceInfo: usize,
  pPresentModeCount: usize,
  pPresentModes: usize,
): i32 {
  checkVkGetPhysicalDeviceSurfacePresentModes2EXT(physicalDevice, pSurfaceInfo, pPresentModeCount, pPresentModes);
  if (isSurfacelessInfo(pSurfaceInfo)) return listSurfacelessModes(pPresentModeCount, pPresentModes);
  const surface = checkSurfaceInfo(
    pSurfaceInfo,
    Rule.vkGetPhysicalDeviceSurfacePresentModes2EXT_pSurfaceInfo_06521,
    Rule.vkGetPhysicalDeviceSurfacePresentModes2EXT_pSurfaceInfo_06522,
  );
  return surface ? listPresentModes(surface.handle, pPresentModeCount, pPresentModes) : REFUSED;
}
