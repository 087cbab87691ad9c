// Instances, and what a loader asks before it has one.
import { allocateBlock, freeBlock } from "../../base/blocks";
import { isReadable, isValid, REFUSED, scope, target } from "../../base/call";
import { findLink } from "../../base/chain";
import { begin } from "../../base/entry";
import { describeExtension, findCommand, isFunction, Level } from "../../base/host";
import { Listener, setCreationListener } from "../../base/messenger";
import { addressOf, isAccessible, none } from "../../base/pointers";
import { API_VERSION } from "../../device/capabilities";
import { draftInstance, isDraftIncomplete, isOffered } from "../../device/extension_draft";
import { Instance, scopeInstance } from "../../device/instance";
import { lacksExtension } from "../../device/machine";
import { DISPLAY_COUNT, displayAt } from "../../display/display";
import { createInstance, destroyInstance } from "../../display/instance_displays";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import {
  VK_ERROR_EXTENSION_NOT_PRESENT,
  VK_ERROR_LAYER_NOT_PRESENT,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT,
  VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
  VK_SUCCESS,
} from "../../generated/constants";
import { LAST_EXTENSION } from "../../generated/extensions";
import {
  VkDebugReportCallbackCreateInfoEXT,
  VkDebugUtilsMessengerCreateInfoEXT,
  VkExtensionProperties,
  VkInstanceCreateInfo,
} from "../../generated/structs";
import { checkInstanceOnMachine } from "../../rules/device/machine";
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
} from "../../rules/generated/implicit";
import { checkDestroyInstance, checkInstanceInfo } from "../../rules/device/instance";
import { destroyWindow } from "../../swapchain/window_events";
import { finishList } from "../enumerate";
import { areLayersOffered, isLayerExtension, isLayerOffered, listLayers } from "./layer";
import { returnHandle } from "../results";

function enumerateExtensions(isForDevice: bool, pLayerName: usize, pCount: usize, pProperties: usize): i32 {
  // A loader takes an empty name for none.
  const isOfLayer = pLayerName != 0 && load<u8>(pLayerName) != 0;
  if (isOfLayer && !isLayerOffered(pLayerName)) return VK_ERROR_LAYER_NOT_PRESENT;
  const room = pProperties ? load<u32>(pCount) : 0;
  let total: u32 = 0;
  for (let extension: u32 = 1; extension <= LAST_EXTENSION; extension++) {
    if (!isOffered(extension, isForDevice) || lacksExtension(extension)) continue;
    if (isOfLayer && !isLayerExtension(extension)) continue;
    if (total < room) describeExtension(extension, pProperties + total * VkExtensionProperties.SIZE);
    total++;
  }
  return finishList(pCount, pProperties, room, total);
}

export function vkEnumerateInstanceVersion(pApiVersion: usize): i32 {
  if (!checkVkEnumerateInstanceVersion(pApiVersion)) return REFUSED;
  store<u32>(pApiVersion, API_VERSION);
  return VK_SUCCESS;
}

export function vkEnumerateInstanceLayerProperties(pPropertyCount: usize, pProperties: usize): i32 {
  if (!checkVkEnumerateInstanceLayerProperties(pPropertyCount, pProperties)) return REFUSED;
  return listLayers(WHOLE_DEVICE, pPropertyCount, pProperties);
}

export function vkEnumerateDeviceLayerProperties(physicalDevice: u32, pPropertyCount: usize, pProperties: usize): i32 {
  if (!checkVkEnumerateDeviceLayerProperties(physicalDevice, pPropertyCount, pProperties)) return REFUSED;
  return listLayers(scopeInstance().hasLayer, pPropertyCount, pProperties);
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

/** The struct of `sType` and `size` in the chain of a create info that has not been checked yet, or 0. */
function uncheckedLink(pCreateInfo: usize, sType: i32, size: u32): usize {
  const link = findLink(pCreateInfo, sType);
  return isAccessible(link, size, 4) ? link : 0;
}

/** Makes `listener` the messenger, or else the report callback, that is chained to a create info. It may be null. */
function listenToChain(listener: Listener, pCreateInfo: usize): bool {
  const messenger = changetype<VkDebugUtilsMessengerCreateInfoEXT>(
    uncheckedLink(
      pCreateInfo,
      VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
      VkDebugUtilsMessengerCreateInfoEXT.SIZE,
    ),
  );
  if (messenger && isFunction(messenger.pfnUserCallback)) {
    if (listener) listener.listen(messenger);
    return true;
  }
  if (!WHOLE_DEVICE) return false;
  const callback = changetype<VkDebugReportCallbackCreateInfoEXT>(
    uncheckedLink(
      pCreateInfo,
      VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT,
      VkDebugReportCallbackCreateInfoEXT.SIZE,
    ),
  );
  if (!callback || !isFunction(callback.pfnCallback)) return false;
  if (listener) listener.listenToReports(callback);
  return true;
}

export function vkCreateInstance(pCreateInfo: usize, pAllocator: usize, pInstance: usize): i32 {
  if (!begin(Command.vkCreateInstance)) return REFUSED;
  const info = changetype<VkInstanceCreateInfo>(pCreateInfo);
  const hasListener = listenToChain(none<Listener>(), pCreateInfo);
  const listener = changetype<Listener>(hasListener ? allocateBlock(offsetof<Listener>()) : 0);
  if (listener) listenToChain(listener, pCreateInfo);
  setCreationListener(listener);
  checkVkCreateInstance(pCreateInfo, pAllocator, pInstance);
  if (isReadable()) {
    draftInstance(info);
    checkInstanceInfo(info);
  }
  setCreationListener(none<Listener>());
  freeBlock(addressOf(listener), offsetof<Listener>());
  if (!isValid()) return REFUSED;
  if (hasListener && !listener) return VK_ERROR_OUT_OF_HOST_MEMORY;
  if (!areLayersOffered(info.ppEnabledLayerNames, info.enabledLayerCount)) return VK_ERROR_LAYER_NOT_PRESENT;
  if (isDraftIncomplete) return VK_ERROR_EXTENSION_NOT_PRESENT;
  if (WHOLE_DEVICE) checkInstanceOnMachine(info);
  const instance = createInstance(pAllocator);
  if (instance) {
    instance.hasLayer = info.enabledLayerCount != 0;
    listenToChain(instance.ownListener, pCreateInfo);
  }
  return returnHandle(instance, pInstance);
}

export function vkDestroyInstance(instance: u32, pAllocator: usize): void {
  checkVkDestroyInstance(instance, pAllocator);
  if (!isReadable() || !instance) return;
  const doomed = target<Instance>();
  checkDestroyInstance(pAllocator);
  // What was leaked still refers to the instance, which must then stay.
  if (!isValid() || doomed.childCount != doomed.createdModeCount) return;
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
