// VK_EXT_debug_report, which came before VK_EXT_debug_utils.
import { Guest, isReadable, isValid, REFUSED, resumeCall, suspendCall } from "../../base/call";
import { resolve } from "../../base/handles";
import { callReportCallback } from "../../base/host";
import { Messenger } from "../../base/messenger";
import { scopeInstance } from "../../device/instance";
import { createMessenger, destroyMessenger } from "../../device/messengers";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkDebugReportCallbackCreateInfoEXT } from "../../generated/structs";
import { checkFunction, checkSameAllocator } from "../../rules/allocator";
import {
  checkVkCreateDebugReportCallbackEXT,
  checkVkDebugReportMessageEXT,
  checkVkDestroyDebugReportCallbackEXT,
} from "../../rules/generated/implicit";
import { returnHandle } from "../results";

export function vkCreateDebugReportCallbackEXT(
  instance: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pCallback: usize,
): i32 {
  if (!checkVkCreateDebugReportCallbackEXT(instance, pCreateInfo, pAllocator, pCallback)) return REFUSED;
  const info = changetype<VkDebugReportCallbackCreateInfoEXT>(pCreateInfo);
  checkFunction(info.pfnCallback, Rule.VkDebugReportCallbackCreateInfoEXT_pfnCallback_parameter);
  if (!isValid()) return REFUSED;
  const messenger = createMessenger(Kind.VkDebugReportCallbackEXT, pAllocator);
  if (messenger) messenger.listener.listenToReports(info);
  return returnHandle(messenger, pCallback);
}

export function vkDestroyDebugReportCallbackEXT(instance: u32, callback: u64, pAllocator: usize): void {
  checkVkDestroyDebugReportCallbackEXT(instance, callback, pAllocator);
  if (!isReadable() || !callback) return;
  const doomed = resolve<Messenger>(callback);
  const missingRule = Rule.vkDestroyDebugReportCallbackEXT_instance_01242;
  checkSameAllocator(doomed, pAllocator, missingRule, Rule.vkDestroyDebugReportCallbackEXT_instance_01243);
  if (isValid()) destroyMessenger(doomed);
}

export function vkDebugReportMessageEXT(
  instance: u32,
  flags: u32,
  objectType: i32,
  object: u64,
  location: usize,
  messageCode: i32,
  pLayerPrefix: usize,
  pMessage: usize,
): void {
  if (
    !checkVkDebugReportMessageEXT(instance, flags, objectType, object, location, messageCode, pLayerPrefix, pMessage)
  ) return;
  let listener = scopeInstance().firstListener;
  const call = suspendCall(Guest.Callback);
  for (; listener; listener = listener.next) {
    if (!(listener.reportFlags & flags)) continue;
    callReportCallback(
      listener.callback,
      flags,
      objectType,
      object,
      location,
      messageCode,
      pLayerPrefix,
      pMessage,
      listener.userData,
    );
  }
  resumeCall(call);
}
