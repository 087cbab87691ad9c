// Semaphores, and what the host does with timelines.
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { findNext } from "../../base/chain";
import { resolve } from "../../base/handles";
import { freeList } from "../../base/list";
import { createObject, destroyObject } from "../../base/objects";
import { none, u64At } from "../../base/pointers";
import { scopeDevice } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_ERROR_DEVICE_LOST,
  VK_SEMAPHORE_TYPE_TIMELINE,
  VK_SEMAPHORE_WAIT_ANY_BIT,
  VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkSemaphoreCreateInfo,
  VkSemaphoreSignalInfo,
  VkSemaphoreTypeCreateInfo,
  VkSemaphoreWaitInfo,
} from "../../generated/structs";
import { wakeDevice } from "../../queue/notices";
import { observeValue } from "../../queue/observe";
import { Semaphore } from "../../queue/sync";
import { asTimeline, firstPendingPoint, reachValue, Timeline, TimelinePoint } from "../../queue/timeline";
import {
  checkVkCreateSemaphore,
  checkVkDestroySemaphore,
  checkVkGetSemaphoreCounterValue,
  checkVkSignalSemaphore,
  checkVkWaitSemaphores,
} from "../../rules/generated/implicit";
import { checkDestroySemaphore } from "../../rules/sync/sync";
import { checkHostSignal, checkHostWait, checkIsTimeline, checkSemaphoreType } from "../../rules/sync/timeline";
import { beginWait, notePoll, waitStep } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";
import { returnHandle } from "../results";

export function vkCreateSemaphore(device: u32, pCreateInfo: usize, pAllocator: usize, pSemaphore: usize): i32 {
  checkVkCreateSemaphore(device, pCreateInfo, pAllocator, pSemaphore);
  if (!isReadable()) return REFUSED;
  const pNext: usize = WHOLE_DEVICE ? changetype<VkSemaphoreCreateInfo>(pCreateInfo).pNext : 0;
  const type = findNext<VkSemaphoreTypeCreateInfo>(pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
  if (WHOLE_DEVICE && type) checkSemaphoreType(type);
  if (!isValid()) return REFUSED;
  const isTimeline = type != none<VkSemaphoreTypeCreateInfo>() && type.semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
  const size = isTimeline ? offsetof<Timeline>() : offsetof<Semaphore>();
  const created = changetype<Timeline>(createObject(Kind.VkSemaphore, <u32> size, scope, pAllocator));
  if (created && isTimeline) {
    created.isTimeline = created.device.timelineWasCreated = true;
    created.value = created.knownValue = type.initialValue;
  }
  return returnHandle(created, pSemaphore);
}

export function vkDestroySemaphore(device: u32, semaphore: u64, pAllocator: usize): void {
  checkVkDestroySemaphore(device, semaphore, pAllocator);
  if (!isReadable() || !semaphore) return;
  const doomed = resolve<Semaphore>(semaphore);
  checkDestroySemaphore(doomed, pAllocator);
  if (!isValid()) return;
  if (asTimeline(doomed)) freeList<TimelinePoint>(asTimeline(doomed).points);
  destroyObject(doomed);
  // A queue that was waiting for it goes on.
  wakeDevice(scopeDevice());
  runWokenDevices();
}

export function vkGetSemaphoreCounterValue(device: u32, semaphore: u64, pValue: usize): i32 {
  checkVkGetSemaphoreCounterValue(device, semaphore, pValue);
  if (isReadable()) checkIsTimeline(semaphore, Rule.vkGetSemaphoreCounterValue_semaphore_03255);
  if (!isValid()) return REFUSED;
  if (scopeDevice().isLost) return VK_ERROR_DEVICE_LOST;
  const timeline = resolve<Timeline>(semaphore);
  store<u64>(pValue, timeline.value);
  observeValue(timeline, timeline.value);
  // The program may be polling for a signal that is on its way.
  if (firstPendingPoint(timeline) || timeline.value < timeline.knownValue) notePoll();
  return VK_SUCCESS;
}

export function vkSignalSemaphore(device: u32, pSignalInfo: usize): i32 {
  checkVkSignalSemaphore(device, pSignalInfo);
  const info = changetype<VkSemaphoreSignalInfo>(pSignalInfo);
  if (isReadable()) checkHostSignal(info);
  if (!isValid()) return REFUSED;
  const timeline = resolve<Timeline>(info.semaphore);
  timeline.knownValue = max(timeline.knownValue, info.value);
  reachValue(timeline, info.value);
  runWokenDevices();
  return VK_SUCCESS;
}

function timelineAt(info: VkSemaphoreWaitInfo, index: u32): Timeline {
  return resolve<Timeline>(u64At(info.pSemaphores, index));
}

export function vkWaitSemaphores(device: u32, pWaitInfo: usize, timeout: u64): i32 {
  checkVkWaitSemaphores(device, pWaitInfo, timeout);
  const info = changetype<VkSemaphoreWaitInfo>(pWaitInfo);
  if (isReadable()) checkHostWait(info);
  if (!isValid()) return REFUSED;
  const count = info.semaphoreCount;
  const neededCount: u32 = info.flags & VK_SEMAPHORE_WAIT_ANY_BIT ? 1 : count;
  const deadlineNs = beginWait(timeout);
  while (!scopeDevice().isLost) {
    let reachedCount: u32 = 0;
    for (let i: u32 = 0; i < count; i++) reachedCount += u32(timelineAt(info, i).value >= u64At(info.pValues, i));
    if (reachedCount >= neededCount) {
      // A wait for any of several does not say which.
      for (let i: u32 = 0; i < count && neededCount == count; i++) {
        observeValue(timelineAt(info, i), u64At(info.pValues, i));
      }
      return VK_SUCCESS;
    }
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  return VK_ERROR_DEVICE_LOST;
}
