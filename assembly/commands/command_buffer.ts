// Command pools, and the life cycle of command buffers.
import { isReadable, isValid, REFUSED, scope, target } from "../base/call";
import { find, Kind, resolve } from "../base/handles";
import { MAX_ARRAY_LENGTH } from "../base/limits";
import { createObject, destroyObject } from "../base/objects";
import { addressOf, includes, u32At } from "../base/pointers";
import { reportLimit, reportValue } from "../base/report";
import { scopeDevice } from "../device/device";
import { Feature } from "../device/features";
import {
  VK_COMMAND_BUFFER_LEVEL_SECONDARY,
  VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
  VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
  VK_COMMAND_POOL_CREATE_PROTECTED_BIT,
  VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_SUCCESS,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import {
  VkCommandBufferAllocateInfo,
  VkCommandBufferBeginInfo,
  VkCommandBufferInheritanceInfo,
  VkCommandPoolCreateInfo,
} from "../generated/structs";
import { findQueue } from "../queue/queue";
import {
  CommandBuffer,
  CommandPool,
  freeCommandBuffer,
  linkCommandBuffer,
  RecordingState,
} from "../resources/command_buffer";
import { checkSameAllocator } from "../rules/allocator";
import {
  checkVkAllocateCommandBuffers,
  checkVkBeginCommandBuffer,
  checkVkCreateCommandPool,
  checkVkDestroyCommandPool,
  checkVkEndCommandBuffer,
  checkVkFreeCommandBuffers,
  checkVkResetCommandBuffer,
  checkVkResetCommandPool,
} from "../rules/generated/implicit";
import { checkRecording } from "../rules/image_use";
import { checkArray, checkWidePointer, visitElement } from "../rules/parameters";
import { checkUnused } from "../rules/sync";
import { returnHandle } from "./results";

export function vkCreateCommandPool(device: u32, pCreateInfo: usize, pAllocator: usize, pCommandPool: usize): i32 {
  checkVkCreateCommandPool(device, pCreateInfo, pAllocator, pCommandPool);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkCommandPoolCreateInfo>(pCreateInfo);
  if (!findQueue(scopeDevice(), info.queueFamilyIndex, -1, -1)) {
    reportValue(Rule.vkCreateCommandPool_queueFamilyIndex_01937, info.queueFamilyIndex);
  }
  if (info.flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT && !scopeDevice().has(Feature.protectedMemory)) {
    reportValue(Rule.VkCommandPoolCreateInfo_flags_02860, info.flags);
  }
  if (!isValid()) return REFUSED;
  const pool = changetype<CommandPool>(createObject(Kind.VkCommandPool, offsetof<CommandPool>(), scope, pAllocator));
  if (pool) {
    pool.family = info.queueFamilyIndex;
    pool.flags = info.flags;
  }
  return returnHandle(pool, pCommandPool);
}

export function vkDestroyCommandPool(device: u32, commandPool: u64, pAllocator: usize): void {
  checkVkDestroyCommandPool(device, commandPool, pAllocator);
  if (!isReadable() || !commandPool) return;
  const pool = resolve<CommandPool>(commandPool);
  checkUnused(pool, Rule.vkDestroyCommandPool_commandPool_00041);
  checkSameAllocator(
    pool,
    pAllocator,
    Rule.vkDestroyCommandPool_commandPool_00042,
    Rule.vkDestroyCommandPool_commandPool_00043,
  );
  if (!isValid()) return;
  while (pool.first) freeCommandBuffer(pool.first);
  destroyObject(pool);
}

export function vkResetCommandPool(device: u32, commandPool: u64, flags: u32): i32 {
  checkVkResetCommandPool(device, commandPool, flags);
  if (isReadable()) checkUnused(resolve<CommandPool>(commandPool), Rule.vkResetCommandPool_commandPool_00040);
  if (!isValid()) return REFUSED;
  for (let member = resolve<CommandPool>(commandPool).first; member; member = member.next) member.reset();
  return VK_SUCCESS;
}

export function vkAllocateCommandBuffers(device: u32, pAllocateInfo: usize, pCommandBuffers: usize): i32 {
  checkVkAllocateCommandBuffers(device, pAllocateInfo, pCommandBuffers);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkCommandBufferAllocateInfo>(pAllocateInfo);
  const pool = resolve<CommandPool>(info.commandPool);
  const count = info.commandBufferCount;
  const isSecondary = info.level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
  if (!count) reportValue(Rule.vkAllocateCommandBuffers_pAllocateInfo__commandBufferCount_arraylength, 0);
  if (count > MAX_ARRAY_LENGTH) reportLimit(Rule.array_length, count, MAX_ARRAY_LENGTH);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < count; i++) {
    const created = changetype<CommandBuffer>(createObject(Kind.VkCommandBuffer, offsetof<CommandBuffer>(), pool, 0));
    if (!created) {
      while (i--) freeCommandBuffer(pool.first);
      memory.fill(pCommandBuffers, 0, count << 2);
      return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    linkCommandBuffer(created, pool);
    created.isSecondary = isSecondary;
    returnHandle(created, pCommandBuffers + (i << 2));
  }
  return VK_SUCCESS;
}

export function vkFreeCommandBuffers(
  device: u32,
  commandPool: u64,
  commandBufferCount: u32,
  pCommandBuffers: usize,
): void {
  checkVkFreeCommandBuffers(device, commandPool, commandBufferCount, pCommandBuffers);
  const rule = Rule.vkFreeCommandBuffers_pCommandBuffers_00048;
  if (isReadable()) checkArray(pCommandBuffers, commandBufferCount, 4, 4, rule);
  for (let i: u32 = 0; visitElement(i, commandBufferCount); i++) {
    const handle = u32At(pCommandBuffers, i);
    const doomed = find<CommandBuffer>(handle, Kind.VkCommandBuffer);
    if (!handle) continue;
    if (!doomed || includes(pCommandBuffers, i, handle)) reportValue(rule, handle);
    else if (doomed.pool.handle != commandPool) reportValue(Rule.vkFreeCommandBuffers_pCommandBuffers_parent, handle);
    else if (doomed.pendingCount) reportValue(Rule.vkFreeCommandBuffers_pCommandBuffers_00047, handle);
  }
  for (let i: u32 = 0; isValid() && i < commandBufferCount; i++) {
    const doomed = find<CommandBuffer>(u32At(pCommandBuffers, i), Kind.VkCommandBuffer);
    if (doomed) freeCommandBuffer(doomed);
  }
}

function isResettable(commandBuffer: CommandBuffer): bool {
  return (commandBuffer.pool.flags & VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT) != 0;
}

export function vkBeginCommandBuffer(commandBuffer: u32, pBeginInfo: usize): i32 {
  checkVkBeginCommandBuffer(commandBuffer, pBeginInfo);
  if (!isReadable()) return REFUSED;
  const begun = target<CommandBuffer>();
  const usage = changetype<VkCommandBufferBeginInfo>(pBeginInfo).flags;
  if (begun.state == RecordingState.Recording || begun.pendingCount) {
    reportValue(Rule.vkBeginCommandBuffer_commandBuffer_00049, commandBuffer);
  } else if (begun.state != RecordingState.Initial && !isResettable(begun)) {
    reportValue(Rule.vkBeginCommandBuffer_commandBuffer_00050, commandBuffer);
  }
  const pInheritance = addressOf(changetype<VkCommandBufferBeginInfo>(pBeginInfo).pInheritanceInfo);
  if (begun.isSecondary) {
    checkWidePointer(pInheritance, VkCommandBufferInheritanceInfo.SIZE, Rule.vkBeginCommandBuffer_commandBuffer_00051);
  }
  const both = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT | VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
  if (!begun.isSecondary && (usage & both) == both) reportValue(Rule.vkBeginCommandBuffer_commandBuffer_02840, usage);
  if (!isValid()) return REFUSED;
  begun.reset();
  begun.state = RecordingState.Recording;
  begun.usage = usage;
  return VK_SUCCESS;
}

export function vkEndCommandBuffer(commandBuffer: u32): i32 {
  if (checkVkEndCommandBuffer(commandBuffer)) {
    checkRecording(target<CommandBuffer>(), Rule.vkEndCommandBuffer_commandBuffer_00059);
  }
  if (!isValid()) return REFUSED;
  const ended = target<CommandBuffer>();
  ended.state = ended.isOutOfMemory ? RecordingState.Invalid : RecordingState.Executable;
  return ended.isOutOfMemory ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

export function vkResetCommandBuffer(commandBuffer: u32, flags: u32): i32 {
  checkVkResetCommandBuffer(commandBuffer, flags);
  if (!isReadable()) return REFUSED;
  const cleared = target<CommandBuffer>();
  if (cleared.pendingCount) reportValue(Rule.vkResetCommandBuffer_commandBuffer_00045, commandBuffer);
  if (!isResettable(cleared)) reportValue(Rule.vkResetCommandBuffer_commandBuffer_00046, commandBuffer);
  if (!isValid()) return REFUSED;
  cleared.reset();
  return VK_SUCCESS;
}
