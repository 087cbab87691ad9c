// VK_AMD_anti_lag and VK_NV_low_latency2.
import { isReadable, isValid, REFUSED, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { addressOf } from "../../base/pointers";
import { reportFatal } from "../../base/report";
import { NEVER, nowNs } from "../../base/time";
import { scopeDevice } from "../../device/device";
import {
  VK_ANTI_LAG_MODE_ON_AMD,
  VK_ANTI_LAG_STAGE_PRESENT_AMD,
  VK_LATENCY_MARKER_INPUT_SAMPLE_NV,
  VK_LATENCY_MARKER_PRESENT_END_NV,
  VK_LATENCY_MARKER_PRESENT_START_NV,
  VK_LATENCY_MARKER_RENDERSUBMIT_END_NV,
  VK_LATENCY_MARKER_RENDERSUBMIT_START_NV,
  VK_LATENCY_MARKER_SIMULATION_END_NV,
  VK_LATENCY_MARKER_SIMULATION_START_NV,
  VK_SUCCESS,
} from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import {
  VkAntiLagDataAMD,
  VkBaseInStructure,
  VkGetLatencyMarkerInfoNV,
  VkLatencySleepInfoNV,
  VkLatencySleepModeInfoNV,
  VkLatencyTimingsFrameReportNV,
  VkSetLatencyMarkerInfoNV,
} from "../../generated/structs";
import { LATENCY_HISTORY, nextStartNs, nowUs, reportFor, startSleep } from "../../queue/latency";
import { Queue } from "../../queue/queue";
import { Timeline } from "../../queue/timeline";
import {
  checkVkAntiLagUpdateAMD,
  checkVkGetLatencyTimingsNV,
  checkVkLatencySleepNV,
  checkVkQueueNotifyOutOfBandNV,
  checkVkSetLatencyMarkerNV,
  checkVkSetLatencySleepModeNV,
} from "../../rules/generated/implicit";
import { checkIsTimeline } from "../../rules/sync/timeline";
import { beginWait, waitStep } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";
import { Swapchain } from "../../swapchain/state";

const NS_PER_SECOND: u64 = 1_000_000_000;

/** Where the driver's settings decide, anti-lag is off. */
export function vkAntiLagUpdateAMD(device: u32, pData: usize): void {
  checkVkAntiLagUpdateAMD(device, pData);
  if (!isReadable()) return;
  const owner = scopeDevice();
  if (!owner.has(Feature.antiLag)) reportFatal(Rule.vkAntiLagUpdateAMD_antiLag_10061, device);
  const data = changetype<VkAntiLagDataAMD>(pData);
  if (!isValid() || data.mode != VK_ANTI_LAG_MODE_ON_AMD) return;
  if (data.pPresentationInfo && data.pPresentationInfo.stage == VK_ANTI_LAG_STAGE_PRESENT_AMD) return;
  // Among threads a call that blocks is made again and again, and must keep its first deadline.
  if (!owner.isInAntiLag) {
    const intervalNs: u64 = data.maxFPS ? NS_PER_SECOND / data.maxFPS : 0;
    owner.inputNs = nextStartNs(owner, owner.hasUsedAntiLag ? owner.inputNs : NEVER, intervalNs, true);
    owner.isInAntiLag = owner.hasUsedAntiLag = true;
  }
  const deadlineNs = beginWait(max(owner.inputNs, nowNs) - nowNs);
  while (nowNs < deadlineNs) if (waitStep(deadlineNs) != VK_SUCCESS) break;
  owner.isInAntiLag = false;
}

// A swapchain has no log if its device lacks the extension. A host may let such a call through.

export function vkSetLatencySleepModeNV(device: u32, swapchain: u64, pSleepModeInfo: usize): i32 {
  if (!checkVkSetLatencySleepModeNV(device, swapchain, pSleepModeInfo)) return REFUSED;
  const log = resolve<Swapchain>(swapchain).latencyLog;
  if (!log) return REFUSED;
  const info = changetype<VkLatencySleepModeInfoNV>(pSleepModeInfo);
  log.isLowLatency = pSleepModeInfo != 0 && info.lowLatencyMode != 0 && log.allowsLowLatency;
  log.intervalNs = info ? <u64> info.minimumIntervalUs * 1000 : 0;
  return VK_SUCCESS;
}

export function vkLatencySleepNV(device: u32, swapchain: u64, pSleepInfo: usize): i32 {
  checkVkLatencySleepNV(device, swapchain, pSleepInfo);
  const info = changetype<VkLatencySleepInfoNV>(pSleepInfo);
  if (isReadable()) checkIsTimeline(info.signalSemaphore, Rule.VkLatencySleepInfoNV_signalSemaphore_09361);
  if (!isValid() || !resolve<Swapchain>(swapchain).latencyLog) return REFUSED;
  startSleep(resolve<Swapchain>(swapchain).latencyLog, resolve<Timeline>(info.signalSemaphore), info.value);
  runWokenDevices();
  return VK_SUCCESS;
}

export function vkSetLatencyMarkerNV(device: u32, swapchain: u64, pLatencyMarkerInfo: usize): void {
  if (!checkVkSetLatencyMarkerNV(device, swapchain, pLatencyMarkerInfo)) return;
  const log = resolve<Swapchain>(swapchain).latencyLog;
  const info = changetype<VkSetLatencyMarkerInfoNV>(pLatencyMarkerInfo);
  const marker = info.marker;
  // A report has no place for the later ones: the flash, and work that is out of band.
  if (!log || marker > VK_LATENCY_MARKER_INPUT_SAMPLE_NV) return;
  const report = reportFor(log, info.presentID);
  if (marker == VK_LATENCY_MARKER_SIMULATION_START_NV) report.simStartTimeUs = nowUs();
  else if (marker == VK_LATENCY_MARKER_SIMULATION_END_NV) report.simEndTimeUs = nowUs();
  else if (marker == VK_LATENCY_MARKER_RENDERSUBMIT_START_NV) report.renderSubmitStartTimeUs = nowUs();
  else if (marker == VK_LATENCY_MARKER_RENDERSUBMIT_END_NV) report.renderSubmitEndTimeUs = nowUs();
  else if (marker == VK_LATENCY_MARKER_PRESENT_START_NV) report.presentStartTimeUs = nowUs();
  else if (marker == VK_LATENCY_MARKER_PRESENT_END_NV) report.presentEndTimeUs = nowUs();
  else report.inputSampleTimeUs = nowUs();
}

/** With too little room, the newest frames are given. */
export function vkGetLatencyTimingsNV(device: u32, swapchain: u64, pLatencyMarkerInfo: usize): void {
  if (!checkVkGetLatencyTimingsNV(device, swapchain, pLatencyMarkerInfo)) return;
  const log = resolve<Swapchain>(swapchain).latencyLog;
  const info = changetype<VkGetLatencyMarkerInfoNV>(pLatencyMarkerInfo);
  const items = addressOf(info.pTimings);
  const total = log ? min(log.frameCount, LATENCY_HISTORY) : 0;
  const count = info.timingCount = items ? min(info.timingCount, total) : total;
  const size = VkLatencyTimingsFrameReportNV.SIZE;
  const header = VkBaseInStructure.SIZE;
  for (let i: u32 = 0; items && i < count; i++) {
    const report = log.reportAt(log.frameCount - count + i);
    memory.copy(items + i * size + header, addressOf(report) + header, size - header);
  }
}

export function vkQueueNotifyOutOfBandNV(queue: u32, pQueueTypeInfo: usize): void {
  if (checkVkQueueNotifyOutOfBandNV(queue, pQueueTypeInfo)) target<Queue>().isOutOfBand = true;
}
