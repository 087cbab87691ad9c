// Presenting, with the waits that platforms put in it.
import { isDryRun, isReadable, isValid, REFUSED, setDryRun, target } from "../../base/call";
import { none, u32At } from "../../base/pointers";
import { NEVER } from "../../base/time";
import { scopeDevice } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_SUBOPTIMAL_KHR,
  VK_SUCCESS,
} from "../../generated/constants";
import { VkPresentInfoKHR } from "../../generated/structs";
import { Queue, reserveOperations } from "../../queue/queue";
import { noteSuboptimal } from "../../rules/wsi/advice";
import { checkVkQueuePresentKHR } from "../../rules/generated/implicit";
import { checkPicture } from "../../rules/wsi/picture";
import { checkPresentRules } from "../../rules/wsi/present";
import { beginWait, waitStep } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";
import { fenceAt, swapchainAt } from "../../swapchain/present_info";
import { issuePresentWaits, skipPresent } from "../../swapchain/proofs";
import { presentImage, worseOf } from "../../swapchain/queue_present";
import { Swapchain } from "../../swapchain/state";
import { swapchainStatus } from "../../swapchain/status";
import { mustPresentWait } from "../../swapchain/throttle";
import { forcePresentResult } from "./forced_results";

function waitAsPlatformDoes(swapchain: Swapchain): i32 {
  const deadlineNs = beginWait(NEVER);
  while (mustPresentWait(swapchain)) {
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

function failEvery(count: u32, pResults: usize, result: i32): i32 {
  for (let i: u32 = 0; pResults && i < count; i++) store<i32>(pResults + (i << 2), result);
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
    const failure = swapchain.window.forcedResults ? forcePresentResult(swapchain) : VK_SUCCESS;
    if (failure) return failEvery(count, pResults, failure);
    if (swapchain.pool.firstFree || device.isLost) continue;
    const result = waitForRoom(swapchain);
    if (result != VK_SUCCESS) return result;
  }
  if (device.isLost) return failEvery(count, pResults, VK_ERROR_DEVICE_LOST);
  if (!reserveOperations(queue.presents, info.waitSemaphoreCount + 1 + 2 * count)) return VK_ERROR_OUT_OF_HOST_MEMORY;

  issuePresentWaits(queue, info);
  for (let swapchain = first, i = 0; swapchain; swapchain = swapchain.nextInCall) {
    if (swapchain.isAcquired(u32At(info.pImageIndices, i))) {
      presentImage(queue, info, i, swapchain);
      if (WHOLE_DEVICE) checkPicture(swapchain, swapchain.slotAt(u32At(info.pImageIndices, i)).image);
    } else skipPresent(queue, swapchain, fenceAt(info, i), swapchainStatus(swapchain, true));
    i++;
  }
  device.gpuNs = 0;
  device.frameCount++;
  runWokenDevices();

  let worst = VK_SUCCESS;
  for (let swapchain = first, i = 0; swapchain; swapchain = swapchain.nextInCall, i++) {
    const result = swapchain.resultInCall;
    if (pResults) store<i32>(pResults + (i << 2), result);
    if (result == VK_SUBOPTIMAL_KHR) noteSuboptimal(swapchain);
    if (result != VK_SUCCESS) worst = worseOf(worst, result);
    if (!swapchain.throttlesPresent || result < 0) continue;
    const waitResult = waitAsPlatformDoes(swapchain);
    if (waitResult != VK_SUCCESS) return waitResult;
  }
  return worst;
}

export function vkQueuePresentKHR(queue: u32, pPresentInfo: usize): i32 {
  checkVkQueuePresentKHR(queue, pPresentInfo);
  const info = changetype<VkPresentInfoKHR>(pPresentInfo);
  if (isReadable() && !scopeDevice().isLost) checkPresentRules(target<Queue>(), info);
  if (!isValid()) return REFUSED;
  return isDryRun ? VK_SUCCESS : queuePresent(target<Queue>(), info);
}

/** Reports what vkQueuePresentKHR would, and presents nothing. */
export function scCheckPresent(queue: u32, pPresentInfo: usize): i32 {
  setDryRun(true);
  const result = vkQueuePresentKHR(queue, pPresentInfo);
  setDryRun(false);
  return result;
}
