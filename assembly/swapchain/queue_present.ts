// Carries out a valid vkQueuePresentKHR.
import {
  SC_WAIT_PLACE_PRESENT,
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../abi/constants";
import { VkPresentInfoKHR } from "../abi/structs";
import { beginWait, NEVER, nowNs, waitStep } from "../display/clock";
import { readExtent, readOffset } from "../display/extent";
import { enqueuePresent } from "../display/scanout";
import { switchMode } from "../display/window";
import { addressOf, none, u32At } from "../memory/pointers";
import { issue, Queue, reserveOperations, runWokenDevices, Step } from "../queue/lane";
import { issueFence, issueWait, semaphoreAt } from "../queue/submit";
import { Present, takePresent } from "./present";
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
import { swapchainStatus } from "./status";
import { Swapchain, unacquire } from "./swapchain";

/** The specification's order of precedence among the results of several swapchains. */
function severity(result: i32): i32 {
  if (result >= 0) return result == VK_SUCCESS ? 0 : 1;
  if (result == VK_ERROR_FULL_SCREEN_EXCLUSIVE_MODE_LOST_EXT) return 2;
  if (result == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT) return 3;
  if (result == VK_ERROR_OUT_OF_DATE_KHR) return 4;
  return result == VK_ERROR_SURFACE_LOST_KHR ? 5 : 6;
}

function worseOf(one: i32, other: i32): i32 {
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
    present.damage.add(rect.offset.x, rect.offset.y, rect.extent.width, rect.extent.height);
  }
}

/** Returns the present's result, which is `status` unless the chain makes it worse. */
function applyChain(present: Present, info: VkPresentInfoKHR, index: u32, status: i32): i32 {
  const swapchain = present.slot.swapchain;
  const id = max(presentIdAt(info, index), presentId2At(info, index));
  present.mode = swapchain.mode = modeAt(info, index);
  if (id) swapchain.lastPresentId = id;
  const full = VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
  if (isTimingQueueFull(info, index) && worseOf(status, full) == full) return full;
  if (status < 0) return status;
  if (id) present.presentId = swapchain.acceptedPresentId = id;
  applyTiming(present, info, index);
  applyRectangles(present, info, index);
  return status;
}

/** Takes one image from the application. A rejected present still runs its queue operations, and frees the image. */
function presentImage(queue: Queue, info: VkPresentInfoKHR, index: u32, swapchain: Swapchain): void {
  const device = queue.device;
  let result = swapchainStatus(swapchain, true);

  const slot = swapchain.slotAt(u32At(info.pImageIndices, index));
  const present = takePresent(swapchain.pool, slot, swapchain.mode);
  present.order = slot.lastOrder = device.presentOrder;
  present.readyNs = max(queue.presents.expectedNs, queue.work.expectedNs);
  present.submittedNs = device.gpuNs ? device.submittedNs : nowNs;
  present.gpuNs = device.gpuNs;
  if (info.pNext) result = applyChain(present, info, index, result);
  swapchain.resultInCall = result;
  if (!swapchain.isShared) {
    unacquire(slot);
    slot.isUnreturned = true;
    slot.image.unreturnedCount++;
  }
  if (result >= 0) {
    const mode = swapchain.surface.mode;
    if (mode) switchMode(swapchain.window, mode.extent, <f64> mode.refreshMillihertz / 1000);
    swapchain.hasPresented = true;
    present.isHeld = swapchain.usesBarrier;
    enqueuePresent(swapchain.pool.scanout, present);
  }
  issue(queue.presents, Step.Present, addressOf(present), 0);
  if (info.pNext && fenceAt(info, index)) issueFence(queue.presents, fenceAt(info, index));
}

function issueWaits(queue: Queue, info: VkPresentInfoKHR, first: Swapchain): void {
  const lane = queue.presents;
  // Any of several swapchains can prove the present done, and a semaphore remembers only the first.
  let hasOwnProof = swapchainStatus(first, true) < 0;
  if (first.isShared || first.nextInCall || (info.pNext && fenceAt(info, 0))) hasOwnProof = true;
  for (let i: u32 = 0; i < info.waitSemaphoreCount; i++) {
    const semaphore = semaphoreAt(info.pWaitSemaphores, i);
    semaphore.presentOrder = queue.device.presentOrder;
    semaphore.presentSwapchain = first.handle;
    semaphore.needsAcquireProof = !hasOwnProof;
    issueWait(lane, semaphore);
  }
  if (!queue.work.isIdle) issue(lane, Step.FollowWork, 0, queue.work.tail);
}

/** Where the platform makes present wait, it returns once the next acquire need not. */
function waitForFreeImage(swapchain: Swapchain): i32 {
  const deadlineNs = beginWait(NEVER);
  // Of two presents, the older is sure to be released.
  while (!swapchain.firstFree && swapchain.pool.usedCount > 1 && !swapchain.isRetired && !swapchain.isShared) {
    if (swapchainStatus(swapchain, true) < 0) break;
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  return VK_SUCCESS;
}

/** Only the shared modes, which can present without acquiring, can empty their pool. */
function waitForRoom(swapchain: Swapchain): i32 {
  const deadlineNs = beginWait(NEVER);
  let result = VK_SUCCESS;
  while (!swapchain.pool.firstFree && result == VK_SUCCESS) result = waitStep(deadlineNs);
  return result;
}

export function queuePresent(queue: Queue, info: VkPresentInfoKHR): i32 {
  const device = queue.device;
  const count = info.swapchainCount;
  const pResults = info.pResults;
  // The list stands in for the arguments from here on, since pResults may overlap them.
  let first = none<Swapchain>();
  for (let i = count; i--;) {
    const swapchain = swapchainAt(info, i);
    swapchain.nextInCall = first;
    first = swapchain;
    if (swapchain.pool.firstFree || device.isLost) continue;
    const result = waitForRoom(swapchain);
    if (result != VK_SUCCESS) return result;
  }
  if (device.isLost) {
    for (let i: u32 = 0; pResults && i < count; i++) store<i32>(pResults + (i << 2), VK_ERROR_DEVICE_LOST);
    return VK_ERROR_DEVICE_LOST;
  }
  if (!reserveOperations(queue.presents, info.waitSemaphoreCount + 1 + 2 * count)) return VK_ERROR_OUT_OF_HOST_MEMORY;

  device.presentOrder++;
  issueWaits(queue, info, first);
  for (let swapchain = first, i = 0; swapchain; swapchain = swapchain.nextInCall) {
    presentImage(queue, info, i++, swapchain);
  }
  device.gpuNs = 0;
  runWokenDevices();

  let worst = VK_SUCCESS;
  for (let swapchain = first, i = 0; swapchain; swapchain = swapchain.nextInCall, i++) {
    const result = swapchain.resultInCall;
    if (pResults) store<i32>(pResults + (i << 2), result);
    if (result != VK_SUCCESS) worst = worseOf(worst, result);
    if (swapchain.waitIn != SC_WAIT_PLACE_PRESENT || result < 0) continue;
    const waitResult = waitForFreeImage(swapchain);
    if (waitResult != VK_SUCCESS) return waitResult;
  }
  return worst;
}
