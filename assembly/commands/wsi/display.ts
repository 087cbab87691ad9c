// VK_KHR_display: finding displays, and putting a surface on one. Plane n belongs to display n.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { fitsIn, heightOf, ONE_PIXEL, readExtent, widthOf, writeExtent } from "../../base/extent";
import { resolve } from "../../base/handles";
import { MAX_EXTENT } from "../../base/limits";
import { createObject } from "../../base/objects";
import { addressOf, pair } from "../../base/pointers";
import { scopeInstance } from "../../device/instance";
import { displayGpu, scopeGpu } from "../../device/machine";
import { warn } from "../../base/report";
import {
  BUILT_IN_MODE_COUNT,
  Display,
  DISPLAY_COUNT,
  displayAt,
  DisplayMode,
  MAX_REFRESH_MILLIHERTZ,
  NATIVE_EXTENT,
  NATIVE_SIZE_MM,
  windowOf,
} from "../../display/display";
import { createSurface } from "../../display/surface";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR,
  VK_ERROR_INITIALIZATION_FAILED,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkBaseInStructure,
  VkDisplayModeCreateInfoKHR,
  VkDisplayModePropertiesKHR,
  VkDisplayPlaneCapabilitiesKHR,
  VkDisplayPlaneInfo2KHR,
  VkDisplayPlanePropertiesKHR,
  VkDisplayPropertiesKHR,
  VkDisplaySurfaceCreateInfoKHR,
} from "../../generated/structs";
import {
  checkDisplayMode,
  checkDisplaySurface,
  checkGetDisplayPlaneSupportedDisplays,
  planeCount,
} from "../../rules/wsi/display";
import {
  checkVkCreateDisplayModeKHR,
  checkVkCreateDisplayPlaneSurfaceKHR,
  checkVkGetDisplayModeProperties2KHR,
  checkVkGetDisplayModePropertiesKHR,
  checkVkGetDisplayPlaneCapabilities2KHR,
  checkVkGetDisplayPlaneCapabilitiesKHR,
  checkVkGetDisplayPlaneSupportedDisplaysKHR,
  checkVkGetPhysicalDeviceDisplayPlaneProperties2KHR,
  checkVkGetPhysicalDeviceDisplayPlanePropertiesKHR,
  checkVkGetPhysicalDeviceDisplayProperties2KHR,
  checkVkGetPhysicalDeviceDisplayPropertiesKHR,
} from "../../rules/generated/implicit";
import { completeness, fitCount } from "../enumerate";
import { returnHandle } from "../results";

/** The displays that a physical device reports, one bit each. */
function listedDisplays(): u32 {
  let displays: u32 = 0;
  for (let i: u32 = 0; i < DISPLAY_COUNT && scopeGpu() == displayGpu(); i++) {
    if (!displayAt(scopeInstance(), i).isUnplugged) displays |= 1 << i;
  }
  return displays;
}

/** The second form of each query wraps the items of the first, after a `header` of sType and pNext. */
function itemAt<T>(pItems: usize, index: u32, header: u32, size: u32): T {
  return changetype<T>(pItems + index * (header + size) + header);
}

function listDisplays(pPropertyCount: usize, pProperties: usize, header: u32): i32 {
  let displays = listedDisplays();
  const total = popcnt(displays);
  const count = fitCount(pPropertyCount, pProperties, total);
  for (let i: u32 = 0; i < count; i++, displays &= displays - 1) {
    const display = displayAt(scopeInstance(), ctz(displays));
    const out = itemAt<VkDisplayPropertiesKHR>(pProperties, i, header, VkDisplayPropertiesKHR.SIZE);
    memory.fill(addressOf(out), 0, VkDisplayPropertiesKHR.SIZE);
    out.display = display.handle;
    out.displayName = display.name;
    writeExtent(out.physicalDimensions, NATIVE_SIZE_MM);
    writeExtent(out.physicalResolution, NATIVE_EXTENT);
    out.supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
  }
  return completeness(pProperties, count, total);
}

export function vkGetPhysicalDeviceDisplayPropertiesKHR(
  physicalDevice: u32,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkGetPhysicalDeviceDisplayPropertiesKHR(physicalDevice, pPropertyCount, pProperties)) return REFUSED;
  return listDisplays(pPropertyCount, pProperties, 0);
}

export function vkGetPhysicalDeviceDisplayProperties2KHR(
  physicalDevice: u32,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkGetPhysicalDeviceDisplayProperties2KHR(physicalDevice, pPropertyCount, pProperties)) return REFUSED;
  return listDisplays(pPropertyCount, pProperties, VkBaseInStructure.SIZE);
}

function listPlanes(pPropertyCount: usize, pProperties: usize, header: u32): i32 {
  const count = fitCount(pPropertyCount, pProperties, planeCount());
  for (let i: u32 = 0; i < count; i++) {
    const out = itemAt<VkDisplayPlanePropertiesKHR>(pProperties, i, header, VkDisplayPlanePropertiesKHR.SIZE);
    out.currentDisplay = listedDisplays() >> i & 1 ? displayAt(scopeInstance(), i).handle : 0;
    out.currentStackIndex = 0;
  }
  return completeness(pProperties, count, planeCount());
}

export function vkGetPhysicalDeviceDisplayPlanePropertiesKHR(
  physicalDevice: u32,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkGetPhysicalDeviceDisplayPlanePropertiesKHR(physicalDevice, pPropertyCount, pProperties)) return REFUSED;
  return listPlanes(pPropertyCount, pProperties, 0);
}

export function vkGetPhysicalDeviceDisplayPlaneProperties2KHR(
  physicalDevice: u32,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkGetPhysicalDeviceDisplayPlaneProperties2KHR(physicalDevice, pPropertyCount, pProperties)) return REFUSED;
  return listPlanes(pPropertyCount, pProperties, VkBaseInStructure.SIZE);
}

export function vkGetDisplayPlaneSupportedDisplaysKHR(
  physicalDevice: u32,
  planeIndex: u32,
  pDisplayCount: usize,
  pDisplays: usize,
): i32 {
  checkVkGetDisplayPlaneSupportedDisplaysKHR(physicalDevice, planeIndex, pDisplayCount, pDisplays);
  checkGetDisplayPlaneSupportedDisplays(planeIndex);
  if (!isValid()) return REFUSED;
  const total = listedDisplays() >> planeIndex & 1;
  if (!fitCount(pDisplayCount, pDisplays, total)) return completeness(pDisplays, 0, total);
  return returnHandle(displayAt(scopeInstance(), planeIndex), pDisplays);
}

function listModes(display: u64, pPropertyCount: usize, pProperties: usize, header: u32): i32 {
  const count = fitCount(pPropertyCount, pProperties, BUILT_IN_MODE_COUNT);
  for (let i: u32 = 0; i < count; i++) {
    const mode = resolve<Display>(display).builtInMode(i);
    const out = itemAt<VkDisplayModePropertiesKHR>(pProperties, i, header, VkDisplayModePropertiesKHR.SIZE);
    out.displayMode = mode.handle;
    writeExtent(out.parameters.visibleRegion, mode.extent);
    out.parameters.refreshRate = mode.refreshMillihertz;
  }
  return completeness(pProperties, count, BUILT_IN_MODE_COUNT);
}

export function vkGetDisplayModePropertiesKHR(
  physicalDevice: u32,
  display: u64,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkGetDisplayModePropertiesKHR(physicalDevice, display, pPropertyCount, pProperties)) return REFUSED;
  return listModes(display, pPropertyCount, pProperties, 0);
}

export function vkGetDisplayModeProperties2KHR(
  physicalDevice: u32,
  display: u64,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkGetDisplayModeProperties2KHR(physicalDevice, display, pPropertyCount, pProperties)) return REFUSED;
  return listModes(display, pPropertyCount, pProperties, VkBaseInStructure.SIZE);
}

export function vkCreateDisplayModeKHR(
  physicalDevice: u32,
  display: u64,
  pCreateInfo: usize,
  pAllocator: usize,
  pMode: usize,
): i32 {
  checkVkCreateDisplayModeKHR(physicalDevice, display, pCreateInfo, pAllocator, pMode);
  if (!isReadable()) return REFUSED;
  const parameters = changetype<VkDisplayModeCreateInfoKHR>(pCreateInfo).parameters;
  const extent = readExtent(parameters.visibleRegion);
  const rate = parameters.refreshRate;
  checkDisplayMode(extent, rate);
  if (!isValid()) return REFUSED;
  if (!fitsIn(extent, NATIVE_EXTENT) || rate < 1000 || rate > MAX_REFRESH_MILLIHERTZ) {
    if (WHOLE_DEVICE) warn(Rule.WARNING_CreateDisplayModeKHR_Failed, 0, NATIVE_EXTENT, MAX_REFRESH_MILLIHERTZ);
    return VK_ERROR_INITIALIZATION_FAILED;
  }
  const mode = changetype<DisplayMode>(
    createObject(Kind.VkDisplayModeKHR, offsetof<DisplayMode>(), scopeInstance(), pAllocator),
  );
  if (mode) {
    mode.display = resolve<Display>(display);
    mode.extent = extent;
    mode.refreshMillihertz = rate;
    mode.next = mode.display.createdModes;
    mode.display.createdModes = mode;
    mode.instance.createdModeCount++;
  }
  return returnHandle(mode, pMode);
}

/** A plane always covers its display, and scales an image of any size to it. */
function writePlaneCapabilities(mode: u64, pCapabilities: usize): i32 {
  const out = changetype<VkDisplayPlaneCapabilitiesKHR>(pCapabilities);
  const extent = resolve<DisplayMode>(mode).extent;
  memory.fill(pCapabilities, 0, VkDisplayPlaneCapabilitiesKHR.SIZE);
  out.supportedAlpha = VK_DISPLAY_PLANE_ALPHA_OPAQUE_BIT_KHR;
  writeExtent(out.minSrcExtent, ONE_PIXEL);
  writeExtent(out.maxSrcExtent, pair(MAX_EXTENT, MAX_EXTENT));
  writeExtent(out.minDstExtent, ONE_PIXEL);
  writeExtent(out.maxDstExtent, extent);
  out.maxSrcPosition.x = out.maxSrcPosition.y = MAX_EXTENT - 1;
  out.maxDstPosition.x = widthOf(extent) - 1;
  out.maxDstPosition.y = heightOf(extent) - 1;
  return VK_SUCCESS;
}

export function vkGetDisplayPlaneCapabilitiesKHR(
  physicalDevice: u32,
  mode: u64,
  planeIndex: u32,
  pCapabilities: usize,
): i32 {
  if (!checkVkGetDisplayPlaneCapabilitiesKHR(physicalDevice, mode, planeIndex, pCapabilities)) return REFUSED;
  return writePlaneCapabilities(mode, pCapabilities);
}

export function vkGetDisplayPlaneCapabilities2KHR(
  physicalDevice: u32,
  pDisplayPlaneInfo: usize,
  pCapabilities: usize,
): i32 {
  if (!checkVkGetDisplayPlaneCapabilities2KHR(physicalDevice, pDisplayPlaneInfo, pCapabilities)) return REFUSED;
  const mode = changetype<VkDisplayPlaneInfo2KHR>(pDisplayPlaneInfo).mode;
  return writePlaneCapabilities(mode, pCapabilities + VkBaseInStructure.SIZE);
}

export function vkCreateDisplayPlaneSurfaceKHR(
  instance: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pSurface: usize,
): i32 {
  checkVkCreateDisplayPlaneSurfaceKHR(instance, pCreateInfo, pAllocator, pSurface);
  const info = changetype<VkDisplaySurfaceCreateInfoKHR>(pCreateInfo);
  if (isReadable()) checkDisplaySurface(info);
  if (!isValid()) return REFUSED;
  const mode = resolve<DisplayMode>(info.displayMode);
  const window = windowOf(mode.display);
  const surface = createSurface(mode.instance, window, pAllocator);
  if (surface) {
    surface.mode = mode;
    surface.displayExtent = readExtent(info.imageExtent);
  }
  return returnHandle(surface, pSurface);
}
