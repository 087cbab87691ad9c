// The rules on the stage and access masks in a VkDependencyInfo.
import { command, target } from "../../base/call";
import { addressOf } from "../../base/pointers";
import { reportSurvivable } from "../../base/report";
import { Command } from "../../generated/commands";
import { VK_ACCESS_MEMORY_READ_BIT } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkDependencyInfo, VkMemoryBarrier2 } from "../../generated/structs";
import { bufferBarrierAt, imageBarrierAt } from "../../resources/barriers";
import { CommandBuffer } from "../../resources/command_buffer";
import { visitStruct } from "../parameters";
import { isOwnHalf } from "./barrier_families";
import { checkFamilyHasStages, checkNotHost, checkStageFeatures, unsupportedAccess } from "./stages";

/** `maskRules` in the bindings has this many for each side of each struct: two on features, and one for each access. */
const RULES_PER_SIDE: u32 = 20;

/** Any stage makes the two accesses to all memory, so they have no rule, and the finer accesses follow the host's. */
function placeOfAccess(bit: u32): u32 {
  return 2 + (bit < 32 ? bit : bit - 32 + ctz(VK_ACCESS_MEMORY_READ_BIT));
}

function checkFeaturesAndAccess(stages: u64, access: u64, family: u32, firstRule: Rule): void {
  checkStageFeatures(stages, firstRule);
  for (let wrong = unsupportedAccess(access, stages, family); wrong; wrong &= wrong - 1) {
    reportSurvivable(firstRule + placeOfAccess(<u32> ctz(wrong)), stages, wrong & -wrong);
  }
}

/** The barrier that takes the place of a subpass dependency's masks, which is for the family that has graphics. */
export function checkChainedMasks(barrier: VkMemoryBarrier2): void {
  const rule = Rule.VkMemoryBarrier2_srcStageMask_03929;
  checkFeaturesAndAccess(barrier.srcStageMask, barrier.srcAccessMask, 0, rule);
  checkFeaturesAndAccess(barrier.dstStageMask, barrier.dstAccessMask, 0, rule + RULES_PER_SIDE);
}

function checkSide(stages: u64, access: u64, familyRule: Rule, firstRule: Rule): void {
  const family = target<CommandBuffer>().pool.family;
  checkFamilyHasStages(stages, family, familyRule);
  checkFeaturesAndAccess(stages, access, family, firstRule);
}

/** All three structs start alike. Both rules are on the source side, and those on the destination follow them. */
function checkMasks(pBarrier: usize, source: u32, destination: u32, familyRule: Rule, firstRule: Rule): void {
  const barrier = changetype<VkMemoryBarrier2>(pBarrier);
  // The half that acquires has no first scopes, and the half that releases no second ones.
  const isAcquire = source != destination && isOwnHalf(destination, source);
  const isRelease = source != destination && isOwnHalf(source, destination);
  if (!isAcquire) checkSide(barrier.srcStageMask, barrier.srcAccessMask, familyRule, firstRule);
  if (!isRelease) checkSide(barrier.dstStageMask, barrier.dstAccessMask, familyRule + 1, firstRule + RULES_PER_SIDE);
  if (command == Command.vkCmdSetEvent2) {
    checkNotHost(barrier.srcStageMask, Rule.vkCmdSetEvent2_srcStageMask_09391);
    checkNotHost(barrier.dstStageMask, Rule.vkCmdSetEvent2_dstStageMask_09392);
  } else if (command == Command.vkCmdWaitEvents2 && target<CommandBuffer>().isInPass) {
    checkNotHost(barrier.srcStageMask, Rule.vkCmdWaitEvents2_dependencyFlags_03844);
  }
}

/** The rules are the command's own on the source stages that its queue family has, for each kind of barrier. */
export function checkDependencyMasks(info: VkDependencyInfo, memoryRule: Rule, resourceRule: Rule): void {
  for (let i: u32 = 0; visitStruct(i, info.memoryBarrierCount); i++) {
    checkMasks(
      info.pMemoryBarriers + i * VkMemoryBarrier2.SIZE,
      0,
      0,
      memoryRule,
      Rule.VkMemoryBarrier2_srcStageMask_03929,
    );
  }
  for (let i: u32 = 0; visitStruct(i, info.bufferMemoryBarrierCount); i++) {
    const barrier = bufferBarrierAt(info, i);
    const rule = Rule.VkBufferMemoryBarrier2_srcStageMask_03929;
    checkMasks(addressOf(barrier), barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex, resourceRule, rule);
  }
  for (let i: u32 = 0; visitStruct(i, info.imageMemoryBarrierCount); i++) {
    const barrier = imageBarrierAt(info, i);
    const rule = Rule.VkImageMemoryBarrier2_srcStageMask_03929;
    checkMasks(addressOf(barrier), barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex, resourceRule, rule);
  }
}
