// Buffers.
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { resolve, slotIndexOf } from "../../base/handles";
import { MAX_ALLOCATION_BYTES } from "../../base/limits";
import { createObject } from "../../base/objects";
import { pair, structAt } from "../../base/pointers";
import { BUFFER_ALIGNMENT, memoryTypesFor } from "../../device/capabilities";
import { DeviceChild } from "../../device/device";
import { openRequirements2, writeRequirements } from "../../device/memory_requirements";
import {
  VK_BUFFER_CREATE_PROTECTED_BIT,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_SHARING_MODE_CONCURRENT,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkBindBufferMemoryInfo,
  VkBufferCreateInfo,
  VkBufferDeviceAddressInfo,
  VkBufferMemoryRequirementsInfo2,
  VkBufferViewCreateInfo,
  VkDeviceBufferMemoryRequirements,
  VkMemoryRequirements,
} from "../../generated/structs";
import { Buffer } from "../../resources/buffer";
import {
  checkBindBufferMemory,
  checkBufferAddress,
  checkCreateBuffer,
  wideUsageOf,
} from "../../rules/resources/buffer";
import {
  checkVkBindBufferMemory,
  checkVkBindBufferMemory2,
  checkVkCreateBuffer,
  checkVkCreateBufferView,
  checkVkDestroyBuffer,
  checkVkGetBufferDeviceAddress,
  checkVkGetBufferMemoryRequirements,
  checkVkGetBufferMemoryRequirements2,
  checkVkGetDeviceBufferMemoryRequirements,
} from "../../rules/generated/implicit";
import { visitStruct } from "../../rules/parameters";
import { destroyIfIdle, returnHandle, writeBindStatus } from "../results";

export function vkCreateBuffer(device: u32, pCreateInfo: usize, pAllocator: usize, pBuffer: usize): i32 {
  checkVkCreateBuffer(device, pCreateInfo, pAllocator, pBuffer);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkBufferCreateInfo>(pCreateInfo);
  const isProtected = (info.flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0;
  checkCreateBuffer(info);
  if (!isValid()) return REFUSED;
  if (info.size > MAX_ALLOCATION_BYTES) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const buffer = changetype<Buffer>(createObject(Kind.VkBuffer, offsetof<Buffer>(), scope, pAllocator));
  if (buffer) {
    buffer.byteCount = info.size;
    buffer.usage = wideUsageOf(info) ? <u32> wideUsageOf(info).usage : info.usage;
    buffer.isProtected = isProtected;
    buffer.isConcurrent = info.sharingMode == VK_SHARING_MODE_CONCURRENT;
  }
  return returnHandle(buffer, pBuffer);
}

export function vkDestroyBuffer(device: u32, buffer: u64, pAllocator: usize): void {
  checkVkDestroyBuffer(device, buffer, pAllocator);
  if (!isReadable() || !buffer) return;
  destroyIfIdle(
    buffer,
    pAllocator,
    Rule.vkDestroyBuffer_buffer_00922,
    Rule.vkDestroyBuffer_buffer_00923,
    Rule.vkDestroyBuffer_buffer_00924,
  );
}

function writeBufferNeeds(out: VkMemoryRequirements, size: u64, isProtected: bool): void {
  writeRequirements(out, size, BUFFER_ALIGNMENT, memoryTypesFor(isProtected));
}

export function vkGetBufferMemoryRequirements(device: u32, buffer: u64, pMemoryRequirements: usize): void {
  if (!checkVkGetBufferMemoryRequirements(device, buffer, pMemoryRequirements)) return;
  const asked = resolve<Buffer>(buffer);
  writeBufferNeeds(changetype<VkMemoryRequirements>(pMemoryRequirements), asked.byteCount, asked.isProtected);
}

export function vkGetBufferMemoryRequirements2(device: u32, pInfo: usize, pMemoryRequirements: usize): void {
  if (!checkVkGetBufferMemoryRequirements2(device, pInfo, pMemoryRequirements)) return;
  const buffer = resolve<Buffer>(changetype<VkBufferMemoryRequirementsInfo2>(pInfo).buffer);
  writeBufferNeeds(openRequirements2(pMemoryRequirements), buffer.byteCount, buffer.isProtected);
}

export function vkGetDeviceBufferMemoryRequirements(device: u32, pInfo: usize, pMemoryRequirements: usize): void {
  if (!checkVkGetDeviceBufferMemoryRequirements(device, pInfo, pMemoryRequirements)) return;
  const info = changetype<VkDeviceBufferMemoryRequirements>(pInfo).pCreateInfo;
  writeBufferNeeds(
    openRequirements2(pMemoryRequirements),
    info.size,
    (info.flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0,
  );
}

function bindBuffer(buffer: u64, memory: u64, memoryOffset: u64): void {
  const bound = resolve<Buffer>(buffer);
  bound.memoryHandle = bound.dependsOn = memory;
  bound.memoryOffset = <u32> memoryOffset;
}

export function vkBindBufferMemory(device: u32, buffer: u64, memory: u64, memoryOffset: u64): i32 {
  if (!checkVkBindBufferMemory(device, buffer, memory, memoryOffset)) return REFUSED;
  checkBindBufferMemory(buffer, memory, memoryOffset, Rule.vkBindBufferMemory_buffer_07459);
  if (!isValid()) return REFUSED;
  bindBuffer(buffer, memory, memoryOffset);
  return VK_SUCCESS;
}

export function vkBindBufferMemory2(device: u32, bindInfoCount: u32, pBindInfos: usize): i32 {
  checkVkBindBufferMemory2(device, bindInfoCount, pBindInfos);
  for (let i: u32 = 0; visitStruct(i, bindInfoCount); i++) {
    const info = structAt<VkBindBufferMemoryInfo>(pBindInfos, i, VkBindBufferMemoryInfo.SIZE);
    checkBindBufferMemory(info.buffer, info.memory, info.memoryOffset, Rule.VkBindBufferMemoryInfo_buffer_07459);
  }
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < bindInfoCount; i++) {
    const info = structAt<VkBindBufferMemoryInfo>(pBindInfos, i, VkBindBufferMemoryInfo.SIZE);
    bindBuffer(info.buffer, info.memory, info.memoryOffset);
  }
  for (let i: u32 = 0; i < bindInfoCount; i++) {
    writeBindStatus(structAt<VkBindBufferMemoryInfo>(pBindInfos, i, VkBindBufferMemoryInfo.SIZE).pNext);
  }
  return VK_SUCCESS;
}

/** Each allocation has 4 GiB of the address space to itself, at a place that the slot of its handle gives. */
export function vkGetBufferDeviceAddress(device: u32, pInfo: usize): u64 {
  if (!checkVkGetBufferDeviceAddress(device, pInfo)) return 0;
  const buffer = resolve<Buffer>(changetype<VkBufferDeviceAddressInfo>(pInfo).buffer);
  checkBufferAddress(buffer);
  return isValid() ? pair(buffer.memoryOffset, slotIndexOf(buffer.memoryHandle)) : 0;
}

export function vkCreateBufferView(device: u32, pCreateInfo: usize, pAllocator: usize, pView: usize): i32 {
  if (!checkVkCreateBufferView(device, pCreateInfo, pAllocator, pView)) return REFUSED;
  const view = changetype<DeviceChild>(createObject(Kind.VkBufferView, offsetof<DeviceChild>(), scope, pAllocator));
  if (view) view.dependsOn = changetype<VkBufferViewCreateInfo>(pCreateInfo).buffer;
  return returnHandle(view, pView);
}
