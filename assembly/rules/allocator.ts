// Rules on VkAllocationCallbacks.
import { isFunction } from "../base/host";
import { VkObject } from "../base/object";
import { reportFatal, reportRefusable } from "../base/report";
import { Rule } from "../generated/rules";
import { VkAllocationCallbacks } from "../generated/structs";
import { checkPointer } from "./parameters";

export function checkFunction(pointer: usize, rule: Rule): void {
  if (!isFunction(pointer)) reportFatal(rule, pointer);
}

export function checkCallbacks(pAllocator: usize, pointerRule: Rule): void {
  if (!pAllocator || !checkPointer(pAllocator, VkAllocationCallbacks.SIZE, pointerRule)) return;
  const callbacks = changetype<VkAllocationCallbacks>(pAllocator);
  checkFunction(callbacks.pfnAllocation, Rule.VkAllocationCallbacks_pfnAllocation_00632);
  checkFunction(callbacks.pfnReallocation, Rule.VkAllocationCallbacks_pfnReallocation_00633);
  checkFunction(callbacks.pfnFree, Rule.VkAllocationCallbacks_pfnFree_00634);
  const notifies = callbacks.pfnInternalAllocation | callbacks.pfnInternalFree;
  if (notifies && !(isFunction(callbacks.pfnInternalAllocation) && isFunction(callbacks.pfnInternalFree))) {
    reportFatal(Rule.VkAllocationCallbacks_pfnInternalAllocation_00635, callbacks.pfnInternalAllocation);
  }
}

/** Compatible callbacks can free each other's memory, which shows from outside as the same pfnFree and pUserData. */
export function checkSameAllocator(object: VkObject, pAllocator: usize, missingRule: Rule, extraRule: Rule): void {
  const callbacks = changetype<VkAllocationCallbacks>(pAllocator);
  if (!object.hasOwnCallbacks) {
    if (callbacks) reportRefusable(extraRule, pAllocator);
  } else if (!callbacks || callbacks.pfnFree != object.freeCallback || callbacks.pUserData != object.userData) {
    reportRefusable(missingRule, pAllocator);
  }
}
