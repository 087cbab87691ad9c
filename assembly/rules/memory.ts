// The rules on device memory.
import { isValid, REFUSED } from "../base/call";
import { deviceMemoryBytes } from "../base/configuration";
import { resolve } from "../base/handles";
import { structAt } from "../base/pointers";
import { reportLimit, reportRange, reportValue } from "../base/report";
import { MemoryType } from "../device/capabilities";
import { scopeDevice } from "../device/device";
import { Feature } from "../device/features";
import { VK_SUCCESS, VK_WHOLE_SIZE } from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkMappedMemoryRange, VkMemoryAllocateInfo } from "../generated/structs";
import { DeviceMemory } from "../resources/buffer";
import { visitStruct } from "./parameters";

/** Coherent memory needs no flush, so checking the ranges is all that there is to do. */
export function checkMappedRanges(count: u32, pRanges: usize): i32 {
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

export function checkAllocateMemory(pAllocateInfo: usize): void {
  const info = changetype<VkMemoryAllocateInfo>(pAllocateInfo);
  const size = info.allocationSize;
  const type = info.memoryTypeIndex;
  if (!size) reportValue(Rule.VkMemoryAllocateInfo_allocationSize_07897, 0);
  if (size > deviceMemoryBytes) reportLimit(Rule.vkAllocateMemory_pAllocateInfo_01713, size, deviceMemoryBytes);
  if (type >= <u32> MemoryType.Count) reportLimit(Rule.vkAllocateMemory_pAllocateInfo_01714, type, MemoryType.Count);
  if (type == MemoryType.Protected && !scopeDevice().has(Feature.protectedMemory)) {
    reportValue(Rule.VkMemoryAllocateInfo_memoryTypeIndex_01872, type);
  }
}

export function checkMapMemory(memory: u64, offset: u64, size: u64): void {
  const mapped = resolve<DeviceMemory>(memory);
  const rest = mapped.byteCount - min(offset, mapped.byteCount);
  if (mapped.mappedCount) reportValue(Rule.vkMapMemory_memory_00678, memory);
  if (!rest) reportLimit(Rule.vkMapMemory_offset_00679, offset, mapped.byteCount);
  if (!size) reportValue(Rule.vkMapMemory_size_00680, 0);
  if (size != VK_WHOLE_SIZE && size > rest) reportLimit(Rule.vkMapMemory_size_00681, size, rest);
  if (mapped.type != MemoryType.HostVisible) reportValue(Rule.vkMapMemory_memory_00682, memory);
}

export function checkUnmapMemory(memory: u64): void {
  if (!resolve<DeviceMemory>(memory).mappedCount) reportValue(Rule.vkUnmapMemory_memory_00689, memory);
}
