// Device memory. All of it is coherent, and real from the moment that it is allocated.
import { allocateDeviceBlock, freeDeviceBlock, releaseDeviceMemory, reserveDeviceMemory } from "../base/blocks";
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { Kind, resolve } from "../base/handles";
import { createObject, destroyObject } from "../base/objects";
import { MEMORY_MAP_ALIGNMENT } from "../device/capabilities";
import { VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_SUCCESS } from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkMemoryAllocateInfo } from "../generated/structs";
import { DeviceMemory } from "../resources/buffer";
import {
  checkVkAllocateMemory,
  checkVkFlushMappedMemoryRanges,
  checkVkFreeMemory,
  checkVkInvalidateMappedMemoryRanges,
  checkVkMapMemory,
  checkVkUnmapMemory,
} from "../rules/generated/implicit";
import { checkAllocateMemory, checkMapMemory, checkMappedRanges, checkUnmapMemory } from "../rules/memory";
import { checkUnused } from "../rules/sync";
import { returnHandle } from "./results";

export function vkAllocateMemory(device: u32, pAllocateInfo: usize, pAllocator: usize, pMemory: usize): i32 {
  checkVkAllocateMemory(device, pAllocateInfo, pAllocator, pMemory);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkMemoryAllocateInfo>(pAllocateInfo);
  const size = info.allocationSize;
  const type = info.memoryTypeIndex;
  checkAllocateMemory(pAllocateInfo);
  if (!isValid()) return REFUSED;
  if (!reserveDeviceMemory(size)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const block = allocateDeviceBlock(size + MEMORY_MAP_ALIGNMENT);
  const created = changetype<DeviceMemory>(
    block ? createObject(Kind.VkDeviceMemory, offsetof<DeviceMemory>(), scope, pAllocator) : 0,
  );
  if (created) {
    created.byteCount = size;
    created.block = block;
    created.type = type;
  } else freeBytes(block, size);
  return block ? returnHandle(created, pMemory) : VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

function freeBytes(block: usize, size: u64): void {
  freeDeviceBlock(block, size + MEMORY_MAP_ALIGNMENT);
  releaseDeviceMemory(size);
}

export function vkFreeMemory(device: u32, memory: u64, pAllocator: usize): void {
  checkVkFreeMemory(device, memory, pAllocator);
  if (!isReadable() || !memory) return;
  const doomed = resolve<DeviceMemory>(memory);
  checkUnused(doomed, Rule.vkFreeMemory_memory_00677);
  if (!isValid()) return;
  freeBytes(doomed.block, doomed.byteCount);
  destroyObject(doomed);
}

export function vkMapMemory(device: u32, memory: u64, offset: u64, size: u64, flags: u32, ppData: usize): i32 {
  checkVkMapMemory(device, memory, offset, size, flags, ppData);
  if (!isReadable()) return REFUSED;
  const mapped = resolve<DeviceMemory>(memory);
  const rest = mapped.byteCount - min(offset, mapped.byteCount);
  checkMapMemory(memory, offset, size);
  if (!isValid()) return REFUSED;
  mapped.mappedOffset = offset;
  mapped.mappedCount = min(size, rest);
  store<usize>(ppData, mapped.bytes + <usize> offset);
  return VK_SUCCESS;
}

export function vkUnmapMemory(device: u32, memory: u64): void {
  if (!checkVkUnmapMemory(device, memory)) return;
  checkUnmapMemory(memory);
  resolve<DeviceMemory>(memory).mappedCount = 0;
}

export function vkFlushMappedMemoryRanges(device: u32, memoryRangeCount: u32, pMemoryRanges: usize): i32 {
  checkVkFlushMappedMemoryRanges(device, memoryRangeCount, pMemoryRanges);
  return checkMappedRanges(memoryRangeCount, pMemoryRanges);
}

export function vkInvalidateMappedMemoryRanges(device: u32, memoryRangeCount: u32, pMemoryRanges: usize): i32 {
  checkVkInvalidateMappedMemoryRanges(device, memoryRangeCount, pMemoryRanges);
  return checkMappedRanges(memoryRangeCount, pMemoryRanges);
}
