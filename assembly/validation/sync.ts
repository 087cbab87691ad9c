// Rules on fences and on destroying objects, which many commands share.
import { Rule } from "../abi/rules";
import { VkObject } from "../memory/objects";
import { Fence } from "../queue/sync";
import { isInUse } from "../queue/usage";
import { reportValue } from "./report";

/** A fence that an operation is to signal must be unsignalled, with no other signal on its way. */
export function checkFenceIsFree(fence: Fence, signaledRule: Rule, pendingRule: Rule): void {
  if (fence.isSignaled) reportValue(signaledRule, fence.handle);
  if (fence.isPending) reportValue(pendingRule, fence.handle);
}

export function checkUnused(object: VkObject, rule: Rule): void {
  if (isInUse(object.device, object)) reportValue(rule, object.handle);
}
