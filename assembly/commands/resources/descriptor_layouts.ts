// Descriptor set layouts, pipeline layouts and update templates. Each is one block, so its destroy command is generated.
import { REFUSED, scope } from "../../base/call";
import { findNext, findOutput } from "../../base/chain";
import { resolve } from "../../base/handles";
import { createObject } from "../../base/objects";
import { addressOf, none, paddedSize, structAt, u32At, u64At } from "../../base/pointers";
import {
  VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT,
  VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_SUPPORT,
  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_LAYOUT_SUPPORT,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import {
  VkDescriptorSetLayoutBinding,
  VkDescriptorSetLayoutBindingFlagsCreateInfo,
  VkDescriptorSetLayoutCreateInfo,
  VkDescriptorSetLayoutSupport,
  VkDescriptorSetVariableDescriptorCountLayoutSupport,
  VkDescriptorUpdateTemplateCreateInfo,
  VkDescriptorUpdateTemplateEntry,
  VkPipelineLayoutCreateInfo,
} from "../../generated/structs";
import { UpdateTemplate } from "../../resources/descriptor_updates";
import { BindingTable, copyBindings, MOST_FOLLOWED, tableSize } from "../../resources/descriptors";
import {
  checkVkCreateDescriptorSetLayout,
  checkVkCreateDescriptorUpdateTemplate,
  checkVkCreatePipelineLayout,
  checkVkGetDescriptorSetLayoutSupport,
} from "../../rules/generated/implicit";
import { returnHandle } from "../results";

function createTable(kind: Kind, bindingCount: u32, pAllocator: usize): BindingTable {
  const size = paddedSize<BindingTable>() + tableSize(bindingCount);
  const table = changetype<BindingTable>(createObject(kind, size, scope, pAllocator));
  if (table) table.bindings = addressOf(table) + paddedSize<BindingTable>();
  return table;
}

/** Programs list their bindings in order, or nearly so. */
function insertBinding(layout: BindingTable, given: VkDescriptorSetLayoutBinding, flags: u32): void {
  let place = layout.bindingCount;
  while (place && layout.bindingAt(place - 1).number > given.binding) place--;
  const binding = layout.bindingAt(place);
  memory.copy(addressOf(layout.bindingAt(place + 1)), addressOf(binding), tableSize(layout.bindingCount++ - place));
  binding.number = given.binding;
  binding.type = given.descriptorType;
  binding.count = given.descriptorCount;
  binding.flags = flags;
  binding.hasImmutableSamplers = given.pImmutableSamplers != 0;
}

export function vkCreateDescriptorSetLayout(
  device: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pSetLayout: usize,
): i32 {
  if (!checkVkCreateDescriptorSetLayout(device, pCreateInfo, pAllocator, pSetLayout)) return REFUSED;
  const info = changetype<VkDescriptorSetLayoutCreateInfo>(pCreateInfo);
  const sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO;
  const flags = findNext<VkDescriptorSetLayoutBindingFlagsCreateInfo>(info.pNext, sType);
  const layout = createTable(Kind.VkDescriptorSetLayout, info.bindingCount, pAllocator);
  if (!layout) return VK_ERROR_OUT_OF_HOST_MEMORY;
  layout.layoutHandle = layout.handle;
  layout.isForPushing = (info.flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT) != 0;
  for (let i: u32 = 0; i < info.bindingCount; i++) {
    const given = structAt<VkDescriptorSetLayoutBinding>(info.pBindings, i, VkDescriptorSetLayoutBinding.SIZE);
    insertBinding(layout, given, flags && i < flags.bindingCount ? u32At(flags.pBindingFlags, i) : 0);
  }
  for (let i: u32 = 1; i < layout.bindingCount; i++) {
    layout.bindingAt(i).first = layout.bindingAt(i - 1).first + layout.bindingAt(i - 1).count;
  }
  return returnHandle(layout, pSetLayout);
}

/** The device can make any layout. */
export function vkGetDescriptorSetLayoutSupport(device: u32, pCreateInfo: usize, pSupport: usize): void {
  if (!checkVkGetDescriptorSetLayoutSupport(device, pCreateInfo, pSupport)) return;
  const out = changetype<VkDescriptorSetLayoutSupport>(pSupport);
  const variable = findOutput<VkDescriptorSetVariableDescriptorCountLayoutSupport>(
    out.pNext,
    VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_LAYOUT_SUPPORT,
    VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_SUPPORT,
  );
  if (variable) {
    variable.maxVariableDescriptorCount = hasVariableCount(changetype<VkDescriptorSetLayoutCreateInfo>(pCreateInfo))
      ? MOST_FOLLOWED
      : 0;
  }
  out.supported = 1;
}

function hasVariableCount(info: VkDescriptorSetLayoutCreateInfo): bool {
  const sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO;
  const flags = findNext<VkDescriptorSetLayoutBindingFlagsCreateInfo>(info.pNext, sType);
  for (let i: u32 = 0; flags && i < flags.bindingCount; i++) {
    if (u32At(flags.pBindingFlags, i) & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT) return true;
  }
  return false;
}

/** Of its sets, a pipeline layout remembers only the one that is pushed. */
export function vkCreatePipelineLayout(
  device: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pPipelineLayout: usize,
): i32 {
  if (!checkVkCreatePipelineLayout(device, pCreateInfo, pAllocator, pPipelineLayout)) return REFUSED;
  const info = changetype<VkPipelineLayoutCreateInfo>(pCreateInfo);
  let pushed = none<BindingTable>();
  let setIndex: u32 = 0;
  for (let i: u32 = 0; i < info.setLayoutCount; i++) {
    const setLayout = resolve<BindingTable>(u64At(info.pSetLayouts, i));
    if (!setLayout || !setLayout.isForPushing) continue;
    pushed = setLayout;
    setIndex = i;
  }
  const layout = createTable(Kind.VkPipelineLayout, pushed ? pushed.bindingCount : 0, pAllocator);
  if (layout && pushed) {
    copyBindings(layout, pushed, layout.bindings);
    layout.setIndex = setIndex;
  }
  return returnHandle(layout, pPipelineLayout);
}

export function vkCreateDescriptorUpdateTemplate(
  device: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pDescriptorUpdateTemplate: usize,
): i32 {
  if (!checkVkCreateDescriptorUpdateTemplate(device, pCreateInfo, pAllocator, pDescriptorUpdateTemplate)) {
    return REFUSED;
  }
  const info = changetype<VkDescriptorUpdateTemplateCreateInfo>(pCreateInfo);
  const entryBytes = info.descriptorUpdateEntryCount * VkDescriptorUpdateTemplateEntry.SIZE;
  const size = paddedSize<UpdateTemplate>() + entryBytes;
  const template = changetype<UpdateTemplate>(createObject(Kind.VkDescriptorUpdateTemplate, size, scope, pAllocator));
  if (template) {
    template.entryCount = info.descriptorUpdateEntryCount;
    template.bindPoint = info.pipelineBindPoint;
    // The pointer of an empty array is not checked, and even a copy of nothing traps outside the memory.
    if (entryBytes) memory.copy(addressOf(template.entryAt(0)), info.pDescriptorUpdateEntries, entryBytes);
  }
  return returnHandle(template, pDescriptorUpdateTemplate);
}
