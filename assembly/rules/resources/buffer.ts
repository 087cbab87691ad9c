// The rules on buffers.
import { scope } from "../../base/call";
import { findLink } from "../../base/chain";
import { resolve } from "../../base/handles";
import { reportFatal, reportRefusable } from "../../base/report";
import { BUFFER_ALIGNMENT, memoryTypesFor } from "../../device/capabilities";
import { scopeDevice } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_BUFFER_CREATE_PROTECTED_BIT,
  VK_BUFFER_CREATE_SPARSE_ALIASED_BIT,
  VK_BUFFER_CREATE_SPARSE_BINDING_BIT,
  VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT,
  VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT,
  VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { VkBufferCreateInfo, VkBufferUsageFlags2CreateInfo } from "../../generated/structs";
import { Buffer, DeviceMemory } from "../../resources/buffer";
import { validVkBufferUsageFlagBits } from "../generated/implicit";
import { checkFlags } from "../parameters";
import { checkSharing } from "./sharing";

const MAX_UPDATE_BYTES: u64 = 65536;

/** A chained struct with 64 bits of usage takes the place of the create info's own. */
export function wideUsageOf(info: VkBufferCreateInfo): VkBufferUsageFlags2CreateInfo {
  const link = WHOLE_DEVICE ? findLink(info.pNext, VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO) : 0;
  return changetype<VkBufferUsageFlags2CreateInfo>(link);
}

export function checkCreateBuffer(info: VkBufferCreateInfo): void {
  const isProtected = (info.flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0;
  if (!info.size) reportFatal(Rule.VkBufferCreateInfo_size_00912, 0);
  if (!wideUsageOf(info)) {
    if (!info.usage) reportFatal(Rule.VkBufferCreateInfo_None_09500, 0);
    checkFlags(info.usage, validVkBufferUsageFlagBits(), Rule.VkBufferCreateInfo_None_09499);
  }
  if (info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) reportFatal(Rule.VkBufferCreateInfo_flags_00915, info.flags);
  if (info.flags & VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT) reportFatal(Rule.VkBufferCreateInfo_flags_00916, info.flags);
  if (info.flags & VK_BUFFER_CREATE_SPARSE_ALIASED_BIT) reportFatal(Rule.VkBufferCreateInfo_flags_00917, info.flags);
  if (isProtected && !scopeDevice().has(Feature.protectedMemory)) {
    reportFatal(Rule.VkBufferCreateInfo_flags_01887, info.flags);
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

/** Both forms of the command have these five rules, which are numbered from `first`. */
export function checkBindBufferMemory(buffer: u64, memory: u64, memoryOffset: u64, first: Rule): void {
  const bound = resolve<Buffer>(buffer);
  const backing = resolve<DeviceMemory>(memory);
  const types = memoryTypesFor(bound.isProtected);
  if (bound.memoryHandle) reportFatal(first, buffer);
  if (memoryOffset % BUFFER_ALIGNMENT) reportRefusable(first + 2, memoryOffset, BUFFER_ALIGNMENT);
  if (memoryOffset >= backing.byteCount) reportFatal(first + 1, memoryOffset, backing.byteCount);
  else if (bound.byteCount > backing.byteCount - memoryOffset) {
    reportFatal(first + 3, memoryOffset, bound.byteCount, backing.byteCount);
  }
  if (!(types >> backing.type & 1)) reportFatal(first + 4, memory, types);
}

export function checkBufferAddress(buffer: Buffer): void {
  if (!scopeDevice().has(Feature.bufferDeviceAddress)) {
    reportRefusable(Rule.vkGetBufferDeviceAddress_bufferDeviceAddress_03324, scope.handle);
  }
  if (!(buffer.usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT)) {
    reportRefusable(Rule.VkBufferDeviceAddressInfo_buffer_02601, buffer.handle);
  }
}

/** Four rules, numbered from `first`: on the offset, the size, the usage and the memory of a buffer in a transfer. */
export function checkTransferRange(buffer: Buffer, offset: u64, size: u64, usage: u32, first: Rule): void {
  if (offset >= buffer.byteCount) reportFatal(first, offset, buffer.byteCount);
  else if (size > buffer.byteCount - offset) reportFatal(first + 1, size, buffer.byteCount - offset);
  if (!(buffer.usage & usage)) reportRefusable(first + 2, buffer.handle, usage);
  if (!buffer.deviceMemory) reportFatal(first + 3, buffer.handle);
}

export function checkUpdateSize(size: u64): void {
  if (size > MAX_UPDATE_BYTES) reportFatal(Rule.vkCmdUpdateBuffer_dataSize_00037, size, MAX_UPDATE_BYTES);
}
