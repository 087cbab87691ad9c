// Target times, and the logs of past presents for VK_GOOGLE_display_timing and VK_EXT_present_timing.
import {
  VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT,
  VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT,
} from "../abi/constants";
import { nowNs } from "../display/clock";
import { allocateBlock, freeBlock } from "../memory/blocks";
import { addressOf, paddedSize, structAt } from "../memory/pointers";
import { Present } from "./present";

/** How many results VK_GOOGLE_display_timing keeps; the oldest then give way. */
export const GOOGLE_HISTORY: u32 = 32;

/** The ids of a swapchain's time domains. Both read the core's one clock. */
export const enum TimeDomain {
  StageLocal = 1,
  Monotonic,
}
export const TIME_DOMAIN_COUNT: u32 = 2;

@unmanaged
export class PastPresent {
  id: u64;
  requestedNs: u64;
  readyNs: u64;
  dequeuedNs: u64;
  /** 0 if it was never seen. */
  visibleNs: u64;
  earliestNs: u64;
  stageQueries: u32;
  timeDomainId: u32;
}

// A ring, followed by its entries.
@unmanaged
export class TimingLog {
  capacity: u32;
  start: u32;
  count: u32;
  /** Entries promised to presents that have not ended yet. */
  promisedCount: u32;

  at(index: u32): PastPresent {
    const entries = addressOf(this) + paddedSize<TimingLog>();
    return structAt<PastPresent>(entries, (this.start + index) % this.capacity, paddedSize<PastPresent>());
  }

  forget(count: u32): void {
    if (count) this.start = (this.start + count) % this.capacity;
    this.count -= count;
  }
}

function logSize(capacity: u32): u32 {
  return paddedSize<TimingLog>() + capacity * paddedSize<PastPresent>();
}

/** A log with the entries of `old`, which may be null and is freed; null, leaving `old`, for lack of memory. */
export function resizeLog(old: TimingLog, capacity: u32): TimingLog {
  const log = changetype<TimingLog>(allocateBlock(logSize(capacity)));
  if (!log) return log;
  log.capacity = capacity;
  if (!old) return log;
  log.count = old.count;
  log.promisedCount = old.promisedCount;
  for (let i: u32 = 0; i < old.count; i++) {
    memory.copy(addressOf(log.at(i)), addressOf(old.at(i)), paddedSize<PastPresent>());
  }
  freeLog(old);
  return log;
}

export function freeLog(log: TimingLog): void {
  if (log) freeBlock(addressOf(log), logSize(log.capacity));
}

/** The time before which the present may not be latched. */
export function targetNs(present: Present): u64 {
  if (!present.isTimed || !present.slot) return 0;
  const scanout = present.pool.scanout;
  let visibleNs = min<u64>(present.requestedNs, 1 << 62);
  if (visibleNs && present.timingFlags & VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT) {
    const previousNs = present.slot.swapchain.lastVisibleNs;
    visibleNs = previousNs ? previousNs + visibleNs : 0;
  }
  const refresh = scanout.window.refresh;
  let earlyNs = scanout.latencyNs;
  if (present.timingFlags & VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT && !refresh.longestNs) {
    earlyNs += refresh.roundedPeriodNs - 1 >> 1;
  }
  const strictNs = max(min<u64>(present.googleDesiredNs, 1 << 62), scanout.latencyNs) - scanout.latencyNs;
  return max(max(visibleNs, earlyNs) - earlyNs, strictNs);
}

function append(log: TimingLog, present: Present, id: u64, requestedNs: u64, visibleNs: u64): void {
  if (log.count == log.capacity) log.forget(1);
  const entry = log.at(log.count++);
  entry.id = id;
  entry.requestedNs = requestedNs;
  entry.readyNs = present.isReady ? present.readyNs : 0;
  entry.dequeuedNs = nowNs;
  entry.visibleNs = visibleNs;
  entry.earliestNs = present.earliestNs ? min(present.earliestNs, nowNs) : nowNs;
  entry.stageQueries = present.stageQueries;
  entry.timeDomainId = present.timeDomainId;
}

/** A present of a live swapchain left the queue. `visibleNs` is 0 if it will not be seen. */
export function logEnd(present: Present, visibleNs: u64): void {
  const swapchain = present.slot.swapchain;
  swapchain.hasProcessedPresent = true;
  swapchain.endedOrder = present.order;
  if (present.presentId) swapchain.endedPresentId = present.presentId;
  if (visibleNs) swapchain.lastVisibleNs = visibleNs;
  if (!present.isTimed) return;
  if (present.logsForGoogle && visibleNs) {
    append(swapchain.googleLog, present, present.googleId, present.googleDesiredNs, visibleNs);
  }
  if (!present.stageQueries) return;
  swapchain.timingLog.promisedCount--;
  append(swapchain.timingLog, present, present.presentId, present.requestedNs, visibleNs);
}
