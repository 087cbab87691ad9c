// Physical devices and their queries.
import { isValid, REFUSED, target } from "../../base/call";
import { findNext, findOutput, isWritable, membersOf, nextLink } from "../../base/chain";
import { addressOf, structAt } from "../../base/pointers";
import { QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { disablesCompression, writeCompression } from "../../device/compression";
import { writeFeatures } from "../../device/features";
import { PhysicalDevice, scopeInstance } from "../../device/instance";
import { gpuCount } from "../../device/machine";
import {
  clearChain,
  writeChainedProperties,
  writeFormatProperties,
  writeImageFormatProperties,
  writeMemoryBudget,
  writeMemoryProperties,
  writeProperties,
  writeQueueFamily,
  writeQueuePriorities,
  writeWideFormatProperties,
} from "../../device/properties";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_FORMAT_UNDEFINED,
  VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
  VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES,
} from "../../generated/constants";
import {
  VkBaseInStructure,
  VkFormatProperties,
  VkFormatProperties2,
  VkImageFormatProperties,
  VkImageFormatProperties2,
  VkPhysicalDeviceExternalImageFormatInfo,
  VkPhysicalDeviceFeatures2,
  VkPhysicalDeviceGroupProperties,
  VkPhysicalDeviceImageFormatInfo2,
  VkPhysicalDeviceMemoryProperties,
  VkPhysicalDeviceMemoryProperties2,
  VkPhysicalDeviceProperties,
  VkPhysicalDeviceProperties2,
  VkQueueFamilyProperties,
  VkQueueFamilyProperties2,
  VkSamplerYcbcrConversionImageFormatProperties,
} from "../../generated/structs";
import {
  checkVkEnumeratePhysicalDeviceGroups,
  checkVkEnumeratePhysicalDevices,
  checkVkGetPhysicalDeviceFeatures,
  checkVkGetPhysicalDeviceFeatures2,
  checkVkGetPhysicalDeviceFormatProperties,
  checkVkGetPhysicalDeviceFormatProperties2,
  checkVkGetPhysicalDeviceImageFormatProperties,
  checkVkGetPhysicalDeviceImageFormatProperties2,
  checkVkGetPhysicalDeviceMemoryProperties,
  checkVkGetPhysicalDeviceMemoryProperties2,
  checkVkGetPhysicalDeviceProperties,
  checkVkGetPhysicalDeviceProperties2,
  checkVkGetPhysicalDeviceQueueFamilyProperties,
  checkVkGetPhysicalDeviceQueueFamilyProperties2,
} from "../../rules/generated/implicit";
import { checkCompressionControl } from "../../rules/resources/compression";
import { completeness, fitCount } from "../enumerate";
import { returnHandle } from "../results";

export function vkEnumeratePhysicalDevices(instance: u32, pPhysicalDeviceCount: usize, pPhysicalDevices: usize): i32 {
  if (!checkVkEnumeratePhysicalDevices(instance, pPhysicalDeviceCount, pPhysicalDevices)) return REFUSED;
  const owner = scopeInstance();
  const count = fitCount(pPhysicalDeviceCount, pPhysicalDevices, owner.physicalDeviceCount);
  for (let i: u32 = 0; i < count; i++) returnHandle(owner.physicalDeviceAt(i), pPhysicalDevices + (i << 2));
  return completeness(pPhysicalDevices, count, owner.physicalDeviceCount);
}

/** The physical devices form one group, unless they are a machine's several GPUs, which each have their own. */
export function vkEnumeratePhysicalDeviceGroups(
  instance: u32,
  pPhysicalDeviceGroupCount: usize,
  pPhysicalDeviceGroupProperties: usize,
): i32 {
  if (!checkVkEnumeratePhysicalDeviceGroups(instance, pPhysicalDeviceGroupCount, pPhysicalDeviceGroupProperties)) {
    return REFUSED;
  }
  const owner = scopeInstance();
  const size: u32 = gpuCount > 1 ? 1 : owner.physicalDeviceCount;
  const total = owner.physicalDeviceCount / size;
  const count = fitCount(pPhysicalDeviceGroupCount, pPhysicalDeviceGroupProperties, total);
  for (let at: u32 = 0; at < count; at++) {
    const group = structAt<VkPhysicalDeviceGroupProperties>(
      pPhysicalDeviceGroupProperties,
      at,
      VkPhysicalDeviceGroupProperties.SIZE,
    );
    group.physicalDeviceCount = size;
    for (let i: u32 = 0; i < size; i++) returnHandle(owner.physicalDeviceAt(at + i), group.physicalDevices + (i << 2));
    group.subsetAllocation = 0;
  }
  return completeness(pPhysicalDeviceGroupProperties, count, total);
}

export function vkGetPhysicalDeviceProperties(physicalDevice: u32, pProperties: usize): void {
  if (!checkVkGetPhysicalDeviceProperties(physicalDevice, pProperties)) return;
  writeProperties(changetype<VkPhysicalDeviceProperties>(pProperties), target<PhysicalDevice>().index);
}

export function vkGetPhysicalDeviceProperties2(physicalDevice: u32, pProperties: usize): void {
  if (!checkVkGetPhysicalDeviceProperties2(physicalDevice, pProperties)) return;
  const out = changetype<VkPhysicalDeviceProperties2>(pProperties);
  writeChainedProperties(out.pNext);
  writeProperties(out.properties, target<PhysicalDevice>().index);
}

export function vkGetPhysicalDeviceFeatures(physicalDevice: u32, pFeatures: usize): void {
  if (!checkVkGetPhysicalDeviceFeatures(physicalDevice, pFeatures)) return;
  writeFeatures(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, pFeatures);
}

export function vkGetPhysicalDeviceFeatures2(physicalDevice: u32, pFeatures: usize): void {
  if (!checkVkGetPhysicalDeviceFeatures2(physicalDevice, pFeatures)) return;
  const out = changetype<VkPhysicalDeviceFeatures2>(pFeatures);
  const head = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
  for (let link = changetype<VkBaseInStructure>(out.pNext); link; link = nextLink(link)) {
    if (isWritable(link, head)) writeFeatures(link.sType, membersOf(link));
  }
  writeFeatures(head, addressOf(out.features));
}

export function vkGetPhysicalDeviceMemoryProperties(physicalDevice: u32, pMemoryProperties: usize): void {
  if (!checkVkGetPhysicalDeviceMemoryProperties(physicalDevice, pMemoryProperties)) return;
  writeMemoryProperties(changetype<VkPhysicalDeviceMemoryProperties>(pMemoryProperties));
}

export function vkGetPhysicalDeviceMemoryProperties2(physicalDevice: u32, pMemoryProperties: usize): void {
  if (!checkVkGetPhysicalDeviceMemoryProperties2(physicalDevice, pMemoryProperties)) return;
  const out = changetype<VkPhysicalDeviceMemoryProperties2>(pMemoryProperties);
  if (WHOLE_DEVICE) writeMemoryBudget(out.pNext);
  writeMemoryProperties(out.memoryProperties);
}

export function vkGetPhysicalDeviceQueueFamilyProperties(
  physicalDevice: u32,
  pQueueFamilyPropertyCount: usize,
  pQueueFamilyProperties: usize,
): void {
  if (
    !checkVkGetPhysicalDeviceQueueFamilyProperties(physicalDevice, pQueueFamilyPropertyCount, pQueueFamilyProperties)
  ) return;
  const count = fitCount(pQueueFamilyPropertyCount, pQueueFamilyProperties, QUEUE_FAMILY_COUNT);
  for (let i: u32 = 0; i < count; i++) {
    writeQueueFamily(structAt<VkQueueFamilyProperties>(pQueueFamilyProperties, i, VkQueueFamilyProperties.SIZE), i);
  }
}

export function vkGetPhysicalDeviceQueueFamilyProperties2(
  physicalDevice: u32,
  pQueueFamilyPropertyCount: usize,
  pQueueFamilyProperties: usize,
): void {
  if (
    !checkVkGetPhysicalDeviceQueueFamilyProperties2(physicalDevice, pQueueFamilyPropertyCount, pQueueFamilyProperties)
  ) return;
  const count = fitCount(pQueueFamilyPropertyCount, pQueueFamilyProperties, QUEUE_FAMILY_COUNT);
  for (let i: u32 = 0; i < count; i++) {
    const out = structAt<VkQueueFamilyProperties2>(pQueueFamilyProperties, i, VkQueueFamilyProperties2.SIZE);
    if (WHOLE_DEVICE) writeQueuePriorities(out.pNext);
    writeQueueFamily(out.queueFamilyProperties, i);
  }
}

export function vkGetPhysicalDeviceFormatProperties(physicalDevice: u32, format: i32, pFormatProperties: usize): void {
  if (!checkVkGetPhysicalDeviceFormatProperties(physicalDevice, format, pFormatProperties)) return;
  writeFormatProperties(changetype<VkFormatProperties>(pFormatProperties), format);
}

export function vkGetPhysicalDeviceFormatProperties2(physicalDevice: u32, format: i32, pFormatProperties: usize): void {
  if (!checkVkGetPhysicalDeviceFormatProperties2(physicalDevice, format, pFormatProperties)) return;
  const out = changetype<VkFormatProperties2>(pFormatProperties);
  if (WHOLE_DEVICE) writeWideFormatProperties(out.pNext, format);
  writeFormatProperties(out.formatProperties, format);
}

export function vkGetPhysicalDeviceImageFormatProperties(
  physicalDevice: u32,
  format: i32,
  type: i32,
  tiling: i32,
  usage: u32,
  flags: u32,
  pImageFormatProperties: usize,
): i32 {
  if (
    !checkVkGetPhysicalDeviceImageFormatProperties(
      physicalDevice,
      format,
      type,
      tiling,
      usage,
      flags,
      pImageFormatProperties,
    )
  ) return REFUSED;
  const out = changetype<VkImageFormatProperties>(pImageFormatProperties);
  return writeImageFormatProperties(out, format, type, tiling, usage, flags);
}

export function vkGetPhysicalDeviceImageFormatProperties2(
  physicalDevice: u32,
  pImageFormatInfo: usize,
  pImageFormatProperties: usize,
): i32 {
  if (!checkVkGetPhysicalDeviceImageFormatProperties2(physicalDevice, pImageFormatInfo, pImageFormatProperties)) {
    return REFUSED;
  }
  const info = changetype<VkPhysicalDeviceImageFormatInfo2>(pImageFormatInfo);
  const out = changetype<VkImageFormatProperties2>(pImageFormatProperties);
  if (WHOLE_DEVICE) checkCompressionControl(info.pNext);
  if (!isValid()) return REFUSED;
  // No handle type can be imported or exported.
  const sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO;
  const external = findNext<VkPhysicalDeviceExternalImageFormatInfo>(info.pNext, sType);
  const format = external && external.handleType ? VK_FORMAT_UNDEFINED : info.format;
  clearChain(out.pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2);
  const conversion = findOutput<VkSamplerYcbcrConversionImageFormatProperties>(
    out.pNext,
    VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES,
    VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
  );
  if (conversion) conversion.combinedImageSamplerDescriptorCount = 1;
  writeCompression(out.pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2, disablesCompression(info.pNext));
  return writeImageFormatProperties(
    out.imageFormatProperties,
    format,
    info.type,
    info.tiling,
    info.usage,
    info.flags,
  );
}
