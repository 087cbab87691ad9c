// Buffers.
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { Kind, resolve } from "../base/handles";
import { MAX_ALLOCATION_BYTES } from "../base/limits";
import { createObject } from "../base/objects";
import { reportLimit, reportRange, reportValue } from "../base/report";
import { BUFFER_ALIGNMENT, MemoryType } from "../device/capabilities";
import { scopeDevice } from "../device/device";
import { Feature } from "../device/features";
import { clearChain } from "../device/properties";
import {
  VK_BUFFER_CREATE_PROTECTED_BIT,
  VK_BUFFER_CREATE_SPARSE_ALIASED_BIT,
  VK_BUFFER_CREATE_SPARSE_BINDING_BIT,
  VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT,
  VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2,
  VK_SUCCESS,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import {
  VkBufferCreateInfo,
  VkBufferMemoryRequirementsInfo2,
  VkMemoryRequirements,
  VkMemoryRequirements2,
} from "../generated/structs";
import { Buffer, DeviceMemory } from "../resources/buffer";
import {
  checkVkBindBufferMemory,
  checkVkCreateBuffer,
  checkVkDestroyBuffer,
  checkVkGetBufferMemoryRequirements,
  checkVkGetBufferMemoryRequirements2,
} from "../rules/generated/implicit";
import { checkBits } from "../rules/parameters";
import { checkSharing } from "../rules/sharing";
import { destroyIfIdle, returnHandle } from "./results";

export function vkCreateBuffer(device: u32, pCreateInfo: usize, pAllocator: usize, pBuffer: usize): i32 {
  checkVkCreateBuffer(device, pCreateInfo, pAllocator, pBuffer);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkBufferCreateInfo>(pCreateInfo);
  const isProtected = (info.flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0;
  if (!info.size) reportValue(Rule.VkBufferCreateInfo_size_00912, 0);
  if (!info.usage) reportValue(Rule.VkBufferCreateInfo_None_09500, 0);
  // The bits of Vulkan 1.1 run up to this one without a gap.
  checkBits(info.usage, (VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT << 1) - 1, Rule.VkBufferCreateInfo_None_09499);
  if (info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) reportValue(Rule.VkBufferCreateInfo_flags_00915, info.flags);
  if (info.flags & VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT) reportValue(Rule.VkBufferCreateInfo_flags_00916, info.flags);
  if (info.flags & VK_BUFFER_CREATE_SPARSE_ALIASED_BIT) reportValue(Rule.VkBufferCreateInfo_flags_00917, info.flags);
  if (isProtected && !scopeDevice().has(Feature.protectedMemory)) {
    reportValue(Rule.VkBufferCreateInfo_flags_01887, info.flags);
  }
  checkSharing(
    info.sharingMode,
    info.queueFamilyIndexCount,
    info.pQueueFamilyIndices,
    Rule.VkBufferCreateInfo_sharingMode_00913,
    Rule.VkBufferCreateInfo_sharingMode_00914,
    Rule.VkBufferCreateInfo_sharingMode_01419,
  );
  if (!isValid()) return REFUSED;
  if (info.size > MAX_ALLOCATION_BYTES) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const buffer = changetype<Buffer>(createObject(Kind.VkBuffer, offsetof<Buffer>(), scope, pAllocator));
  if (buffer) {
    buffer.byteCount = info.size;
    buffer.usage = info.usage;
    buffer.isProtected = isProtected;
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

function memoryTypesOf(buffer: Buffer): u32 {
  return buffer.isProtected ? 1 << MemoryType.Protected : 1 << MemoryType.DeviceLocal | 1 << MemoryType.HostVisible;
}

function writeRequirements(out: VkMemoryRequirements, buffer: Buffer): void {
  out.size = buffer.byteCount;
  out.alignment = BUFFER_ALIGNMENT;
  out.memoryTypeBits = memoryTypesOf(buffer);
}

export function vkGetBufferMemoryRequirements(device: u32, buffer: u64, pMemoryRequirements: usize): void {
  if (!checkVkGetBufferMemoryRequirements(device, buffer, pMemoryRequirements)) return;
  writeRequirements(changetype<VkMemoryRequirements>(pMemoryRequirements), resolve<Buffer>(buffer));
}

export function vkGetBufferMemoryRequirements2(device: u32, pInfo: usize, pMemoryRequirements: usize): void {
  if (!checkVkGetBufferMemoryRequirements2(device, pInfo, pMemoryRequirements)) return;
  const buffer = resolve<Buffer>(changetype<VkBufferMemoryRequirementsInfo2>(pInfo).buffer);
  const out = changetype<VkMemoryRequirements2>(pMemoryRequirements);
  clearChain(out.pNext, VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  writeRequirements(out.memoryRequirements, buffer);
}

export function vkBindBufferMemory(device: u32, buffer: u64, memory: u64, memoryOffset: u64): i32 {
  if (!checkVkBindBufferMemory(device, buffer, memory, memoryOffset)) return REFUSED;
  const bound = resolve<Buffer>(buffer);
  const backing = resolve<DeviceMemory>(memory);
  if (bound.memoryHandle) reportValue(Rule.vkBindBufferMemory_buffer_07459, buffer);
  if (memoryOffset % BUFFER_ALIGNMENT) reportLimit(Rule.vkBindBufferMemory_None_10739, memoryOffset, BUFFER_ALIGNMENT);
  if (memoryOffset >= backing.byteCount) {
    reportLimit(Rule.vkBindBufferMemory_memoryOffset_01031, memoryOffset, backing.byteCount);
  } else if (bound.byteCount > backing.byteCount - memoryOffset) {
    reportRange(Rule.vkBindBufferMemory_None_10741, memoryOffset, bound.byteCount, backing.byteCount);
  }
  if (!(memoryTypesOf(bound) >> backing.type & 1)) {
    reportLimit(Rule.vkBindBufferMemory_memory_01035, memory, memoryTypesOf(bound));
  }
  if (!isValid()) return REFUSED;
  bound.memoryHandle = memory;
  bound.memoryOffset = <u32> memoryOffset;
  return VK_SUCCESS;
}
