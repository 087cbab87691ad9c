// The rules on instances.
import { target } from "../base/call";
import { findNext } from "../base/chain";
import { reportLimit, reportValue } from "../base/report";
import { API_VERSION } from "../device/capabilities";
import { Instance } from "../device/instance";
import {
  VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR,
  VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
} from "../generated/constants";
import {
  EXT_debug_utils,
  INSTANCE_EXTENSIONS,
  KHR_portability_enumeration,
  VERSION_1_1,
} from "../generated/extensions";
import { Rule } from "../generated/rules";
import { VkDebugUtilsMessengerCreateInfoEXT, VkInstanceCreateInfo } from "../generated/structs";
import { checkFunction, checkSameAllocator } from "./allocator";
import { checkDependencies, readExtensions } from "./device";

const API_VERSION_1_0: u32 = 1 << 22;

/** Checks the create info's explicit rules, and returns the version and extensions that it enables. */
export function checkInstanceInfo(info: VkInstanceCreateInfo): u64 {
  const version = info.pApplicationInfo ? info.pApplicationInfo.apiVersion : 0;
  if (version && version < API_VERSION_1_0) reportValue(Rule.VkApplicationInfo_apiVersion_04010, version);
  const asked = readExtensions(info.ppEnabledExtensionNames, info.enabledExtensionCount, INSTANCE_EXTENSIONS);
  const enabled = asked | (version >= API_VERSION ? VERSION_1_1 : 0);
  checkDependencies(asked, enabled, Rule.vkCreateInstance_ppEnabledExtensionNames_01388);
  if (info.flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR && !(asked & KHR_portability_enumeration)) {
    reportValue(Rule.VkInstanceCreateInfo_flags_06559, info.flags);
  }
  const messenger = findNext<VkDebugUtilsMessengerCreateInfoEXT>(
    info.pNext,
    VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
  );
  if (messenger) {
    if (!(asked & EXT_debug_utils)) reportValue(Rule.VkInstanceCreateInfo_pNext_04926, 0);
    checkFunction(messenger.pfnUserCallback, Rule.VkDebugUtilsMessengerCreateInfoEXT_pfnUserCallback_parameter);
  }
  return enabled;
}

export function checkDestroyInstance(instance: u32, pAllocator: usize): void {
  const doomed = target<Instance>();
  const childCount = doomed.childCount - doomed.createdModeCount;
  if (childCount) reportLimit(Rule.vkDestroyInstance_instance_00629, instance, childCount);
  checkSameAllocator(doomed, pAllocator, Rule.vkDestroyInstance_instance_00630, Rule.vkDestroyInstance_instance_00631);
}
