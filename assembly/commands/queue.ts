// Submitting to queues, and waiting for them.
import { isReadable, isValid, REFUSED, target } from "../base/call";
import { resolve } from "../base/handles";
import { NEVER } from "../base/time";
import { PRESENT_LANES, scopeDevice } from "../device/device";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_SUCCESS,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { Queue, reserveOperations } from "../queue/queue";
import { batchAt, commitBatch, issueFence, operationCount, submitBatch } from "../queue/submit";
import { Fence } from "../queue/sync";
import { checkVkDeviceWaitIdle, checkVkQueueSubmit, checkVkQueueWaitIdle } from "../rules/generated/implicit";
import { checkSubmitRules } from "../rules/submit";
import { checkFenceIsFree } from "../rules/sync";
import { beginWait, waitStep } from "../scheduler/clock";
import { runWokenDevices } from "../scheduler/deliver";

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
  if (!submitCount) beginOperation(owner);
  if (fence) issueFence(owner.work, signaled);
  runWokenDevices();
  return VK_SUCCESS;
}

function waitForLanes(lanes: u32): i32 {
  const device = scopeDevice();
  const deadlineNs = beginWait(NEVER);
  while (device.busyLanes & lanes) {
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  if (device.isLost) return VK_ERROR_DEVICE_LOST;
  for (let i: u32 = 0; i < device.queueCount; i++) {
    const queue = queueAt(device, i);
    if (!(lanes & queue.work.bit)) continue;
    learn(device, queue.progress);
    queue.idleOrder = device.presentOrder;
  }
  return VK_SUCCESS;
}

export function vkQueueWaitIdle(queue: u32): i32 {
  return checkVkQueueWaitIdle(queue) ? waitForLanes(target<Queue>().work.bit | target<Queue>().presents.bit) : REFUSED;
}

export function vkDeviceWaitIdle(device: u32): i32 {
  return checkVkDeviceWaitIdle(device) ? waitForLanes(u32.MAX_VALUE) : REFUSED;
}
