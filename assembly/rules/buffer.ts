// The rules on buffers.
import { resolve } from "../base/handles";
import { reportLimit, reportRange, reportValue } from "../base/report";
import { BUFFER_ALIGNMENT, MemoryType } from "../device/capabilities";
import { scopeDevice } from "../device/device";
import { Feature } from "../device/features";
import {
  VK_BUFFER_CREATE_PROTECTED_BIT,
  VK_BUFFER_CREATE_SPARSE_ALIASED_BIT,
  VK_BUFFER_CREATE_SPARSE_BINDING_BIT,
  VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT,
  VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkBufferCreateInfo } from "../generated/structs";
import { Buffer, DeviceMemory } from "../resources/buffer";
import { checkBits } from "./parameters";
import { checkSharing } from "./sharing";

export function memoryTypesOf(buffer: Buffer): u32 {
  return buffer.isProtected ? 1 << MemoryType.Protected : 1 << MemoryType.DeviceLocal | 1 << MemoryType.HostVisible;
}

export function checkCreateBuffer(pCreateInfo: usize): void {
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
}

export function checkBindBufferMemory(buffer: u64, memory: u64, memoryOffset: u64): void {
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
}
