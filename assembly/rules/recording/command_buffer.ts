// The rules on command pools and command buffers.
import { isReadable, target } from "../../base/call";
import { find } from "../../base/handles";
import { MAX_ARRAY_LENGTH } from "../../base/limits";
import { addressOf, includes, u32At } from "../../base/pointers";
import { reportFatal, reportRefusable } from "../../base/report";
import { scopeDevice } from "../../device/device";
import {
  VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
  VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
  VK_COMMAND_POOL_CREATE_PROTECTED_BIT,
  VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkCommandBufferAllocateInfo,
  VkCommandBufferBeginInfo,
  VkCommandBufferInheritanceInfo,
  VkCommandPoolCreateInfo,
} from "../../generated/structs";
import { findQueue } from "../../queue/queue";
import { CommandBuffer, RecordingState } from "../../resources/command_buffer";
import { checkArray, checkWidePointer, visitElement } from "../parameters";
import { checkUnused } from "../sync/pending";

function isResettable(commandBuffer: CommandBuffer): bool {
  return (commandBuffer.pool.flags & VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT) != 0;
}

export function checkCreateCommandPool(info: VkCommandPoolCreateInfo): void {
  if (!findQueue(scopeDevice(), info.queueFamilyIndex, -1, -1)) {
    reportFatal(Rule.vkCreateCommandPool_queueFamilyIndex_01937, info.queueFamilyIndex);
  }
  if (info.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT && !scopeDevice().has(Feature.protectedMemory)) {
    reportFatal(Rule.VkCommandPoolCreateInfo_flags_02860, info.flags);
  }
}

export function checkAllocateCommandBuffers(info: VkCommandBufferAllocateInfo): void {
  const count = info.commandBufferCount;
  if (!count) reportFatal(Rule.vkAllocateCommandBuffers_pAllocateInfo__commandBufferCount_arraylength, 0);
  if (count > MAX_ARRAY_LENGTH) reportFatal(Rule.array_length, count, MAX_ARRAY_LENGTH);
}

export function checkFreeCommandBuffers(commandPool: u64, commandBufferCount: u32, pCommandBuffers: usize): void {
  const rule = Rule.vkFreeCommandBuffers_pCommandBuffers_00048;
  if (isReadable()) checkArray(pCommandBuffers, commandBufferCount, 4, 4, rule);
  for (let i: u32 = 0; visitElement(i, commandBufferCount); i++) {
    const handle = u32At(pCommandBuffers, i);
    const doomed = find<CommandBuffer>(handle, Kind.VkCommandBuffer);
    if (!handle) continue;
    if (!doomed || includes(pCommandBuffers, i, handle)) reportFatal(rule, handle);
    else if (doomed.pool.handle != commandPool) reportFatal(Rule.vkFreeCommandBuffers_pCommandBuffers_parent, handle);
    else checkUnused(doomed, Rule.vkFreeCommandBuffers_pCommandBuffers_00047);
  }
}

export function checkBeginCommandBuffer(commandBuffer: u32, info: VkCommandBufferBeginInfo): void {
  const begun = target<CommandBuffer>();
  const usage = info.flags;
  checkUnused(begun, Rule.vkBeginCommandBuffer_commandBuffer_00049_pending);
  if (begun.state == RecordingState.Recording) {
    reportRefusable(Rule.vkBeginCommandBuffer_commandBuffer_00049, commandBuffer);
  } else if (begun.state != RecordingState.Initial && !isResettable(begun)) {
    reportFatal(Rule.vkBeginCommandBuffer_commandBuffer_00050, commandBuffer);
  }
  const pInheritance = addressOf(info.pInheritanceInfo);
  if (begun.isSecondary) {
    checkWidePointer(pInheritance, VkCommandBufferInheritanceInfo.SIZE, Rule.vkBeginCommandBuffer_commandBuffer_00051);
  }
  const both = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT | VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
  if (!begun.isSecondary && (usage & both) == both) reportFatal(Rule.vkBeginCommandBuffer_commandBuffer_02840, usage);
}

export function checkResetCommandBuffer(commandBuffer: u32): void {
  const cleared = target<CommandBuffer>();
  checkUnused(cleared, Rule.vkResetCommandBuffer_commandBuffer_00045);
  if (!isResettable(cleared)) reportFatal(Rule.vkResetCommandBuffer_commandBuffer_00046, commandBuffer);
}
