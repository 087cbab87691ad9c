// The rules on fences, and on destroying semaphores.
import { resolve } from "../../base/handles";
import { u64At } from "../../base/pointers";
import { reportRace, reportRefusable } from "../../base/report";
import { Rule } from "../../generated/rules";
import { Fence, Semaphore } from "../../queue/sync";
import { checkSameAllocator } from "../allocator";
import { visitReadable } from "../parameters";
import { checkUnused } from "./pending";

/** A fence that an operation is to signal must be unsignalled, with no other signal on its way. */
export function checkFenceIsFree(fence: Fence, signaledRule: Rule, pendingRule: Rule): void {
  if (fence.isInFlight) reportRefusable(pendingRule, fence.handle);
  else if (fence.isSignaled || fence.isBusy) reportRefusable(signaledRule, fence.handle);
}

export function checkDestroyFence(fence: u64, pAllocator: usize): void {
  checkUnused(resolve<Fence>(fence), Rule.vkDestroyFence_fence_01120);
  checkSameAllocator(
    resolve<Fence>(fence),
    pAllocator,
    Rule.vkDestroyFence_fence_01121,
    Rule.vkDestroyFence_fence_01122,
  );
}

/** The call must be readable. */
export function checkResetFences(fenceCount: u32, pFences: usize): void {
  for (let i: u32 = 0; visitReadable(i, fenceCount); i++) {
    const fence = resolve<Fence>(u64At(pFences, i));
    if (!fence.isInFlight) continue;
    reportRace(Rule.vkResetFences_pFences_01123, fence.handle, fence.lastUse, fence.handle, fence.isBusy);
  }
}

export function checkDestroySemaphore(semaphore: Semaphore, pAllocator: usize): void {
  checkUnused(semaphore, Rule.vkDestroySemaphore_semaphore_05149);
  checkSameAllocator(
    semaphore,
    pAllocator,
    Rule.vkDestroySemaphore_semaphore_01138,
    Rule.vkDestroySemaphore_semaphore_01139,
  );
}
