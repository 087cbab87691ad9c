// The rules on windows. A user-defined surface is held to what the specification promises of every surface.
import { target } from "../../base/call";
import { areaOf, fitsIn, ONE_PIXEL, readExtent, readOffset } from "../../base/extent";
import { MAX_ARRAY_LAYERS, MAX_EXTENT, MAX_REFRESH_HZ, MAX_SWAPCHAIN_IMAGES, MIN_REFRESH_HZ } from "../../base/limits";
import { pair, structAt } from "../../base/pointers";
import { reportFatal } from "../../base/report";
import { modeBit } from "../../display/modes";
import { findPresentMode, listsFormat, Window } from "../../display/window";
import {
  VK_COLOR_SPACE_SRGB_NONLINEAR_KHR,
  VK_FORMAT_UNDEFINED,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_PRESENT_MODE_FIFO_KHR,
} from "../../generated/constants";
import { formatTwin } from "../../generated/formats";
import { Rule } from "../../generated/rules";
import { ScPresentModeInfo, ScRefreshInfo, ScWindowInfo, VkRect2D, VkSurfaceFormatKHR } from "../../generated/structs";
import { screenExtent, screenImage } from "../../swapchain/readback";
import { checkRange, checkRealRange, visitElement } from "../parameters";

export function checkExtentLimit(extent: u64, least: u64, rule: Rule): void {
  const most = pair(MAX_EXTENT, MAX_EXTENT);
  if (!fitsIn(least, extent) || !fitsIn(extent, most)) reportFatal(rule, extent, least, most);
}

export function checkRefresh(rate: ScRefreshInfo): void {
  checkRealRange(rate.refreshHz, MIN_REFRESH_HZ, MAX_REFRESH_HZ, Rule.refresh_rate);
  if (rate.minRefreshHz != 0) {
    checkRealRange(rate.minRefreshHz, MIN_REFRESH_HZ, rate.refreshHz, Rule.refresh_rate_least);
  }
  checkRealRange(rate.compositorLatencyNs, 0, 1e10, Rule.compositor_latency);
}

export function checkFormats(count: u32, pFormats: usize): void {
  // Other colour spaces are listed only with an extension, and the list may never be empty.
  let hasSrgb = false;
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const entry = structAt<VkSurfaceFormatKHR>(pFormats, i, VkSurfaceFormatKHR.SIZE);
    if (entry.format == VK_FORMAT_UNDEFINED) reportFatal(Rule.surface_formats_undefined, 0);
    if (entry.colorSpace != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) continue;
    hasSrgb = true;
    const twin = formatTwin(entry.format);
    if (twin && !listsFormat(count, pFormats, twin, entry.colorSpace)) {
      reportFatal(Rule.surface_formats_pair, entry.format, twin);
    }
  }
  if (!hasSrgb) reportFatal(Rule.surface_formats_empty, 0);
}

function checkModes(info: ScWindowInfo): void {
  if (!findPresentMode(info, VK_PRESENT_MODE_FIFO_KHR)) reportFatal(Rule.surface_present_modes, 0);
  const most = info.maxImageCount ? info.maxImageCount : MAX_SWAPCHAIN_IMAGES;
  for (let i: u32 = 0; visitElement(i, info.presentModeCount); i++) {
    const entry = structAt<ScPresentModeInfo>(info.pPresentModes, i, ScPresentModeInfo.SIZE);
    if (!modeBit(entry.presentMode) || findPresentMode(info, entry.presentMode) != entry) {
      reportFatal(Rule.surface_present_modes_entry, <u32> entry.presentMode);
    }
    // The surface's own minimum has a rule of its own.
    if (entry.minImageCount != info.minImageCount) {
      checkRange(entry.minImageCount, 1, most, Rule.surface_image_count_mode);
    }
    checkRange(entry.createdImageCount, 0, MAX_SWAPCHAIN_IMAGES, Rule.surface_image_count_created);
  }
}

export function checkWindowInfo(info: ScWindowInfo): void {
  checkRefresh(info.refresh);
  checkExtentLimit(readExtent(info.extent), 0, Rule.window_extent);
  checkExtentLimit(readExtent(info.maxImageExtent), ONE_PIXEL, Rule.surface_max_extent);
  checkRange(info.minImageCount, 1, MAX_SWAPCHAIN_IMAGES, Rule.surface_image_count);
  if (info.maxImageCount && info.maxImageCount < info.minImageCount) {
    reportFatal(Rule.surface_image_count_most, info.maxImageCount, info.minImageCount);
  }
  checkRange(info.extraImages, 0, MAX_SWAPCHAIN_IMAGES, Rule.surface_image_count_extra);
  checkRange(info.maxImageArrayLayers, 1, MAX_ARRAY_LAYERS, Rule.surface_array_layers);
  if (!info.supportedTransforms) reportFatal(Rule.surface_transforms, 0);
  if (!info.supportedCompositeAlpha) reportFatal(Rule.surface_composite_alpha, 0);
  if (!(info.supportedUsageFlags & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)) {
    reportFatal(Rule.surface_usage, info.supportedUsageFlags);
  }
  checkFormats(info.formatCount, info.pFormats);
  checkRange(info.throttledPeriodMs, 0, <u32> (1000 / MIN_REFRESH_HZ), Rule.throttled_period);
  checkModes(info);
}

export function checkDestroyWindow(window: u32): void {
  const doomed = target<Window>();
  if (doomed.isDisplay) reportFatal(Rule.desktop_window, window);
  if (doomed.surfaceCount) reportFatal(Rule.window_in_use, window, doomed.surfaceCount);
}

export function checkReadScreen(layer: u32, pixelCount: u32): void {
  const source = target<Window>();
  checkRange(layer, 0, screenImage(source).layerCount - 1, Rule.screen_layer);
  const extent = screenExtent(source);
  if (pixelCount < areaOf(extent)) reportFatal(Rule.screen_size, pixelCount, areaOf(extent), extent);
}

export function checkObscuredRegion(region: VkRect2D): void {
  if ((region.offset.x | region.offset.y) < 0) reportFatal(Rule.obscured_region, readOffset(region));
}
