// Rules on the images and ranges that commands and views name. Presentable images are 2D colour with one mip level.
import { resolve } from "../base/handles";
import { reportLimit, reportUnreadable, reportValue } from "../base/report";
import {
  VK_COMMAND_POOL_CREATE_PROTECTED_BIT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_CREATE_PROTECTED_BIT,
  VK_IMAGE_LAYOUT_GENERAL,
  VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR,
  VK_REMAINING_ARRAY_LAYERS,
  VK_REMAINING_MIP_LEVELS,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkImageSubresourceRange } from "../generated/structs";
import { CommandBuffer, RecordingState } from "../resources/command_buffer";
import { Image, presentableImage } from "../resources/image";
import { checkEqual } from "./parameters";

export function checkRecording(commandBuffer: CommandBuffer, rule: Rule): void {
  if (commandBuffer.state != RecordingState.Recording) reportValue(rule, commandBuffer.handle);
}

/** The presentable image behind a valid handle. An alias with no memory gives null, and ends validation. */
export function checkBound(handle: u64, rule: Rule): Image {
  const image = presentableImage(resolve<Image>(handle));
  if (!image) reportUnreadable(rule, handle);
  return image;
}

/** The same for a view or a command, which also needs the memory that deferred allocation gives at the first acquire. */
export function checkBacked(handle: u64, rule: Rule): Image {
  const image = checkBound(handle, rule);
  if (image && !image.wasEverReserved) reportValue(rule, handle);
  return image;
}

export function checkUsage(image: Image, usage: u32, rule: Rule): void {
  if (!(image.usage & usage)) reportLimit(rule, image.handle, image.usage);
}

export function checkTransferLayout(layout: i32, optimal: i32, rule: Rule): void {
  if (layout == optimal || layout == VK_IMAGE_LAYOUT_GENERAL || layout == VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR) return;
  reportLimit(rule, <u32> layout, optimal);
}

export function isProtected(commandBuffer: CommandBuffer): bool {
  return (commandBuffer.pool.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0;
}

export function isProtectedImage(image: Image): bool {
  return (image.flags & VK_IMAGE_CREATE_PROTECTED_BIT) != 0;
}

/** The number of layers in a range whose first layer exists. */
export function layerCountOf(range: VkImageSubresourceRange, image: Image): u32 {
  return range.layerCount == VK_REMAINING_ARRAY_LAYERS ? image.layerCount - range.baseArrayLayer : range.layerCount;
}

export function checkSubresourceRange(
  range: VkImageSubresourceRange,
  image: Image,
  aspectRule: Rule,
  baseLevelRule: Rule,
  levelCountRule: Rule,
  baseLayerRule: Rule,
  layerCountRule: Rule,
): void {
  if (range.aspectMask) checkEqual(range.aspectMask, VK_IMAGE_ASPECT_COLOR_BIT, aspectRule);
  if (range.baseMipLevel) reportValue(baseLevelRule, range.baseMipLevel);
  if (!range.levelCount) reportValue(Rule.VkImageSubresourceRange_levelCount_01720, 0);
  else if (range.levelCount != VK_REMAINING_MIP_LEVELS && (range.baseMipLevel || range.levelCount > 1)) {
    reportValue(levelCountRule, range.levelCount);
  }
  if (range.baseArrayLayer >= image.layerCount) reportLimit(baseLayerRule, range.baseArrayLayer, image.layerCount);
  if (!range.layerCount) reportValue(Rule.VkImageSubresourceRange_layerCount_01721, 0);
  else if (
    range.layerCount != VK_REMAINING_ARRAY_LAYERS && <u64> range.baseArrayLayer + range.layerCount > image.layerCount
  ) {
    reportLimit(layerCountRule, range.layerCount, image.layerCount);
  }
}
