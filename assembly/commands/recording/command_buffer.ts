// Command pools, and the life cycle of command buffers.
import { isReadable, isValid, REFUSED, scope, target } from "../../base/call";
import { find, resolve } from "../../base/handles";
import { createObject, destroyObject } from "../../base/objects";
import { u32At } from "../../base/pointers";
import { familyFlags } from "../../device/capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import { VK_COMMAND_BUFFER_LEVEL_SECONDARY, VK_ERROR_OUT_OF_HOST_MEMORY, VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkCommandBufferAllocateInfo,
  VkCommandBufferBeginInfo,
  VkCommandPoolCreateInfo,
} from "../../generated/structs";
import {
  CommandBuffer,
  CommandPool,
  freeCommandBuffer,
  linkCommandBuffer,
  RecordingState,
} from "../../resources/command_buffer";
import { coverageSize, resetCoverage } from "../../resources/picture/coverage";
import { inherit } from "../../resources/secondaries";
import { commandBufferSize } from "../../resources/storage";
import { checkSameAllocator } from "../../rules/allocator";
import { checkInitialDevices } from "../../rules/device/device_masks";
import {
  checkAllocateCommandBuffers,
  checkBeginCommandBuffer,
  checkCreateCommandPool,
  checkFreeCommandBuffers,
  checkResetCommandBuffer,
} from "../../rules/recording/command_buffer";
import {
  checkVkAllocateCommandBuffers,
  checkVkBeginCommandBuffer,
  checkVkCreateCommandPool,
  checkVkDestroyCommandPool,
  checkVkEndCommandBuffer,
  checkVkFreeCommandBuffers,
  checkVkResetCommandBuffer,
  checkVkResetCommandPool,
} from "../../rules/generated/implicit";
import { checkOutsidePass, checkRecording } from "../../rules/recording/image_use";
import { checkUnused } from "../../rules/sync/pending";
import { returnHandle } from "../results";

export function vkCreateCommandPool(device: u32, pCreateInfo: usize, pAllocator: usize, pCommandPool: usize): i32 {
  checkVkCreateCommandPool(device, pCreateInfo, pAllocator, pCommandPool);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkCommandPoolCreateInfo>(pCreateInfo);
  checkCreateCommandPool(info);
  if (!isValid()) return REFUSED;
  const pool = changetype<CommandPool>(createObject(Kind.VkCommandPool, offsetof<CommandPool>(), scope, pAllocator));
  if (pool) {
    pool.family = info.queueFamilyIndex;
    pool.queueFlags = familyFlags(pool.family);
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
  checkAllocateCommandBuffers(info);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < count; i++) {
    const size = commandBufferSize() + (WHOLE_DEVICE ? coverageSize() : 0);
    const created = changetype<CommandBuffer>(createObject(Kind.VkCommandBuffer, size, pool, 0));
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
  checkFreeCommandBuffers(commandPool, commandBufferCount, pCommandBuffers);
  for (let i: u32 = 0; isValid() && i < commandBufferCount; i++) {
    const doomed = find<CommandBuffer>(u32At(pCommandBuffers, i), Kind.VkCommandBuffer);
    if (doomed) freeCommandBuffer(doomed);
  }
}

export function vkBeginCommandBuffer(commandBuffer: u32, pBeginInfo: usize): i32 {
  checkVkBeginCommandBuffer(commandBuffer, pBeginInfo);
  if (!isReadable()) return REFUSED;
  const begun = target<CommandBuffer>();
  const info = changetype<VkCommandBufferBeginInfo>(pBeginInfo);
  checkBeginCommandBuffer(commandBuffer, info);
  const devices = WHOLE_DEVICE ? checkInitialDevices(info.pNext) : 0;
  if (!isValid()) return REFUSED;
  begun.reset();
  begun.state = RecordingState.Recording;
  begun.usage = info.flags;
  begun.initialDevices = devices;
  if (WHOLE_DEVICE) inherit(begun, info.pInheritanceInfo);
  if (WHOLE_DEVICE) resetCoverage();
  return VK_SUCCESS;
}

export function vkEndCommandBuffer(commandBuffer: u32): i32 {
  if (checkVkEndCommandBuffer(commandBuffer)) {
    checkRecording(target<CommandBuffer>(), Rule.vkEndCommandBuffer_commandBuffer_00059);
    if (WHOLE_DEVICE && !target<CommandBuffer>().isSecondary) {
      checkOutsidePass(Rule.vkEndCommandBuffer_commandBuffer_00060);
    }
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
  checkResetCommandBuffer(commandBuffer);
  if (!isValid()) return REFUSED;
  cleared.reset();
  return VK_SUCCESS;
}
