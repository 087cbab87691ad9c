// Presenting from a device group. One physical device has the presentation engine, and can show the other's images.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { writeExtent } from "../../base/extent";
import { Device, scopeDevice } from "../../device/device";
import { displayGpu, scopeGpu } from "../../device/machine";
import { resolveSurface, Surface } from "../../display/surface";
import {
  VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR,
  VK_DEVICE_GROUP_PRESENT_MODE_REMOTE_BIT_KHR,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_MAX_DEVICE_GROUP_SIZE,
  VK_SUCCESS,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkDeviceGroupPresentCapabilitiesKHR, VkRect2D } from "../../generated/structs";
import {
  checkVkGetDeviceGroupPresentCapabilitiesKHR,
  checkVkGetDeviceGroupSurfacePresentModes2EXT,
  checkVkGetDeviceGroupSurfacePresentModesKHR,
  checkVkGetPhysicalDevicePresentRectanglesKHR,
} from "../../rules/generated/implicit";
import { checkSurfaceInfo, checkSurfaceIsSupported } from "../../rules/wsi/surface_queries";
import { completeness, fitCount } from "../enumerate";
import { forceFailure, forceShortList } from "./forced_results";

function groupPresentModes(device: Device): u32 {
  return VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR |
    (device.physicalDeviceCount > 1 ? VK_DEVICE_GROUP_PRESENT_MODE_REMOTE_BIT_KHR : 0);
}

export function vkGetDeviceGroupPresentCapabilitiesKHR(device: u32, pDeviceGroupPresentCapabilities: usize): i32 {
  if (!checkVkGetDeviceGroupPresentCapabilitiesKHR(device, pDeviceGroupPresentCapabilities)) return REFUSED;
  const group = scopeDevice();
  const out = changetype<VkDeviceGroupPresentCapabilitiesKHR>(pDeviceGroupPresentCapabilities);
  memory.fill(out.presentMask, 0, VK_MAX_DEVICE_GROUP_SIZE << 2);
  store<u32>(out.presentMask + (group.presentingIndex << 2), group.fullMask);
  out.modes = groupPresentModes(group);
  return VK_SUCCESS;
}

function returnGroupModes(surface: Surface, pModes: usize): i32 {
  if (!isValid()) return REFUSED;
  if (surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;
  const forced = forceFailure(surface.window);
  if (forced) return forced;
  store<u32>(pModes, groupPresentModes(scopeDevice()));
  return VK_SUCCESS;
}

export function vkGetDeviceGroupSurfacePresentModesKHR(device: u32, surface: u64, pModes: usize): i32 {
  checkVkGetDeviceGroupSurfacePresentModesKHR(device, surface, pModes);
  if (!isReadable()) return REFUSED;
  checkSurfaceIsSupported(resolveSurface(surface), Rule.vkGetDeviceGroupSurfacePresentModesKHR_surface_06212);
  return returnGroupModes(resolveSurface(surface), pModes);
}

export function vkGetDeviceGroupSurfacePresentModes2EXT(device: u32, pSurfaceInfo: usize, pModes: usize): i32 {
  checkVkGetDeviceGroupSurfacePresentModes2EXT(device, pSurfaceInfo, pModes);
  const surface = checkSurfaceInfo(
    pSurfaceInfo,
    Rule.VkPhysicalDeviceSurfaceInfo2KHR_surface_07919,
    Rule.vkGetDeviceGroupSurfacePresentModes2EXT_pSurfaceInfo_06213,
  );
  return returnGroupModes(surface, pModes);
}

export function vkGetPhysicalDevicePresentRectanglesKHR(
  physicalDevice: u32,
  surface: u64,
  pRectCount: usize,
  pRects: usize,
): i32 {
  checkVkGetPhysicalDevicePresentRectanglesKHR(physicalDevice, surface, pRectCount, pRects);
  if (isReadable()) {
    checkSurfaceIsSupported(resolveSurface(surface), Rule.vkGetPhysicalDevicePresentRectanglesKHR_surface_06211);
  }
  if (!isValid()) return REFUSED;
  const window = resolveSurface(surface).window;
  const forced = forceFailure(window);
  if (forced) return forced;
  const total: u32 = u32(scopeGpu() == displayGpu());
  if (!fitCount(pRectCount, pRects, forceShortList(window, pRects, total))) return completeness(pRects, 0, total);
  memory.fill(pRects, 0, VkRect2D.SIZE);
  writeExtent(changetype<VkRect2D>(pRects).extent, resolveSurface(surface).extent);
  return VK_SUCCESS;
}
