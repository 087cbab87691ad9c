// Rules on objects that work may still use, as far as the program knows.
import { objectInSlot, slotCount } from "../../base/handles";
import { VkObject } from "../../base/object";
import { none } from "../../base/pointers";
import { reportRace } from "../../base/report";
import { DeviceChild } from "../../device/device";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { covers, isPending, mergeProgress } from "../../queue/knowledge";
import { Fence } from "../../queue/sync";
import { Swapchain } from "../../swapchain/state";
import { isBusyWith } from "../resources/usage";

/** The earliest fence in flight that would prove the device done with `object`, or 0. */
function fenceThatProves(object: DeviceChild): u64 {
  let best = none<Fence>();
  for (let index: u32 = 1; index < slotCount; index++) {
    const fence = changetype<Fence>(objectInSlot(index));
    if (!fence || fence.kind != Kind.VkFence || fence.device != object.device) continue;
    if (!covers(mergeProgress(fence.progress, object.device.seen), object.usedUntil)) continue;
    if (!best || covers(best.progress, fence.progress)) best = fence;
  }
  return best ? best.handle : 0;
}

/** Reports `value`, with the use that left `object` pending and the wait that would have ended that. */
export function reportPending(object: DeviceChild, rule: Rule, value: u64): void {
  const fence = object.kind == Kind.VkFence ? object.handle : fenceThatProves(object);
  reportRace(rule, value, object.lastUse, fence, isBusyWith(object));
}

export function checkUnused(object: VkObject, rule: Rule): void {
  if (isPending(changetype<DeviceChild>(object))) reportPending(changetype<DeviceChild>(object), rule, object.handle);
}

/** A swapchain is in use while one of its presents is, or one of the images that no other swapchain shares. */
export function checkSwapchainIsUnused(swapchain: Swapchain, rule: Rule): void {
  for (let i: u32 = 0; i < swapchain.imageCount && !isPending(swapchain); i++) {
    const image = swapchain.slotAt(i).image;
    if (image.swapchainCount == 1 && isPending(image)) {
      return reportRace(rule, swapchain.handle, image.lastUse, fenceThatProves(image), isBusyWith(swapchain));
    }
  }
  checkUnused(swapchain, rule);
}
