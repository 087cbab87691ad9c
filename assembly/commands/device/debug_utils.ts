// VK_EXT_debug_utils.
import { Guest, isReadable, isValid, REFUSED, resumeCall, suspendCall, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { callMessenger, nameObject } from "../../base/host";
import { Messenger } from "../../base/messenger";
import { VkObject } from "../../base/object";
import { scopeInstance } from "../../device/instance";
import { createMessenger, destroyMessenger } from "../../device/messengers";
import { VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkDebugUtilsMessengerCreateInfoEXT, VkDebugUtilsObjectNameInfoEXT } from "../../generated/structs";
import { Queue } from "../../queue/queue";
import { CommandBuffer } from "../../resources/command_buffer";
import { checkFunction, checkSameAllocator } from "../../rules/allocator";
import {
  checkOpenLabel,
  checkSetDebugUtilsObjectName,
  checkSetDebugUtilsObjectTag,
} from "../../rules/device/debug_utils";
import {
  checkVkCmdBeginDebugUtilsLabelEXT,
  checkVkCmdEndDebugUtilsLabelEXT,
  checkVkCmdInsertDebugUtilsLabelEXT,
  checkVkCreateDebugUtilsMessengerEXT,
  checkVkDestroyDebugUtilsMessengerEXT,
  checkVkQueueBeginDebugUtilsLabelEXT,
  checkVkQueueEndDebugUtilsLabelEXT,
  checkVkQueueInsertDebugUtilsLabelEXT,
  checkVkSetDebugUtilsObjectNameEXT,
  checkVkSetDebugUtilsObjectTagEXT,
  checkVkSubmitDebugUtilsMessageEXT,
} from "../../rules/generated/implicit";
import { checkRecording } from "../../rules/recording/image_use";
import { returnHandle } from "../results";

export function vkCreateDebugUtilsMessengerEXT(
  instance: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pMessenger: usize,
): i32 {
  checkVkCreateDebugUtilsMessengerEXT(instance, pCreateInfo, pAllocator, pMessenger);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkDebugUtilsMessengerCreateInfoEXT>(pCreateInfo);
  checkFunction(info.pfnUserCallback, Rule.VkDebugUtilsMessengerCreateInfoEXT_pfnUserCallback_parameter);
  if (!isValid()) return REFUSED;
  const messenger = createMessenger(Kind.VkDebugUtilsMessengerEXT, pAllocator);
  if (messenger) messenger.listener.listen(info);
  return returnHandle(messenger, pMessenger);
}

export function vkDestroyDebugUtilsMessengerEXT(instance: u32, messenger: u64, pAllocator: usize): void {
  checkVkDestroyDebugUtilsMessengerEXT(instance, messenger, pAllocator);
  if (!isReadable() || !messenger) return;
  const doomed = resolve<Messenger>(messenger);
  const missingRule = Rule.vkDestroyDebugUtilsMessengerEXT_messenger_01915;
  checkSameAllocator(doomed, pAllocator, missingRule, Rule.vkDestroyDebugUtilsMessengerEXT_messenger_01916);
  if (isValid()) destroyMessenger(doomed);
}

export function vkSubmitDebugUtilsMessageEXT(
  instance: u32,
  messageSeverity: u32,
  messageTypes: u32,
  pCallbackData: usize,
): void {
  if (!checkVkSubmitDebugUtilsMessageEXT(instance, messageSeverity, messageTypes, pCallbackData)) return;
  let listener = scopeInstance().firstListener;
  const call = suspendCall(Guest.Callback);
  for (; listener; listener = listener.next) {
    if (listener.isReportCallback || !listener.accepts(messageSeverity, messageTypes)) continue;
    callMessenger(listener.callback, messageSeverity, messageTypes, pCallbackData, listener.userData);
  }
  resumeCall(call);
}

export function vkSetDebugUtilsObjectNameEXT(device: u32, pNameInfo: usize): i32 {
  checkVkSetDebugUtilsObjectNameEXT(device, pNameInfo);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkDebugUtilsObjectNameInfoEXT>(pNameInfo);
  checkSetDebugUtilsObjectName(info);
  if (!isValid()) return REFUSED;
  const object = resolve<VkObject>(info.objectHandle);
  object.hasName = info.pObjectName != 0;
  nameObject(object.handle, info.pObjectName);
  return VK_SUCCESS;
}

/** Tags and the text of labels are for debuggers, and there is none to keep them for. */
export function vkSetDebugUtilsObjectTagEXT(device: u32, pTagInfo: usize): i32 {
  checkVkSetDebugUtilsObjectTagEXT(device, pTagInfo);
  if (!isReadable()) return REFUSED;
  checkSetDebugUtilsObjectTag(pTagInfo);
  return isValid() ? VK_SUCCESS : REFUSED;
}

export function vkQueueBeginDebugUtilsLabelEXT(queue: u32, pLabelInfo: usize): void {
  if (checkVkQueueBeginDebugUtilsLabelEXT(queue, pLabelInfo)) target<Queue>().ownLabelCount++;
}

export function vkQueueEndDebugUtilsLabelEXT(queue: u32): void {
  if (!checkVkQueueEndDebugUtilsLabelEXT(queue)) return;
  checkOpenLabel(target<Queue>());
  if (isValid()) target<Queue>().ownLabelCount--;
}

export function vkQueueInsertDebugUtilsLabelEXT(queue: u32, pLabelInfo: usize): void {
  checkVkQueueInsertDebugUtilsLabelEXT(queue, pLabelInfo);
}

function recordLabel(change: i32, rule: Rule): void {
  if (!isReadable()) return;
  const commandBuffer = target<CommandBuffer>();
  checkRecording(commandBuffer, rule);
  if (!isValid()) return;
  commandBuffer.labelBalance += change;
  commandBuffer.lowestLabelBalance = min(commandBuffer.lowestLabelBalance, commandBuffer.labelBalance);
}

export function vkCmdBeginDebugUtilsLabelEXT(commandBuffer: u32, pLabelInfo: usize): void {
  checkVkCmdBeginDebugUtilsLabelEXT(commandBuffer, pLabelInfo);
  recordLabel(1, Rule.vkCmdBeginDebugUtilsLabelEXT_commandBuffer_recording);
}

export function vkCmdEndDebugUtilsLabelEXT(commandBuffer: u32): void {
  checkVkCmdEndDebugUtilsLabelEXT(commandBuffer);
  recordLabel(-1, Rule.vkCmdEndDebugUtilsLabelEXT_commandBuffer_recording);
}

export function vkCmdInsertDebugUtilsLabelEXT(commandBuffer: u32, pLabelInfo: usize): void {
  checkVkCmdInsertDebugUtilsLabelEXT(commandBuffer, pLabelInfo);
  recordLabel(0, Rule.vkCmdInsertDebugUtilsLabelEXT_commandBuffer_recording);
}
