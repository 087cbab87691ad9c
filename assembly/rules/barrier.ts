// The rules on pipeline barriers.
import { target } from "../base/call";
import { resolve } from "../base/handles";
import { addressOf, pair } from "../base/pointers";
import { reportLimit, reportValue } from "../base/report";
import { QUEUE_FAMILY_COUNT } from "../device/capabilities";
import {
  VK_DEPENDENCY_VIEW_LOCAL_BIT,
  VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_PREINITIALIZED,
  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_SAMPLED_BIT,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  VK_QUEUE_FAMILY_EXTERNAL,
  VK_WHOLE_SIZE,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkBufferMemoryBarrier, VkImageMemoryBarrier, VkMemoryBarrier } from "../generated/structs";
import { Buffer } from "../resources/buffer";
import { CommandBuffer } from "../resources/command_buffer";
import { Image } from "../resources/image";
import { checkBacked, checkRecording, checkSubresourceRange, checkUsage } from "./image_use";
import { checkBits, visitStruct } from "./parameters";
import { checkStages, supportedAccess } from "./stages";

/** All three kinds of barrier start alike. In an ownership transfer, only this queue family's half counts. */
function checkAccess(pBarrier: usize, stages: u64, source: u32, destination: u32, rule: Rule): void {
  const barrier = changetype<VkMemoryBarrier>(pBarrier);
  const family = source == destination ? source : target<CommandBuffer>().pool.family;
  if (source == family) checkBits(barrier.srcAccessMask, supportedAccess(<u32> stages), rule);
  if (destination == family) checkBits(barrier.dstAccessMask, supportedAccess(<u32> (stages >> 32)), rule + 1);
}

function checkOwner(family: u32, rule: Rule): void {
  if (family >= QUEUE_FAMILY_COUNT && family != VK_QUEUE_FAMILY_EXTERNAL) reportValue(rule, family);
}

/** An image needs one of these usages to be in an optimal layout. Those not named are for depth and stencil. */
function usageFor(layout: i32): u32 {
  if (layout == VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL) return VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  if (layout == VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL) return VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  if (layout == VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL) return VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  return layout == VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL
    ? VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT
    : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
}

/** The layouts from `first` to `last` have a rule each, numbered in the same order from `rule`. */
function checkLayoutUsage(barrier: VkImageMemoryBarrier, image: Image, first: i32, last: i32, rule: Rule): void {
  for (let layout = first; layout <= last; layout++) {
    if (barrier.oldLayout != layout && barrier.newLayout != layout) continue;
    checkUsage(image, usageFor(layout), rule + layout - first);
  }
}

export function checkImageBarrier(barrier: VkImageMemoryBarrier, stages: u64): void {
  const image = checkBacked(barrier.image, Rule.VkImageMemoryBarrier_image_01932);
  if (!image) return;
  const source = barrier.srcQueueFamilyIndex;
  const destination = barrier.dstQueueFamilyIndex;
  checkAccess(addressOf(barrier), stages, source, destination, Rule.vkCmdPipelineBarrier_pImageMemoryBarriers_02819);
  if (source != destination && !image.queueFamilies) {
    checkOwner(source, Rule.VkImageMemoryBarrier_image_09117);
    checkOwner(destination, Rule.VkImageMemoryBarrier_image_09118);
  }
  if (barrier.newLayout == VK_IMAGE_LAYOUT_UNDEFINED || barrier.newLayout == VK_IMAGE_LAYOUT_PREINITIALIZED) {
    reportValue(Rule.VkImageMemoryBarrier_newLayout_01198, barrier.newLayout);
  }
  checkLayoutUsage(
    barrier,
    image,
    VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
    Rule.VkImageMemoryBarrier_oldLayout_01208,
  );
  checkLayoutUsage(
    barrier,
    image,
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    Rule.VkImageMemoryBarrier_oldLayout_01658,
  );
  checkSubresourceRange(
    barrier.subresourceRange,
    image,
    Rule.VkImageMemoryBarrier_image_09241,
    Rule.VkImageMemoryBarrier_subresourceRange_01486,
    Rule.VkImageMemoryBarrier_subresourceRange_01724,
    Rule.VkImageMemoryBarrier_subresourceRange_01488,
    Rule.VkImageMemoryBarrier_subresourceRange_01725,
  );
}

export function checkBufferBarrier(barrier: VkBufferMemoryBarrier, stages: u64): void {
  checkAccess(
    addressOf(barrier),
    stages,
    barrier.srcQueueFamilyIndex,
    barrier.dstQueueFamilyIndex,
    Rule.vkCmdPipelineBarrier_pBufferMemoryBarriers_02817,
  );
  const buffer = resolve<Buffer>(barrier.buffer);
  if (!buffer.deviceMemory) reportValue(Rule.VkBufferMemoryBarrier_buffer_01931, barrier.buffer);
  if (!barrier.size) reportValue(Rule.VkBufferMemoryBarrier_size_01188, 0);
  if (barrier.offset >= buffer.byteCount) {
    reportLimit(Rule.VkBufferMemoryBarrier_offset_01187, barrier.offset, buffer.byteCount);
  } else if (barrier.size != VK_WHOLE_SIZE && barrier.size > buffer.byteCount - barrier.offset) {
    reportLimit(Rule.VkBufferMemoryBarrier_size_01189, barrier.size, buffer.byteCount - barrier.offset);
  }
}

export function checkCmdPipelineBarrier(
  srcStageMask: u32,
  dstStageMask: u32,
  dependencyFlags: u32,
  memoryBarrierCount: u32,
  pMemoryBarriers: usize,
): void {
  const recorder = target<CommandBuffer>();
  checkRecording(recorder, Rule.vkCmdPipelineBarrier_commandBuffer_recording);
  checkStages(srcStageMask, recorder.pool.family, Rule.vkCmdPipelineBarrier_srcStageMask_03937);
  checkStages(dstStageMask, recorder.pool.family, Rule.vkCmdPipelineBarrier_dstStageMask_03937);
  if (dependencyFlags & VK_DEPENDENCY_VIEW_LOCAL_BIT) {
    reportValue(Rule.vkCmdPipelineBarrier_dependencyFlags_01186, dependencyFlags);
  }
  const stages = pair(srcStageMask, dstStageMask);
  for (let i: u32 = 0; visitStruct(i, memoryBarrierCount); i++) {
    checkAccess(
      pMemoryBarriers + i * VkMemoryBarrier.SIZE,
      stages,
      0,
      0,
      Rule.vkCmdPipelineBarrier_srcAccessMask_02815,
    );
  }
}
