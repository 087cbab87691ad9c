// Instances, and what a loader asks before it has one.
import { allocateBlock, freeBlock } from "../base/blocks";
import { isReadable, isValid, REFUSED, scope, target } from "../base/call";
import { findLink } from "../base/chain";
import { begin } from "../base/entry";
import { describeExtension, findCommand, isFunction, Level } from "../base/host";
import { Listener, setCreationListener } from "../base/messenger";
import { addressOf, isAccessible, none } from "../base/pointers";
import { API_VERSION } from "../device/capabilities";
import { draftInstance, isDraftIncomplete, isOffered } from "../device/extension_draft";
import { Instance } from "../device/instance";
import { DISPLAY_COUNT, displayAt } from "../display/display";
import { createInstance, destroyInstance } from "../display/instance_displays";
import { Command } from "../generated/commands";
import {
  VK_ERROR_EXTENSION_NOT_PRESENT,
  VK_ERROR_LAYER_NOT_PRESENT,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
  VK_SUCCESS,
} from "../generated/constants";
import { LAST_EXTENSION } from "../generated/extensions";
import { VkDebugUtilsMessengerCreateInfoEXT, VkExtensionProperties, VkInstanceCreateInfo } from "../generated/structs";
import {
  checkVkCreateInstance,
  checkVkDestroyInstance,
  checkVkEnumerateDeviceExtensionProperties,
  checkVkEnumerateDeviceLayerProperties,
  checkVkEnumerateInstanceExtensionProperties,
  checkVkEnumerateInstanceLayerProperties,
  checkVkEnumerateInstanceVersion,
  checkVkGetDeviceProcAddr,
  checkVkGetInstanceProcAddr,
} from "../rules/generated/implicit";
import { checkDestroyInstance, checkInstanceInfo } from "../rules/instance";
import { destroyWindow } from "../swapchain/window_events";
import { completeness } from "./enumerate";
import { returnHandle } from "./results";

function enumerateExtensions(isForDevice: bool, pLayerName: usize, pCount: usize, pProperties: usize): i32 {
  if (pLayerName) return VK_ERROR_LAYER_NOT_PRESENT;
  const room = pProperties ? load<u32>(pCount) : 0;
  let total: u32 = 0;
  for (let extension: u32 = 1; extension <= LAST_EXTENSION; extension++) {
    if (!isOffered(extension, isForDevice)) continue;
    if (total < room) describeExtension(extension, pProperties + total * VkExtensionProperties.SIZE);
    total++;
  }
  store<u32>(pCount, pProperties ? min(room, total) : total);
  return completeness(pProperties, room, total);
}

export function vkEnumerateInstanceVersion(pApiVersion: usize): i32 {
  if (!checkVkEnumerateInstanceVersion(pApiVersion)) return REFUSED;
  store<u32>(pApiVersion, API_VERSION);
  return VK_SUCCESS;
}

/** There are no layers: validation is part of the core. */
export function vkEnumerateInstanceLayerProperties(pPropertyCount: usize, pProperties: usize): i32 {
  if (!checkVkEnumerateInstanceLayerProperties(pPropertyCount, pProperties)) return REFUSED;
  store<u32>(pPropertyCount, 0);
  return VK_SUCCESS;
}

export function vkEnumerateDeviceLayerProperties(physicalDevice: u32, pPropertyCount: usize, pProperties: usize): i32 {
  if (!checkVkEnumerateDeviceLayerProperties(physicalDevice, pPropertyCount, pProperties)) return REFUSED;
  store<u32>(pPropertyCount, 0);
  return VK_SUCCESS;
}

export function vkEnumerateInstanceExtensionProperties(
  pLayerName: usize,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkEnumerateInstanceExtensionProperties(pLayerName, pPropertyCount, pProperties)) return REFUSED;
  return enumerateExtensions(false, pLayerName, pPropertyCount, pProperties);
}

export function vkEnumerateDeviceExtensionProperties(
  physicalDevice: u32,
  pLayerName: usize,
  pPropertyCount: usize,
  pProperties: usize,
): i32 {
  if (!checkVkEnumerateDeviceExtensionProperties(physicalDevice, pLayerName, pPropertyCount, pProperties)) {
    return REFUSED;
  }
  return enumerateExtensions(true, pLayerName, pPropertyCount, pProperties);
}

/** The messenger chained to a create info that has not been checked yet, or null. */
function chainedMessenger(pCreateInfo: usize): VkDebugUtilsMessengerCreateInfoEXT {
  const link = findLink(pCreateInfo, VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT);
  const info = changetype<VkDebugUtilsMessengerCreateInfoEXT>(link);
  const isUsable = isAccessible(link, VkDebugUtilsMessengerCreateInfoEXT.SIZE, 4) && isFunction(info.pfnUserCallback);
  return isUsable ? info : none<VkDebugUtilsMessengerCreateInfoEXT>();
}

export function vkCreateInstance(pCreateInfo: usize, pAllocator: usize, pInstance: usize): i32 {
  if (!begin(Command.vkCreateInstance)) return REFUSED;
  const info = changetype<VkInstanceCreateInfo>(pCreateInfo);
  const messenger = chainedMessenger(pCreateInfo);
  const listener = changetype<Listener>(messenger ? allocateBlock(offsetof<Listener>()) : 0);
  if (listener) listener.listen(messenger);
  setCreationListener(listener);
  checkVkCreateInstance(pCreateInfo, pAllocator, pInstance);
  if (isReadable()) {
    draftInstance(info);
    checkInstanceInfo(info);
  }
  setCreationListener(none<Listener>());
  freeBlock(addressOf(listener), offsetof<Listener>());
  if (!isValid()) return REFUSED;
  if (messenger && !listener) return VK_ERROR_OUT_OF_HOST_MEMORY;
  if (info.enabledLayerCount) return VK_ERROR_LAYER_NOT_PRESENT;
  if (isDraftIncomplete) return VK_ERROR_EXTENSION_NOT_PRESENT;
  const instance = createInstance(pAllocator);
  if (instance && messenger) instance.ownListener.listen(messenger);
  return returnHandle(instance, pInstance);
}

export function vkDestroyInstance(instance: u32, pAllocator: usize): void {
  checkVkDestroyInstance(instance, pAllocator);
  if (!isReadable() || !instance) return;
  const doomed = target<Instance>();
  checkDestroyInstance(instance, pAllocator);
  if (!isValid()) return;
  for (let i: u32 = 0; i < DISPLAY_COUNT; i++) {
    if (displayAt(doomed, i).window) destroyWindow(displayAt(doomed, i).window);
  }
  destroyInstance(doomed);
}

export function vkGetInstanceProcAddr(instance: u32, pName: usize): usize {
  if (!checkVkGetInstanceProcAddr(instance, pName)) return 0;
  return instance
    ? findCommand(pName, Level.Instance, addressOf(scope.extensions))
    : findCommand(pName, Level.Global, 0);
}

export function vkGetDeviceProcAddr(device: u32, pName: usize): usize {
  return checkVkGetDeviceProcAddr(device, pName) ? findCommand(pName, Level.Device, addressOf(scope.extensions)) : 0;
}
