// Copies between buffers and images. The two directions have the same rules under different numbers.
import { command, isReadable, isValid, target } from "../base/call";
import { heightOf, isSpanWithin, spansOverlap, widthOf } from "../base/extent";
import { resolve } from "../base/handles";
import { none, pair, structAt } from "../base/pointers";
import { reportLimit, reportRange, reportValue } from "../base/report";
import { Command } from "../generated/commands";
import {
  VK_BUFFER_USAGE_TRANSFER_DST_BIT,
  VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
} from "../generated/constants";
import { formatBytes } from "../generated/formats";
import { Rule } from "../generated/rules";
import { VkBufferImageCopy } from "../generated/structs";
import { Buffer } from "../resources/buffer";
import { Action, addRecord, CommandBuffer } from "../resources/command_buffer";
import { Image } from "../resources/image";
import { checkVkCmdCopyBufferToImage, checkVkCmdCopyImageToBuffer } from "../rules/generated/implicit";
import {
  checkBacked,
  checkRecording,
  checkTransferLayout,
  checkUsage,
  isProtected,
  isProtectedImage,
} from "../rules/image_use";
import { checkEqual, visitStruct } from "../rules/parameters";

function isUpload(): bool {
  return command == Command.vkCmdCopyBufferToImage;
}

function either(uploadRule: Rule, downloadRule: Rule): Rule {
  return isUpload() ? uploadRule : downloadRule;
}

function rowLengthOf(region: VkBufferImageCopy): u32 {
  return max(region.bufferRowLength, region.imageExtent.width);
}

function rowCountOf(region: VkBufferImageCopy): u32 {
  return max(region.bufferImageHeight, region.imageExtent.height);
}

function checkRegionAlone(region: VkBufferImageCopy): void {
  const extent = region.imageExtent;
  if (!extent.width) reportValue(Rule.VkBufferImageCopy_imageExtent_06659, 0);
  if (!extent.height) reportValue(Rule.VkBufferImageCopy_imageExtent_06660, 0);
  if (!extent.depth) reportValue(Rule.VkBufferImageCopy_imageExtent_06661, 0);
  if (region.bufferRowLength && region.bufferRowLength < extent.width) {
    reportLimit(Rule.VkBufferImageCopy_bufferRowLength_09101, region.bufferRowLength, extent.width);
  }
  if (region.bufferImageHeight && region.bufferImageHeight < extent.height) {
    reportLimit(Rule.VkBufferImageCopy_bufferImageHeight_09102, region.bufferImageHeight, extent.height);
  }
  if (!region.imageSubresource.layerCount) reportValue(Rule.VkImageSubresourceLayers_layerCount_01700, 0);
}

function checkSpan(start: i32, length: u32, limit: u32, rule: Rule): void {
  if (!isSpanWithin(start, length, limit)) reportRange(rule, length, limit, <u32> start);
}

function checkRegionInImage(region: VkBufferImageCopy, image: Image): void {
  const layers = region.imageSubresource;
  const offset = region.imageOffset;
  const extent = region.imageExtent;
  if (layers.aspectMask) {
    checkEqual(
      layers.aspectMask,
      VK_IMAGE_ASPECT_COLOR_BIT,
      either(Rule.vkCmdCopyBufferToImage_imageSubresource_09105, Rule.vkCmdCopyImageToBuffer_imageSubresource_09105),
    );
  }
  checkEqual(
    layers.mipLevel,
    0,
    either(Rule.vkCmdCopyBufferToImage_imageSubresource_07967, Rule.vkCmdCopyImageToBuffer_imageSubresource_07967),
  );
  checkSpan(
    layers.baseArrayLayer,
    layers.layerCount,
    image.layerCount,
    either(Rule.vkCmdCopyBufferToImage_imageSubresource_07968, Rule.vkCmdCopyImageToBuffer_imageSubresource_07968),
  );
  checkSpan(
    offset.x,
    extent.width,
    widthOf(image.extent),
    either(Rule.vkCmdCopyBufferToImage_imageSubresource_07971, Rule.vkCmdCopyImageToBuffer_imageSubresource_07971),
  );
  checkSpan(
    offset.y,
    extent.height,
    heightOf(image.extent),
    either(Rule.vkCmdCopyBufferToImage_imageSubresource_07972, Rule.vkCmdCopyImageToBuffer_imageSubresource_07972),
  );
  checkSpan(
    offset.z,
    extent.depth,
    1,
    either(Rule.vkCmdCopyBufferToImage_imageOffset_09104, Rule.vkCmdCopyImageToBuffer_imageOffset_09104),
  );
}

function checkRegionInBuffer(region: VkBufferImageCopy, buffer: Buffer, pixelBytes: u32): void {
  if (region.bufferOffset % pixelBytes) {
    reportLimit(
      either(Rule.vkCmdCopyBufferToImage_dstImage_07975, Rule.vkCmdCopyImageToBuffer_srcImage_07975),
      region.bufferOffset,
      pixelBytes,
    );
  }
  // In floating point, which cannot overflow, and is exact for anything near the size of a buffer.
  const extent = region.imageExtent;
  const rows = <f64> (max<u32>(region.imageSubresource.layerCount, 1) - 1) * <f64> rowCountOf(region) +
    <f64> extent.height - 1;
  const end = <f64> region.bufferOffset + (rows * <f64> rowLengthOf(region) + <f64> extent.width) * <f64> pixelBytes;
  if (end <= <f64> buffer.byteCount) return;
  reportRange(
    either(Rule.vkCmdCopyBufferToImage_pRegions_00171, Rule.vkCmdCopyImageToBuffer_pRegions_00183),
    buffer.handle,
    <u64> end,
    buffer.byteCount,
  );
}

/** Reports the first of the `index` earlier regions that writes a pixel which `region` writes too. */
function checkOverlap(region: VkBufferImageCopy, pRegions: usize, index: u32): void {
  const layers = region.imageSubresource;
  for (let i: u32 = 0; i < index; i++) {
    const other = structAt<VkBufferImageCopy>(pRegions, i, VkBufferImageCopy.SIZE);
    if (
      spansOverlap(region.imageOffset.x, region.imageExtent.width, other.imageOffset.x, other.imageExtent.width) &&
      spansOverlap(region.imageOffset.y, region.imageExtent.height, other.imageOffset.y, other.imageExtent.height) &&
      spansOverlap(
        layers.baseArrayLayer,
        layers.layerCount,
        other.imageSubresource.baseArrayLayer,
        other.imageSubresource.layerCount,
      )
    ) {
      reportLimit(Rule.vkCmdCopyBufferToImage_pRegions_12483, 0, i);
      return;
    }
  }
}

function checkUpload(recorder: CommandBuffer, buffer: Buffer, image: Image, layout: i32): void {
  checkRecording(recorder, Rule.vkCmdCopyBufferToImage_commandBuffer_recording);
  if (!(buffer.usage & VK_BUFFER_USAGE_TRANSFER_SRC_BIT)) {
    reportValue(Rule.vkCmdCopyBufferToImage_srcBuffer_00174, buffer.handle);
  }
  if (!buffer.deviceMemory) reportValue(Rule.vkCmdCopyBufferToImage_srcBuffer_00176, buffer.handle);
  checkUsage(image, VK_IMAGE_USAGE_TRANSFER_DST_BIT, Rule.vkCmdCopyBufferToImage_dstImage_00177);
  checkTransferLayout(layout, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, Rule.vkCmdCopyBufferToImage_dstImageLayout_01396);
  if (!isProtected(recorder) && buffer.isProtected) {
    reportValue(Rule.vkCmdCopyBufferToImage_commandBuffer_01828, buffer.handle);
  }
  if (isProtected(recorder) != isProtectedImage(image)) {
    reportValue(
      isProtected(recorder)
        ? Rule.vkCmdCopyBufferToImage_commandBuffer_01830
        : Rule.vkCmdCopyBufferToImage_commandBuffer_01829,
      image.handle,
    );
  }
}

function checkDownload(recorder: CommandBuffer, buffer: Buffer, image: Image, layout: i32): void {
  checkRecording(recorder, Rule.vkCmdCopyImageToBuffer_commandBuffer_recording);
  if (!(buffer.usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT)) {
    reportValue(Rule.vkCmdCopyImageToBuffer_dstBuffer_00191, buffer.handle);
  }
  if (!buffer.deviceMemory) reportValue(Rule.vkCmdCopyImageToBuffer_dstBuffer_00192, buffer.handle);
  checkUsage(image, VK_IMAGE_USAGE_TRANSFER_SRC_BIT, Rule.vkCmdCopyImageToBuffer_srcImage_00186);
  checkTransferLayout(layout, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, Rule.vkCmdCopyImageToBuffer_srcImageLayout_01397);
  if (!isProtected(recorder) && isProtectedImage(image)) {
    reportValue(Rule.vkCmdCopyImageToBuffer_commandBuffer_01831, image.handle);
  }
  if (isProtected(recorder) != buffer.isProtected) {
    reportValue(
      isProtected(recorder)
        ? Rule.vkCmdCopyImageToBuffer_commandBuffer_01833
        : Rule.vkCmdCopyImageToBuffer_commandBuffer_01832,
      buffer.handle,
    );
  }
}

function recordCopies(bufferHandle: u64, imageHandle: u64, layout: i32, regionCount: u32, pRegions: usize): void {
  const boundRule = either(Rule.vkCmdCopyBufferToImage_dstImage_07966, Rule.vkCmdCopyImageToBuffer_srcImage_07966);
  const image = isReadable() ? checkBacked(imageHandle, boundRule) : none<Image>();
  if (!image) return;
  const recorder = target<CommandBuffer>();
  const buffer = resolve<Buffer>(bufferHandle);
  if (isUpload()) checkUpload(recorder, buffer, image, layout);
  else checkDownload(recorder, buffer, image, layout);
  for (let i: u32 = 0; visitStruct(i, regionCount); i++) {
    const region = structAt<VkBufferImageCopy>(pRegions, i, VkBufferImageCopy.SIZE);
    checkRegionAlone(region);
    checkRegionInImage(region, image);
    checkRegionInBuffer(region, buffer, formatBytes(image.format));
    // While the call is valid, every region so far lies inside the image, which `spansOverlap` needs.
    if (isUpload() && isValid()) checkOverlap(region, pRegions, i);
  }
  for (let i: u32 = 0; isValid() && i < regionCount; i++) {
    const region = structAt<VkBufferImageCopy>(pRegions, i, VkBufferImageCopy.SIZE);
    const record = addRecord(
      recorder,
      isUpload() ? Action.CopyToImage : Action.CopyToBuffer,
      resolve<Image>(imageHandle),
      image,
    );
    if (!record) return;
    record.layout = layout;
    record.firstLayer = region.imageSubresource.baseArrayLayer;
    record.layerCount = region.imageSubresource.layerCount;
    record.bufferHandle = bufferHandle;
    record.bufferOffset = <u32> region.bufferOffset;
    record.rowLength = rowLengthOf(region);
    record.rowCount = rowCountOf(region);
    record.offset = pair(region.imageOffset.x, region.imageOffset.y);
    record.extent = pair(region.imageExtent.width, region.imageExtent.height);
  }
}

export function vkCmdCopyBufferToImage(
  commandBuffer: u32,
  srcBuffer: u64,
  dstImage: u64,
  dstImageLayout: i32,
  regionCount: u32,
  pRegions: usize,
): void {
  checkVkCmdCopyBufferToImage(commandBuffer, srcBuffer, dstImage, dstImageLayout, regionCount, pRegions);
  recordCopies(srcBuffer, dstImage, dstImageLayout, regionCount, pRegions);
}

export function vkCmdCopyImageToBuffer(
  commandBuffer: u32,
  srcImage: u64,
  srcImageLayout: i32,
  dstBuffer: u64,
  regionCount: u32,
  pRegions: usize,
): void {
  checkVkCmdCopyImageToBuffer(commandBuffer, srcImage, srcImageLayout, dstBuffer, regionCount, pRegions);
  recordCopies(dstBuffer, srcImage, srcImageLayout, regionCount, pRegions);
}
