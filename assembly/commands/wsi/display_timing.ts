// VK_GOOGLE_display_timing.
import { REFUSED } from "../../base/call";
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import { VK_SUCCESS } from "../../generated/constants";
import { VkPastPresentationTimingGOOGLE, VkRefreshCycleDurationGOOGLE } from "../../generated/structs";
import {
  checkVkGetPastPresentationTimingGOOGLE,
  checkVkGetRefreshCycleDurationGOOGLE,
} from "../../rules/generated/implicit";
import { notePoll } from "../../scheduler/clock";
import { observeTiming } from "../../swapchain/proofs";
import { Swapchain } from "../../swapchain/state";
import { lossStatus } from "../../swapchain/status";
import { completeness, fitCount } from "../enumerate";
import { forceShortList, forceSwapchainFailure } from "./forced_results";

export function vkGetRefreshCycleDurationGOOGLE(device: u32, swapchain: u64, pDisplayTimingProperties: usize): i32 {
  if (!checkVkGetRefreshCycleDurationGOOGLE(device, swapchain, pDisplayTimingProperties)) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  const status = lossStatus(owner);
  const out = changetype<VkRefreshCycleDurationGOOGLE>(pDisplayTimingProperties);
  if (status == VK_SUCCESS) out.refreshDuration = owner.window.refresh.roundedPeriodNs;
  return status;
}

export function vkGetPastPresentationTimingGOOGLE(
  device: u32,
  swapchain: u64,
  pPresentationTimingCount: usize,
  pPresentationTimings: usize,
): i32 {
  if (!checkVkGetPastPresentationTimingGOOGLE(device, swapchain, pPresentationTimingCount, pPresentationTimings)) {
    return REFUSED;
  }
  const owner = resolve<Swapchain>(swapchain);
  if (lossStatus(owner) != VK_SUCCESS) return lossStatus(owner);
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  const log = owner.googleLog;
  const total = log.count;
  const count = fitCount(
    pPresentationTimingCount,
    pPresentationTimings,
    forceShortList(owner.window, pPresentationTimings, total),
  );
  for (let i: u32 = 0; i < count; i++) {
    const past = log.at(i);
    const out = structAt<VkPastPresentationTimingGOOGLE>(pPresentationTimings, i, VkPastPresentationTimingGOOGLE.SIZE);
    out.presentID = <u32> past.id;
    out.desiredPresentTime = past.requestedNs;
    out.actualPresentTime = past.visibleNs;
    out.earliestPresentTime = past.earliestNs + (past.visibleNs - past.dequeuedNs);
    out.presentMargin = past.earliestNs - past.readyNs;
    observeTiming(owner.device, past.order);
  }
  log.forget(count);
  if (!total) notePoll();
  return completeness(pPresentationTimings, count, total);
}
