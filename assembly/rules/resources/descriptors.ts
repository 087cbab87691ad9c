// The rules on updating and freeing descriptor sets: that what is written exists, has a place, and is not in use.
import { isValid } from "../../base/call";
import { find, resolve } from "../../base/handles";
import { isAccessible, structAt, u64At } from "../../base/pointers";
import { reportFatal, reportRefusable, reportUnreadable } from "../../base/report";
import {
  VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT,
  VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT,
  VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
  VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
  VK_DESCRIPTOR_TYPE_SAMPLER,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkCopyDescriptorSet, VkDescriptorImageInfo, VkWriteDescriptorSet } from "../../generated/structs";
import {
  arrayOf,
  readsSampler,
  readsSource,
  runLength,
  Source,
  sourceOf,
  sourceSize,
  UpdateTemplate,
} from "../../resources/descriptor_updates";
import { Binding, BindingTable, DescriptorPool, DescriptorSet, findBinding } from "../../resources/descriptors";
import { checkOutput, isOwnHandle, visitElement, visitStruct } from "../parameters";
import { checkUnused } from "../sync/pending";

/** In place of a rule, for descriptors that come from a VkWriteDescriptorSet, whose rules differ by type. */
const BY_TYPE: Rule = -1;
const MAY_CHANGE_IN_USE: u32 = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
  VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;

function checkHeld(handle: u64, kind: Kind, rule: Rule, nullRule: Rule, deadRule: Rule): void {
  if (!isOwnHandle(handle, kind)) reportFatal(rule != BY_TYPE ? rule : handle ? deadRule : nullRule, handle);
}

function checkDescriptor(type: i32, binding: Binding, source: usize, rule: Rule): void {
  if (sourceOf(type) == Source.BufferInfo) {
    const nullRule = Rule.VkDescriptorBufferInfo_buffer_02998;
    checkHeld(load<u64>(source), Kind.VkBuffer, rule, nullRule, Rule.VkDescriptorBufferInfo_buffer_parameter);
  } else if (sourceOf(type) == Source.BufferView) {
    const nullRule = Rule.VkWriteDescriptorSet_descriptorType_02995;
    checkHeld(load<u64>(source), Kind.VkBufferView, rule, nullRule, Rule.VkWriteDescriptorSet_descriptorType_02994);
  } else {
    const image = changetype<VkDescriptorImageInfo>(source);
    const samplerRule = Rule.VkWriteDescriptorSet_descriptorType_00325;
    if (readsSampler(type, binding)) checkHeld(image.sampler, Kind.VkSampler, rule, samplerRule, samplerRule);
    if (type == VK_DESCRIPTOR_TYPE_SAMPLER) return;
    const isInput = type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
    const inputRule = Rule.VkWriteDescriptorSet_descriptorType_07683;
    const nullRule = isInput ? inputRule : Rule.VkWriteDescriptorSet_descriptorType_02997;
    checkHeld(
      image.imageView,
      Kind.VkImageView,
      rule,
      nullRule,
      isInput ? inputRule : Rule.VkWriteDescriptorSet_descriptorType_02996,
    );
  }
}

/** A run that does not fit is cut short, if the host lets the call go on. */
function checkPlace(
  set: BindingTable,
  number: u32,
  element: u32,
  count: u32,
  bindingRule: Rule,
  lengthRule: Rule,
): Binding {
  const binding = findBinding(set, number);
  if (!binding) reportRefusable(bindingRule, number);
  else if (binding.first + element + count > set.descriptorCount) {
    reportRefusable(lengthRule, element, count, set.descriptorCount - binding.first);
  }
  return binding;
}

function checkChangeable(set: BindingTable, binding: Binding, rule: Rule): void {
  if (binding && set.kind == Kind.VkDescriptorSet && !(binding.flags & MAY_CHANGE_IN_USE)) checkUnused(set, rule);
}

/** `set` may also be the pipeline layout of a push. `imageRule` is the command's own on `pImageInfo`. */
export function checkWrite(set: BindingTable, write: VkWriteDescriptorSet, imageRule: Rule): void {
  const type = write.descriptorType;
  const count = write.descriptorCount;
  const binding = checkPlace(
    set,
    write.dstBinding,
    write.dstArrayElement,
    count,
    Rule.VkWriteDescriptorSet_dstBinding_00315,
    Rule.VkWriteDescriptorSet_dstArrayElement_00321,
  );
  checkChangeable(set, binding, Rule.vkUpdateDescriptorSets_None_03047);
  if (!binding || !readsSource(type, binding)) return;
  const source = sourceOf(type);
  const pointerRule = source == Source.ImageInfo
    ? imageRule
    : source == Source.BufferInfo
    ? Rule.VkWriteDescriptorSet_descriptorType_00324
    : Rule.VkWriteDescriptorSet_descriptorType_02994_pointer;
  if (!checkOutput(arrayOf(write), count, sourceSize(source), 4, pointerRule)) return;
  for (let i: u32 = 0; visitElement(i, count); i++) {
    checkDescriptor(type, binding, arrayOf(write) + i * sourceSize(source), BY_TYPE);
  }
}

export function checkUpdates(writeCount: u32, pWrites: usize, copyCount: u32, pCopies: usize): void {
  for (let i: u32 = 0; visitStruct(i, writeCount); i++) {
    const write = structAt<VkWriteDescriptorSet>(pWrites, i, VkWriteDescriptorSet.SIZE);
    if (!isOwnHandle(write.dstSet, Kind.VkDescriptorSet)) {
      reportFatal(Rule.VkWriteDescriptorSet_dstSet_00320, write.dstSet);
    } else checkWrite(resolve<DescriptorSet>(write.dstSet), write, Rule.vkUpdateDescriptorSets_pDescriptorWrites_06493);
  }
  for (let i: u32 = 0; visitStruct(i, copyCount); i++) {
    const copy = structAt<VkCopyDescriptorSet>(pCopies, i, VkCopyDescriptorSet.SIZE);
    const count = copy.descriptorCount;
    const set = resolve<DescriptorSet>(copy.dstSet);
    checkPlace(
      resolve<DescriptorSet>(copy.srcSet),
      copy.srcBinding,
      copy.srcArrayElement,
      count,
      Rule.VkCopyDescriptorSet_srcBinding_00345,
      Rule.VkCopyDescriptorSet_srcArrayElement_00346,
    );
    const binding = checkPlace(
      set,
      copy.dstBinding,
      copy.dstArrayElement,
      count,
      Rule.VkCopyDescriptorSet_dstBinding_00347,
      Rule.VkCopyDescriptorSet_dstArrayElement_00348,
    );
    checkChangeable(set, binding, Rule.vkUpdateDescriptorSets_None_03047_copy);
  }
}

/** The rule for a handle in the data is numbered after `rule`, which is for the pointer. */
export function checkTemplateData(set: BindingTable, template: UpdateTemplate, pData: usize, rule: Rule): void {
  for (let index: u32 = 0; index < template.entryCount && isValid(); index++) {
    const entry = template.entryAt(index);
    const type = entry.descriptorType;
    const binding = findBinding(set, entry.dstBinding);
    const length = runLength(set, binding, entry.dstArrayElement, entry.descriptorCount);
    if (!length || !readsSource(type, binding)) continue;
    const end = <u64> entry.offset + <u64> entry.stride * (length - 1) + sourceSize(sourceOf(type));
    if (!isAccessible(pData, end, 1)) reportUnreadable(rule, pData, end);
    for (let i: u32 = 0; i < length && isValid(); i++) {
      checkDescriptor(type, binding, pData + entry.offset + i * <u32> entry.stride, rule + 1);
    }
  }
}

export function checkFreeSets(pool: DescriptorPool, count: u32, pSets: usize): void {
  const rule = Rule.vkFreeDescriptorSets_pDescriptorSets_00310;
  if (!(pool.flags & VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT)) {
    reportRefusable(Rule.vkFreeDescriptorSets_descriptorPool_00312, pool.handle);
  }
  checkOutput(pSets, count, 8, 8, rule);
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const handle = u64At(pSets, i);
    const set = find<DescriptorSet>(handle, Kind.VkDescriptorSet);
    if (!handle) continue;
    if (!set) reportFatal(rule, handle);
    else if (set.pool != pool) reportFatal(Rule.vkFreeDescriptorSets_pDescriptorSets_parent, handle);
    else checkUnused(set, Rule.vkFreeDescriptorSets_pDescriptorSets_00309);
  }
}

export function checkPushedSetIndex(layout: BindingTable, set: u32, rule: Rule): void {
  if (!layout.isForPushing || layout.setIndex != set) reportFatal(rule, set);
}

/** The rule on `pImageInfo` is numbered after `setRule`. */
export function checkPush(layout: BindingTable, set: u32, count: u32, pWrites: usize, setRule: Rule): bool {
  checkPushedSetIndex(layout, set, setRule);
  const checkedCount = isValid() ? count : 0;
  for (let i: u32 = 0; visitStruct(i, checkedCount); i++) {
    checkWrite(layout, structAt<VkWriteDescriptorSet>(pWrites, i, VkWriteDescriptorSet.SIZE), setRule + 1);
  }
  return isValid();
}

/** A null layout needs a feature that the device lacks. */
export function requiredLayout(layout: u64, rule: Rule): BindingTable {
  if (!layout) reportFatal(rule, 0);
  return resolve<BindingTable>(layout);
}
