// The rules of an image barrier on the aspects and layouts that only the whole device has.
import { reportSurvivable } from "../../base/report";
import { scopeDevice } from "../../device/device";
import { hasPlanes } from "../../device/formats";
import {
  VK_IMAGE_ASPECT_DEPTH_BIT,
  VK_IMAGE_ASPECT_STENCIL_BIT,
  VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_SAMPLED_BIT,
  VK_IMAGE_USAGE_STORAGE_BIT,
} from "../../generated/constants";
import { formatAspects } from "../../generated/device_formats";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { VkImageMemoryBarrier } from "../../generated/structs";
import { namesLayouts } from "../../resources/barriers";
import { Image } from "../../resources/image";
import { isLayoutOfOneAspect } from "../../resources/layouts";
import { isSecondKind } from "./barrier_families";

const DEPTH_AND_STENCIL: u32 = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
const ATTACHMENT: u32 = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
const READABLE: u32 = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;

/** Reports the rule for the kind of barrier in hand. The bindings list the rules of both kinds in the same order. */
function reportOfKind(rule: Rule, value: u64, limit: u64 = 0): void {
  const second = Rule.VkImageMemoryBarrier2_subresourceRange_09601 - Rule.VkImageMemoryBarrier_subresourceRange_09601;
  reportSurvivable(isSecondKind() ? rule + second : rule, value, limit);
}

function checkAspects(named: u32, format: i32): void {
  const aspects = formatAspects(format);
  if (hasPlanes(format)) return;
  if (named & ~aspects) reportOfKind(Rule.VkImageMemoryBarrier_subresourceRange_09601, named, aspects);
  if (aspects != DEPTH_AND_STENCIL) return;
  if (scopeDevice().has(Feature.separateDepthStencilLayouts)) {
    if (!(named & aspects)) reportOfKind(Rule.VkImageMemoryBarrier_image_03319, named);
  } else if (aspects & ~named) reportOfKind(Rule.VkImageMemoryBarrier_image_03320, named);
}

function needUsage(image: Image, usage: u32, rule: Rule): void {
  if (!(image.usage & usage)) reportOfKind(rule, image.handle);
}

/** `side` is 0 for the old layout and 1 for the new, which is also the order of their rules on features. */
function checkLayout(layout: i32, side: u32, aspects: u32, image: Image): void {
  const device = scopeDevice();
  if (layout == VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL || layout == VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL) {
    if (!device.has(Feature.synchronization2)) {
      reportOfKind(Rule.VkImageMemoryBarrier_synchronization2_07793 + side, layout);
    } else if (layout == VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL) {
      needUsage(image, ATTACHMENT, Rule.VkImageMemoryBarrier_srcQueueFamilyIndex_03938);
    } else needUsage(image, READABLE, Rule.VkImageMemoryBarrier_srcQueueFamilyIndex_03939);
  } else if (layout == VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ) {
    if (!device.has(Feature.dynamicRenderingLocalRead)) {
      reportOfKind(Rule.VkImageMemoryBarrier_dynamicRenderingLocalRead_09551 + side, layout);
    }
    const usage = VK_IMAGE_USAGE_STORAGE_BIT | (image.usage & ATTACHMENT ? VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT : 0);
    needUsage(image, usage, Rule.VkImageMemoryBarrier_srcQueueFamilyIndex_09550);
  } else if (isLayoutOfOneAspect(layout)) {
    // For depth and then for stencil, there is a layout to draw in and one to read in.
    const place = layout - VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL;
    const usage = place & 1 ? READABLE : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    needUsage(image, usage, Rule.VkImageMemoryBarrier_srcQueueFamilyIndex_04066 + place);
    const isForDepth = place < 2;
    if (aspects & (isForDepth ? VK_IMAGE_ASPECT_STENCIL_BIT : VK_IMAGE_ASPECT_DEPTH_BIT)) {
      reportOfKind(Rule.VkImageMemoryBarrier_aspectMask_08702 + i32(isForDepth), aspects, layout);
    }
  }
}

export function checkLayoutsAndAspects(barrier: VkImageMemoryBarrier, image: Image): void {
  const aspects = barrier.subresourceRange.aspectMask;
  checkAspects(aspects, image.format);
  if (!namesLayouts(barrier)) return;
  checkLayout(barrier.oldLayout, 0, aspects, image);
  checkLayout(barrier.newLayout, 1, aspects, image);
}
