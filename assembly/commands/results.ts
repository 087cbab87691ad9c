// How commands that make or destroy an object end.
import { isValid, scope } from "../base/call";
import { findOutput } from "../base/chain";
import { resolve } from "../base/handles";
import { VkObject } from "../base/object";
import { createObject, destroyObject } from "../base/objects";
import { isAccessible, u64At } from "../base/pointers";
import { DeviceChild } from "../device/device";
import {
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO,
  VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS,
  VK_SUCCESS,
} from "../generated/constants";
import { Kind } from "../generated/kinds";
import { Rule } from "../generated/rules";
import { VkBindMemoryStatus } from "../generated/structs";
import { checkSameAllocator } from "../rules/allocator";
import { checkUnused } from "../rules/sync/pending";

/** Writes the handle of `object`, which is null if there was no memory for it. */
export function returnHandle(object: VkObject, pHandle: usize): i32 {
  if (!object) return VK_ERROR_OUT_OF_HOST_MEMORY;
  if (object.kind <= Kind.ScWindow) store<u32>(pHandle, <u32> object.handle);
  else store<u64>(pHandle, object.handle);
  return VK_SUCCESS;
}

/** Ends a destroy command for an object that owns nothing but its block. */
export function destroyIfIdle(
  handle: u64,
  pAllocator: usize,
  inUseRule: Rule,
  missingRule: Rule,
  extraRule: Rule,
): void {
  const doomed = resolve<VkObject>(handle);
  checkUnused(doomed, inUseRule);
  checkSameAllocator(doomed, pAllocator, missingRule, extraRule);
  if (isValid()) destroyObject(doomed);
}

/** Ends a create command for `count` objects that start out as nothing but their handles. If one fails, none is made. */
export function createPlainObjects(
  kind: Kind,
  count: u32,
  pAllocator: usize,
  pHandles: usize,
  size: u32 = offsetof<DeviceChild>(),
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const created = changetype<VkObject>(createObject(kind, size, scope, pAllocator));
    if (returnHandle(created, pHandles + (i << 3)) == VK_SUCCESS) continue;
    while (i--) destroyObject(resolve<VkObject>(u64At(pHandles, i)));
    memory.fill(pHandles, 0, count << 3);
    return VK_ERROR_OUT_OF_HOST_MEMORY;
  }
  return VK_SUCCESS;
}

/** Tells a VkBindMemoryStatus in the chain at `pNext` of success. An earlier output may have spoiled the chain. */
export function writeBindStatus(pNext: usize): void {
  const owner = VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO;
  const status = findOutput<VkBindMemoryStatus>(pNext, VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS, owner);
  if (status && isAccessible(status.pResult, 4, 4)) store<i32>(status.pResult, VK_SUCCESS);
}
