// A present's target time, and what is logged when it ends.
import { none } from "../base/pointers";
import { nowNs } from "../base/time";
import {
  SC_VISIBILITY_HIDDEN,
  VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT,
  VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT,
} from "../generated/constants";
import { Present, Swapchain } from "./state";
import { TimingLog } from "./timing_log";

/** The ids of a swapchain's time domains. Both read the core's one clock. */
export const enum TimeDomain {
  StageLocal = 1,
  Monotonic,
}
export const TIME_DOMAIN_COUNT: u32 = 2;

/** Whether the present's target counts from when the one before it is seen. */
export function hasRelativeTarget(present: Present): bool {
  return present.isTimed && present.requestedNs != 0 &&
    (present.timingFlags & VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT) != 0;
}

/** The time before which the present may not be latched. */
export function targetNs(present: Present): u64 {
  if (!present.isTimed || !present.slot) return 0;
  const scanout = present.pool.scanout;
  let visibleNs = min<u64>(present.requestedNs, 1 << 62);
  if (hasRelativeTarget(present)) {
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
  entry.order = present.order;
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
  if (present.presentId) {
    swapchain.endedPresentId = present.presentId;
    if (swapchain.window.visibility != SC_VISIBILITY_HIDDEN) swapchain.seenPresentId = present.presentId;
  }
  if (visibleNs) swapchain.lastVisibleNs = visibleNs;
  if (!present.isTimed) return;
  if (present.logsForGoogle && visibleNs) {
    append(swapchain.googleLog, present, present.googleId, present.googleDesiredNs, visibleNs);
  }
  if (!present.stageQueries) return;
  swapchain.timingLog.promisedCount--;
  append(swapchain.timingLog, present, present.presentId, present.requestedNs, visibleNs);
  present.stageQueries = 0;
}

/** The first present after `order` that asks for timing and has not ended, or null. */
export function nextTimedPresent(swapchain: Swapchain, order: u64): Present {
  for (let present = swapchain.pool.scanout.first; present; present = present.next) {
    if (present.pool == swapchain.pool && present.isTimed && present.stageQueries && present.order > order) {
      return present;
    }
  }
  return none<Present>();
}
