// The rules on device memory.
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import { reportFatal, reportRefusable } from "../../base/report";
import { heapBytes, heapOf, isMappable, MEMORY_TYPE_COUNT, MemoryType } from "../../device/capabilities";
import { scopeDevice } from "../../device/device";
import { VK_WHOLE_SIZE } from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { VkMappedMemoryRange } from "../../generated/structs";
import { DeviceMemory } from "../../resources/buffer";
import { visitStruct } from "../parameters";

export function checkMappedRanges(count: u32, pRanges: usize): void {
  for (let i: u32 = 0; visitStruct(i, count); i++) {
    const range = structAt<VkMappedMemoryRange>(pRanges, i, VkMappedMemoryRange.SIZE);
    const mapped = resolve<DeviceMemory>(range.memory);
    const start = range.offset - mapped.mappedOffset;
    if (!mapped.mappedCount) reportRefusable(Rule.VkMappedMemoryRange_memory_00684, range.memory);
    else if (range.size == VK_WHOLE_SIZE) {
      if (start >= mapped.mappedCount) {
        reportRefusable(Rule.VkMappedMemoryRange_size_00686, range.offset, mapped.mappedOffset, mapped.mappedCount);
      }
    } else if (start > mapped.mappedCount || range.size > mapped.mappedCount - start) {
      reportRefusable(Rule.VkMappedMemoryRange_size_00685, range.size, mapped.mappedOffset, mapped.mappedCount);
    }
  }
}

export function checkAllocateMemory(size: u64, type: u32): void {
  if (!size) reportFatal(Rule.VkMemoryAllocateInfo_allocationSize_07897, 0);
  if (size > heapBytes(heapOf(type))) {
    reportFatal(Rule.vkAllocateMemory_pAllocateInfo_01713, size, heapBytes(heapOf(type)));
  }
  if (type >= MEMORY_TYPE_COUNT) reportFatal(Rule.vkAllocateMemory_pAllocateInfo_01714, type, MEMORY_TYPE_COUNT);
  if (type == MemoryType.Protected && !scopeDevice().has(Feature.protectedMemory)) {
    reportFatal(Rule.VkMemoryAllocateInfo_memoryTypeIndex_01872, type);
  }
}

/** Both forms of the command have these five rules, which are numbered from `first`. */
export function checkMapMemory(memory: u64, offset: u64, size: u64, first: Rule): void {
  const mapped = resolve<DeviceMemory>(memory);
  const rest = mapped.byteCount - min(offset, mapped.byteCount);
  if (mapped.mappedCount) reportRefusable(first, memory);
  if (!rest) reportFatal(first + 1, offset, mapped.byteCount);
  if (!size) reportFatal(first + 2, 0);
  if (size != VK_WHOLE_SIZE && size > rest) reportRefusable(first + 3, size, rest);
  if (!isMappable(mapped.type)) reportFatal(first + 4, memory);
}

export function checkUnmapMemory(memory: u64, rule: Rule): void {
  if (!resolve<DeviceMemory>(memory).mappedCount) reportRefusable(rule, memory);
}
