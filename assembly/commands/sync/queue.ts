// Submitting to queues, and waiting for them.
import { isReadable, isValid, REFUSED, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { NEVER } from "../../base/time";
import { scopeDevice } from "../../device/device";
import { VK_ERROR_DEVICE_LOST, VK_SUCCESS } from "../../generated/constants";
import { batchAt } from "../../queue/batch";
import { beginOperation } from "../../queue/knowledge";
import { observeIdle } from "../../queue/observe";
import { Queue, queueAt } from "../../queue/queue";
import { continuesEmptyChain, issueFence, reserveSubmission, submitBatch } from "../../queue/submit";
import { Fence } from "../../queue/sync";
import { noteIdleWait } from "../../rules/wsi/advice";
import {
  checkVkDeviceWaitIdle,
  checkVkQueueBindSparse,
  checkVkQueueSubmit,
  checkVkQueueSubmit2,
  checkVkQueueWaitIdle,
} from "../../rules/generated/implicit";
import { checkSparseQueue, checkSubmitRules } from "../../rules/sync/submit";
import { beginWait, waitStep } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";

/** Ends vkQueueSubmit or vkQueueSubmit2, whose implicit rules have been checked. */
export function submit(submitCount: u32, pSubmits: usize, fence: u64): i32 {
  if (!isReadable()) return REFUSED;
  const owner = target<Queue>();
  // On a lost device the application's picture of its semaphores no longer holds, so it is not held to it.
  if (owner.device.isLost) return isValid() ? VK_ERROR_DEVICE_LOST : REFUSED;
  checkSubmitRules(owner, submitCount, pSubmits, resolve<Fence>(fence));
  if (!isValid()) return REFUSED;

  const result = reserveSubmission(owner, submitCount, pSubmits);
  if (result != VK_SUCCESS) return result;
  const timedBatch = continuesEmptyChain(owner, submitCount, pSubmits) ? submitCount : submitCount - 1;
  for (let i: u32 = 0; i < submitCount; i++) submitBatch(owner, batchAt(pSubmits, i), i == timedBatch);
  if (!submitCount) beginOperation(owner);
  if (fence) issueFence(owner.work, resolve<Fence>(fence));
  runWokenDevices();
  return VK_SUCCESS;
}

export function vkQueueSubmit(queue: u32, submitCount: u32, pSubmits: usize, fence: u64): i32 {
  checkVkQueueSubmit(queue, submitCount, pSubmits, fence);
  return submit(submitCount, pSubmits, fence);
}

export function vkQueueSubmit2(queue: u32, submitCount: u32, pSubmits: usize, fence: u64): i32 {
  checkVkQueueSubmit2(queue, submitCount, pSubmits, fence);
  return submit(submitCount, pSubmits, fence);
}

export function vkQueueBindSparse(queue: u32, bindInfoCount: u32, pBindInfo: usize, fence: u64): i32 {
  checkVkQueueBindSparse(queue, bindInfoCount, pBindInfo, fence);
  if (isReadable()) checkSparseQueue(target<Queue>());
  return REFUSED;
}

function waitForLanes(lanes: u32): i32 {
  const device = scopeDevice();
  noteIdleWait(device);
  const deadlineNs = beginWait(NEVER);
  while (device.busyLanes & lanes) {
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  if (device.isLost) return VK_ERROR_DEVICE_LOST;
  for (let i: u32 = 0; i < device.queueCount; i++) {
    if (lanes & queueAt(device, i).work.bit) observeIdle(queueAt(device, i));
  }
  return VK_SUCCESS;
}

export function vkQueueWaitIdle(queue: u32): i32 {
  return checkVkQueueWaitIdle(queue) ? waitForLanes(target<Queue>().work.bit | target<Queue>().presents.bit) : REFUSED;
}

export function vkDeviceWaitIdle(device: u32): i32 {
  return checkVkDeviceWaitIdle(device) ? waitForLanes(u32.MAX_VALUE) : REFUSED;
}
