// vkCmdPipelineBarrier. Commands run one after another here, so only a barrier's layout transitions have an effect.
import { isReadable, isValid, target } from "../base/call";
import { resolve } from "../base/handles";
import { pair, structAt } from "../base/pointers";
import { QUEUE_FAMILY_COUNT } from "../device/capabilities";
import { VK_IMAGE_LAYOUT_UNDEFINED } from "../generated/constants";
import { VkBufferMemoryBarrier, VkImageMemoryBarrier } from "../generated/structs";
import { Action, addRecord, CommandBuffer } from "../resources/command_buffer";
import { Image, presentableImage } from "../resources/image";
import { useObject } from "../resources/uses";
import { checkBufferBarrier, checkCmdPipelineBarrier, checkImageBarrier } from "../rules/barrier";
import { checkVkCmdPipelineBarrier } from "../rules/generated/implicit";
import { layerCountOf } from "../rules/image_use";
import { visitStruct } from "../rules/parameters";

function recordBarrier(commandBuffer: CommandBuffer, barrier: VkImageMemoryBarrier): void {
  const named = resolve<Image>(barrier.image);
  const image = presentableImage(named);
  const record = addRecord(commandBuffer, Action.Barrier, named, image);
  if (!record) return;
  // Both halves of an ownership transfer state the one transition, which the releasing half has made.
  const source = barrier.srcQueueFamilyIndex;
  const isAcquiring = barrier.dstQueueFamilyIndex == commandBuffer.pool.family && source < QUEUE_FAMILY_COUNT &&
    source != commandBuffer.pool.family && barrier.oldLayout != VK_IMAGE_LAYOUT_UNDEFINED;
  record.layout = isAcquiring ? barrier.newLayout : barrier.oldLayout;
  record.newLayout = barrier.newLayout;
  record.firstLayer = barrier.subresourceRange.baseArrayLayer;
  record.layerCount = layerCountOf(barrier.subresourceRange, image);
}

export function vkCmdPipelineBarrier(
  commandBuffer: u32,
  srcStageMask: u32,
  dstStageMask: u32,
  dependencyFlags: u32,
  memoryBarrierCount: u32,
  pMemoryBarriers: usize,
  bufferMemoryBarrierCount: u32,
  pBufferMemoryBarriers: usize,
  imageMemoryBarrierCount: u32,
  pImageMemoryBarriers: usize,
): void {
  checkVkCmdPipelineBarrier(
    commandBuffer,
    srcStageMask,
    dstStageMask,
    dependencyFlags,
    memoryBarrierCount,
    pMemoryBarriers,
    bufferMemoryBarrierCount,
    pBufferMemoryBarriers,
    imageMemoryBarrierCount,
    pImageMemoryBarriers,
  );
  if (!isReadable()) return;
  const recorder = target<CommandBuffer>();
  checkCmdPipelineBarrier(srcStageMask, dstStageMask, dependencyFlags, memoryBarrierCount, pMemoryBarriers);
  const stages = pair(srcStageMask, dstStageMask);
  for (let i: u32 = 0; visitStruct(i, bufferMemoryBarrierCount); i++) {
    checkBufferBarrier(structAt<VkBufferMemoryBarrier>(pBufferMemoryBarriers, i, VkBufferMemoryBarrier.SIZE), stages);
  }
  for (let i: u32 = 0; visitStruct(i, imageMemoryBarrierCount); i++) {
    checkImageBarrier(structAt<VkImageMemoryBarrier>(pImageMemoryBarriers, i, VkImageMemoryBarrier.SIZE), stages);
  }
  for (let i: u32 = 0; isValid() && i < bufferMemoryBarrierCount; i++) {
    useObject(structAt<VkBufferMemoryBarrier>(pBufferMemoryBarriers, i, VkBufferMemoryBarrier.SIZE).buffer);
  }
  for (let i: u32 = 0; isValid() && i < imageMemoryBarrierCount; i++) {
    recordBarrier(recorder, structAt<VkImageMemoryBarrier>(pImageMemoryBarriers, i, VkImageMemoryBarrier.SIZE));
  }
}
