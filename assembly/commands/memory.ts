// Device memory. All of it is coherent, and real from the moment that it is allocated.
import { allocateDeviceBlock, freeDeviceBlock, releaseDeviceMemory, reserveDeviceMemory } from "../base/blocks";
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { deviceMemoryBytes } from "../base/configuration";
import { Kind, resolve } from "../base/handles";
import { createObject, destroyObject } from "../base/objects";
import { structAt } from "../base/pointers";
import { reportLimit, reportRange, reportValue } from "../base/report";
import { MEMORY_MAP_ALIGNMENT, MemoryType } from "../device/capabilities";
import { scopeDevice } from "../device/device";
import { Feature } from "../device/features";
import { VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_SUCCESS, VK_WHOLE_SIZE } from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkMappedMemoryRange, VkMemoryAllocateInfo } from "../generated/structs";
import { DeviceMemory } from "../resources/buffer";
import {
  checkVkAllocateMemory,
  checkVkFlushMappedMemoryRanges,
  checkVkFreeMemory,
  checkVkInvalidateMappedMemoryRanges,
  checkVkMapMemory,
  checkVkUnmapMemory,
} from "../rules/generated/implicit";
import { visitStruct } from "../rules/parameters";
import { checkUnused } from "../rules/sync";
import { returnHandle } from "./results";

export function vkAllocateMemory(device: u32, pAllocateInfo: usize, pAllocator: usize, pMemory: usize): i32 {
  checkVkAllocateMemory(device, pAllocateInfo, pAllocator, pMemory);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkMemoryAllocateInfo>(pAllocateInfo);
  const size = info.allocationSize;
  const type = info.memoryTypeIndex;
  if (!size) reportValue(Rule.VkMemoryAllocateInfo_allocationSize_07897, 0);
  if (size > deviceMemoryBytes) reportLimit(Rule.vkAllocateMemory_pAllocateInfo_01713, size, deviceMemoryBytes);
  if (type >= <u32> MemoryType.Count) reportLimit(Rule.vkAllocateMemory_pAllocateInfo_01714, type, MemoryType.Count);
  if (type == MemoryType.Protected && !scopeDevice().has(Feature.protectedMemory)) {
    reportValue(Rule.VkMemoryAllocateInfo_memoryTypeIndex_01872, type);
  }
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
  if (mapped.mappedCount) reportValue(Rule.vkMapMemory_memory_00678, memory);
  if (!rest) reportLimit(Rule.vkMapMemory_offset_00679, offset, mapped.byteCount);
  if (!size) reportValue(Rule.vkMapMemory_size_00680, 0);
  if (size != VK_WHOLE_SIZE && size > rest) reportLimit(Rule.vkMapMemory_size_00681, size, rest);
  if (mapped.type != MemoryType.HostVisible) reportValue(Rule.vkMapMemory_memory_00682, memory);
  if (!isValid()) return REFUSED;
  mapped.mappedOffset = offset;
  mapped.mappedCount = min(size, rest);
  store<usize>(ppData, mapped.bytes + <usize> offset);
  return VK_SUCCESS;
}

export function vkUnmapMemory(device: u32, memory: u64): void {
  if (!checkVkUnmapMemory(device, memory)) return;
  if (!resolve<DeviceMemory>(memory).mappedCount) reportValue(Rule.vkUnmapMemory_memory_00689, memory);
  resolve<DeviceMemory>(memory).mappedCount = 0;
}

/** Coherent memory needs no flush, so checking the ranges is all that there is to do. */
function checkMappedRanges(count: u32, pRanges: usize): i32 {
  for (let i: u32 = 0; visitStruct(i, count); i++) {
    const range = structAt<VkMappedMemoryRange>(pRanges, i, VkMappedMemoryRange.SIZE);
    const mapped = resolve<DeviceMemory>(range.memory);
    const start = range.offset - mapped.mappedOffset;
    if (!mapped.mappedCount) reportValue(Rule.VkMappedMemoryRange_memory_00684, range.memory);
    else if (range.size == VK_WHOLE_SIZE) {
      if (start >= mapped.mappedCount) {
        reportRange(Rule.VkMappedMemoryRange_size_00686, range.offset, mapped.mappedOffset, mapped.mappedCount);
      }
    } else if (start > mapped.mappedCount || range.size > mapped.mappedCount - start) {
      reportRange(Rule.VkMappedMemoryRange_size_00685, range.size, mapped.mappedOffset, mapped.mappedCount);
    }
  }
  return isValid() ? VK_SUCCESS : REFUSED;
}

export function vkFlushMappedMemoryRanges(device: u32, memoryRangeCount: u32, pMemoryRanges: usize): i32 {
  checkVkFlushMappedMemoryRanges(device, memoryRangeCount, pMemoryRanges);
  return checkMappedRanges(memoryRangeCount, pMemoryRanges);
}

export function vkInvalidateMappedMemoryRanges(device: u32, memoryRangeCount: u32, pMemoryRanges: usize): i32 {
  checkVkInvalidateMappedMemoryRanges(device, memoryRangeCount, pMemoryRanges);
  return checkMappedRanges(memoryRangeCount, pMemoryRanges);
}
