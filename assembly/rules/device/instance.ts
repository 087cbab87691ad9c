// The rules on instances.
import { target } from "../../base/call";
import { findNext } from "../../base/chain";
import { reportFatal, reportRefusable } from "../../base/report";
import { apiVersion } from "../../device/capabilities";
import { askedVersion, isDrafted } from "../../device/extension_draft";
import { Instance } from "../../device/instance";
import {
  VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR,
  VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
} from "../../generated/constants";
import { EXT_debug_utils, KHR_portability_enumeration } from "../../generated/extensions";
import { Rule } from "../../generated/rules";
import { VkDebugUtilsMessengerCreateInfoEXT, VkInstanceCreateInfo } from "../../generated/structs";
import { checkFunction, checkSameAllocator } from "../allocator";
import { checkDependencies, checkNoChildren } from "./device";

/** The extensions that the create info enables must have been drafted. */
export function checkInstanceInfo(info: VkInstanceCreateInfo): void {
  const version = askedVersion(info);
  if (version && version < apiVersion(0)) reportFatal(Rule.VkApplicationInfo_apiVersion_04010, version);
  checkDependencies(false, Rule.vkCreateInstance_ppEnabledExtensionNames_01388);
  if (info.flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR && !isDrafted(KHR_portability_enumeration)) {
    reportRefusable(Rule.VkInstanceCreateInfo_flags_06559, info.flags);
  }
  const messenger = findNext<VkDebugUtilsMessengerCreateInfoEXT>(
    info.pNext,
    VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
  );
  if (messenger) {
    if (!isDrafted(EXT_debug_utils)) reportRefusable(Rule.VkInstanceCreateInfo_pNext_04926, 0);
    checkFunction(messenger.pfnUserCallback, Rule.VkDebugUtilsMessengerCreateInfoEXT_pfnUserCallback_parameter);
  }
}

export function checkDestroyInstance(pAllocator: usize): void {
  const doomed = target<Instance>();
  checkNoChildren(doomed, Rule.vkDestroyInstance_instance_00629);
  checkSameAllocator(doomed, pAllocator, Rule.vkDestroyInstance_instance_00630, Rule.vkDestroyInstance_instance_00631);
}
