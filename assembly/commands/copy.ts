// Copies between buffers and images. The two directions have the same rules under different numbers.
import { isReadable, isValid, target } from "../base/call";
import { resolve } from "../base/handles";
import { none, pair, structAt } from "../base/pointers";
import { formatBytes } from "../generated/formats";
import { Rule } from "../generated/rules";
import { VkBufferImageCopy } from "../generated/structs";
import { Buffer } from "../resources/buffer";
import { Action, addRecord, CommandBuffer } from "../resources/command_buffer";
import { Image } from "../resources/image";
import { useObject } from "../resources/uses";
import {
  checkDownload,
  checkOverlap,
  checkRegionAlone,
  checkRegionInBuffer,
  checkRegionInImage,
  checkUpload,
  either,
  isUpload,
  rowCountOf,
  rowLengthOf,
} from "../rules/copy";
import { checkVkCmdCopyBufferToImage, checkVkCmdCopyImageToBuffer } from "../rules/generated/implicit";
import { checkBacked } from "../rules/image_use";
import { visitStruct } from "../rules/parameters";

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
    useObject(bufferHandle);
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
