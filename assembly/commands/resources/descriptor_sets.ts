// Descriptor pools and sets. A pool never runs out, as on the drivers that let programs exceed its sizes.
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { findNext } from "../../base/chain";
import { find, resolve } from "../../base/handles";
import { createObject, destroyObject } from "../../base/objects";
import { structAt, u32At, u64At } from "../../base/pointers";
import {
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkCopyDescriptorSet,
  VkDescriptorPoolCreateInfo,
  VkDescriptorSetAllocateInfo,
  VkDescriptorSetVariableDescriptorCountAllocateInfo,
  VkWriteDescriptorSet,
} from "../../generated/structs";
import { applyCopy, applyTemplate, applyWrite, UpdateTemplate } from "../../resources/descriptor_updates";
import { allocateSet, BindingTable, DescriptorPool, DescriptorSet, freeSet } from "../../resources/descriptors";
import { checkSameAllocator } from "../../rules/allocator";
import { checkFreeSets, checkTemplateData, checkUpdates } from "../../rules/resources/descriptors";
import {
  checkVkAllocateDescriptorSets,
  checkVkCreateDescriptorPool,
  checkVkDestroyDescriptorPool,
  checkVkFreeDescriptorSets,
  checkVkResetDescriptorPool,
  checkVkUpdateDescriptorSets,
  checkVkUpdateDescriptorSetWithTemplate,
} from "../../rules/generated/implicit";
import { checkUnused } from "../../rules/sync/pending";
import { returnHandle } from "../results";

export function vkCreateDescriptorPool(
  device: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pDescriptorPool: usize,
): i32 {
  if (!checkVkCreateDescriptorPool(device, pCreateInfo, pAllocator, pDescriptorPool)) return REFUSED;
  const pool = changetype<DescriptorPool>(
    createObject(Kind.VkDescriptorPool, offsetof<DescriptorPool>(), scope, pAllocator),
  );
  if (pool) pool.flags = changetype<VkDescriptorPoolCreateInfo>(pCreateInfo).flags;
  return returnHandle(pool, pDescriptorPool);
}

export function vkDestroyDescriptorPool(device: u32, descriptorPool: u64, pAllocator: usize): void {
  checkVkDestroyDescriptorPool(device, descriptorPool, pAllocator);
  if (!isReadable() || !descriptorPool) return;
  const pool = resolve<DescriptorPool>(descriptorPool);
  checkUnused(pool, Rule.vkDestroyDescriptorPool_descriptorPool_00303);
  checkSameAllocator(
    pool,
    pAllocator,
    Rule.vkDestroyDescriptorPool_descriptorPool_00304,
    Rule.vkDestroyDescriptorPool_descriptorPool_00305,
  );
  if (!isValid()) return;
  while (pool.first) freeSet(pool.first);
  destroyObject(pool);
}

export function vkResetDescriptorPool(device: u32, descriptorPool: u64, flags: u32): i32 {
  if (!checkVkResetDescriptorPool(device, descriptorPool, flags)) return REFUSED;
  const pool = resolve<DescriptorPool>(descriptorPool);
  checkUnused(pool, Rule.vkResetDescriptorPool_descriptorPool_00313);
  if (!isValid()) return REFUSED;
  while (pool.first) freeSet(pool.first);
  return VK_SUCCESS;
}

export function vkAllocateDescriptorSets(device: u32, pAllocateInfo: usize, pDescriptorSets: usize): i32 {
  if (!checkVkAllocateDescriptorSets(device, pAllocateInfo, pDescriptorSets)) return REFUSED;
  const info = changetype<VkDescriptorSetAllocateInfo>(pAllocateInfo);
  const pool = resolve<DescriptorPool>(info.descriptorPool);
  const sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO;
  const counts = findNext<VkDescriptorSetVariableDescriptorCountAllocateInfo>(info.pNext, sType);
  const count = info.descriptorSetCount;
  for (let i: u32 = 0; i < count; i++) {
    const variableCount = counts && i < counts.descriptorSetCount ? u32At(counts.pDescriptorCounts, i) : 0;
    if (allocateSet(pool, resolve<BindingTable>(u64At(info.pSetLayouts, i)), variableCount)) continue;
    while (i--) freeSet(pool.first);
    memory.fill(pDescriptorSets, 0, count << 3);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
  }
  // The handles are written last, since the output may lie over the input.
  for (let i = count, set = pool.first; i--; set = set.next) returnHandle(set, pDescriptorSets + (i << 3));
  return VK_SUCCESS;
}

export function vkFreeDescriptorSets(
  device: u32,
  descriptorPool: u64,
  descriptorSetCount: u32,
  pDescriptorSets: usize,
): i32 {
  checkVkFreeDescriptorSets(device, descriptorPool, descriptorSetCount, pDescriptorSets);
  if (isReadable()) checkFreeSets(resolve<DescriptorPool>(descriptorPool), descriptorSetCount, pDescriptorSets);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < descriptorSetCount; i++) {
    const set = find<DescriptorSet>(u64At(pDescriptorSets, i), Kind.VkDescriptorSet);
    if (set) freeSet(set);
  }
  return VK_SUCCESS;
}

export function vkUpdateDescriptorSets(
  device: u32,
  descriptorWriteCount: u32,
  pDescriptorWrites: usize,
  descriptorCopyCount: u32,
  pDescriptorCopies: usize,
): void {
  checkVkUpdateDescriptorSets(device, descriptorWriteCount, pDescriptorWrites, descriptorCopyCount, pDescriptorCopies);
  checkUpdates(descriptorWriteCount, pDescriptorWrites, descriptorCopyCount, pDescriptorCopies);
  if (!isValid()) return;
  for (let i: u32 = 0; i < descriptorWriteCount; i++) {
    const write = structAt<VkWriteDescriptorSet>(pDescriptorWrites, i, VkWriteDescriptorSet.SIZE);
    applyWrite(resolve<DescriptorSet>(write.dstSet), write);
  }
  for (let i: u32 = 0; i < descriptorCopyCount; i++) {
    applyCopy(structAt<VkCopyDescriptorSet>(pDescriptorCopies, i, VkCopyDescriptorSet.SIZE));
  }
}

export function vkUpdateDescriptorSetWithTemplate(
  device: u32,
  descriptorSet: u64,
  descriptorUpdateTemplate: u64,
  pData: usize,
): void {
  if (!checkVkUpdateDescriptorSetWithTemplate(device, descriptorSet, descriptorUpdateTemplate, pData)) return;
  const set = resolve<DescriptorSet>(descriptorSet);
  const template = resolve<UpdateTemplate>(descriptorUpdateTemplate);
  checkTemplateData(set, template, pData, Rule.vkUpdateDescriptorSetWithTemplate_pData_01685);
  if (isValid()) applyTemplate(set, template, pData);
}
