// Fences.
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { resolve } from "../../base/handles";
import { createObject, destroyObject } from "../../base/objects";
import { u64At } from "../../base/pointers";
import { scopeDevice } from "../../device/device";
import {
  VK_ERROR_DEVICE_LOST,
  VK_FENCE_CREATE_SIGNALED_BIT,
  VK_NOT_READY,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { VkFenceCreateInfo } from "../../generated/structs";
import { observeFence } from "../../queue/observe";
import { Fence } from "../../queue/sync";
import {
  checkVkCreateFence,
  checkVkDestroyFence,
  checkVkGetFenceStatus,
  checkVkResetFences,
  checkVkWaitForFences,
} from "../../rules/generated/implicit";
import { checkDestroyFence, checkResetFences } from "../../rules/sync/sync";
import { beginWait, notePoll, waitStep } from "../../scheduler/clock";
import { returnHandle } from "../results";

export function createFence(pAllocator: usize): Fence {
  return changetype<Fence>(createObject(Kind.VkFence, offsetof<Fence>(), scope, pAllocator));
}

export function vkCreateFence(device: u32, pCreateInfo: usize, pAllocator: usize, pFence: usize): i32 {
  if (!checkVkCreateFence(device, pCreateInfo, pAllocator, pFence)) return REFUSED;
  const fence = createFence(pAllocator);
  if (fence) fence.isSignaled = (changetype<VkFenceCreateInfo>(pCreateInfo).flags & VK_FENCE_CREATE_SIGNALED_BIT) != 0;
  return returnHandle(fence, pFence);
}

export function vkDestroyFence(device: u32, fence: u64, pAllocator: usize): void {
  checkVkDestroyFence(device, fence, pAllocator);
  if (!isReadable() || !fence) return;
  const doomed = resolve<Fence>(fence);
  checkDestroyFence(fence, pAllocator);
  if (isValid()) destroyObject(doomed);
}

export function vkResetFences(device: u32, fenceCount: u32, pFences: usize): i32 {
  checkVkResetFences(device, fenceCount, pFences);
  if (isReadable()) checkResetFences(fenceCount, pFences);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < fenceCount; i++) resolve<Fence>(u64At(pFences, i)).reset();
  return VK_SUCCESS;
}

export function vkGetFenceStatus(device: u32, fence: u64): i32 {
  if (!checkVkGetFenceStatus(device, fence)) return REFUSED;
  if (scopeDevice().isLost) return VK_ERROR_DEVICE_LOST;
  const isSignaled = resolve<Fence>(fence).isSignaled;
  if (isSignaled) observeFence(resolve<Fence>(fence));
  else notePoll();
  return isSignaled ? VK_SUCCESS : VK_NOT_READY;
}

export function vkWaitForFences(device: u32, fenceCount: u32, pFences: usize, waitAll: u32, timeout: u64): i32 {
  if (!checkVkWaitForFences(device, fenceCount, pFences, waitAll, timeout)) return REFUSED;
  const deadlineNs = beginWait(timeout);
  while (!scopeDevice().isLost) {
    let signaledCount: u32 = 0;
    for (let i: u32 = 0; i < fenceCount; i++) signaledCount += u32(resolve<Fence>(u64At(pFences, i)).isSignaled);
    if (signaledCount >= (waitAll ? fenceCount : 1)) {
      // A wait for any of several does not say which.
      for (let i: u32 = 0; i < fenceCount && (waitAll || fenceCount == 1); i++) {
        observeFence(resolve<Fence>(u64At(pFences, i)));
      }
      return VK_SUCCESS;
    }
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  return VK_ERROR_DEVICE_LOST;
}
