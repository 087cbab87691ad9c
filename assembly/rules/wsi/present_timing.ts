// The rules on present timing and calibrated timestamps.
import { findNext } from "../../base/chain";
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import { reportFatal, reportRefusable, reportSurvivable } from "../../base/report";
import {
  VK_PAST_PRESENTATION_TIMING_ALLOW_OUT_OF_ORDER_RESULTS_BIT_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT,
  VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT,
  VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR,
  VK_TIME_DOMAIN_DEVICE_KHR,
  VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  VkCalibratedTimestampInfoKHR,
  VkPastPresentationTimingEXT,
  VkPastPresentationTimingInfoEXT,
  VkPastPresentationTimingPropertiesEXT,
  VkPresentStageTimeEXT,
  VkSwapchainCalibratedTimestampInfoEXT,
  VkSwapchainTimeDomainPropertiesEXT,
} from "../../generated/structs";
import { Swapchain } from "../../swapchain/state";
import { nextTimedPresent } from "../../swapchain/timing";
import { checkOutput, isShortArray, visitStruct } from "../parameters";

export function pastTimingAt(array: usize, index: u32): VkPastPresentationTimingEXT {
  return structAt<VkPastPresentationTimingEXT>(array, index, VkPastPresentationTimingEXT.SIZE);
}

export function checkSetSwapchainPresentTimingQueueSize(swapchain: u64): void {
  const owner = resolve<Swapchain>(swapchain);
  if (!(owner.flags & VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT)) {
    reportFatal(Rule.vkSetSwapchainPresentTimingQueueSizeEXT_swapchain_12229, swapchain);
  }
}

export function checkGetSwapchainTimeDomainProperties(out: VkSwapchainTimeDomainPropertiesEXT): void {
  const domains = out.pTimeDomains;
  const ids = out.pTimeDomainIds;
  if (!domains != !ids) reportFatal(Rule.VkSwapchainTimeDomainPropertiesEXT_pTimeDomains_12370, domains);
  else if (domains && !out.timeDomainCount) reportFatal(Rule.VkSwapchainTimeDomainPropertiesEXT_pTimeDomains_12371, 0);
  else if (domains && checkOutput(domains, out.timeDomainCount, 4, 4, Rule.output_array)) {
    checkOutput(ids, out.timeDomainCount, 8, 8, Rule.output_array);
  }
}

/** The most stages that a present asks for whose result the program has not read. */
function mostStages(swapchain: Swapchain): u32 {
  const log = swapchain.timingLog;
  let most: u32 = 0;
  for (let i: u32 = 0; log && i < log.count; i++) most = max(most, popcnt(log.at(i).stageQueries));
  for (let present = nextTimedPresent(swapchain, 0); present; present = nextTimedPresent(swapchain, present.order)) {
    most = max(most, popcnt(present.stageQueries));
  }
  return most;
}

export function checkGetPastPresentationTiming(
  info: VkPastPresentationTimingInfoEXT,
  out: VkPastPresentationTimingPropertiesEXT,
): void {
  const swapchain = resolve<Swapchain>(info.swapchain);
  const log = swapchain.timingLog;
  const total = log ? log.count : 0;
  const items = out.pPresentationTimings;
  const count = items ? min(out.presentationTimingCount, total) : 0;
  checkOutput(items, count, VkPastPresentationTimingEXT.SIZE, 8, Rule.output_array);
  const isAnyOrder = info.flags & VK_PAST_PRESENTATION_TIMING_ALLOW_OUT_OF_ORDER_RESULTS_BIT_EXT;
  const rule = isAnyOrder
    ? Rule.vkGetPastPresentationTimingEXT_flags_12230
    : Rule.vkGetPastPresentationTimingEXT_flags_12231;
  const most = isAnyOrder ? mostStages(swapchain) : 0;
  const isThere = items != 0 && isShortArray(items, out.presentationTimingCount, VkPastPresentationTimingEXT.SIZE, 8);
  // The rules also hold for results that are still to come, so that no timing hides a mistake.
  let order: u64 = 0;
  for (let i: u32 = 0; visitStruct(i, isThere ? out.presentationTimingCount : count); i++) {
    const item = pastTimingAt(items, i);
    let needed = most;
    if (i < count) {
      const written = popcnt(log.at(i).stageQueries);
      if (item.presentStageCount < written) {
        reportFatal(rule, item.presentStageCount, max(written, most));
        continue;
      }
      checkOutput(item.pPresentStages, written, VkPresentStageTimeEXT.SIZE, 8, Rule.output_array);
    } else if (nextTimedPresent(swapchain, order)) {
      const coming = nextTimedPresent(swapchain, order);
      order = coming.order;
      needed = max(most, popcnt(coming.stageQueries));
    }
    if (item.presentStageCount < needed) reportSurvivable(rule, item.presentStageCount, needed);
  }
}

export function checkTimestampInfos(timestampCount: u32, pTimestampInfos: usize): void {
  let seenDomains: u32 = 0;
  for (let i: u32 = 0; visitStruct(i, timestampCount); i++) {
    const info = structAt<VkCalibratedTimestampInfoKHR>(pTimestampInfos, i, VkCalibratedTimestampInfoKHR.SIZE);
    const domain = info.timeDomain;
    if (domain == VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT) {
      const local = findNext<VkSwapchainCalibratedTimestampInfoEXT>(
        info.pNext,
        VK_STRUCTURE_TYPE_SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT,
      );
      if (!local) reportFatal(Rule.VkCalibratedTimestampInfoKHR_timeDomain_12227, 0);
      else if (popcnt(local.presentStage) != 1) {
        reportFatal(Rule.VkSwapchainCalibratedTimestampInfoEXT_timeDomain_12228, local.presentStage);
      }
    } else if (domain != VK_TIME_DOMAIN_DEVICE_KHR && domain != VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR) {
      reportFatal(Rule.VkCalibratedTimestampInfoKHR_timeDomain_02354, <u32> domain);
    } else {
      if (seenDomains >> domain & 1) reportRefusable(Rule.vkGetCalibratedTimestampsKHR_timeDomain_09246, domain);
      seenDomains |= 1 << domain;
    }
  }
}
