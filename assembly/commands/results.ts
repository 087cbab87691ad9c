// How commands that make or destroy an object end.
import { isValid } from "../base/call";
import { Kind, resolve } from "../base/handles";
import { VkObject } from "../base/object";
import { destroyObject } from "../base/objects";
import { VK_ERROR_OUT_OF_HOST_MEMORY, VK_SUCCESS } from "../generated/constants";
import { Rule } from "../generated/rules";
import { checkSameAllocator } from "../rules/allocator";
import { checkUnused } from "../rules/sync";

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
