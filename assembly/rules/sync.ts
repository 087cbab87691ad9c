// Rules on fences and on destroying objects, which many commands share.
import { VkObject } from "../base/object";
import { reportValue } from "../base/report";
import { Device } from "../device/device";
import { Rule } from "../generated/rules";
import { Fence } from "../queue/sync";
import { isInUse } from "./usage";

/** A fence that an operation is to signal must be unsignalled, with no other signal on its way. */
export function checkFenceIsFree(fence: Fence, signaledRule: Rule, pendingRule: Rule): void {
  if (fence.isSignaled) reportValue(signaledRule, fence.handle);
  if (fence.isPending) reportValue(pendingRule, fence.handle);
}

export function checkUnused(object: VkObject, rule: Rule): void {
  if (isInUse(changetype<Device>(object.homeDevice), object)) reportValue(rule, object.handle);
}
