// The rules on barriers inside a render pass instance.
import { command, scope, target } from "../../base/call";
import { find, resolve } from "../../base/handles";
import { addressOf, structAt } from "../../base/pointers";
import { reportSurvivable, setElementIndex } from "../../base/report";
import { scopeDevice } from "../../device/device";
import { Command } from "../../generated/commands";
import {
  VK_ACCESS_MEMORY_READ_BIT,
  VK_ACCESS_MEMORY_WRITE_BIT,
  VK_DEPENDENCY_BY_REGION_BIT,
  VK_DEPENDENCY_VIEW_LOCAL_BIT,
  VK_IMAGE_LAYOUT_GENERAL,
  VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_PIPELINE_STAGE_HOST_BIT,
  VK_QUEUE_GRAPHICS_BIT,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { expandAccesses, KNOWN_STAGES, READ_ACCESSES, stagesOfQueue, WRITE_ACCESSES } from "../../generated/stages";
import { VkDependencyInfo, VkImageMemoryBarrier, VkMemoryBarrier, VkMemoryBarrier2 } from "../../generated/structs";
import { imageBarrierAt, olderView } from "../../resources/barriers";
import { CommandBuffer } from "../../resources/command_buffer";
import { Stage, stagesOf } from "../../resources/hazards/scopes";
import { Image, presentableImage } from "../../resources/image";
import { ANY_LAYOUT } from "../../resources/layouts";
import { attachmentAt, continuesInstance } from "../../resources/passes/instance";
import { PassDependency, RenderPass } from "../../resources/passes/render_pass";
import { Recorded } from "../../resources/records";
import { visitStruct } from "../parameters";
import { isSecondKind } from "./barrier_families";
import { checkNotHost, FRAMEBUFFER_STAGES } from "./stages";

/** What a subpass's dependency on itself must allow. In the order of the wordings of that rule in the bindings. */
const enum Need {
  Existence,
  Stages,
  Accesses,
  Flags,
}

/** The rule for the command in hand. The bindings list the rules of both pipeline barriers in the same order. */
function ruleOfKind(rule: Rule, isSecond: bool = isSecondKind()): Rule {
  return isSecond ? rule + Rule.vkCmdPipelineBarrier2_None_07889 - Rule.vkCmdPipelineBarrier_None_07889 : rule;
}

function isEventWait(): bool {
  return command == Command.vkCmdWaitEvents || command == Command.vkCmdWaitEvents2;
}

/** The handle of the instance's render pass; 0 under dynamic rendering. */
function passHandle(): u64 {
  const recorder = target<CommandBuffer>();
  return continuesInstance(recorder) ? recorder.inheritedPass : recorder.renderPass;
}

function finestAccesses(mask: u64): u64 {
  if (mask & VK_ACCESS_MEMORY_READ_BIT) mask |= READ_ACCESSES;
  if (mask & VK_ACCESS_MEMORY_WRITE_BIT) mask |= WRITE_ACCESSES;
  return expandAccesses(mask);
}

function meets(dependency: PassDependency, need: Need, source: u64, destination: u64): bool {
  if (need == Need.Stages) {
    return !(stagesOf(source) & ~(dependency.sourceStages | Stage.Transitions | Stage.Top)) &&
      !(stagesOf(destination) & ~(dependency.targetStages | Stage.Transitions | Stage.Bottom));
  }
  if (need == Need.Accesses) {
    return !(finestAccesses(source) & ~finestAccesses(dependency.sourceAccessMask)) &&
      !(finestAccesses(destination) & ~finestAccesses(dependency.targetAccessMask));
  }
  return need == Need.Existence ||
    !(dependency.flags & ~source & (VK_DEPENDENCY_BY_REGION_BIT | VK_DEPENDENCY_VIEW_LOCAL_BIT));
}

/** Returns whether the subpass has such a dependency on itself. Under dynamic rendering it needs none. */
function checkSelfDependency(need: Need, source: u64, destination: u64): bool {
  const pass = find<RenderPass>(passHandle(), Kind.VkRenderPass);
  const subpass = target<CommandBuffer>().subpass;
  if (!pass) return true;
  for (let i: u32 = 0; i < pass.dependencyCount; i++) {
    const dependency = pass.dependencyAt(i);
    if (dependency.from == subpass && dependency.to == subpass && meets(dependency, need, source, destination)) {
      return true;
    }
  }
  reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_None_07889) + need, subpass, source, destination);
  return false;
}

function checkViewLocal(flags: u32): void {
  const pass = find<RenderPass>(passHandle(), Kind.VkRenderPass);
  const subpass = target<CommandBuffer>().subpass;
  if (!pass || subpass >= pass.subpassCount || flags & VK_DEPENDENCY_VIEW_LOCAL_BIT) return;
  const viewCount = popcnt(pass.subpassAt(subpass).viewMask);
  if (viewCount > 1) reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_None_07893), flags, viewCount);
}

/** Returns whether the masks of the command's barriers are worth checking. */
function checkCommand(flags: u32, bufferCount: u32, imageCount: u32): bool {
  if (isEventWait()) return false;
  if (!passHandle()) {
    if (scopeDevice().has(Feature.dynamicRenderingLocalRead)) return true;
    reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_None_09553), scope.handle);
    if (bufferCount | imageCount) {
      reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_None_09554), bufferCount + imageCount);
    }
    return true;
  }
  if (bufferCount) reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_bufferMemoryBarrierCount_01178), bufferCount);
  if (!checkSelfDependency(Need.Existence, 0, 0)) return false;
  if (checkSelfDependency(Need.Flags, flags, 0)) checkViewLocal(flags);
  return true;
}

function checkStagesInPass(source: u64, destination: u64, flags: u32): void {
  if (passHandle()) {
    checkSelfDependency(Need.Stages, source, destination);
    const wrong = (source | destination) & KNOWN_STAGES &
      (~stagesOfQueue(VK_QUEUE_GRAPHICS_BIT) | VK_PIPELINE_STAGE_HOST_BIT);
    if (wrong) reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_None_07892), wrong);
    return;
  }
  const wrong = (source | destination) & ~FRAMEBUFFER_STAGES;
  if (wrong) reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_srcStageMask_09556), wrong);
  if (source & FRAMEBUFFER_STAGES && !(flags & VK_DEPENDENCY_BY_REGION_BIT)) {
    reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_dependencyFlags_07891), flags);
  }
}

/** The layout in which the instance now uses `image`: `layout` if any of its attachments is in that, or undefined. */
function layoutInInstance(image: Image, pass: RenderPass, layout: i32): i32 {
  const recorder = target<CommandBuffer>();
  let found = VK_IMAGE_LAYOUT_UNDEFINED;
  for (let i: u32 = 0; i < recorder.attachmentCount && found != layout; i++) {
    const used = pass ? pass.subpassAt(recorder.subpass).layoutOf(i) : attachmentAt(i).layout;
    if (attachmentAt(i).imageHandle == image.handle && used != VK_IMAGE_LAYOUT_UNDEFINED) found = used;
  }
  return found;
}

/** A barrier on an image, inside an instance of the primary command buffer in hand. */
function checkAttachment(handle: u64, oldLayout: i32, isSecond: bool): void {
  const image = presentableImage(resolve<Image>(handle));
  const pass = find<RenderPass>(passHandle(), Kind.VkRenderPass);
  if (!image || passHandle() && !pass) return;
  const layout = layoutInInstance(image, pass, oldLayout);
  if (!layout) {
    if (pass) reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_image_04073, isSecond), handle);
  } else if (!pass && layout != VK_IMAGE_LAYOUT_GENERAL && layout != VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ) {
    reportSurvivable(ruleOfKind(Rule.vkCmdPipelineBarrier_image_09555, isSecond), handle, layout);
  } else if (layout != oldLayout && layout != ANY_LAYOUT && oldLayout != ANY_LAYOUT && !isSecond) {
    const rule = pass ? Rule.vkCmdPipelineBarrier_oldLayout_10758 : Rule.vkCmdPipelineBarrier_oldLayout_10759;
    reportSurvivable(rule, oldLayout, layout);
  }
}

/** A secondary command buffer does not know its attachments, so its barriers are held to them when it is executed. */
export function checkInheritedBarrier(barrier: Recorded): void {
  const recorder = target<CommandBuffer>();
  const isSecond = barrier.command == Command.vkCmdPipelineBarrier2;
  if (!isSecond && barrier.command != Command.vkCmdPipelineBarrier || !barrier.image) return;
  if (!recorder.isInPass || recorder.isPassBroken || continuesInstance(recorder)) return;
  // The index of the command buffer would be taken for that of the barrier.
  setElementIndex(-1);
  checkAttachment(barrier.imageHandle, barrier.layout ? barrier.layout : ANY_LAYOUT, isSecond);
}

function checkImageInPass(barrier: VkImageMemoryBarrier): void {
  const waitRule = isSecondKind() ? Rule.vkCmdWaitEvents2_oldLayout_01181 : Rule.vkCmdWaitEvents_oldLayout_01181;
  const rule = isEventWait() ? waitRule : ruleOfKind(Rule.vkCmdPipelineBarrier_oldLayout_01181);
  if (barrier.oldLayout != barrier.newLayout) reportSurvivable(rule, barrier.newLayout, barrier.oldLayout);
  if (barrier.srcQueueFamilyIndex != barrier.dstQueueFamilyIndex) {
    reportSurvivable(rule + 1, barrier.srcQueueFamilyIndex, barrier.dstQueueFamilyIndex);
  }
  if (isEventWait() || continuesInstance(target<CommandBuffer>())) return;
  checkAttachment(barrier.image, barrier.oldLayout, isSecondKind());
}

/** The barriers of vkCmdPipelineBarrier or vkCmdWaitEvents. `stages` holds the source mask and then the destination's. */
export function checkBarriersInPass(
  stages: u64,
  flags: u32,
  memoryCount: u32,
  pMemoryBarriers: usize,
  bufferCount: u32,
  imageCount: u32,
  pImageBarriers: usize,
): void {
  if (target<CommandBuffer>().isPassBroken) return;
  if (isEventWait()) checkNotHost(<u32> stages, Rule.vkCmdWaitEvents_srcStageMask_07308);
  const checksMasks = checkCommand(flags, bufferCount, imageCount);
  if (checksMasks) checkStagesInPass(<u32> stages, stages >> 32, flags);
  for (let i: u32 = 0; checksMasks && visitStruct(i, memoryCount); i++) {
    const barrier = structAt<VkMemoryBarrier>(pMemoryBarriers, i, VkMemoryBarrier.SIZE);
    checkSelfDependency(Need.Accesses, barrier.srcAccessMask, barrier.dstAccessMask);
  }
  for (let i: u32 = 0; visitStruct(i, imageCount); i++) {
    const barrier = structAt<VkImageMemoryBarrier>(pImageBarriers, i, VkImageMemoryBarrier.SIZE);
    if (checksMasks) checkSelfDependency(Need.Accesses, barrier.srcAccessMask, barrier.dstAccessMask);
    checkImageInPass(barrier);
  }
}

function checkMasksInPass(barrier: VkMemoryBarrier2, flags: u32): void {
  checkStagesInPass(barrier.srcStageMask, barrier.dstStageMask, flags);
  checkSelfDependency(Need.Accesses, barrier.srcAccessMask, barrier.dstAccessMask);
}

export function checkDependencyInPass(info: VkDependencyInfo): void {
  if (target<CommandBuffer>().isPassBroken) return;
  const flags = info.dependencyFlags;
  const checksMasks = checkCommand(flags, info.bufferMemoryBarrierCount, info.imageMemoryBarrierCount);
  for (let i: u32 = 0; checksMasks && visitStruct(i, info.memoryBarrierCount); i++) {
    checkMasksInPass(structAt<VkMemoryBarrier2>(info.pMemoryBarriers, i, VkMemoryBarrier2.SIZE), flags);
  }
  for (let i: u32 = 0; visitStruct(i, info.imageMemoryBarrierCount); i++) {
    // The Khronos layer's own tests leave this flag off an image barrier of this kind, so it is not asked for.
    if (checksMasks) {
      checkMasksInPass(changetype<VkMemoryBarrier2>(imageBarrierAt(info, i)), VK_DEPENDENCY_BY_REGION_BIT);
    }
    checkImageInPass(olderView<VkImageMemoryBarrier>(addressOf(imageBarrierAt(info, i))));
  }
}
