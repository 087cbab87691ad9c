// The rules on devices and their queues, and the extension lists that devices share with instances.
import { scope } from "../../base/call";
import { findLink } from "../../base/chain";
import { objectInSlot, resolve, slotCount } from "../../base/handles";
import { VkObject } from "../../base/object";
import { objectTypeOf } from "../../base/object_types";
import { addressOf, includes, u32At } from "../../base/pointers";
import { reportFatal, reportRefusable } from "../../base/report";
import { familyFlags, familyQueueCount, QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { Device, queueInfoAt, scopeDevice } from "../../device/device";
import { isDrafted, isOffered } from "../../device/extension_draft";
import { asksForFeature } from "../../device/features";
import {
  VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT,
  VK_QUEUE_PROTECTED_BIT,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
} from "../../generated/constants";
import { LAST_EXTENSION } from "../../generated/extensions";
import { Feature } from "../../generated/features";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkDeviceCreateInfo, VkDeviceGroupDeviceCreateInfo } from "../../generated/structs";
import { findQueue } from "../../queue/queue";
import { checkSameAllocator } from "../allocator";
import { hasDependencies } from "../generated/dependencies";
import { checkRealRange, visitElement, visitStruct } from "../parameters";

/** Each drafted extension of the instance, or else of the device, needs its dependencies in the draft too. */
export function checkDependencies(isForDevice: bool, rule: Rule): void {
  for (let extension: u32 = 1; extension <= LAST_EXTENSION; extension++) {
    if (!isDrafted(extension) || !isOffered(extension, isForDevice)) continue;
    if (!hasDependencies(extension)) reportRefusable(rule, extension);
  }
}

function checkQueueInfo(info: VkDeviceCreateInfo, index: u32): void {
  const queues = queueInfoAt(info, index);
  const family = queues.queueFamilyIndex;
  for (let i: u32 = 0; visitElement(i, queues.queueCount); i++) {
    checkRealRange(
      load<f32>(queues.pQueuePriorities + (i << 2)),
      0,
      1,
      Rule.VkDeviceQueueCreateInfo_pQueuePriorities_00383,
    );
  }
  if (family >= QUEUE_FAMILY_COUNT) {
    reportFatal(Rule.VkDeviceQueueCreateInfo_queueFamilyIndex_00381, family, QUEUE_FAMILY_COUNT);
    return;
  }
  const most = familyQueueCount(family);
  if (queues.queueCount > most) reportFatal(Rule.VkDeviceQueueCreateInfo_queueCount_00382, queues.queueCount, most);
  if (queues.flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT) {
    if (!asksForFeature(info, Feature.protectedMemory)) {
      reportFatal(Rule.VkDeviceQueueCreateInfo_flags_02861, queues.flags);
    }
    if (!(familyFlags(family) & VK_QUEUE_PROTECTED_BIT)) {
      reportFatal(Rule.VkDeviceQueueCreateInfo_flags_06449, queues.flags);
    }
  }
  for (let i: u32 = 0; i < index; i++) {
    const other = queueInfoAt(info, i);
    if (other.queueFamilyIndex != family) continue;
    const total = other.queueCount + queues.queueCount;
    if (other.flags == queues.flags) reportFatal(Rule.VkDeviceCreateInfo_queueFamilyIndex_02802, family);
    if (total > most) reportFatal(Rule.VkDeviceCreateInfo_pQueueCreateInfos_06755, total, most);
    if (other.flags == queues.flags || total > most) return;
  }
}

export function checkQueueInfos(info: VkDeviceCreateInfo): void {
  if (!info.queueCreateInfoCount) reportFatal(Rule.VkDeviceCreateInfo_None_10778, 0);
  for (let i: u32 = 0; visitStruct(i, info.queueCreateInfoCount); i++) checkQueueInfo(info, i);
}

export function checkDeviceGroup(group: VkDeviceGroupDeviceCreateInfo, physicalDevice: u32): void {
  const members = group.pPhysicalDevices;
  for (let i: u32 = 0; visitElement(i, group.physicalDeviceCount); i++) {
    if (!includes(members, i, u32At(members, i))) continue;
    reportFatal(Rule.VkDeviceGroupDeviceCreateInfo_pPhysicalDevices_00375, u32At(members, i));
  }
  if (group.physicalDeviceCount && !includes(members, group.physicalDeviceCount, physicalDevice)) {
    reportFatal(Rule.VkDeviceGroupDeviceCreateInfo_physicalDeviceCount_00377, physicalDevice);
  }
}

export function checkFeatureStructs(info: VkDeviceCreateInfo): void {
  if (info.pEnabledFeatures && findLink(info.pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2)) {
    reportRefusable(Rule.VkDeviceCreateInfo_pNext_00373, addressOf(info.pEnabledFeatures));
  }
}

/** Whether the application is to destroy `object`, and has not tried to. */
function isLeak(object: VkObject): bool {
  const kind = object.kind;
  if (kind == Kind.VkDevice) return !changetype<Device>(object).isAbandoned;
  // An object inside another's block has no size. These others go with their parents.
  return object.size != 0 && kind != Kind.VkDisplayModeKHR && kind != Kind.VkCommandBuffer &&
    kind != Kind.VkDescriptorSet;
}

/** The report has the number of objects that are left, and the set of their kinds. */
export function checkNoChildren(parent: VkObject, rule: Rule): void {
  let count: u32 = 0;
  let kinds: u64 = 0;
  for (let index: u32 = 1; parent.childCount && index < slotCount; index++) {
    const object = changetype<VkObject>(objectInSlot(index));
    if (!object || object.kind == Kind.ScWindow || object.owner != parent || !isLeak(object)) continue;
    count++;
    kinds |= <u64> 1 << object.kind;
  }
  if (count) reportRefusable(rule, parent.handle, count, kinds);
}

/** `handle` must be a live object of `type` that is the device or one of its children. */
export function checkDeviceObject(type: i32, handle: u64, handleRule: Rule, parentRule: Rule): void {
  if (!type || objectTypeOf(handle) != type) reportFatal(handleRule, handle);
  else if (resolve<VkObject>(handle).homeDevice != scope.homeDevice) reportFatal(parentRule, handle);
}

export function checkDestroyDevice(pAllocator: usize): void {
  const doomed = scopeDevice();
  checkNoChildren(doomed, Rule.vkDestroyDevice_device_05137);
  checkSameAllocator(doomed, pAllocator, Rule.vkDestroyDevice_device_00379, Rule.vkDestroyDevice_device_00380);
}

export function checkQueueExists(
  device: Device,
  family: u32,
  flags: u32,
  index: u32,
  familyRule: Rule,
  flagsRule: Rule,
  indexRule: Rule,
): void {
  if (!findQueue(device, family, -1, -1)) reportFatal(familyRule, family);
  else if (!findQueue(device, family, flags, -1)) reportFatal(flagsRule, family, flags);
  else if (!findQueue(device, family, flags, index)) reportFatal(indexRule, index);
}
