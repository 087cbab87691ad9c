// The barriers that only the whole device has: those of synchronization2, and those that wait for events.
import { isReadable, isValid } from "../../base/call";
import { pair, structAt, u64At } from "../../base/pointers";
import { Rule } from "../../generated/rules";
import { VkDependencyInfo } from "../../generated/structs";
import { addBarriers, beginBarriers, limitToEvents, recordDependencyInfo } from "../../resources/barriers";
import { useObject } from "../../resources/uses";
import { checkBarriers } from "../../rules/recording/barrier";
import {
  checkVkCmdPipelineBarrier2,
  checkVkCmdWaitEvents,
  checkVkCmdWaitEvents2,
} from "../../rules/generated/implicit";
import { checkDependencyInfo, checkSynchronization2 } from "../../rules/recording/dependency_info";
import { checkWaitEvents, checkWaitEvents2 } from "../../rules/sync/event";

export function vkCmdPipelineBarrier2(commandBuffer: u32, pDependencyInfo: usize): void {
  checkVkCmdPipelineBarrier2(commandBuffer, pDependencyInfo);
  if (!isReadable()) return;
  const info = changetype<VkDependencyInfo>(pDependencyInfo);
  checkSynchronization2(Rule.vkCmdPipelineBarrier2_synchronization2_03848);
  checkDependencyInfo(
    info,
    Rule.vkCmdPipelineBarrier2_srcStageMask_09673,
    Rule.vkCmdPipelineBarrier2_srcStageMask_09675,
  );
  if (isValid()) recordDependencyInfo(info, 0);
}

export function vkCmdWaitEvents(
  commandBuffer: u32,
  eventCount: u32,
  pEvents: usize,
  srcStageMask: u32,
  dstStageMask: u32,
  memoryBarrierCount: u32,
  pMemoryBarriers: usize,
  bufferMemoryBarrierCount: u32,
  pBufferMemoryBarriers: usize,
  imageMemoryBarrierCount: u32,
  pImageMemoryBarriers: usize,
): void {
  checkVkCmdWaitEvents(
    commandBuffer,
    eventCount,
    pEvents,
    srcStageMask,
    dstStageMask,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
  if (!isReadable()) return;
  checkBarriers(
    pair(srcStageMask, dstStageMask),
    0,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
  checkWaitEvents(eventCount, pEvents, srcStageMask);
  if (!isValid() || !beginBarriers(1 + memoryBarrierCount + imageMemoryBarrierCount)) return;
  for (let i: u32 = 0; i < eventCount; i++) useObject(u64At(pEvents, i));
  limitToEvents(eventCount, pEvents);
  addBarriers(
    srcStageMask,
    dstStageMask,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
}

export function vkCmdWaitEvents2(commandBuffer: u32, eventCount: u32, pEvents: usize, pDependencyInfos: usize): void {
  checkVkCmdWaitEvents2(commandBuffer, eventCount, pEvents, pDependencyInfos);
  if (isReadable()) checkSynchronization2(Rule.vkCmdWaitEvents2_synchronization2_03836);
  const rule = Rule.vkCmdWaitEvents2_srcStageMask_03842;
  for (let i: u32 = 0; isReadable() && i < eventCount; i++) {
    checkDependencyInfo(structAt<VkDependencyInfo>(pDependencyInfos, i, VkDependencyInfo.SIZE), rule, rule);
  }
  checkWaitEvents2(eventCount, pEvents, pDependencyInfos);
  for (let i: u32 = 0; isValid() && i < eventCount; i++) {
    useObject(u64At(pEvents, i));
    recordDependencyInfo(structAt<VkDependencyInfo>(pDependencyInfos, i, VkDependencyInfo.SIZE), pEvents + (i << 3));
  }
}
