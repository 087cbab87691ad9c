// VK_NV_present_barrier: a present waits until every swapchain in the barrier has one ready.
import { none } from "../base/pointers";
import { updateScanout } from "./scanout";
import { Present, Swapchain } from "./state";

let firstMember: Swapchain = changetype<Swapchain>(0);

function firstHeld(member: Swapchain): Present {
  let present = member.pool.scanout.first;
  while (present && !(present.isHeld && present.pool == member.pool)) present = present.next;
  return present;
}

/** Lets through every set of presents that is full and ready. */
export function releaseBarrier(): void {
  while (firstMember) {
    for (let member = firstMember; member; member = member.nextInBarrier) {
      if (!firstHeld(member) || !firstHeld(member).isReady) return;
    }
    for (let member = firstMember; member; member = member.nextInBarrier) {
      firstHeld(member).isHeld = false;
      updateScanout(member.pool.scanout);
    }
  }
}

export function joinBarrier(swapchain: Swapchain): void {
  swapchain.usesBarrier = true;
  swapchain.nextInBarrier = firstMember;
  firstMember = swapchain;
}

export function leaveBarrier(swapchain: Swapchain): void {
  if (!swapchain.usesBarrier) return;
  swapchain.usesBarrier = false;
  if (firstMember == swapchain) firstMember = swapchain.nextInBarrier;
  for (let member = firstMember; member; member = member.nextInBarrier) {
    if (member.nextInBarrier == swapchain) member.nextInBarrier = swapchain.nextInBarrier;
  }
  swapchain.nextInBarrier = none<Swapchain>();
  while (firstHeld(swapchain)) firstHeld(swapchain).isHeld = false;
  updateScanout(swapchain.pool.scanout);
  releaseBarrier();
}
