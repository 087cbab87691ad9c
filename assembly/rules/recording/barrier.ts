// The rules on barriers. Those of synchronization2 have the same rules on their resources, under other names.
import { command, isStopped, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { addressOf, pair, structAt } from "../../base/pointers";
import { RuleClass } from "../../base/policy";
import { reportAs, reportFatal, reportRefusable, reportSurvivable } from "../../base/report";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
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
  VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
  VK_WHOLE_SIZE,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  VkBufferMemoryBarrier,
  VkDependencyInfo,
  VkImageMemoryBarrier,
  VkMemoryBarrier,
  VkMemoryBarrier2,
} from "../../generated/structs";
import { bufferBarrierAt, imageBarrierAt, namesLayouts, olderView } from "../../resources/barriers";
import { Buffer } from "../../resources/buffer";
import { CommandBuffer } from "../../resources/command_buffer";
import { Image } from "../../resources/image";
import { checkFamilies, isOwner, isOwnHalf, isSecondKind } from "./barrier_families";
import { checkBarriersInPass } from "./barrier_in_pass";
import { checkLayoutsAndAspects } from "./barrier_layouts";
import { checkBacked, checkSubresourceRange, checkUsage } from "./image_use";
import { visitStruct } from "../parameters";
import { checkStages, supportedAccess, unsupportedAccess } from "./stages";

/** The rule for the kind of barrier in hand. The bindings list the rules of both kinds in the same order. */
function barrierRule(rule: Rule): Rule {
  return isSecondKind()
    ? rule + Rule.VkBufferMemoryBarrier2_buffer_01931 - Rule.VkBufferMemoryBarrier_buffer_01931
    : rule;
}

function isWait(): bool {
  return WHOLE_DEVICE && command == Command.vkCmdWaitEvents;
}

/** The same for the rules on masks that vkCmdPipelineBarrier and vkCmdWaitEvents share. */
function maskRule(rule: Rule): Rule {
  return isWait()
    ? rule + Rule.vkCmdWaitEvents_srcStageMask_03937 - Rule.vkCmdPipelineBarrier_srcStageMask_03937
    : rule;
}

function checkAccessMask(access: u32, stages: u32, rule: Rule): void {
  const family = target<CommandBuffer>().pool.family;
  if (!unsupportedAccess(access, stages, family)) return;
  const isRefusable = !isWait() && !(stages & VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
  reportAs(
    isRefusable ? RuleClass.Refusable : RuleClass.Survivable,
    maskRule(rule),
    access,
    supportedAccess(stages, family),
  );
}

/** All three structs of the older kind start alike. In an ownership transfer, only this queue family's half counts. */
function checkAccess(pBarrier: usize, stages: u64, source: u32, destination: u32, rule: Rule): void {
  if (isSecondKind()) return;
  const barrier = changetype<VkMemoryBarrier>(pBarrier);
  if (isOwnHalf(source, destination)) checkAccessMask(barrier.srcAccessMask, <u32> stages, rule);
  if (isOwnHalf(destination, source)) checkAccessMask(barrier.dstAccessMask, <u32> (stages >> 32), rule + 1);
}

/** The rule on the destination is numbered after `rule`. */
function checkOwners(source: u32, destination: u32, rule: Rule, ruleClass: RuleClass): void {
  if (source == destination) return;
  if (!isOwner(source)) reportAs(ruleClass, rule, source);
  if (!isOwner(destination)) reportAs(ruleClass, rule + 1, destination);
  if (!isOwner(source) || !isOwner(destination) || isOwnHalf(source, destination) || isOwnHalf(destination, source)) {
    return;
  }
  const family = target<CommandBuffer>().pool.family;
  if (command == Command.vkCmdPipelineBarrier) {
    reportSurvivable(Rule.vkCmdPipelineBarrier_srcQueueFamilyIndex_10388, source, family);
  } else if (isSecondKind() && command == Command.vkCmdPipelineBarrier2) {
    reportSurvivable(Rule.vkCmdPipelineBarrier2_srcQueueFamilyIndex_10387, source, family);
  }
}

/** An image needs one of these usages to be in an optimal layout. Those not named are for depth and stencil. */
export function usageFor(layout: i32): u32 {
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
  if (WHOLE_DEVICE && !checkFamilies(true, image.queueFamilies != 0, source, destination, stages)) return;
  if (!image.queueFamilies) {
    checkOwners(source, destination, barrierRule(Rule.VkImageMemoryBarrier_image_09117), RuleClass.Refusable);
  }
  if (namesLayouts(barrier)) checkLayouts(barrier, image);
  if (WHOLE_DEVICE) checkLayoutsAndAspects(barrier, image);
  checkSubresourceRange(
    barrier.subresourceRange,
    image,
    image.layerCount,
    barrierRule(Rule.VkImageMemoryBarrier_image_09241),
  );
}

function checkBufferBarrier(barrier: VkBufferMemoryBarrier, stages: u64): void {
  const source = barrier.srcQueueFamilyIndex;
  const destination = barrier.dstQueueFamilyIndex;
  checkAccess(addressOf(barrier), stages, source, destination, Rule.vkCmdPipelineBarrier_pBufferMemoryBarriers_02817);
  const buffer = resolve<Buffer>(barrier.buffer);
  if (!buffer.deviceMemory) reportFatal(barrierRule(Rule.VkBufferMemoryBarrier_buffer_01931), barrier.buffer);
  if (WHOLE_DEVICE && !checkFamilies(false, buffer.isConcurrent, source, destination, stages)) return;
  if (!buffer.isConcurrent) {
    checkOwners(source, destination, barrierRule(Rule.VkBufferMemoryBarrier_buffer_09095), RuleClass.Survivable);
  }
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

/** A barrier's two stage masks as the older kind has them. The host stage is all that is read of them. */
function stagesOfSecondKind(pBarrier: usize): u64 {
  const barrier = changetype<VkMemoryBarrier2>(pBarrier);
  return pair(<u32> barrier.srcStageMask, <u32> barrier.dstStageMask);
}

/** The buffers and images of a VkDependencyInfo. barrier_masks.ts has the rules on its masks. */
export function checkDependencyResources(info: VkDependencyInfo): void {
  for (let i: u32 = 0; visitStruct(i, info.bufferMemoryBarrierCount); i++) {
    const pBarrier = addressOf(bufferBarrierAt(info, i));
    checkBufferBarrier(olderView<VkBufferMemoryBarrier>(pBarrier), stagesOfSecondKind(pBarrier));
  }
  for (let i: u32 = 0; visitStruct(i, info.imageMemoryBarrierCount); i++) {
    const pBarrier = addressOf(imageBarrierAt(info, i));
    checkImageBarrier(olderView<VkImageMemoryBarrier>(pBarrier), stagesOfSecondKind(pBarrier));
  }
}

/** The barriers of vkCmdPipelineBarrier or vkCmdWaitEvents. `stages` holds the source mask and then the destination's. */
export function checkBarriers(
  stages: u64,
  dependencyFlags: u32,
  memoryCount: u32,
  pMemoryBarriers: usize,
  bufferCount: u32,
  pBufferBarriers: usize,
  imageCount: u32,
  pImageBarriers: usize,
): void {
  const recorder = target<CommandBuffer>();
  const ruleClass = isWait() ? RuleClass.Survivable : RuleClass.Refusable;
  checkStages(<u32> stages, recorder.pool.family, maskRule(Rule.vkCmdPipelineBarrier_srcStageMask_03937), ruleClass);
  checkStages(
    <u32> (stages >> 32),
    recorder.pool.family,
    maskRule(Rule.vkCmdPipelineBarrier_dstStageMask_03937),
    ruleClass,
  );
  if (!recorder.isInPass) {
    if (dependencyFlags & VK_DEPENDENCY_VIEW_LOCAL_BIT) {
      reportRefusable(Rule.vkCmdPipelineBarrier_dependencyFlags_01186, dependencyFlags);
    }
  } else if (WHOLE_DEVICE) {
    checkBarriersInPass(stages, dependencyFlags, memoryCount, pMemoryBarriers, bufferCount, imageCount, pImageBarriers);
    if (isStopped()) return;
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
  for (let i: u32 = 0; visitStruct(i, bufferCount); i++) {
    checkBufferBarrier(structAt<VkBufferMemoryBarrier>(pBufferBarriers, i, VkBufferMemoryBarrier.SIZE), stages);
  }
  for (let i: u32 = 0; visitStruct(i, imageCount); i++) {
    checkImageBarrier(structAt<VkImageMemoryBarrier>(pImageBarriers, i, VkImageMemoryBarrier.SIZE), stages);
  }
}
