// Creating and destroying objects, with memory from the right allocator.
import {
  VK_SYSTEM_ALLOCATION_SCOPE_DEVICE,
  VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE,
  VK_SYSTEM_ALLOCATION_SCOPE_OBJECT,
} from "../generated/constants";
import { VkAllocationCallbacks } from "../generated/structs";
import { allocateBlock, freeBlock, takeHostFault } from "./blocks";
import { Guest, resumeCall, suspendCall } from "./call";
import { closeHandle, Kind, openHandle, reserveHandles } from "./handles";
import { callAllocate, callFree, nameObject } from "./host";
import { VkObject } from "./object";
import { addressOf, isAccessible } from "./pointers";

const ALIGNMENT: u32 = 8;

/** Gives a handle to an object that lives inside another's block. The handle must have been reserved. */
export function adoptObject(object: VkObject, kind: Kind, owner: VkObject): void {
  openHandle(object, kind);
  if (!owner) return;
  object.owner = owner;
  object.homeInstance = owner.homeInstance;
  object.homeDevice = owner.homeDevice;
  object.extensions = owner.extensions;
}

export function abandonObject(object: VkObject): void {
  if (object.hasName) nameObject(object.handle, 0);
  closeHandle(object);
}

function allocateWithCallback(callback: usize, userData: usize, size: u32, kind: Kind): usize {
  if (takeHostFault()) return 0;
  let scope = VK_SYSTEM_ALLOCATION_SCOPE_OBJECT;
  if (kind == Kind.VkInstance) scope = VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE;
  if (kind == Kind.VkDevice) scope = VK_SYSTEM_ALLOCATION_SCOPE_DEVICE;
  const call = suspendCall(Guest.Callback);
  const block = callAllocate(callback, userData, size, ALIGNMENT, scope);
  resumeCall(call);
  if (!isAccessible(block, size, ALIGNMENT)) return 0;
  memory.fill(block, 0, size);
  return block;
}

/**
 * Allocates a zeroed object of `size` bytes with a handle, or returns 0.
 * `innerHandles` more handles are reserved for the objects inside its block.
 */
export function createObject(kind: Kind, size: u32, owner: VkObject, pAllocator: usize, innerHandles: u32 = 0): usize {
  const given = changetype<VkAllocationCallbacks>(pAllocator);
  const userData = given ? given.pUserData : owner ? owner.userData : 0;
  const allocateCallback = given ? given.pfnAllocation : owner ? owner.allocateCallback : 0;
  const freeCallback = given ? given.pfnFree : owner ? owner.freeCallback : 0;
  if (!reserveHandles(1 + innerHandles)) return 0;
  const block = freeCallback ? allocateWithCallback(allocateCallback, userData, size, kind) : allocateBlock(size);
  if (!block) return 0;
  const object = changetype<VkObject>(block);
  adoptObject(object, kind, owner);
  object.size = size;
  object.userData = userData;
  object.allocateCallback = allocateCallback;
  object.freeCallback = freeCallback;
  object.hasOwnCallbacks = pAllocator != 0;
  if (owner) owner.childCount++;
  return block;
}

export function destroyObject(object: VkObject): void {
  abandonObject(object);
  if (object.owner) object.owner.childCount--;
  if (!object.freeCallback) {
    freeBlock(addressOf(object), object.size);
    return;
  }
  const call = suspendCall(Guest.Callback);
  callFree(object.freeCallback, object.userData, addressOf(object));
  resumeCall(call);
}
