// Logical devices and their queues.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { findNext } from "../../base/chain";
import { resolve } from "../../base/handles";
import { u32At } from "../../base/pointers";
import { Device, scopeDevice } from "../../device/device";
import { draftNames, inheritDraft, isDraftIncomplete } from "../../device/extension_draft";
import { asksForMissingFeature } from "../../device/features";
import { PhysicalDevice, scopeInstance } from "../../device/instance";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_ERROR_EXTENSION_NOT_PRESENT,
  VK_ERROR_FEATURE_NOT_PRESENT,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkDeviceCreateInfo, VkDeviceGroupDeviceCreateInfo, VkDeviceQueueInfo2 } from "../../generated/structs";
import { createDevice, destroyDevice } from "../../queue/device_queues";
import { loseDevice } from "../../queue/lane";
import { findQueue } from "../../queue/queue";
import {
  checkDependencies,
  checkDestroyDevice,
  checkDeviceGroup,
  checkFeatureStructs,
  checkQueueExists,
  checkQueueInfos,
} from "../../rules/device/device";
import { checkDeviceOnMachine } from "../../rules/device/machine";
import {
  checkVkCreateDevice,
  checkVkDestroyDevice,
  checkVkGetDeviceQueue,
  checkVkGetDeviceQueue2,
} from "../../rules/generated/implicit";
import { runWokenDevices } from "../../scheduler/deliver";
import { returnHandle } from "../results";

function joinGroup(device: Device, members: usize, count: u32): void {
  device.physicalDeviceCount = count;
  for (let i: u32 = 0; i < count; i++) {
    if (!resolve<PhysicalDevice>(u32At(members, i)).index) device.presentingIndex = i;
  }
}

export function vkCreateDevice(physicalDevice: u32, pCreateInfo: usize, pAllocator: usize, pDevice: usize): i32 {
  checkVkCreateDevice(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (!isReadable()) return REFUSED;
  const instance = scopeInstance();
  const info = changetype<VkDeviceCreateInfo>(pCreateInfo);
  inheritDraft(instance.extensions);
  draftNames(info.ppEnabledExtensionNames, info.enabledExtensionCount, true);
  checkDependencies(true, Rule.vkCreateDevice_ppEnabledExtensionNames_01387);
  checkFeatureStructs(info);
  checkQueueInfos(info);
  const group = findNext<VkDeviceGroupDeviceCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO);
  if (group) checkDeviceGroup(group, physicalDevice);
  if (!isValid()) return REFUSED;
  if (isDraftIncomplete) return VK_ERROR_EXTENSION_NOT_PRESENT;
  if (asksForMissingFeature(info)) return VK_ERROR_FEATURE_NOT_PRESENT;
  if (WHOLE_DEVICE) checkDeviceOnMachine(info);
  const device = createDevice(instance, info, pAllocator);
  if (device) {
    device.physicalIndex = resolve<PhysicalDevice>(physicalDevice).index;
    device.physicalDeviceCount = 1;
    if (group && group.physicalDeviceCount > 1) joinGroup(device, group.pPhysicalDevices, group.physicalDeviceCount);
  }
  return returnHandle(device, pDevice);
}

export function vkDestroyDevice(device: u32, pAllocator: usize): void {
  checkVkDestroyDevice(device, pAllocator);
  if (!isReadable() || !device) return;
  const doomed = scopeDevice();
  checkDestroyDevice(pAllocator);
  if (!isValid()) return;
  doomed.isAbandoned = doomed.childCount != 0;
  if (doomed.isAbandoned) return;
  // With no children left, all that can be running is GPU time that nothing waits for.
  loseDevice(doomed);
  runWokenDevices();
  destroyDevice(doomed);
}

function returnQueue(
  family: u32,
  flags: u32,
  index: u32,
  pQueue: usize,
  familyRule: Rule,
  flagsRule: Rule,
  indexRule: Rule,
): void {
  const device = scopeDevice();
  checkQueueExists(device, family, flags, index, familyRule, flagsRule, indexRule);
  if (isValid()) returnHandle(findQueue(device, family, flags, index), pQueue);
}

export function vkGetDeviceQueue(device: u32, queueFamilyIndex: u32, queueIndex: u32, pQueue: usize): void {
  if (!checkVkGetDeviceQueue(device, queueFamilyIndex, queueIndex, pQueue)) return;
  returnQueue(
    queueFamilyIndex,
    0,
    queueIndex,
    pQueue,
    Rule.vkGetDeviceQueue_queueFamilyIndex_00384,
    Rule.vkGetDeviceQueue_flags_01841,
    Rule.vkGetDeviceQueue_queueIndex_00385,
  );
}

export function vkGetDeviceQueue2(device: u32, pQueueInfo: usize, pQueue: usize): void {
  checkVkGetDeviceQueue2(device, pQueueInfo, pQueue);
  if (!isReadable()) return;
  const info = changetype<VkDeviceQueueInfo2>(pQueueInfo);
  returnQueue(
    info.queueFamilyIndex,
    info.flags,
    info.queueIndex,
    pQueue,
    Rule.VkDeviceQueueInfo2_queueFamilyIndex_01842,
    Rule.VkDeviceQueueInfo2_flags_06225,
    Rule.VkDeviceQueueInfo2_queueIndex_01843,
  );
}
