// The rules on copies between buffers and images, which are the same in both directions under different numbers.
import { command } from "../base/call";
import { heightOf, isSpanWithin, spansOverlap, widthOf } from "../base/extent";
import { structAt } from "../base/pointers";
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
import { Rule } from "../generated/rules";
import { VkBufferImageCopy } from "../generated/structs";
import { Buffer } from "../resources/buffer";
import { CommandBuffer } from "../resources/command_buffer";
import { Image } from "../resources/image";
import { checkRecording, checkTransferLayout, checkUsage, isProtected, isProtectedImage } from "./image_use";
import { checkEqual } from "./parameters";

export function isUpload(): bool {
  return command == Command.vkCmdCopyBufferToImage;
}

export function either(uploadRule: Rule, downloadRule: Rule): Rule {
  return isUpload() ? uploadRule : downloadRule;
}

export function rowLengthOf(region: VkBufferImageCopy): u32 {
  return max(region.bufferRowLength, region.imageExtent.width);
}

export function rowCountOf(region: VkBufferImageCopy): u32 {
  return max(region.bufferImageHeight, region.imageExtent.height);
}

export function checkRegionAlone(region: VkBufferImageCopy): void {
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

export function checkRegionInImage(region: VkBufferImageCopy, image: Image): void {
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

export function checkRegionInBuffer(region: VkBufferImageCopy, buffer: Buffer, pixelBytes: u32): void {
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
export function checkOverlap(region: VkBufferImageCopy, pRegions: usize, index: u32): void {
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

export function checkUpload(recorder: CommandBuffer, buffer: Buffer, image: Image, layout: i32): void {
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

export function checkDownload(recorder: CommandBuffer, buffer: Buffer, image: Image, layout: i32): void {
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
