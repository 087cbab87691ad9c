// Submitting, presenting and waiting on queues.
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_SUCCESS,
} from "../abi/constants";
import { Rule } from "../abi/rules";
import { VkPresentInfoKHR } from "../abi/structs";
import { PRESENT_LANES } from "../device/device";
import { beginWait, NEVER, waitStep } from "../display/clock";
import { resolve } from "../memory/handles";
import { Queue, reserveOperations, runWokenDevices } from "../queue/lane";
import { batchAt, commitBatch, issueFence, operationCount, submitBatch } from "../queue/submit";
import { Fence } from "../queue/sync";
import { queuePresent } from "../swapchain/queue_present";
import { isDryRun, scope, setDryRun, target } from "../validation/call";
import {
  checkVkDeviceWaitIdle,
  checkVkQueuePresentKHR,
  checkVkQueueSubmit,
  checkVkQueueWaitIdle,
} from "../validation/generated/implicit";
import { checkPresentRules } from "../validation/present";
import { isReadable, isValid, REFUSED } from "../validation/report";
import { checkSubmitRules } from "../validation/submit";
import { checkFenceIsFree } from "../validation/sync";

export function vkQueueSubmit(queue: u32, submitCount: u32, pSubmits: usize, fence: u64): i32 {
  checkVkQueueSubmit(queue, submitCount, pSubmits, fence);
  if (!isReadable()) return REFUSED;
  const owner = target<Queue>();
  // On a lost device the application's picture of its semaphores no longer holds, so it is not held to it.
  if (owner.device.isLost) return isValid() ? VK_ERROR_DEVICE_LOST : REFUSED;
  const signaled = resolve<Fence>(fence);
  if (fence) checkFenceIsFree(signaled, Rule.vkQueueSubmit_fence_00063, Rule.vkQueueSubmit_fence_00064);
  checkSubmitRules(owner, submitCount, pSubmits);
  if (!isValid()) return REFUSED;

  let operations: u32 = 1;
  for (let i: u32 = 0; i < submitCount; i++) {
    operations += operationCount(batchAt(pSubmits, i));
    if (!commitBatch(batchAt(pSubmits, i))) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  }
  if (!reserveOperations(owner.work, operations)) return VK_ERROR_OUT_OF_HOST_MEMORY;
  for (let i: u32 = 0; i < submitCount; i++) submitBatch(owner, batchAt(pSubmits, i), i + 1 == submitCount);
  if (fence) issueFence(owner.work, signaled);
  runWokenDevices();
  return VK_SUCCESS;
}

export function vkQueuePresentKHR(queue: u32, pPresentInfo: usize): i32 {
  checkVkQueuePresentKHR(queue, pPresentInfo);
  const info = changetype<VkPresentInfoKHR>(pPresentInfo);
  if (isReadable() && !scope.device.isLost) checkPresentRules(target<Queue>(), info);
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

function waitForLanes(lanes: u32): i32 {
  const device = scope.device;
  const deadlineNs = beginWait(NEVER);
  while (device.busyLanes & lanes) {
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  if (device.isLost) return VK_ERROR_DEVICE_LOST;
  // A present on another queue that is still busy may yet need its semaphores.
  if (!(device.busyLanes & PRESENT_LANES)) device.provenOrder = device.presentOrder;
  return VK_SUCCESS;
}

export function vkQueueWaitIdle(queue: u32): i32 {
  return checkVkQueueWaitIdle(queue) ? waitForLanes(target<Queue>().work.bit | target<Queue>().presents.bit) : REFUSED;
}

export function vkDeviceWaitIdle(device: u32): i32 {
  return checkVkDeviceWaitIdle(device) ? waitForLanes(u32.MAX_VALUE) : REFUSED;
}
