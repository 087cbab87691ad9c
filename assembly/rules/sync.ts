// Rules on fences and on destroying objects, which many commands share.
import { resolve } from "../base/handles";
import { VkObject } from "../base/object";
import { u64At } from "../base/pointers";
import { reportValue } from "../base/report";
import { Device } from "../device/device";
import { Rule } from "../generated/rules";
import { Fence } from "../queue/sync";
import { checkSameAllocator } from "./allocator";
import { visitElement } from "./parameters";
import { isInUse } from "./usage";

/** A fence that an operation is to signal must be unsignalled, with no other signal on its way. */
export function checkFenceIsFree(fence: Fence, signaledRule: Rule, pendingRule: Rule): void {
  if (fence.isSignaled) reportValue(signaledRule, fence.handle);
  if (fence.isPending) reportValue(pendingRule, fence.handle);
}

export function checkUnused(object: VkObject, rule: Rule): void {
  if (isInUse(changetype<Device>(object.homeDevice), object)) reportValue(rule, object.handle);
}

export function checkDestroyFence(fence: u64, pAllocator: usize): void {
  const doomed = resolve<Fence>(fence);
  if (doomed.isPending && !doomed.device.isLost) reportValue(Rule.vkDestroyFence_fence_01120, fence);
  checkSameAllocator(doomed, pAllocator, Rule.vkDestroyFence_fence_01121, Rule.vkDestroyFence_fence_01122);
}

export function checkResetFences(fenceCount: u32, pFences: usize): void {
  for (let i: u32 = 0; visitElement(i, fenceCount); i++) {
    const fence = resolve<Fence>(u64At(pFences, i));
    if (fence.isPending && !fence.device.isLost) reportValue(Rule.vkResetFences_pFences_01123, fence.handle);
  }
}
