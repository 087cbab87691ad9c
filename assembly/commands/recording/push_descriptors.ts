// Descriptors that are pushed into a command buffer.
import { isValid, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { none, structAt } from "../../base/pointers";
import {
  VK_PIPELINE_BIND_POINT_COMPUTE,
  VK_PIPELINE_BIND_POINT_GRAPHICS,
  VK_SHADER_STAGE_ALL_GRAPHICS,
  VK_SHADER_STAGE_COMPUTE_BIT,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  VkPushDescriptorSetInfo,
  VkPushDescriptorSetWithTemplateInfo,
  VkWriteDescriptorSet,
} from "../../generated/structs";
import { applyTemplate, applyWrite, UpdateTemplate } from "../../resources/descriptor_updates";
import { BindingTable, DescriptorSet } from "../../resources/descriptors";
import { renewPushedSet } from "../../resources/pushed_sets";
import { UseList } from "../../resources/uses";
import { checkPush, checkPushedSetIndex, checkTemplateData, requiredLayout } from "../../rules/resources/descriptors";
import {
  checkVkCmdPushDescriptorSet,
  checkVkCmdPushDescriptorSet2,
  checkVkCmdPushDescriptorSetWithTemplate,
  checkVkCmdPushDescriptorSetWithTemplate2,
} from "../../rules/generated/implicit";

/** The set to write, or null if there is no memory for it. */
function setForPushing(bindPoint: i32, layout: BindingTable): DescriptorSet {
  const list = target<UseList>();
  const isCompute = bindPoint == VK_PIPELINE_BIND_POINT_COMPUTE;
  const set = renewPushedSet(isCompute ? list.pushedForCompute : list.pushedForGraphics, layout, list.recordingId);
  if (isCompute) list.pushedForCompute = set;
  else list.pushedForGraphics = set;
  if (set) set.setIndex = layout.setIndex;
  else list.isOutOfMemory = true;
  return set;
}

function pushWrites(bindPoint: i32, layout: BindingTable, count: u32, pWrites: usize): void {
  const set = setForPushing(bindPoint, layout);
  for (let i: u32 = 0; set && i < count; i++) {
    applyWrite(set, structAt<VkWriteDescriptorSet>(pWrites, i, VkWriteDescriptorSet.SIZE));
  }
}

export function vkCmdPushDescriptorSet(
  commandBuffer: u32,
  pipelineBindPoint: i32,
  layout: u64,
  set: u32,
  descriptorWriteCount: u32,
  pDescriptorWrites: usize,
): void {
  if (
    !checkVkCmdPushDescriptorSet(commandBuffer, pipelineBindPoint, layout, set, descriptorWriteCount, pDescriptorWrites)
  ) return;
  const table = resolve<BindingTable>(layout);
  if (!checkPush(table, set, descriptorWriteCount, pDescriptorWrites, Rule.vkCmdPushDescriptorSet_set_00365)) return;
  pushWrites(pipelineBindPoint, table, descriptorWriteCount, pDescriptorWrites);
}

export function vkCmdPushDescriptorSet2(commandBuffer: u32, pPushDescriptorSetInfo: usize): void {
  if (!checkVkCmdPushDescriptorSet2(commandBuffer, pPushDescriptorSetInfo)) return;
  const info = changetype<VkPushDescriptorSetInfo>(pPushDescriptorSetInfo);
  const layout = requiredLayout(info.layout, Rule.VkPushDescriptorSetInfo_None_09495);
  const count = info.descriptorWriteCount;
  const writes = info.pDescriptorWrites;
  if (!layout || !checkPush(layout, info.set, count, writes, Rule.VkPushDescriptorSetInfo_set_00365)) return;
  if (info.stageFlags & VK_SHADER_STAGE_ALL_GRAPHICS) {
    pushWrites(VK_PIPELINE_BIND_POINT_GRAPHICS, layout, count, writes);
  }
  if (info.stageFlags & VK_SHADER_STAGE_COMPUTE_BIT) pushWrites(VK_PIPELINE_BIND_POINT_COMPUTE, layout, count, writes);
}

/** The rules on `pData` are numbered after `setRule`. */
function pushTemplate(handle: u64, layout: BindingTable, setIndex: u32, pData: usize, setRule: Rule): void {
  const template = resolve<UpdateTemplate>(handle);
  checkPushedSetIndex(layout, setIndex, setRule);
  checkTemplateData(layout, template, pData, setRule + 1);
  const set = isValid() ? setForPushing(template.bindPoint, layout) : none<DescriptorSet>();
  if (set) applyTemplate(set, template, pData);
}

export function vkCmdPushDescriptorSetWithTemplate(
  commandBuffer: u32,
  descriptorUpdateTemplate: u64,
  layout: u64,
  set: u32,
  pData: usize,
): void {
  if (!checkVkCmdPushDescriptorSetWithTemplate(commandBuffer, descriptorUpdateTemplate, layout, set, pData)) return;
  const rule = Rule.vkCmdPushDescriptorSetWithTemplate_set_07305;
  pushTemplate(descriptorUpdateTemplate, resolve<BindingTable>(layout), set, pData, rule);
}

export function vkCmdPushDescriptorSetWithTemplate2(
  commandBuffer: u32,
  pPushDescriptorSetWithTemplateInfo: usize,
): void {
  if (!checkVkCmdPushDescriptorSetWithTemplate2(commandBuffer, pPushDescriptorSetWithTemplateInfo)) return;
  const info = changetype<VkPushDescriptorSetWithTemplateInfo>(pPushDescriptorSetWithTemplateInfo);
  const layout = requiredLayout(info.layout, Rule.VkPushDescriptorSetWithTemplateInfo_None_09495);
  const rule = Rule.VkPushDescriptorSetWithTemplateInfo_set_07305;
  if (layout) pushTemplate(info.descriptorUpdateTemplate, layout, info.set, info.pData, rule);
}
