// Recorded commands that write a buffer and name no image.
import { isValid } from "../../base/call";
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import {
  VK_BUFFER_USAGE_TRANSFER_DST_BIT,
  VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
  VK_WHOLE_SIZE,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkBaseInStructure, VkBufferCopy, VkCopyBufferInfo2 } from "../../generated/structs";
import { Buffer } from "../../resources/buffer";
import { recordBufferCopy, recordFill, recordUpdate } from "../../resources/buffer_writes";
import { QueryPool, resultSize } from "../../resources/query_pool";
import { Change, recordEffect, useObject } from "../../resources/uses";
import { checkTransferRange, checkUpdateSize } from "../../rules/resources/buffer";
import {
  checkVkCmdCopyBuffer,
  checkVkCmdCopyBuffer2,
  checkVkCmdCopyQueryPoolResults,
  checkVkCmdFillBuffer,
  checkVkCmdUpdateBuffer,
} from "../../rules/generated/implicit";
import { visitStruct } from "../../rules/parameters";
import { checkQueryRange } from "../../rules/resources/query";

const READ = VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
const WRITE = VK_BUFFER_USAGE_TRANSFER_DST_BIT;

export function vkCmdFillBuffer(commandBuffer: u32, dstBuffer: u64, dstOffset: u64, size: u64, data: u32): void {
  if (!checkVkCmdFillBuffer(commandBuffer, dstBuffer, dstOffset, size, data)) return;
  const buffer = resolve<Buffer>(dstBuffer);
  if (size == VK_WHOLE_SIZE) size = buffer.byteCount - dstOffset;
  checkTransferRange(buffer, dstOffset, size, WRITE, Rule.vkCmdFillBuffer_dstOffset_00024);
  if (isValid()) recordFill(buffer, dstOffset, size, data);
}

export function vkCmdUpdateBuffer(
  commandBuffer: u32,
  dstBuffer: u64,
  dstOffset: u64,
  dataSize: u64,
  pData: usize,
): void {
  if (!checkVkCmdUpdateBuffer(commandBuffer, dstBuffer, dstOffset, dataSize, pData)) return;
  checkTransferRange(resolve<Buffer>(dstBuffer), dstOffset, dataSize, WRITE, Rule.vkCmdUpdateBuffer_dstOffset_00032);
  checkUpdateSize(dataSize);
  if (isValid()) recordUpdate(resolve<Buffer>(dstBuffer), dstOffset, <u32> dataSize, pData);
}

/** Each region has a `header`, and then the members of a VkBufferCopy. The destination's rules follow the source's. */
function copyRegions(srcBuffer: u64, dstBuffer: u64, count: u32, pRegions: usize, header: u32, first: Rule): void {
  const source = resolve<Buffer>(srcBuffer);
  const destination = resolve<Buffer>(dstBuffer);
  const stride = header + VkBufferCopy.SIZE;
  for (let i: u32 = 0; visitStruct(i, count); i++) {
    const region = structAt<VkBufferCopy>(pRegions + header, i, stride);
    checkTransferRange(source, region.srcOffset, region.size, READ, first);
    checkTransferRange(destination, region.dstOffset, region.size, WRITE, first + 4);
  }
  for (let i: u32 = 0; isValid() && i < count; i++) {
    recordBufferCopy(source, destination, structAt<VkBufferCopy>(pRegions + header, i, stride));
  }
}

export function vkCmdCopyBuffer(
  commandBuffer: u32,
  srcBuffer: u64,
  dstBuffer: u64,
  regionCount: u32,
  pRegions: usize,
): void {
  if (!checkVkCmdCopyBuffer(commandBuffer, srcBuffer, dstBuffer, regionCount, pRegions)) return;
  copyRegions(srcBuffer, dstBuffer, regionCount, pRegions, 0, Rule.vkCmdCopyBuffer_srcOffset_00113);
}

export function vkCmdCopyBuffer2(commandBuffer: u32, pCopyBufferInfo: usize): void {
  if (!checkVkCmdCopyBuffer2(commandBuffer, pCopyBufferInfo)) return;
  const info = changetype<VkCopyBufferInfo2>(pCopyBufferInfo);
  const first = Rule.VkCopyBufferInfo2_srcOffset_00113;
  copyRegions(info.srcBuffer, info.dstBuffer, info.regionCount, info.pRegions, VkBaseInStructure.SIZE, first);
}

export function vkCmdCopyQueryPoolResults(
  commandBuffer: u32,
  queryPool: u64,
  firstQuery: u32,
  queryCount: u32,
  dstBuffer: u64,
  dstOffset: u64,
  stride: u64,
  flags: u32,
): void {
  if (
    !checkVkCmdCopyQueryPoolResults(
      commandBuffer,
      queryPool,
      firstQuery,
      queryCount,
      dstBuffer,
      dstOffset,
      stride,
      flags,
    )
  ) return;
  const step = <u32> min<u64>(stride, u32.MAX_VALUE);
  const size: u64 = queryCount ? <u64> (queryCount - 1) * step + resultSize(resolve<QueryPool>(queryPool), flags) : 0;
  checkQueryRange(queryPool, firstQuery, queryCount, Rule.vkCmdCopyQueryPoolResults_firstQuery_09436);
  checkTransferRange(
    resolve<Buffer>(dstBuffer),
    dstOffset,
    size,
    WRITE,
    Rule.vkCmdCopyQueryPoolResults_dstOffset_00819,
  );
  if (!isValid()) return;
  useObject(dstBuffer);
  const effect = recordEffect(Change.CopyQueries, queryPool, firstQuery, queryCount);
  if (!effect) return;
  effect.buffer = dstBuffer;
  effect.offset = <u32> dstOffset;
  effect.stride = step;
  effect.flags = flags;
}
