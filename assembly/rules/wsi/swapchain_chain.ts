// The rules on the structs that extend VkSwapchainCreateInfoKHR.
import { findNext } from "../../base/chain";
import { isSafetyCritical } from "../../base/configuration";
import { includes, pair, u32At } from "../../base/pointers";
import { reportFatal, reportRefusable, reportSurvivable } from "../../base/report";
import { Device } from "../../device/device";
import { areCompatibleModes, modeBit } from "../../display/modes";
import { resolveSurface, Surface } from "../../display/surface";
import { supportedGravity, supportedScaling } from "../../display/surface_capabilities";
import { findPresentMode, switchesTo } from "../../display/window";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR,
  VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
  VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_WIN32_INFO_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD,
  VK_SURFACE_COUNTER_VBLANK_BIT_EXT,
  VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { formatClass } from "../../generated/formats";
import { Rule } from "../../generated/rules";
import {
  ScWindowInfo,
  VkBaseInStructure,
  VkSurfaceFullScreenExclusiveWin32InfoEXT,
  VkSwapchainCounterCreateInfoEXT,
  VkSwapchainCreateInfoKHR,
  VkSwapchainDisplayNativeHdrCreateInfoAMD,
  VkSwapchainPresentModesCreateInfoKHR,
  VkSwapchainPresentScalingCreateInfoKHR,
} from "../../generated/structs";
import { controlsExclusive, formatListOf, modeListOf, scalingOf } from "../../swapchain/create_info";
import { checkSwapchainCompression } from "../resources/compression";
import { reportIfSafe } from "./offers";
import { checkBits, visitElement } from "../parameters";

export function win32InfoOf(pNext: usize): VkSurfaceFullScreenExclusiveWin32InfoEXT {
  const sType = VK_STRUCTURE_TYPE_SURFACE_FULL_SCREEN_EXCLUSIVE_WIN32_INFO_EXT;
  return findNext<VkSurfaceFullScreenExclusiveWin32InfoEXT>(pNext, sType);
}

/** Monitors are simulated, so any handle but null names one. */
export function checkExclusiveChain(pNext: usize, surface: Surface, missingRule: Rule): void {
  const win32 = win32InfoOf(pNext);
  if (win32 && !win32.hmonitor) reportRefusable(Rule.VkSurfaceFullScreenExclusiveWin32InfoEXT_hmonitor_02673, 0);
  if (!win32 && surface.isWin32 && controlsExclusive(pNext)) reportRefusable(missingRule, 0);
}

function checkScalingSupport(
  scaling: VkSwapchainPresentScalingCreateInfoKHR,
  platform: ScWindowInfo,
  hasModeList: bool,
): void {
  const behaviors = supportedScaling(platform);
  const gravities = supportedGravity(platform);
  const behavior = scaling.scalingBehavior & ~behaviors;
  const x = scaling.presentGravityX & ~gravities;
  const y = scaling.presentGravityY & ~gravities;
  if (behavior) {
    reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_scalingBehavior_07770, behavior, behaviors);
  }
  if (x) reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityX_07772, x, gravities);
  if (y) reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityY_07774, y, gravities);
  if (!hasModeList) return;
  if (behavior) {
    reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_scalingBehavior_07771, behavior, behaviors);
  }
  if (x) reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityX_07773, x, gravities);
  if (y) reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityY_07775, y, gravities);
}

/** The rules that depend on what the surface supports. */
export function checkChainOnSurface(info: VkSwapchainCreateInfoKHR, surface: Surface): void {
  const pNext = info.pNext;
  if (!pNext) return;
  const platform = surface.info;
  checkExclusiveChain(pNext, surface, Rule.VkSwapchainCreateInfoKHR_pNext_02679);
  const counter = findNext<VkSwapchainCounterCreateInfoEXT>(pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT);
  const counters = platform.supportsVblankCounter ? VK_SURFACE_COUNTER_VBLANK_BIT_EXT : 0;
  if (counter) checkBits(counter.surfaceCounters, counters, Rule.VkSwapchainCounterCreateInfoEXT_surfaceCounters_01244);
  if (counter && counter.surfaceCounters & counters && !surface.mode) {
    reportSurvivable(Rule.VkSwapchainCounterCreateInfoEXT_surfaceCounters_01244, counter.surfaceCounters, 0);
  }
  const hdrType = VK_STRUCTURE_TYPE_SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD;
  const hdr = findNext<VkSwapchainDisplayNativeHdrCreateInfoAMD>(pNext, hdrType);
  if (hdr && hdr.localDimmingEnable && !platform.supportsLocalDimming) {
    reportRefusable(Rule.VkSwapchainDisplayNativeHdrCreateInfoAMD_localDimmingEnable_04449, hdr.localDimmingEnable);
  }
  const list = modeListOf(info);
  for (let i: u32 = 0; list && visitElement(i, list.presentModeCount); i++) {
    checkModeIsOffered(u32At(list.pPresentModes, i), surface, Rule.VkSwapchainPresentModesCreateInfoKHR_None_07762);
  }
  if (scalingOf(info)) checkScalingSupport(scalingOf(info), platform, list ? true : false);
}

function checkFormatList(info: VkSwapchainCreateInfoKHR): void {
  const list = formatListOf(info.pNext);
  const count = list ? list.viewFormatCount : 0;
  if (!(info.flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR)) {
    if (count > 1) reportRefusable(Rule.VkSwapchainCreateInfoKHR_flags_04100, count);
  } else if (!count || !includes(list.pViewFormats, count, info.imageFormat)) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_flags_03168, info.flags, <u32> info.imageFormat);
  }
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const format = u32At(list.pViewFormats, i);
    if (formatClass(format) == formatClass(info.imageFormat)) continue;
    reportFatal(Rule.VkSwapchainCreateInfoKHR_pNext_04099, format, <u32> info.imageFormat);
  }
}

function checkModeList(
  device: Device,
  list: VkSwapchainPresentModesCreateInfoKHR,
  info: VkSwapchainCreateInfoKHR,
): void {
  const firstMode = info.presentMode;
  if (!device.has(Feature.swapchainMaintenance1)) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_swapchainMaintenance1_10155, 0);
  }
  if (!includes(list.pPresentModes, list.presentModeCount, firstMode)) {
    reportRefusable(Rule.VkSwapchainPresentModesCreateInfoKHR_presentMode_07764, 0, <u32> firstMode);
  }
  for (let i: u32 = 0; visitElement(i, list.presentModeCount); i++) {
    const mode = u32At(list.pPresentModes, i);
    const isKin = modeBit(mode) != 0 && areCompatibleModes(mode, firstMode);
    if (!isKin || !switchesTo(resolveSurface(info.surface).info, firstMode, mode)) {
      reportIfSafe(isKin, Rule.VkSwapchainPresentModesCreateInfoKHR_pPresentModes_07763, mode, <u32> firstMode);
    }
    if (mode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR && !device.has(Feature.presentModeFifoLatestReady)) {
      reportRefusable(Rule.VkSwapchainPresentModesCreateInfoKHR_presentModeFifoLatestReady_10160, mode);
    }
  }
}

function checkScaling(device: Device, scaling: VkSwapchainPresentScalingCreateInfoKHR): void {
  const behavior = scaling.scalingBehavior;
  const x = scaling.presentGravityX;
  const y = scaling.presentGravityY;
  if (!x && y) reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityX_07765, y);
  if (x && !y) reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityX_07766, y);
  if (popcnt(behavior) > 1) reportFatal(Rule.VkSwapchainPresentScalingCreateInfoKHR_scalingBehavior_07767, behavior);
  if (popcnt(x) > 1) reportFatal(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityX_07768, x);
  if (popcnt(y) > 1) reportFatal(Rule.VkSwapchainPresentScalingCreateInfoKHR_presentGravityY_07769, y);
  if ((behavior | x | y) && !device.has(Feature.swapchainMaintenance1)) {
    reportRefusable(Rule.VkSwapchainPresentScalingCreateInfoKHR_swapchainMaintenance1_10154, behavior);
  }
}

function checkSafetyCriticalChain(pNext: usize): void {
  for (let link = changetype<VkBaseInStructure>(pNext); link; link = link.pNext) {
    const isAllowed = link.sType == VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR ||
      link.sType == VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO ||
      link.sType == VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT;
    if (!isAllowed) reportFatal(Rule.VkSwapchainCreateInfoKHR_pNext_pNext_sc, <u32> link.sType);
  }
}

/** The rules that hold whatever the surface. */
export function checkChainOnDevice(device: Device, info: VkSwapchainCreateInfoKHR): void {
  if (isSafetyCritical) checkSafetyCriticalChain(info.pNext);
  checkFormatList(info);
  if (WHOLE_DEVICE) checkSwapchainCompression(info.pNext);
  if (modeListOf(info)) checkModeList(device, modeListOf(info), info);
  if (scalingOf(info)) checkScaling(device, scalingOf(info));
}

export function checkModeIsOffered(mode: i32, surface: Surface, rule: Rule): void {
  const platform = surface.info;
  if (findPresentMode(platform, mode)) return;
  // A query has nothing to answer for such a mode, but a swapchain can run in it.
  const isSafe = rule != Rule.VkSurfacePresentModeKHR_presentMode_07780;
  reportIfSafe(isSafe, rule, <u32> mode, pair(<u32> platform.pPresentModes, platform.presentModeCount));
}
