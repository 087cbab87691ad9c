// Rules on the images and ranges that commands and views name.
import { scope, target } from "../../base/call";
import { isSpanWithin } from "../../base/extent";
import { findAny, resolve } from "../../base/handles";
import { reportFatal, reportRefusable, reportSurvivable, reportUnreadable } from "../../base/report";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_COMMAND_POOL_CREATE_PROTECTED_BIT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_CREATE_PROTECTED_BIT,
  VK_IMAGE_LAYOUT_GENERAL,
  VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR,
  VK_REMAINING_ARRAY_LAYERS,
  VK_REMAINING_MIP_LEVELS,
} from "../../generated/constants";
import { formatAspects } from "../../generated/device_formats";
import { Rule } from "../../generated/rules";
import { VkImageSubresourceLayers, VkImageSubresourceRange } from "../../generated/structs";
import { CommandBuffer, RecordingState } from "../../resources/command_buffer";
import { Image, presentableImage } from "../../resources/image";
import { layersFrom } from "../../resources/image_view";
import { checkEqual } from "../parameters";

export function checkRecording(commandBuffer: CommandBuffer, rule: Rule): void {
  if (commandBuffer.state != RecordingState.Recording) reportFatal(rule, commandBuffer.handle);
}

export function checkOutsidePass(rule: Rule): void {
  if (target<CommandBuffer>().isInPass) reportSurvivable(rule, scope.handle);
}

/** The image behind a valid handle. An alias with no memory gives null, and ends validation. */
export function checkBound(handle: u64, rule: Rule): Image {
  const image = presentableImage(resolve<Image>(handle));
  if (!image) reportUnreadable(rule, handle);
  return image;
}

/** The same for a view or a command, which also needs the memory that deferred allocation gives at the first acquire. */
export function checkBacked(handle: u64, rule: Rule): Image {
  const image = checkBound(handle, rule);
  if (image && !(image.isOrdinary ? findAny(image.dependsOn) != 0 : image.wasEverReserved)) {
    reportRefusable(rule, handle);
  }
  return image;
}

export function checkUsage(image: Image, usage: u32, rule: Rule): void {
  if (!(image.usage & usage)) reportRefusable(rule, image.handle, image.usage);
}

export function checkTransferLayout(layout: i32, optimal: i32, rule: Rule): void {
  if (layout == optimal || layout == VK_IMAGE_LAYOUT_GENERAL || layout == VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR) return;
  reportRefusable(rule, <u32> layout, optimal);
}

export function isProtected(commandBuffer: CommandBuffer): bool {
  return (commandBuffer.pool.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0;
}

export function isProtectedImage(image: Image): bool {
  return (image.flags & VK_IMAGE_CREATE_PROTECTED_BIT) != 0;
}

/** `rule` is the first of five, in the order of `subresourceRange` in the bindings. There are `layerCount` layers. */
export function checkSubresourceRange(range: VkImageSubresourceRange, image: Image, layerCount: u32, rule: Rule): void {
  const isColor = !WHOLE_DEVICE || formatAspects(image.format) == VK_IMAGE_ASPECT_COLOR_BIT;
  if (range.aspectMask && isColor) checkEqual(range.aspectMask, VK_IMAGE_ASPECT_COLOR_BIT, rule);
  if (range.baseMipLevel >= image.levelCount) reportFatal(rule + 1, range.baseMipLevel, image.levelCount);
  if (!range.levelCount) reportFatal(Rule.VkImageSubresourceRange_levelCount_01720, 0);
  else if (
    range.levelCount != VK_REMAINING_MIP_LEVELS && <u64> range.baseMipLevel + range.levelCount > image.levelCount
  ) {
    reportFatal(rule + 2, range.levelCount, image.levelCount);
  }
  if (range.baseArrayLayer >= layerCount) reportFatal(rule + 3, range.baseArrayLayer, layerCount);
  if (!range.layerCount) reportFatal(Rule.VkImageSubresourceRange_layerCount_01721, 0);
  else if (
    range.layerCount != VK_REMAINING_ARRAY_LAYERS && <u64> range.baseArrayLayer + range.layerCount > layerCount
  ) {
    reportFatal(rule + 4, range.layerCount, layerCount);
  }
}

/** Whether `length` from a signed `start` lies within `limit`. */
export function checkSpan(start: i32, length: u32, limit: u32, rule: Rule): void {
  if (!isSpanWithin(start, length, limit)) reportRefusable(rule, length, limit, <u32> start);
}

/** The number of layers that a transfer names. */
export function transferLayers(layers: VkImageSubresourceLayers, image: Image): u32 {
  return WHOLE_DEVICE ? layersFrom(layers.baseArrayLayer, layers.layerCount, image.layerCount) : layers.layerCount;
}

/** The rule on the layers is numbered after `rule`, which is on the level. */
export function checkSubresourceLayers(layers: VkImageSubresourceLayers, image: Image, rule: Rule): void {
  if (layers.mipLevel >= image.levelCount) reportFatal(rule, layers.mipLevel, image.levelCount);
  checkSpan(layers.baseArrayLayer, transferLayers(layers, image), image.layerCount, rule + 1);
}
