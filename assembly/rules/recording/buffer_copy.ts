// The rules on copies between buffers and images. Both directions have the same rules under different numbers, and so
// have the commands that end in 2.
import { command, isValid, target } from "../../base/call";
import { heightOf, widthOf } from "../../base/extent";
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import { reportFatal, reportRefusable } from "../../base/report";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import {
  VK_BUFFER_USAGE_TRANSFER_DST_BIT,
  VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
  VK_FORMAT_D16_UNORM,
  VK_FORMAT_D16_UNORM_S8_UINT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_ASPECT_DEPTH_BIT,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
  VK_IMAGE_TYPE_3D,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
} from "../../generated/constants";
import { formatAspects, texelBlockBytes, texelBlockHeight, texelBlockWidth } from "../../generated/device_formats";
import { formatBytes } from "../../generated/formats";
import { Rule } from "../../generated/rules";
import { VkBaseInStructure, VkBufferImageCopy } from "../../generated/structs";
import { Box, boxAt, intersection, isEmpty } from "../../resources/box";
import { Buffer } from "../../resources/buffer";
import { CommandBuffer } from "../../resources/command_buffer";
import { Image, shrunk } from "../../resources/image";
import { blocksOf } from "../../resources/ordinary_image";
import {
  checkBacked,
  checkOutsidePass,
  checkRecording,
  checkSpan,
  checkSubresourceLayers,
  checkTransferLayout,
  checkUsage,
  isProtected,
  isProtectedImage,
  transferLayers,
} from "./image_use";
import { checkBits, checkNonZero, visitStruct } from "../parameters";

/** The places of a command's rules after its first, in the order of `uploadRules` in the bindings. */
const enum CopyRule {
  ImageBound,
  Aspect,
  Level,
  Layers,
  Width,
  Height,
  Depth,
  Alignment,
  BufferSize,
  BufferUsage,
  BufferBound,
  ImageUsage,
  NamedLayout,
  CurrentLayout,
}

function isSecondForm(): bool {
  return WHOLE_DEVICE && (command == Command.vkCmdCopyBufferToImage2 || command == Command.vkCmdCopyImageToBuffer2);
}

export function isUpload(): bool {
  return command == Command.vkCmdCopyBufferToImage || command == Command.vkCmdCopyBufferToImage2;
}

function copyRule(place: CopyRule): Rule {
  if (isSecondForm()) {
    return place +
      (isUpload() ? Rule.VkCopyBufferToImageInfo2_dstImage_07966 : Rule.VkCopyImageToBufferInfo2_srcImage_07966);
  }
  return place + (isUpload() ? Rule.vkCmdCopyBufferToImage_dstImage_07966 : Rule.vkCmdCopyImageToBuffer_srcImage_07966);
}

export function copyLayoutRule(): Rule {
  return copyRule(CopyRule.CurrentLayout);
}

/** A VkBufferImageCopy2 is a header and then a VkBufferImageCopy. */
export function copyRegionAt(pRegions: usize, index: u32): VkBufferImageCopy {
  const header = isSecondForm() ? VkBaseInStructure.SIZE : 0;
  return structAt<VkBufferImageCopy>(pRegions + header, index, header + VkBufferImageCopy.SIZE);
}

export function rowLengthOf(region: VkBufferImageCopy): u32 {
  return max(region.bufferRowLength, region.imageExtent.width);
}

export function rowCountOf(region: VkBufferImageCopy): u32 {
  return max(region.bufferImageHeight, region.imageExtent.height);
}

export function copyRegionBox(region: VkBufferImageCopy, image: Image): Box {
  const layers = region.imageSubresource;
  const offset = region.imageOffset;
  const extent = region.imageExtent;
  return boxAt(offset.x, offset.y, extent.width, extent.height, layers.baseArrayLayer, transferLayers(layers, image));
}

function checkRegionAlone(region: VkBufferImageCopy): void {
  const extent = region.imageExtent;
  const rule = isSecondForm() ? Rule.VkBufferImageCopy2_imageExtent_06659 : Rule.VkBufferImageCopy_imageExtent_06659;
  checkNonZero(extent.width, rule);
  checkNonZero(extent.height, rule + 1);
  checkNonZero(extent.depth, rule + 2);
  if (region.bufferRowLength && region.bufferRowLength < extent.width) {
    reportFatal(rule + 3, region.bufferRowLength, extent.width);
  }
  if (region.bufferImageHeight && region.bufferImageHeight < extent.height) {
    reportFatal(rule + 4, region.bufferImageHeight, extent.height);
  }
  checkNonZero(region.imageSubresource.layerCount, Rule.VkImageSubresourceLayers_layerCount_01700);
}

function checkRegionInImage(region: VkBufferImageCopy, image: Image): void {
  const layers = region.imageSubresource;
  const offset = region.imageOffset;
  const extent = region.imageExtent;
  const level = layers.mipLevel < image.levelCount ? layers.mipLevel : 0;
  checkBits(layers.aspectMask, WHOLE_DEVICE ? formatAspects(image.format) : image.aspects, copyRule(CopyRule.Aspect));
  checkSubresourceLayers(layers, image, copyRule(CopyRule.Level));
  checkSpan(offset.x, extent.width, widthOf(image.extentAt(level)), copyRule(CopyRule.Width));
  checkSpan(offset.y, extent.height, heightOf(image.extentAt(level)), copyRule(CopyRule.Height));
  checkSpan(offset.z, extent.depth, shrunk(image.depth, level), copyRule(CopyRule.Depth));
}

/** The size in a buffer of a texel block of one aspect. For a plane, it is the least that any has. */
function blockBytesInBuffer(format: i32, aspect: u32): u32 {
  if (!WHOLE_DEVICE) return formatBytes(format);
  if (formatAspects(format) == VK_IMAGE_ASPECT_COLOR_BIT) return texelBlockBytes(format);
  if (aspect != VK_IMAGE_ASPECT_DEPTH_BIT) return 1;
  return format == VK_FORMAT_D16_UNORM || format == VK_FORMAT_D16_UNORM_S8_UINT ? 2 : 4;
}

function across(texels: u32, format: i32): f64 {
  return <f64> (WHOLE_DEVICE ? blocksOf(texels, texelBlockWidth(format)) : texels);
}

function down(texels: u32, format: i32): f64 {
  return <f64> (WHOLE_DEVICE ? blocksOf(texels, texelBlockHeight(format)) : texels);
}

/** In floating point, which cannot overflow, and is exact for anything near the size of a buffer. */
export function endInBuffer(region: VkBufferImageCopy, image: Image): f64 {
  const format = image.format;
  const extent = region.imageExtent;
  const slices = max<u32>(
    image.type == VK_IMAGE_TYPE_3D ? extent.depth : transferLayers(region.imageSubresource, image),
    1,
  );
  const rows = <f64> (slices - 1) * down(rowCountOf(region), format) + down(extent.height, format) - 1;
  const blocks = rows * across(rowLengthOf(region), format) + across(extent.width, format);
  return <f64> region.bufferOffset + blocks * <f64> blockBytesInBuffer(format, region.imageSubresource.aspectMask);
}

function checkRegionInBuffer(region: VkBufferImageCopy, buffer: Buffer, image: Image): void {
  const bytes = blockBytesInBuffer(image.format, region.imageSubresource.aspectMask);
  if (region.bufferOffset % bytes) reportRefusable(copyRule(CopyRule.Alignment), region.bufferOffset, bytes);
  const end = endInBuffer(region, image);
  if (end > <f64> buffer.byteCount) {
    reportRefusable(copyRule(CopyRule.BufferSize), buffer.handle, <u64> end, buffer.byteCount);
  }
}

/** Reports the first of the `index` earlier regions that writes a pixel which `region` writes too. */
function checkOverlap(region: VkBufferImageCopy, image: Image, pRegions: usize, index: u32): void {
  const box = copyRegionBox(region, image);
  for (let i: u32 = 0; i < index; i++) {
    if (isEmpty(intersection(box, copyRegionBox(copyRegionAt(pRegions, i), image)))) continue;
    reportRefusable(Rule.vkCmdCopyBufferToImage_pRegions_12483, 0, i);
    return;
  }
}

/** The three rules on protected memory follow the others. The commands that end in 2 are not held to them. */
function checkProtection(recorder: CommandBuffer, buffer: Buffer, image: Image): void {
  const rule = copyRule(CopyRule.CurrentLayout) + 1;
  const isSourceProtected = isUpload() ? buffer.isProtected : isProtectedImage(image);
  const isTargetProtected = isUpload() ? isProtectedImage(image) : buffer.isProtected;
  if (!isProtected(recorder) && isSourceProtected) reportFatal(rule, isUpload() ? buffer.handle : image.handle);
  if (isProtected(recorder) != isTargetProtected) {
    reportFatal(rule + 1 + i32(isProtected(recorder)), isUpload() ? image.handle : buffer.handle);
  }
}

function checkResources(buffer: Buffer, image: Image, layout: i32): void {
  const bufferUsage = isUpload() ? VK_BUFFER_USAGE_TRANSFER_SRC_BIT : VK_BUFFER_USAGE_TRANSFER_DST_BIT;
  const imageUsage = isUpload() ? VK_IMAGE_USAGE_TRANSFER_DST_BIT : VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  const optimal = isUpload() ? VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
  if (!(buffer.usage & bufferUsage)) reportRefusable(copyRule(CopyRule.BufferUsage), buffer.handle);
  if (!buffer.deviceMemory) reportFatal(copyRule(CopyRule.BufferBound), buffer.handle);
  checkUsage(image, imageUsage, copyRule(CopyRule.ImageUsage));
  checkTransferLayout(layout, optimal, copyRule(CopyRule.NamedLayout));
}

export function checkBufferCopy(bufferHandle: u64, imageHandle: u64, layout: i32, count: u32, pRegions: usize): void {
  const image = checkBacked(imageHandle, copyRule(CopyRule.ImageBound));
  if (!image) return;
  const buffer = resolve<Buffer>(bufferHandle);
  if (!isSecondForm()) {
    checkRecording(
      target<CommandBuffer>(),
      isUpload()
        ? Rule.vkCmdCopyBufferToImage_commandBuffer_recording
        : Rule.vkCmdCopyImageToBuffer_commandBuffer_recording,
    );
    checkProtection(target<CommandBuffer>(), buffer, image);
    if (WHOLE_DEVICE) {
      checkOutsidePass(isUpload() ? Rule.vkCmdCopyBufferToImage_renderpass : Rule.vkCmdCopyImageToBuffer_renderpass);
    }
  }
  checkResources(buffer, image, layout);
  for (let i: u32 = 0; visitStruct(i, count); i++) {
    const region = copyRegionAt(pRegions, i);
    checkRegionAlone(region);
    checkRegionInImage(region, image);
    checkRegionInBuffer(region, buffer, image);
    // The Khronos layer lets regions overlap, so only presentable images are held to this.
    if (command == Command.vkCmdCopyBufferToImage && !image.isOrdinary && isValid()) {
      checkOverlap(region, image, pRegions, i);
    }
  }
}
