// The rules on creating and destroying swapchains, less those on the create info's chain.
import { isReadable, isStopped } from "../../base/call";
import { isSafetyCritical } from "../../base/configuration";
import { areaOf, fitsIn, heightOf, readExtent, widthOf } from "../../base/extent";
import { resolve } from "../../base/handles";
import { MAX_EXTENT } from "../../base/limits";
import { pair } from "../../base/pointers";
import { RuleClass } from "../../base/policy";
import { reportAs, reportFatal, reportRefusable, reportSurvivable, warn } from "../../base/report";
import { supportedUsage } from "../../device/capabilities";
import { Device, scopeDevice } from "../../device/device";
import { canGpuPresent } from "../../device/machine";
import { isSharedMode } from "../../display/modes";
import { resolveSurface, Surface } from "../../display/surface";
import { currentTransform, offersFormat } from "../../display/window";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_PRESENT_MODE_FIFO_LATEST_READY_KHR,
  VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR,
  VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT,
  VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR,
  VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { formatBytes } from "../../generated/formats";
import { Rule } from "../../generated/rules";
import { VkSwapchainCreateInfoKHR } from "../../generated/structs";
import { queueAt } from "../../queue/queue";
import {
  createInfoAt,
  engineImageCount,
  impliedImageFlags,
  isExtentCurrent,
  isScaled,
  sharingFamiliesOf,
} from "../../swapchain/create_info";
import { Swapchain } from "../../swapchain/state";
import { checkBitIsOffered, reportIfSafe } from "./offers";
import { checkRange, visitStruct } from "../parameters";
import { checkSharing } from "../resources/sharing";
import { checkSurfaceIsSupported } from "./surface_queries";
import { checkChainOnDevice, checkChainOnSurface, checkModeIsOffered } from "./swapchain_chain";

function checkImageCount(info: VkSwapchainCreateInfoKHR, surface: Surface): void {
  const count = info.minImageCount;
  const most = surface.info.maxImageCount; // Zero means that the surface sets no ceiling.
  if (most && count > most) reportRefusable(Rule.VkSwapchainCreateInfoKHR_minImageCount_01272, count, most);
  // With a list of modes, the application may go by what queries for those modes report.
  const least = min(surface.info.minImageCount, engineImageCount(info));
  if (isSharedMode(info.presentMode)) {
    if (count != 1) reportRefusable(Rule.VkSwapchainCreateInfoKHR_minImageCount_01383, count, 1);
  } else if (count < least) reportRefusable(Rule.VkSwapchainCreateInfoKHR_presentMode_02839, count, least);
}

function checkExtent(info: VkSwapchainCreateInfoKHR, surface: Surface): void {
  const extent = readExtent(info.imageExtent);
  if (isExtentCurrent(info)) return;
  const isPossible = fitsIn(extent, pair(MAX_EXTENT, MAX_EXTENT));
  if (areaOf(extent) && fitsIn(surface.seenMinExtent, extent) && fitsIn(extent, surface.seenMaxExtent)) {
    warn(Rule.resize_race, extent, surface.extent, 0);
  } else if (isScaled(info)) {
    reportIfSafe(
      isPossible,
      Rule.VkSwapchainCreateInfoKHR_pNext_07782,
      extent,
      surface.minScaledExtent,
      surface.maxScaledExtent,
    );
  } else {
    reportIfSafe(isPossible, Rule.VkSwapchainCreateInfoKHR_pNext_07781, extent, surface.minExtent, surface.maxExtent);
  }
}

function checkOnSurface(info: VkSwapchainCreateInfoKHR, surface: Surface): void {
  const platform = surface.info;
  checkImageCount(info, surface);
  // A program cannot be held to a change of formats that it has had no sign of. Its swapchain starts out of date.
  if (!offersFormat(platform, info.imageFormat, info.imageColorSpace) && !surface.window.isFormatChangeUntold) {
    const asked = pair(info.imageFormat, info.imageColorSpace);
    reportRefusable(
      Rule.VkSwapchainCreateInfoKHR_imageFormat_01273,
      asked,
      pair(<u32> platform.pFormats, platform.formatCount),
    );
  }
  checkExtent(info, surface);
  const layerRule = Rule.VkSwapchainCreateInfoKHR_imageArrayLayers_01275;
  checkRange(info.imageArrayLayers, 1, platform.maxImageArrayLayers, layerRule);
  const isShared = isSharedMode(info.presentMode);
  const usage = isShared ? platform.sharedUsageFlags : platform.supportedUsageFlags;
  if (info.imageUsage & ~usage) {
    const rule = isShared
      ? Rule.VkSwapchainCreateInfoKHR_imageUsage_01384
      : Rule.VkSwapchainCreateInfoKHR_presentMode_01427;
    reportRefusable(rule, info.imageUsage, usage);
  }
  checkBitIsOffered(info.preTransform, platform.supportedTransforms, Rule.VkSwapchainCreateInfoKHR_preTransform_01279);
  if (WHOLE_DEVICE && info.preTransform != currentTransform(surface.window)) {
    reportAs(
      RuleClass.Performance,
      Rule.WARNING_Swapchain_PreTransform,
      info.preTransform,
      currentTransform(surface.window),
    );
  }
  const alphaRule = Rule.VkSwapchainCreateInfoKHR_compositeAlpha_01280;
  checkBitIsOffered(info.compositeAlpha, platform.supportedCompositeAlpha, alphaRule);
  checkModeIsOffered(info.presentMode, surface, Rule.VkSwapchainCreateInfoKHR_presentMode_01281);
  if (info.flags & VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR && !platform.supportsProtected) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_flags_03187, info.flags);
  }
  checkChainOnSurface(info, surface);
}

function checkFeatures(device: Device, info: VkSwapchainCreateInfoKHR): void {
  const flags = info.flags;
  if (flags & VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR && device.physicalDeviceCount == 1) {
    reportFatal(Rule.VkSwapchainCreateInfoKHR_physicalDeviceCount_01429, flags);
  }
  if (flags & VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR && !device.has(Feature.swapchainMaintenance1)) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_swapchainMaintenance1_10157, flags);
  }
  const hasTiming = device.has(Feature.presentTiming) || device.has(Feature.presentAtAbsoluteTime) ||
    device.has(Feature.presentAtRelativeTime);
  if (flags & VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT && !hasTiming) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_presentTiming_12232, flags);
  }
  if (info.presentMode == VK_PRESENT_MODE_FIFO_LATEST_READY_KHR && !device.has(Feature.presentModeFifoLatestReady)) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_presentModeFifoLatestReady_10161, info.presentMode);
  }
}

function checkOldSwapchain(handle: u64, surface: Surface): void {
  const old = resolve<Swapchain>(handle);
  if (isSafetyCritical) reportFatal(Rule.VkSwapchainCreateInfoKHR_oldSwapchain_05073, handle);
  else if (old.isRetired || old.window != surface.window) {
    reportFatal(Rule.VkSwapchainCreateInfoKHR_oldSwapchain_01933, handle);
  }
}

function hasPresentingQueue(device: Device, surface: Surface): bool {
  for (let i: u32 = 0; i < device.queueCount; i++) if (surface.supportsFamily(queueAt(device, i).family)) return true;
  return false;
}

/** Checks a create info whose implicit checks left it readable. */
export function checkSwapchainRules(device: Device, info: VkSwapchainCreateInfoKHR): void {
  const surface = resolveSurface(info.surface);
  const extent = readExtent(info.imageExtent);
  if (!widthOf(extent) || !heightOf(extent)) reportFatal(Rule.VkSwapchainCreateInfoKHR_imageExtent_01689, extent);
  checkFeatures(device, info);
  if (isStopped()) return;

  checkSurfaceIsSupported(surface, Rule.VkSwapchainCreateInfoKHR_surface_01270);
  // A lost surface reports no capabilities to hold the application to.
  if (surface.info.presentQueueFamilies && !surface.isLost) {
    if (canGpuPresent() && !hasPresentingQueue(device, surface)) {
      reportSurvivable(Rule.VkSwapchainCreateInfoKHR_surface_01270, info.surface);
    }
    checkOnSurface(info, surface);
  }
  if (isStopped()) return;

  const usage = supportedUsage(info.imageFormat, impliedImageFlags(info.flags));
  if (!formatBytes(info.imageFormat)) {
    reportFatal(Rule.VkSwapchainCreateInfoKHR_imageFormat_01778_format, <u32> info.imageFormat);
  } else if (info.imageUsage & ~usage) {
    reportRefusable(Rule.VkSwapchainCreateInfoKHR_imageFormat_01778, info.imageUsage, usage);
  }
  if (info.oldSwapchain) checkOldSwapchain(info.oldSwapchain, surface);
  if (info.pNext || info.flags) checkChainOnDevice(device, info);
  checkSharing(
    info.imageSharingMode,
    info.queueFamilyIndexCount,
    info.pQueueFamilyIndices,
    Rule.VkSwapchainCreateInfoKHR_imageSharingMode_01277,
    Rule.VkSwapchainCreateInfoKHR_imageSharingMode_01278,
    Rule.VkSwapchainCreateInfoKHR_imageSharingMode_01428,
  );
}

function makesSameImages(one: VkSwapchainCreateInfoKHR, other: VkSwapchainCreateInfoKHR): bool {
  return one.minImageCount == other.minImageCount && one.imageFormat == other.imageFormat &&
    readExtent(one.imageExtent) == readExtent(other.imageExtent) && one.imageArrayLayers == other.imageArrayLayers &&
    one.imageUsage == other.imageUsage && sharingFamiliesOf(one) == sharingFamiliesOf(other) &&
    one.flags == other.flags &&
    isSharedMode(one.presentMode) == isSharedMode(other.presentMode);
}

export function checkCreateSharedSwapchains(swapchainCount: u32, pCreateInfos: usize): void {
  for (let i: u32 = 0; visitStruct(i, swapchainCount); i++) {
    checkSwapchainRules(scopeDevice(), createInfoAt(pCreateInfos, i));
    if (isReadable() && !makesSameImages(createInfoAt(pCreateInfos, i), createInfoAt(pCreateInfos, 0))) {
      reportFatal(Rule.shared_swapchains_differ, i);
    }
  }
}
