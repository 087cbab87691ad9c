// Holding the CPU back until the GPU has caught up, and the log of each frame's stages.
import { allocateBlock, freeBlock } from "../base/blocks";
import { find } from "../base/handles";
import { addressOf, none, paddedSize, structAt } from "../base/pointers";
import { NEVER, nowNs, setSleepTimer } from "../base/time";
import { Timer } from "../base/timer";
import { Device } from "../device/device";
import { Kind } from "../generated/kinds";
import { VkLatencyTimingsFrameReportNV } from "../generated/structs";
import { reachValue, Timeline } from "./timeline";

/** How many frames a log keeps. */
export const LATENCY_HISTORY: u32 = 64;
/** A frame that is expected later than this waits for something other than the GPU, such as a hidden window. */
const LONGEST_CATCH_UP_NS: u64 = 1_000_000_000;

/** When the CPU may start a frame: `intervalNs` after its last start, and if asked, once the last frame is rendered. */
export function nextStartNs(device: Device, lastStartNs: u64, intervalNs: u64, waitsForGpu: bool): u64 {
  const renderedNs: u64 = waitsForGpu ? min(device.renderedNs, nowNs + LONGEST_CATCH_UP_NS) : 0;
  return max(max(nowNs, renderedNs), lastStartNs == NEVER ? 0 : lastStartNs + intervalNs);
}

// A swapchain's part of VK_NV_low_latency2, followed by a ring of reports. Its timer ends a sleep.
@unmanaged
export class LatencyLog extends Timer {
  device: Device;
  next: LatencyLog;
  /** The swapchain was created with `latencyModeEnable`. */
  allowsLowLatency: bool;
  isLowLatency: bool;
  intervalNs: u64;
  /** When the last sleep ends; NEVER before the first. */
  wakeNs: u64;
  semaphore: u64;
  value: u64;
  /** Counts the frames that it has heard of. */
  frameCount: u32;

  @inline
  reportAt(frame: u32): VkLatencyTimingsFrameReportNV {
    const ring = addressOf(this) + paddedSize<LatencyLog>();
    return structAt<VkLatencyTimingsFrameReportNV>(ring, frame % LATENCY_HISTORY, VkLatencyTimingsFrameReportNV.SIZE);
  }
}

/** A submission names its frame and no swapchain, so all logs are searched. */
let firstLog: LatencyLog = changetype<LatencyLog>(0);

function logSize(): u32 {
  return paddedSize<LatencyLog>() + LATENCY_HISTORY * VkLatencyTimingsFrameReportNV.SIZE;
}

export function hasLatencyLogs(): bool {
  return firstLog != none<LatencyLog>();
}

/** Null for lack of memory. */
export function openLatencyLog(device: Device, allowsLowLatency: bool): LatencyLog {
  const log = changetype<LatencyLog>(allocateBlock(logSize()));
  if (!log) return log;
  log.device = device;
  log.allowsLowLatency = allowsLowLatency;
  log.wakeNs = NEVER;
  log.next = firstLog;
  return firstLog = log;
}

export function closeLatencyLog(log: LatencyLog): void {
  if (log.later) endSleep(log);
  if (firstLog == log) firstLog = log.next;
  for (let other = firstLog; other; other = other.next) if (other.next == log) other.next = log.next;
  freeBlock(addressOf(log), logSize());
}

export function endSleep(log: LatencyLog): void {
  setSleepTimer(log, NEVER);
  const timeline = find<Timeline>(log.semaphore, Kind.VkSemaphore);
  if (timeline) reachValue(timeline, log.value);
}

/** Has `timeline` reach `value` when the next frame may start. A sleep that is still under way ends at once. */
export function startSleep(log: LatencyLog, timeline: Timeline, value: u64): void {
  if (log.later) endSleep(log);
  log.wakeNs = nextStartNs(log.device, log.wakeNs, log.intervalNs, log.isLowLatency);
  log.semaphore = timeline.handle;
  log.value = value;
  // Like a signal from the host, this one proves no work of a queue.
  timeline.knownValue = max(timeline.knownValue, value);
  if (log.wakeNs > nowNs) setSleepTimer(log, log.wakeNs);
  else endSleep(log);
}

function findReport(log: LatencyLog, presentId: u64): VkLatencyTimingsFrameReportNV {
  for (let age: u32 = 1; age <= min(log.frameCount, LATENCY_HISTORY); age++) {
    if (log.reportAt(log.frameCount - age).presentID == presentId) return log.reportAt(log.frameCount - age);
  }
  return none<VkLatencyTimingsFrameReportNV>();
}

/** The frame's report. A new one takes the place of the oldest. */
export function reportFor(log: LatencyLog, presentId: u64): VkLatencyTimingsFrameReportNV {
  let report = findReport(log, presentId);
  if (report) return report;
  report = log.reportAt(log.frameCount++);
  memory.fill(addressOf(report), 0, VkLatencyTimingsFrameReportNV.SIZE);
  report.presentID = presentId;
  return report;
}

export function nowUs(): u64 {
  return nowNs / 1000;
}

/** How far a submission has come. */
export const enum Passage {
  Submitted,
  Started,
  Finished,
}

export function notePassage(device: Device, presentId: u64, passage: Passage): void {
  for (let log = firstLog; log; log = log.next) {
    const report = log.device == device ? findReport(log, presentId) : none<VkLatencyTimingsFrameReportNV>();
    if (!report) continue;
    if (passage == Passage.Finished) report.gpuRenderEndTimeUs = nowUs();
    else if (passage == Passage.Submitted) {
      if (!report.driverStartTimeUs) report.driverStartTimeUs = nowUs();
      report.driverEndTimeUs = report.osRenderQueueStartTimeUs = nowUs();
    } else if (!report.gpuRenderStartTimeUs) report.gpuRenderStartTimeUs = report.osRenderQueueEndTimeUs = nowUs();
  }
}
