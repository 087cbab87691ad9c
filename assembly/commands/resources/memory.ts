// Device memory. All of it is coherent. On the whole device it is not real until it is mapped or written.
import { countSystemMemory, freeDeviceBlock, releaseDeviceMemory, reserveDeviceMemory } from "../../base/blocks";
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { resolve } from "../../base/handles";
import { MAX_ALLOCATION_BYTES } from "../../base/limits";
import { createObject, destroyObject } from "../../base/objects";
import { heapOf, MEMORY_MAP_ALIGNMENT } from "../../device/capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_ERROR_MEMORY_MAP_FAILED,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_PEER_MEMORY_FEATURE_COPY_DST_BIT,
  VK_PEER_MEMORY_FEATURE_COPY_SRC_BIT,
  VK_PEER_MEMORY_FEATURE_GENERIC_DST_BIT,
  VK_PEER_MEMORY_FEATURE_GENERIC_SRC_BIT,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkMemoryAllocateInfo, VkMemoryMapInfo, VkMemoryUnmapInfo } from "../../generated/structs";
import { DeviceMemory } from "../../resources/buffer";
import { checkAllocationDevices } from "../../rules/device/device_masks";
import {
  checkVkAllocateMemory,
  checkVkFlushMappedMemoryRanges,
  checkVkFreeMemory,
  checkVkGetDeviceGroupPeerMemoryFeatures,
  checkVkInvalidateMappedMemoryRanges,
  checkVkMapMemory,
  checkVkMapMemory2,
  checkVkUnmapMemory,
  checkVkUnmapMemory2,
} from "../../rules/generated/implicit";
import { checkAllocateMemory, checkMapMemory, checkMappedRanges, checkUnmapMemory } from "../../rules/resources/memory";
import { checkUnused } from "../../rules/sync/pending";
import { returnHandle } from "../results";

export function vkAllocateMemory(device: u32, pAllocateInfo: usize, pAllocator: usize, pMemory: usize): i32 {
  checkVkAllocateMemory(device, pAllocateInfo, pAllocator, pMemory);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkMemoryAllocateInfo>(pAllocateInfo);
  const size = info.allocationSize;
  const type = info.memoryTypeIndex;
  checkAllocateMemory(size, type);
  if (WHOLE_DEVICE) checkAllocationDevices(info.pNext);
  if (!isValid()) return REFUSED;
  if (size > MAX_ALLOCATION_BYTES || !reserveDeviceMemory(size)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const created = changetype<DeviceMemory>(
    createObject(Kind.VkDeviceMemory, offsetof<DeviceMemory>(), scope, pAllocator),
  );
  if (!created) {
    releaseDeviceMemory(size);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
  }
  created.byteCount = size;
  created.type = type;
  if (heapOf(type)) countSystemMemory(size);
  if (WHOLE_DEVICE || created.back()) return returnHandle(created, pMemory);
  freeMemory(created);
  return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

function freeMemory(doomed: DeviceMemory): void {
  freeDeviceBlock(doomed.block, doomed.byteCount + MEMORY_MAP_ALIGNMENT);
  releaseDeviceMemory(doomed.byteCount);
  if (heapOf(doomed.type)) countSystemMemory(-doomed.byteCount);
  destroyObject(doomed);
}

export function vkFreeMemory(device: u32, memory: u64, pAllocator: usize): void {
  checkVkFreeMemory(device, memory, pAllocator);
  if (!isReadable() || !memory) return;
  const doomed = resolve<DeviceMemory>(memory);
  checkUnused(doomed, Rule.vkFreeMemory_memory_00677);
  if (isValid()) freeMemory(doomed);
}

function mapMemory(mapped: DeviceMemory, offset: u64, size: u64, ppData: usize): i32 {
  if (!isValid()) return REFUSED;
  if (!mapped.back()) return VK_ERROR_MEMORY_MAP_FAILED;
  mapped.mappedOffset = offset;
  mapped.mappedCount = min(size, mapped.byteCount - offset);
  store<usize>(ppData, mapped.bytes + <usize> offset);
  return VK_SUCCESS;
}

export function vkMapMemory(device: u32, memory: u64, offset: u64, size: u64, flags: u32, ppData: usize): i32 {
  checkVkMapMemory(device, memory, offset, size, flags, ppData);
  if (!isReadable()) return REFUSED;
  checkMapMemory(memory, offset, size, Rule.vkMapMemory_memory_00678);
  return mapMemory(resolve<DeviceMemory>(memory), offset, size, ppData);
}

export function vkMapMemory2(device: u32, pMemoryMapInfo: usize, ppData: usize): i32 {
  checkVkMapMemory2(device, pMemoryMapInfo, ppData);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkMemoryMapInfo>(pMemoryMapInfo);
  checkMapMemory(info.memory, info.offset, info.size, Rule.VkMemoryMapInfo_memory_07958);
  return mapMemory(resolve<DeviceMemory>(info.memory), info.offset, info.size, ppData);
}

function unmapMemory(memory: u64, rule: Rule): i32 {
  checkUnmapMemory(memory, rule);
  resolve<DeviceMemory>(memory).mappedCount = 0;
  return isValid() ? VK_SUCCESS : REFUSED;
}

export function vkUnmapMemory(device: u32, memory: u64): void {
  if (checkVkUnmapMemory(device, memory)) unmapMemory(memory, Rule.vkUnmapMemory_memory_00689);
}

export function vkUnmapMemory2(device: u32, pMemoryUnmapInfo: usize): i32 {
  if (!checkVkUnmapMemory2(device, pMemoryUnmapInfo)) return REFUSED;
  return unmapMemory(changetype<VkMemoryUnmapInfo>(pMemoryUnmapInfo).memory, Rule.VkMemoryUnmapInfo_memory_07964);
}

/** Every device of a group sees the same memory. */
export function vkGetDeviceGroupPeerMemoryFeatures(
  device: u32,
  heapIndex: u32,
  localDeviceIndex: u32,
  remoteDeviceIndex: u32,
  pPeerMemoryFeatures: usize,
): void {
  if (
    !checkVkGetDeviceGroupPeerMemoryFeatures(
      device,
      heapIndex,
      localDeviceIndex,
      remoteDeviceIndex,
      pPeerMemoryFeatures,
    )
  ) return;
  const copies = VK_PEER_MEMORY_FEATURE_COPY_SRC_BIT | VK_PEER_MEMORY_FEATURE_COPY_DST_BIT;
  store<u32>(
    pPeerMemoryFeatures,
    copies | VK_PEER_MEMORY_FEATURE_GENERIC_SRC_BIT | VK_PEER_MEMORY_FEATURE_GENERIC_DST_BIT,
  );
}

/** Coherent memory needs no flush, so checking the ranges is all that there is to do. */
export function vkFlushMappedMemoryRanges(device: u32, memoryRangeCount: u32, pMemoryRanges: usize): i32 {
  checkVkFlushMappedMemoryRanges(device, memoryRangeCount, pMemoryRanges);
  checkMappedRanges(memoryRangeCount, pMemoryRanges);
  return isValid() ? VK_SUCCESS : REFUSED;
}

export function vkInvalidateMappedMemoryRanges(device: u32, memoryRangeCount: u32, pMemoryRanges: usize): i32 {
  checkVkInvalidateMappedMemoryRanges(device, memoryRangeCount, pMemoryRanges);
  checkMappedRanges(memoryRangeCount, pMemoryRanges);
  return isValid() ? VK_SUCCESS : REFUSED;
}
