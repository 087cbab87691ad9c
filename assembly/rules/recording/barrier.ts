// The rules on barriers. Those of synchronization2 have the same rules on their resources, under other names.
import { command, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { addressOf, structAt } from "../../base/pointers";
import { reportFatal, reportRefusable, reportSurvivable } from "../../base/report";
import { QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import {
  VK_ACCESS_MEMORY_WRITE_BIT,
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
  VK_QUEUE_FAMILY_FOREIGN_EXT,
  VK_WHOLE_SIZE,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  VkBufferMemoryBarrier,
  VkDependencyInfo,
  VkImageMemoryBarrier,
  VkMemoryBarrier,
} from "../../generated/structs";
import { bufferBarrierAt, imageBarrierAt, namesLayouts, olderView } from "../../resources/barriers";
import { Buffer } from "../../resources/buffer";
import { CommandBuffer } from "../../resources/command_buffer";
import { Image } from "../../resources/image";
import { checkBacked, checkRecording, checkSubresourceRange, checkUsage } from "./image_use";
import { visitStruct } from "../parameters";
import { checkStages, supportedAccess } from "./stages";

function isSecondKind(): bool {
  return WHOLE_DEVICE && (command == Command.vkCmdPipelineBarrier2 || command == Command.vkCmdWaitEvents2);
}

/** The rule for the kind of barrier in hand. The bindings list the rules of both kinds in the same order. */
function barrierRule(rule: Rule): Rule {
  return isSecondKind()
    ? rule + Rule.VkBufferMemoryBarrier2_buffer_01931 - Rule.VkBufferMemoryBarrier_buffer_01931
    : rule;
}

function checkAccessMask(access: u32, stages: u32, rule: Rule): void {
  // Which stages make the accesses that extensions add is not checked.
  const unsupported = access & ~supportedAccess(stages) & (VK_ACCESS_MEMORY_WRITE_BIT << 1) - 1;
  if (unsupported) reportRefusable(rule, access, supportedAccess(stages));
}

/** All three kinds of barrier start alike. In an ownership transfer, only this queue family's half counts. */
function checkAccess(pBarrier: usize, stages: u64, source: u32, destination: u32, rule: Rule): void {
  if (command != Command.vkCmdPipelineBarrier) return;
  const barrier = changetype<VkMemoryBarrier>(pBarrier);
  const family = source == destination ? source : target<CommandBuffer>().pool.family;
  if (source == family) checkAccessMask(barrier.srcAccessMask, <u32> stages, rule);
  if (destination == family) checkAccessMask(barrier.dstAccessMask, <u32> (stages >> 32), rule + 1);
}

function isOutsideFamily(family: u32): bool {
  return family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT;
}

function checkOwners(source: u32, destination: u32): void {
  const rule = barrierRule(Rule.VkImageMemoryBarrier_image_09117);
  if (source >= QUEUE_FAMILY_COUNT && !isOutsideFamily(source)) reportRefusable(rule, source);
  if (destination >= QUEUE_FAMILY_COUNT && !isOutsideFamily(destination)) reportRefusable(rule + 1, destination);
  const family = target<CommandBuffer>().pool.family;
  if (max(source, destination) >= QUEUE_FAMILY_COUNT || family == source || family == destination) return;
  if (command == Command.vkCmdPipelineBarrier) {
    reportSurvivable(Rule.vkCmdPipelineBarrier_srcQueueFamilyIndex_10388, source, family);
  } else if (isSecondKind() && command == Command.vkCmdPipelineBarrier2) {
    reportSurvivable(Rule.vkCmdPipelineBarrier2_srcQueueFamilyIndex_10387, source, family);
  }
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
    checkUsage(image, usageFor(layout), barrierRule(rule) + layout - first);
  }
}

function checkLayouts(barrier: VkImageMemoryBarrier, image: Image): void {
  if (barrier.newLayout == VK_IMAGE_LAYOUT_UNDEFINED || barrier.newLayout == VK_IMAGE_LAYOUT_PREINITIALIZED) {
    reportRefusable(barrierRule(Rule.VkImageMemoryBarrier_newLayout_01198), barrier.newLayout);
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
}

function checkImageBarrier(barrier: VkImageMemoryBarrier, stages: u64): void {
  const image = checkBacked(barrier.image, barrierRule(Rule.VkImageMemoryBarrier_image_01932));
  if (!image) return;
  const source = barrier.srcQueueFamilyIndex;
  const destination = barrier.dstQueueFamilyIndex;
  checkAccess(addressOf(barrier), stages, source, destination, Rule.vkCmdPipelineBarrier_pImageMemoryBarriers_02819);
  if (source != destination && !image.queueFamilies) checkOwners(source, destination);
  if (namesLayouts(barrier)) checkLayouts(barrier, image);
  checkSubresourceRange(
    barrier.subresourceRange,
    image,
    image.layerCount,
    barrierRule(Rule.VkImageMemoryBarrier_image_09241),
  );
}

function checkBufferBarrier(barrier: VkBufferMemoryBarrier, stages: u64): void {
  checkAccess(
    addressOf(barrier),
    stages,
    barrier.srcQueueFamilyIndex,
    barrier.dstQueueFamilyIndex,
    Rule.vkCmdPipelineBarrier_pBufferMemoryBarriers_02817,
  );
  const buffer = resolve<Buffer>(barrier.buffer);
  if (!buffer.deviceMemory) reportFatal(barrierRule(Rule.VkBufferMemoryBarrier_buffer_01931), barrier.buffer);
  if (!barrier.size) reportRefusable(barrierRule(Rule.VkBufferMemoryBarrier_size_01188), 0);
  if (barrier.offset >= buffer.byteCount) {
    reportRefusable(barrierRule(Rule.VkBufferMemoryBarrier_offset_01187), barrier.offset, buffer.byteCount);
  } else if (barrier.size != VK_WHOLE_SIZE && barrier.size > buffer.byteCount - barrier.offset) {
    reportRefusable(
      barrierRule(Rule.VkBufferMemoryBarrier_size_01189),
      barrier.size,
      buffer.byteCount - barrier.offset,
    );
  }
}

/** `stages` holds the source mask and then the destination's. */
export function checkResourceBarriers(
  stages: u64,
  bufferCount: u32,
  pBufferBarriers: usize,
  imageCount: u32,
  pImageBarriers: usize,
): void {
  for (let i: u32 = 0; visitStruct(i, bufferCount); i++) {
    checkBufferBarrier(structAt<VkBufferMemoryBarrier>(pBufferBarriers, i, VkBufferMemoryBarrier.SIZE), stages);
  }
  for (let i: u32 = 0; visitStruct(i, imageCount); i++) {
    checkImageBarrier(structAt<VkImageMemoryBarrier>(pImageBarriers, i, VkImageMemoryBarrier.SIZE), stages);
  }
}

export function checkDependencyInfo(info: VkDependencyInfo): void {
  for (let i: u32 = 0; visitStruct(i, info.bufferMemoryBarrierCount); i++) {
    checkBufferBarrier(olderView<VkBufferMemoryBarrier>(addressOf(bufferBarrierAt(info, i))), 0);
  }
  for (let i: u32 = 0; visitStruct(i, info.imageMemoryBarrierCount); i++) {
    checkImageBarrier(olderView<VkImageMemoryBarrier>(addressOf(imageBarrierAt(info, i))), 0);
  }
}

export function checkCmdPipelineBarrier(
  stages: u64,
  dependencyFlags: u32,
  memoryCount: u32,
  pMemoryBarriers: usize,
): void {
  const recorder = target<CommandBuffer>();
  checkRecording(recorder, Rule.vkCmdPipelineBarrier_commandBuffer_recording);
  checkStages(<u32> stages, recorder.pool.family, Rule.vkCmdPipelineBarrier_srcStageMask_03937);
  checkStages(<u32> (stages >> 32), recorder.pool.family, Rule.vkCmdPipelineBarrier_dstStageMask_03937);
  if (dependencyFlags & VK_DEPENDENCY_VIEW_LOCAL_BIT && !recorder.isInPass) {
    reportRefusable(Rule.vkCmdPipelineBarrier_dependencyFlags_01186, dependencyFlags);
  }
  for (let i: u32 = 0; visitStruct(i, memoryCount); i++) {
    checkAccess(
      pMemoryBarriers + i * VkMemoryBarrier.SIZE,
      stages,
      0,
      0,
      Rule.vkCmdPipelineBarrier_srcAccessMask_02815,
    );
  }
}
