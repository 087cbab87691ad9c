// Blits, copies and resolves, and the other transfer commands that only the whole device has.
import { isReadable, isValid } from "../../base/call";
import { resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { Rule } from "../../generated/rules";
import { VkCopyBufferToImageInfo2, VkCopyImageInfo2, VkCopyImageToBufferInfo2 } from "../../generated/structs";
import { Axis, boxAt, withSpan } from "../../resources/box";
import { addImageRecord, reserveRecords } from "../../resources/command_buffer";
import { Access } from "../../resources/hazards/scopes";
import { Image, presentableImage } from "../../resources/image";
import { Action, Recorded } from "../../resources/records";
import { checkDepthClear } from "../../rules/recording/clear";
import {
  checkVkCmdBlitImage,
  checkVkCmdBlitImage2,
  checkVkCmdClearDepthStencilImage,
  checkVkCmdCopyBufferToImage2,
  checkVkCmdCopyImage,
  checkVkCmdCopyImage2,
  checkVkCmdCopyImageToBuffer2,
  checkVkCmdResolveImage,
  checkVkCmdResolveImage2,
} from "../../rules/generated/implicit";
import {
  checkImageTransfer,
  cornerOf,
  isBlit,
  isResolve,
  regionLayers,
  transferLayoutRule,
  transferRegionAt,
} from "../../rules/recording/image_transfer";
import { checkBacked, transferLayers } from "../../rules/recording/image_use";
import { recordCopies } from "./buffer_copy";
import { recordClears } from "./clear";

function addSide(action: Action, handle: u64, layout: i32, region: usize, isTarget: bool): Recorded {
  const layers = regionLayers(region, isTarget);
  const layerCount = transferLayers(layers, presentableImage(resolve<Image>(handle)));
  let box = boxAt(0, 0, 0, 0, layers.baseArrayLayer, layerCount);
  for (let axis = Axis.X; axis <= Axis.Y; axis++) {
    const first = cornerOf(region, isTarget, axis, false);
    const second = cornerOf(region, isTarget, axis, true);
    box = withSpan(box, axis, min(first, second), max(first, second));
  }
  const record = addImageRecord(action, handle, layers.aspectMask, layers.mipLevel, 1, box);
  record.expectLayout(layout, transferLayoutRule(isTarget));
  record.access = (isBlit() ? Access.BlitRead : isResolve() ? Access.ResolveRead : Access.CopyRead) + i32(isTarget);
  return record;
}

function isMirrored(region: usize, axis: Axis): bool {
  const isSourceReversed = cornerOf(region, false, axis, false) > cornerOf(region, false, axis, true);
  return isSourceReversed != cornerOf(region, true, axis, false) > cornerOf(region, true, axis, true);
}

function recordTransfer(
  source: u64,
  sourceLayout: i32,
  target: u64,
  targetLayout: i32,
  count: u32,
  pRegions: usize,
): void {
  checkImageTransfer(source, sourceLayout, target, targetLayout, count, pRegions);
  if (!isValid() || !reserveRecords(2 * count)) return;
  for (let i: u32 = 0; i < count; i++) {
    const region = transferRegionAt(pRegions, i);
    addSide(Action.Use, source, sourceLayout, region, false);
    const record = addSide(isBlit() ? Action.Blit : Action.Copy, target, targetLayout, region, true);
    record.mirrors = u8(isMirrored(region, Axis.X)) | u8(isMirrored(region, Axis.Y)) << 1;
  }
}

export function vkCmdBlitImage(
  commandBuffer: u32,
  srcImage: u64,
  srcImageLayout: i32,
  dstImage: u64,
  dstImageLayout: i32,
  regionCount: u32,
  pRegions: usize,
  filter: i32,
): void {
  checkVkCmdBlitImage(commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions, filter);
  if (isReadable()) recordTransfer(srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

export function vkCmdCopyImage(
  commandBuffer: u32,
  srcImage: u64,
  srcImageLayout: i32,
  dstImage: u64,
  dstImageLayout: i32,
  regionCount: u32,
  pRegions: usize,
): void {
  checkVkCmdCopyImage(commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
  if (isReadable()) recordTransfer(srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

export function vkCmdResolveImage(
  commandBuffer: u32,
  srcImage: u64,
  srcImageLayout: i32,
  dstImage: u64,
  dstImageLayout: i32,
  regionCount: u32,
  pRegions: usize,
): void {
  checkVkCmdResolveImage(commandBuffer, srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
  if (isReadable()) recordTransfer(srcImage, srcImageLayout, dstImage, dstImageLayout, regionCount, pRegions);
}

/** The three commands' infos have one layout, but for the filter at the end of a blit's. */
function recordTransfer2(pInfo: usize): void {
  const info = changetype<VkCopyImageInfo2>(pInfo);
  if (!isReadable()) return;
  recordTransfer(
    info.srcImage,
    info.srcImageLayout,
    info.dstImage,
    info.dstImageLayout,
    info.regionCount,
    info.pRegions,
  );
}

export function vkCmdBlitImage2(commandBuffer: u32, pBlitImageInfo: usize): void {
  checkVkCmdBlitImage2(commandBuffer, pBlitImageInfo);
  recordTransfer2(pBlitImageInfo);
}

export function vkCmdCopyImage2(commandBuffer: u32, pCopyImageInfo: usize): void {
  checkVkCmdCopyImage2(commandBuffer, pCopyImageInfo);
  recordTransfer2(pCopyImageInfo);
}

export function vkCmdResolveImage2(commandBuffer: u32, pResolveImageInfo: usize): void {
  checkVkCmdResolveImage2(commandBuffer, pResolveImageInfo);
  recordTransfer2(pResolveImageInfo);
}

export function vkCmdCopyBufferToImage2(commandBuffer: u32, pCopyBufferToImageInfo: usize): void {
  checkVkCmdCopyBufferToImage2(commandBuffer, pCopyBufferToImageInfo);
  const info = changetype<VkCopyBufferToImageInfo2>(pCopyBufferToImageInfo);
  if (isReadable()) recordCopies(info.srcBuffer, info.dstImage, info.dstImageLayout, info.regionCount, info.pRegions);
}

export function vkCmdCopyImageToBuffer2(commandBuffer: u32, pCopyImageToBufferInfo: usize): void {
  checkVkCmdCopyImageToBuffer2(commandBuffer, pCopyImageToBufferInfo);
  const info = changetype<VkCopyImageToBufferInfo2>(pCopyImageToBufferInfo);
  if (isReadable()) recordCopies(info.dstBuffer, info.srcImage, info.srcImageLayout, info.regionCount, info.pRegions);
}

export function vkCmdClearDepthStencilImage(
  commandBuffer: u32,
  image: u64,
  imageLayout: i32,
  pDepthStencil: usize,
  rangeCount: u32,
  pRanges: usize,
): void {
  checkVkCmdClearDepthStencilImage(commandBuffer, image, imageLayout, pDepthStencil, rangeCount, pRanges);
  const cleared = isReadable() ? checkBacked(image, Rule.vkCmdClearDepthStencilImage_image_00010) : none<Image>();
  if (cleared) checkDepthClear(cleared, imageLayout, rangeCount, pRanges);
  if (isValid()) {
    recordClears(image, imageLayout, Rule.vkCmdClearDepthStencilImage_imageLayout_00011, 0, rangeCount, pRanges);
  }
}
