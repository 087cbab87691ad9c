// Events. A program must set one on the host before it submits a wait for it, so no queue ever stops at one.
import { isValid, REFUSED, scope } from "../../base/call";
import { resolve } from "../../base/handles";
import { createObject } from "../../base/objects";
import { scopeDevice } from "../../device/device";
import {
  VK_ERROR_DEVICE_LOST,
  VK_EVENT_CREATE_DEVICE_ONLY_BIT,
  VK_EVENT_RESET,
  VK_EVENT_SET,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkDependencyInfo, VkEventCreateInfo } from "../../generated/structs";
import { digestOf, recordSet } from "../../resources/event_sets";
import { Event } from "../../resources/query_pool";
import { Change, recordEffect } from "../../resources/uses";
import {
  checkVkCmdResetEvent,
  checkVkCmdResetEvent2,
  checkVkCmdSetEvent,
  checkVkCmdSetEvent2,
  checkVkCreateEvent,
  checkVkGetEventStatus,
  checkVkResetEvent,
  checkVkSetEvent,
} from "../../rules/generated/implicit";
import { checkEventStages, checkIsForHost, checkResetEvent2, checkSetEvent2 } from "../../rules/sync/event";
import { notePoll } from "../../scheduler/clock";
import { returnHandle } from "../results";

export function vkCreateEvent(device: u32, pCreateInfo: usize, pAllocator: usize, pEvent: usize): i32 {
  if (!checkVkCreateEvent(device, pCreateInfo, pAllocator, pEvent)) return REFUSED;
  const event = changetype<Event>(createObject(Kind.VkEvent, offsetof<Event>(), scope, pAllocator));
  if (event) {
    event.isDeviceOnly = (changetype<VkEventCreateInfo>(pCreateInfo).flags & VK_EVENT_CREATE_DEVICE_ONLY_BIT) != 0;
  }
  return returnHandle(event, pEvent);
}

export function vkGetEventStatus(device: u32, event: u64): i32 {
  if (checkVkGetEventStatus(device, event)) checkIsForHost(resolve<Event>(event), Rule.vkGetEventStatus_event_03940);
  if (!isValid()) return REFUSED;
  if (scopeDevice().isLost) return VK_ERROR_DEVICE_LOST;
  const status = resolve<Event>(event).isSet ? VK_EVENT_SET : VK_EVENT_RESET;
  // The program may be polling for either state.
  if (scopeDevice().busyLanes) notePoll();
  return status;
}

export function vkSetEvent(device: u32, event: u64): i32 {
  if (checkVkSetEvent(device, event)) checkIsForHost(resolve<Event>(event), Rule.vkSetEvent_event_03941);
  if (!isValid()) return REFUSED;
  resolve<Event>(event).isSet = true;
  return VK_SUCCESS;
}

export function vkResetEvent(device: u32, event: u64): i32 {
  if (checkVkResetEvent(device, event)) checkIsForHost(resolve<Event>(event), Rule.vkResetEvent_event_03823);
  if (!isValid()) return REFUSED;
  resolve<Event>(event).isSet = false;
  return VK_SUCCESS;
}

export function vkCmdSetEvent(commandBuffer: u32, event: u64, stageMask: u32): void {
  if (checkVkCmdSetEvent(commandBuffer, event, stageMask)) {
    checkEventStages(stageMask, Rule.vkCmdSetEvent_stageMask_03937);
  }
  if (isValid()) recordSet(event, stageMask);
}

export function vkCmdSetEvent2(commandBuffer: u32, event: u64, pDependencyInfo: usize): void {
  if (checkVkCmdSetEvent2(commandBuffer, event, pDependencyInfo)) {
    checkSetEvent2(changetype<VkDependencyInfo>(pDependencyInfo));
  }
  if (isValid()) recordSet(event, digestOf(changetype<VkDependencyInfo>(pDependencyInfo)));
}

export function vkCmdResetEvent(commandBuffer: u32, event: u64, stageMask: u32): void {
  if (checkVkCmdResetEvent(commandBuffer, event, stageMask)) {
    checkEventStages(stageMask, Rule.vkCmdResetEvent_stageMask_03937);
  }
  if (isValid()) recordEffect(Change.ResetEvent, event);
}

export function vkCmdResetEvent2(commandBuffer: u32, event: u64, stageMask: u64): void {
  if (checkVkCmdResetEvent2(commandBuffer, event, stageMask)) checkResetEvent2(stageMask);
  if (isValid()) recordEffect(Change.ResetEvent, event);
}
