// Rules on objects that work may still use, as far as the program knows.
import { objectInSlot, slotCount } from "../../base/handles";
import { VkObject } from "../../base/object";
import { none } from "../../base/pointers";
import { reportMistake, reportSurvivable } from "../../base/report";
import { DeviceChild } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { covers, isPending, mergeProgress } from "../../queue/knowledge";
import { Fence } from "../../queue/sync";
import { Swapchain } from "../../swapchain/state";
import { isBusyWith } from "../resources/usage";

/**
 * Reports a race, which is carried out. Only a caller of the small build is refused, and only if the simulated GPU
 * `isBusy` with the object, so that a TypeScript call throws where it would do harm.
 */
export function reportRace(rule: Rule, isBusy: bool, value: u64, firstLimit: u64 = 0, secondLimit: u64 = 0): void {
  if (isBusy && !WHOLE_DEVICE) reportSurvivable(rule, value, firstLimit, secondLimit);
  else reportMistake(rule, value, firstLimit, secondLimit);
}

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
  reportRace(rule, !WHOLE_DEVICE && isBusyWith(object), value, object.lastUse, fence);
}

/** A later fence vouches for a present that the simulated GPU may yet hold back, which the small build also refuses. */
function isInUse(object: DeviceChild): bool {
  const isForPresent = object.kind == Kind.VkSwapchainKHR || object.kind == Kind.VkSemaphore ||
    object.kind == Kind.VkFence;
  return isPending(object) || (!WHOLE_DEVICE && isForPresent && isBusyWith(object));
}

export function checkUnused(object: VkObject, rule: Rule): void {
  if (isInUse(changetype<DeviceChild>(object))) reportPending(changetype<DeviceChild>(object), rule, object.handle);
}

/** A swapchain is in use while one of its presents is, or one of the images that no other swapchain shares. */
export function checkSwapchainIsUnused(swapchain: Swapchain, rule: Rule): void {
  for (let i: u32 = 0; i < swapchain.imageCount && !isPending(swapchain); i++) {
    const image = swapchain.slotAt(i).image;
    if (image.swapchainCount == 1 && isPending(image)) {
      return reportRace(
        rule,
        !WHOLE_DEVICE && isBusyWith(swapchain),
        swapchain.handle,
        image.lastUse,
        fenceThatProves(image),
      );
    }
  }
  checkUnused(swapchain, rule);
}
