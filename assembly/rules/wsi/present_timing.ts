// The rules on present timing and calibrated timestamps.
import { findNext } from "../../base/chain";
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import { reportFatal } from "../../base/report";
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
import { checkOutput, visitStruct } from "../parameters";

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
  for (let i: u32 = 0; visitStruct(i, count); i++) {
    const item = pastTimingAt(items, i);
    const needed = popcnt(log.at(i).stageQueries);
    const isAnyOrder = info.flags & VK_PAST_PRESENTATION_TIMING_ALLOW_OUT_OF_ORDER_RESULTS_BIT_EXT;
    const rule = isAnyOrder
      ? Rule.vkGetPastPresentationTimingEXT_flags_12230
      : Rule.vkGetPastPresentationTimingEXT_flags_12231;
    if (item.presentStageCount < needed) reportFatal(rule, item.presentStageCount, needed);
    else checkOutput(item.pPresentStages, needed, VkPresentStageTimeEXT.SIZE, 8, Rule.output_array);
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
      if (seenDomains >> domain & 1) reportFatal(Rule.vkGetCalibratedTimestampsKHR_timeDomain_09246, domain);
      seenDomains |= 1 << domain;
    }
  }
}
