// Copies between buffers and images.
import { isReadable, isValid } from "../../base/call";
import { resolve } from "../../base/handles";
import { Buffer } from "../../resources/buffer";
import { addImageRecord, reserveRecords } from "../../resources/command_buffer";
import { Access } from "../../resources/hazards/scopes";
import { Image, presentableImage } from "../../resources/image";
import { Action } from "../../resources/records";
import { useObject } from "../../resources/uses";
import {
  checkBufferCopy,
  copyLayoutRule,
  copyRegionAt,
  copyRegionBox,
  endInBuffer,
  isUpload,
  rowCountOf,
  rowLengthOf,
} from "../../rules/recording/buffer_copy";
import { checkVkCmdCopyBufferToImage, checkVkCmdCopyImageToBuffer } from "../../rules/generated/implicit";

/** The rest of a copy in either direction, after its implicit checks. */
export function recordCopies(buffer: u64, imageHandle: u64, layout: i32, regionCount: u32, pRegions: usize): void {
  if (isReadable()) checkBufferCopy(buffer, imageHandle, layout, regionCount, pRegions);
  if (!isValid() || !reserveRecords(regionCount)) return;
  const image = presentableImage(resolve<Image>(imageHandle));
  const action = isUpload() ? Action.CopyToImage : Action.CopyToBuffer;
  useObject(buffer);
  for (let i: u32 = 0; i < regionCount; i++) {
    const region = copyRegionAt(pRegions, i);
    const layers = region.imageSubresource;
    const record = addImageRecord(
      action,
      imageHandle,
      layers.aspectMask,
      layers.mipLevel,
      1,
      copyRegionBox(region, image),
    );
    record.expectLayout(layout, copyLayoutRule());
    record.access = isUpload() ? Access.CopyWrite : Access.CopyRead;
    // After a mistake that was carried out, the region may not fit the buffer.
    if (endInBuffer(region, image) <= <f64> resolve<Buffer>(buffer).byteCount) record.otherHandle = buffer;
    record.bufferOffset = region.bufferOffset;
    record.rowLength = rowLengthOf(region);
    record.rowCount = rowCountOf(region);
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
