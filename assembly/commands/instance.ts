// Instances, and what a loader asks before it has one.
import { allocateBlock, freeBlock } from "../base/blocks";
import { isReadable, isValid, REFUSED, scope, target } from "../base/call";
import { findLink } from "../base/chain";
import { begin } from "../base/entry";
import { describeExtension, findCommand, isFunction, Level } from "../base/host";
import { Listener, setCreationListener } from "../base/messenger";
import { addressOf, isAccessible, none } from "../base/pointers";
import { API_VERSION } from "../device/capabilities";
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
import { DEVICE_EXTENSIONS, INSTANCE_EXTENSIONS, VERSION_1_1 } from "../generated/extensions";
import { VkDebugUtilsMessengerCreateInfoEXT, VkExtensionProperties, VkInstanceCreateInfo } from "../generated/structs";
import { MISSING_EXTENSION } from "../rules/device";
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
import { completeness, fitCount } from "./enumerate";
import { returnHandle } from "./results";

function enumerateExtensions(extensions: u64, pLayerName: usize, pCount: usize, pProperties: usize): i32 {
  if (pLayerName) return VK_ERROR_LAYER_NOT_PRESENT;
  const total = <u32> popcnt(extensions);
  const count = fitCount(pCount, pProperties, total);
  for (let i: u32 = 0; i < count; i++, extensions &= extensions - 1) {
    describeExtension(<i32> ctz(extensions), pProperties + i * VkExtensionProperties.SIZE);
  }
  return completeness(pProperties, count, total);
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
  return enumerateExtensions(INSTANCE_EXTENSIONS, pLayerName, pPropertyCount, pProperties);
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
  return enumerateExtensions(DEVICE_EXTENSIONS, pLayerName, pPropertyCount, pProperties);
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
  const extensions = isReadable() ? checkInstanceInfo(info) : 0;
  setCreationListener(none<Listener>());
  freeBlock(addressOf(listener), offsetof<Listener>());
  if (!isValid()) return REFUSED;
  if (messenger && !listener) return VK_ERROR_OUT_OF_HOST_MEMORY;
  if (info.enabledLayerCount) return VK_ERROR_LAYER_NOT_PRESENT;
  if (extensions & MISSING_EXTENSION) return VK_ERROR_EXTENSION_NOT_PRESENT;
  const instance = createInstance(extensions, pAllocator);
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
    ? findCommand(pName, Level.Instance, scope.extensions)
    : findCommand(pName, Level.Global, VERSION_1_1);
}

export function vkGetDeviceProcAddr(device: u32, pName: usize): usize {
  return checkVkGetDeviceProcAddr(device, pName) ? findCommand(pName, Level.Device, scope.extensions) : 0;
}
