// VK_EXT_present_timing, and the calibrated timestamps that it builds on. Every time domain reads the one clock.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { resolve } from "../../base/handles";
import { MAX_TIMING_RESULTS } from "../../base/limits";
import { isAccessible, none, structAt } from "../../base/pointers";
import { nowNs } from "../../base/time";
import {
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_NOT_READY,
  VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT,
  VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT,
  VK_SUCCESS,
  VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR,
  VK_TIME_DOMAIN_DEVICE_KHR,
  VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT,
} from "../../generated/constants";
import {
  VkPastPresentationTimingEXT,
  VkPastPresentationTimingInfoEXT,
  VkPastPresentationTimingPropertiesEXT,
  VkPresentStageTimeEXT,
  VkSwapchainTimeDomainPropertiesEXT,
  VkSwapchainTimingPropertiesEXT,
} from "../../generated/structs";
import {
  checkVkGetCalibratedTimestampsKHR,
  checkVkGetPastPresentationTimingEXT,
  checkVkGetPhysicalDeviceCalibrateableTimeDomainsKHR,
  checkVkGetSwapchainTimeDomainPropertiesEXT,
  checkVkGetSwapchainTimingPropertiesEXT,
  checkVkSetSwapchainPresentTimingQueueSizeEXT,
} from "../../rules/generated/implicit";
import {
  checkGetPastPresentationTiming,
  checkGetSwapchainTimeDomainProperties,
  checkSetSwapchainPresentTimingQueueSize,
  checkTimestampInfos,
  pastTimingAt,
} from "../../rules/wsi/present_timing";
import { notePoll } from "../../scheduler/clock";
import { observeTiming } from "../../swapchain/proofs";
import { scanoutOf, Swapchain } from "../../swapchain/state";
import { lossStatus } from "../../swapchain/status";
import { TIME_DOMAIN_COUNT, TimeDomain } from "../../swapchain/timing";
import { PastPresent, resizeLog, TimingLog } from "../../swapchain/timing_log";
import { completeness, fitCount } from "../enumerate";
import { forceFailureOrNotReady, forceShortList, forceSwapchainFailure } from "./forced_results";

export function vkSetSwapchainPresentTimingQueueSizeEXT(device: u32, swapchain: u64, size: u32): i32 {
  checkVkSetSwapchainPresentTimingQueueSizeEXT(device, swapchain, size);
  if (!isReadable()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  checkSetSwapchainPresentTimingQueueSize(swapchain);
  if (!isValid()) return REFUSED;
  const forced = forceFailureOrNotReady(owner);
  if (forced) return forced;
  const old = owner.timingLog;
  if (old && size < old.count + old.promisedCount) return VK_NOT_READY;
  const log = size > MAX_TIMING_RESULTS ? none<TimingLog>() : resizeLog(old, size);
  if (!log) return VK_ERROR_OUT_OF_HOST_MEMORY;
  owner.timingLog = log;
  return VK_SUCCESS;
}

export function vkGetSwapchainTimingPropertiesEXT(
  device: u32,
  swapchain: u64,
  pSwapchainTimingProperties: usize,
  pSwapchainTimingPropertiesCounter: usize,
): i32 {
  if (
    !checkVkGetSwapchainTimingPropertiesEXT(
      device,
      swapchain,
      pSwapchainTimingProperties,
      pSwapchainTimingPropertiesCounter,
    )
  ) return REFUSED;
  const surface = resolve<Swapchain>(swapchain).surface;
  if (surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;
  const forced = forceFailureOrNotReady(resolve<Swapchain>(swapchain));
  if (forced) return forced;
  const refresh = surface.window.refresh;
  const out = changetype<VkSwapchainTimingPropertiesEXT>(pSwapchainTimingProperties);
  out.refreshDuration = refresh.roundedPeriodNs;
  out.refreshInterval = refresh.longestNs ? u64.MAX_VALUE : refresh.roundedPeriodNs;
  if (pSwapchainTimingPropertiesCounter) {
    store<u64>(pSwapchainTimingPropertiesCounter, scanoutOf(surface.window).timingRevision);
  }
  return VK_SUCCESS;
}

function domainOf(id: u32): i32 {
  return id == TimeDomain.StageLocal ? VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT : VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR;
}

export function vkGetSwapchainTimeDomainPropertiesEXT(
  device: u32,
  swapchain: u64,
  pSwapchainTimeDomainProperties: usize,
  pTimeDomainsCounter: usize,
): i32 {
  checkVkGetSwapchainTimeDomainPropertiesEXT(device, swapchain, pSwapchainTimeDomainProperties, pTimeDomainsCounter);
  if (!isReadable()) return REFUSED;
  const out = changetype<VkSwapchainTimeDomainPropertiesEXT>(pSwapchainTimeDomainProperties);
  const domains = out.pTimeDomains;
  const ids = out.pTimeDomainIds;
  checkGetSwapchainTimeDomainProperties(out);
  if (!isValid()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  const listed = forceShortList(owner.window, domains, TIME_DOMAIN_COUNT);
  const count = out.timeDomainCount = domains ? min(out.timeDomainCount, listed) : listed;
  for (let i: u32 = 0; domains && i < count; i++) {
    store<i32>(domains + (i << 2), domainOf(i + 1));
    store<u64>(ids + (i << 3), i + 1);
  }
  if (pTimeDomainsCounter) store<u64>(pTimeDomainsCounter, 1);
  return completeness(domains, count, TIME_DOMAIN_COUNT);
}

function stageTime(past: PastPresent, stage: u32): u64 {
  if (stage == VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT) return past.readyNs;
  return stage == VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT ? past.dequeuedNs : past.visibleNs;
}

function writePastTiming(out: VkPastPresentationTimingEXT, past: PastPresent): void {
  const count = popcnt(past.stageQueries);
  const stageArray = out.pPresentStages;
  out.presentId = past.id;
  out.targetTime = past.requestedNs;
  out.presentStageCount = count;
  out.timeDomain = domainOf(past.timeDomainId);
  out.timeDomainId = past.timeDomainId;
  out.reportComplete = 1;
  // An earlier result's stages may have been laid over this pointer.
  if (!isAccessible(stageArray, count * VkPresentStageTimeEXT.SIZE, 8)) return;
  for (let i: u32 = 0, stages = past.stageQueries; stages; i++, stages &= stages - 1) {
    const entry = structAt<VkPresentStageTimeEXT>(stageArray, i, VkPresentStageTimeEXT.SIZE);
    entry.stage = stages & -stages;
    entry.time = stageTime(past, stages & -stages);
  }
}

/** Results are always complete and in order, which the specification allows whatever the flags. */
export function vkGetPastPresentationTimingEXT(
  device: u32,
  pPastPresentationTimingInfo: usize,
  pPastPresentationTimingProperties: usize,
): i32 {
  checkVkGetPastPresentationTimingEXT(device, pPastPresentationTimingInfo, pPastPresentationTimingProperties);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkPastPresentationTimingInfoEXT>(pPastPresentationTimingInfo);
  const out = changetype<VkPastPresentationTimingPropertiesEXT>(pPastPresentationTimingProperties);
  const swapchain = resolve<Swapchain>(info.swapchain);
  const log = swapchain.timingLog;
  const total = log ? log.count : 0;
  const items = out.pPresentationTimings;
  checkGetPastPresentationTiming(info, out);
  if (!isValid()) return REFUSED;
  if (lossStatus(swapchain) != VK_SUCCESS) return lossStatus(swapchain);
  const forced = forceSwapchainFailure(swapchain);
  if (forced) return forced;
  const count = items ? min(out.presentationTimingCount, forceShortList(swapchain.window, items, total)) : 0;
  out.timingPropertiesCounter = scanoutOf(swapchain.window).timingRevision;
  out.timeDomainsCounter = 1;
  out.presentationTimingCount = items ? count : total;
  for (let i: u32 = 0; i < count; i++) {
    writePastTiming(pastTimingAt(items, i), log.at(i));
    observeTiming(swapchain.device, log.at(i).order);
  }
  if (log) log.forget(count);
  if (!total) notePoll();
  return completeness(items, count, total);
}

export function vkGetPhysicalDeviceCalibrateableTimeDomainsKHR(
  physicalDevice: u32,
  pTimeDomainCount: usize,
  pTimeDomains: usize,
): i32 {
  if (!checkVkGetPhysicalDeviceCalibrateableTimeDomainsKHR(physicalDevice, pTimeDomainCount, pTimeDomains)) {
    return REFUSED;
  }
  const count = fitCount(pTimeDomainCount, pTimeDomains, TIME_DOMAIN_COUNT + 1);
  for (let i: u32 = 0; i < count; i++) store<i32>(pTimeDomains + (i << 2), i ? domainOf(i) : VK_TIME_DOMAIN_DEVICE_KHR);
  return completeness(pTimeDomains, count, TIME_DOMAIN_COUNT + 1);
}

export function vkGetCalibratedTimestampsKHR(
  device: u32,
  timestampCount: u32,
  pTimestampInfos: usize,
  pTimestamps: usize,
  pMaxDeviation: usize,
): i32 {
  checkVkGetCalibratedTimestampsKHR(device, timestampCount, pTimestampInfos, pTimestamps, pMaxDeviation);
  checkTimestampInfos(timestampCount, pTimestampInfos);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < timestampCount; i++) store<u64>(pTimestamps + (i << 3), nowNs);
  store<u64>(pMaxDeviation, 1);
  return VK_SUCCESS;
}
