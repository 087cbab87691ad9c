// The rules on blits, copies and resolves. Each of the six commands has the same rules under numbers of its own.
import { command } from "../../base/call";
import { heightOf, widthOf } from "../../base/extent";
import { addressOf, u32At } from "../../base/pointers";
import { reportRefusable } from "../../base/report";
import { Command } from "../../generated/commands";
import {
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
} from "../../generated/constants";
import { formatAspects, texelBlockBytes, texelBlockWidth } from "../../generated/device_formats";
import { Rule } from "../../generated/rules";
import { VkBaseInStructure, VkImageBlit, VkImageCopy, VkImageSubresourceLayers } from "../../generated/structs";
import { Image, shrunk } from "../../resources/image";
import { checkBacked, checkSubresourceLayers, checkTransferLayout, checkUsage } from "./image_use";
import { visitStruct } from "../parameters";

/** The places of the rules on the source, in the order of `transferRules` in the bindings. The target's follow. */
const enum SideRule {
  Bound,
  Usage,
  NamedLayout,
  CurrentLayout,
  Level,
  Layers,
  X,
  Y,
  Z,
  Count,
}

export function isBlit(): bool {
  return command == Command.vkCmdBlitImage || command == Command.vkCmdBlitImage2;
}

export function isResolve(): bool {
  return command == Command.vkCmdResolveImage || command == Command.vkCmdResolveImage2;
}

function isSecondTransfer(): bool {
  return command == Command.vkCmdBlitImage2 || command == Command.vkCmdCopyImage2 ||
    command == Command.vkCmdResolveImage2;
}

function firstRule(): Rule {
  if (isBlit()) return isSecondTransfer() ? Rule.VkBlitImageInfo2_srcImage_00220 : Rule.vkCmdBlitImage_srcImage_00220;
  if (isResolve()) {
    return isSecondTransfer() ? Rule.VkResolveImageInfo2_srcImage_00256 : Rule.vkCmdResolveImage_srcImage_00256;
  }
  return isSecondTransfer() ? Rule.VkCopyImageInfo2_srcImage_07966 : Rule.vkCmdCopyImage_srcImage_07966;
}

function sideRule(isTarget: bool, place: SideRule): Rule {
  return firstRule() + (isTarget ? SideRule.Count : 0) + place;
}

export function transferLayoutRule(isTarget: bool): Rule {
  return sideRule(isTarget, SideRule.CurrentLayout);
}

/** The address of a VkImageBlit, or of a VkImageCopy, whose layout a VkImageResolve shares. The 2 forms add a header. */
export function transferRegionAt(pRegions: usize, index: u32): usize {
  const header = isSecondTransfer() ? VkBaseInStructure.SIZE : 0;
  return pRegions + header + index * (header + (isBlit() ? VkImageBlit.SIZE : VkImageCopy.SIZE));
}

export function regionLayers(region: usize, isTarget: bool): VkImageSubresourceLayers {
  if (!isTarget) return changetype<VkImageCopy>(region).srcSubresource;
  return isBlit() ? changetype<VkImageBlit>(region).dstSubresource : changetype<VkImageCopy>(region).dstSubresource;
}

/** One of the two corners of a region, along x, y or z. A blit's may be in either order. */
export function cornerOf(region: usize, isTarget: bool, axis: u32, isSecond: bool): i64 {
  if (isBlit()) {
    const corners = isTarget ? changetype<VkImageBlit>(region).dstOffsets : changetype<VkImageBlit>(region).srcOffsets;
    return <i32> u32At(corners, isSecond ? 3 + axis : axis);
  }
  const copy = changetype<VkImageCopy>(region);
  const start: i64 = <i32> u32At(addressOf(isTarget ? copy.dstOffset : copy.srcOffset), axis);
  return isSecond ? start + u32At(addressOf(copy.extent), axis) : start;
}

function checkRegionSide(region: usize, image: Image, other: Image, isTarget: bool): void {
  const layers = regionLayers(region, isTarget);
  checkSubresourceLayers(layers, image, sideRule(isTarget, SideRule.Level));
  // Between formats of other block sizes, and between layers and slices, the extent is in the other image's units.
  const isInOtherUnits = !isBlit() && isTarget && texelBlockWidth(image.format) != texelBlockWidth(other.format);
  if (layers.mipLevel >= image.levelCount || isInOtherUnits) return;
  const axisCount: u32 = image.type == other.type ? 3 : 2;
  for (let axis: u32 = 0; axis < axisCount; axis++) {
    const side = shrunk(
      axis == 0 ? widthOf(image.extent) : axis == 1 ? heightOf(image.extent) : image.depth,
      layers.mipLevel,
    );
    const first = cornerOf(region, isTarget, axis, false);
    const second = cornerOf(region, isTarget, axis, true);
    if (min(first, second) >= 0 && max(first, second) <= <i64> side) continue;
    const outside = min(first, second) < 0 ? min(first, second) : max(first, second);
    reportRefusable(sideRule(isTarget, SideRule.X) + axis, outside, side, image.handle);
  }
}

/** Two rules on the pair of images follow those on each. */
function checkPair(source: Image, target: Image): void {
  const rule = firstRule() + 2 * SideRule.Count;
  if (isBlit()) {
    if (source.samples != 1) reportRefusable(rule, source.handle, source.samples);
    if (target.samples != 1) reportRefusable(rule + 1, target.handle, target.samples);
  } else if (isResolve()) {
    if (source.format != target.format) reportRefusable(rule, target.handle, source.format, target.format);
    if (source.samples == 1) reportRefusable(rule + 1, source.handle);
  } else {
    const areColor = (formatAspects(source.format) | formatAspects(target.format)) == VK_IMAGE_ASPECT_COLOR_BIT;
    if (areColor && texelBlockBytes(source.format) != texelBlockBytes(target.format)) {
      reportRefusable(rule, target.handle, source.format, target.format);
    }
    if (source.samples != target.samples) reportRefusable(rule + 1, target.handle, source.samples);
  }
}

function checkSide(handle: u64, layout: i32, isTarget: bool): Image {
  const image = checkBacked(handle, sideRule(isTarget, SideRule.Bound));
  if (!image) return image;
  const usage = isTarget ? VK_IMAGE_USAGE_TRANSFER_DST_BIT : VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  const optimal = isTarget ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
  checkUsage(image, usage, sideRule(isTarget, SideRule.Usage));
  checkTransferLayout(layout, optimal, sideRule(isTarget, SideRule.NamedLayout));
  return image;
}

export function checkImageTransfer(
  sourceHandle: u64,
  sourceLayout: i32,
  targetHandle: u64,
  targetLayout: i32,
  regionCount: u32,
  pRegions: usize,
): void {
  const source = checkSide(sourceHandle, sourceLayout, false);
  const target = checkSide(targetHandle, targetLayout, true);
  if (!source || !target) return;
  checkPair(source, target);
  for (let i: u32 = 0; visitStruct(i, regionCount); i++) {
    checkRegionSide(transferRegionAt(pRegions, i), source, target, false);
    checkRegionSide(transferRegionAt(pRegions, i), target, source, true);
  }
}
