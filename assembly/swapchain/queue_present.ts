// Carries out a valid vkQueuePresentKHR.
import { isRectWithin, readExtent, readOffset } from "../base/extent";
import { addressOf, none, u32At } from "../base/pointers";
import { nowNs } from "../base/time";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../generated/constants";
import { VkPresentInfoKHR, VkRect2D } from "../generated/structs";
import { Queue } from "../queue/queue";
import { notePresent } from "../resources/hazards/follow";
import { Fence } from "../queue/sync";
import { takePresent } from "./present";
import {
  displayRectsAt,
  fenceAt,
  googleTimeAt,
  modeAt,
  presentId2At,
  presentIdAt,
  rectangleAt,
  rectangleCount,
  regionAt,
  swapchainAt,
  timingAt,
} from "./present_info";
import { issuePresent, skipPresent } from "./proofs";
import { enqueuePresent } from "./scanout";
import { Present, Swapchain } from "./state";
import { swapchainStatus } from "./status";
import { setRejected, unacquire } from "./swapchain";

/** The specification's order of precedence among the results of several swapchains. */
function severity(result: i32): i32 {
  if (result >= 0) return result == VK_SUCCESS ? 0 : 1;
  if (result == VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT) return 2;
  if (result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) return 3;
  if (result == VK_ERROR_OUT_OF_DATE_KHR) return 4;
  return result == VK_ERROR_SURFACE_LOST_KHR ? 5 : 6;
}

export function worseOf(one: i32, other: i32): i32 {
  return severity(other) > severity(one) ? other : one;
}

function isTimingQueueFull(info: VkPresentInfoKHR, index: u32): bool {
  const timing = timingAt(info, index);
  if (!timing || !timing.presentStageQueries) return false;
  const log = swapchainAt(info, index).timingLog;
  return !log || log.count + log.promisedCount == log.capacity;
}

function applyTiming(present: Present, info: VkPresentInfoKHR, index: u32): void {
  const google = googleTimeAt(info, index);
  const timing = timingAt(info, index);
  if (!google && !timing) return;
  present.isTimed = true;
  present.earliestNs = 0;
  present.logsForGoogle = google ? true : false;
  present.googleId = google ? google.presentID : 0;
  present.googleDesiredNs = google ? google.desiredPresentTime : 0;
  present.requestedNs = timing ? timing.targetTime : 0;
  present.timingFlags = timing ? timing.flags : 0;
  present.timeDomainId = timing ? <u32> timing.timeDomainId : 0;
  present.stageQueries = timing ? timing.presentStageQueries : 0;
  if (present.stageQueries) present.slot.swapchain.timingLog.promisedCount++;
}

function applyRectangles(present: Present, info: VkPresentInfoKHR, index: u32): void {
  const rects = displayRectsAt(info, index);
  if (rects) {
    present.hasRects = true;
    present.sourceOffset = readOffset(rects.srcRect);
    present.sourceExtent = readExtent(rects.srcRect.extent);
    present.targetOffset = readOffset(rects.dstRect);
    present.targetExtent = readExtent(rects.dstRect.extent);
  }
  // Damage is a hint. It is taken where the rectangles are in the image's own orientation, and follow an earlier frame.
  const region = regionAt(info, index);
  const swapchain = present.slot.swapchain;
  if (!rectangleCount(region) || !swapchain.hasPresented || swapchain.isRetired) return;
  if (present.pool.preTransform != VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR) return;
  present.damage.clear();
  for (let i: u32 = 0; i < rectangleCount(region); i++) {
    const rect = rectangleAt(region, i);
    // One that sticks out has been reported.
    if (!isRectWithin(changetype<VkRect2D>(addressOf(rect)), present.pool.viewedExtent)) {
      present.damage.isPartial = false;
    } else present.damage.add(rect.offset.x, rect.offset.y, rect.extent.width, rect.extent.height);
  }
}

function applyChain(present: Present, info: VkPresentInfoKHR, index: u32, status: i32): void {
  const swapchain = present.slot.swapchain;
  const id = max(presentIdAt(info, index), presentId2At(info, index));
  present.mode = swapchain.mode = modeAt(info, index);
  if (id) swapchain.lastPresentId = id;
  if (status < 0) return;
  if (id) present.presentId = swapchain.acceptedPresentId = id;
  applyTiming(present, info, index);
  applyRectangles(present, info, index);
}

/** Takes one image from the application. A rejected present still runs its queue operations. */
export function presentImage(queue: Queue, info: VkPresentInfoKHR, index: u32, swapchain: Swapchain): void {
  const device = queue.device;
  const result = swapchainStatus(swapchain, true);
  const slot = swapchain.slotAt(u32At(info.pImageIndices, index));
  const full = VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
  if (result == full || info.pNext && isTimingQueueFull(info, index) && worseOf(result, full) == full) {
    skipPresent(queue, swapchain, fenceAt(info, index), full);
    slot.lastOrder = device.presentOrder;
    setRejected(slot, !swapchain.isShared);
    return;
  }

  notePresent(slot.image, queue.family);
  const present = takePresent(swapchain.pool, slot, swapchain.mode);
  present.readyNs = max(queue.presents.expectedNs, queue.work.expectedNs);
  if (WHOLE_DEVICE && !queue.isOutOfBand) device.renderedNs = present.readyNs;
  present.submittedNs = device.gpuNs ? device.submittedNs : nowNs;
  present.gpuNs = device.gpuNs;
  if (info.pNext) applyChain(present, info, index, result);
  swapchain.resultInCall = result;
  if (!swapchain.isShared) {
    unacquire(slot);
    slot.isUnreturned = true;
    slot.image.unreturnedCount++;
  }
  if (result >= 0) {
    swapchain.hasPresented = true;
    present.isHeld = swapchain.usesBarrier;
    enqueuePresent(swapchain.pool.scanout, present);
  }
  issuePresent(queue, present, info.pNext ? fenceAt(info, index) : none<Fence>(), result);
}
