// Writes the physical device's properties. Limits on what the core does not have (shaders, descriptors) stay 0.
import { chainedSize, findNext, isWritable, membersOf, nextLink } from "../base/chain";
import { deviceMemoryBytes } from "../base/configuration";
import { Label, writeLabel } from "../base/host";
import { MAX_ALLOCATION_BYTES, MAX_ARRAY_LAYERS, MAX_EXTENT, MAX_IMAGE_BYTES } from "../base/limits";
import { addressOf, structAt } from "../base/pointers";
import {
  VK_ERROR_FORMAT_NOT_SUPPORTED,
  VK_IMAGE_TILING_OPTIMAL,
  VK_IMAGE_TYPE_2D,
  VK_MEMORY_HEAP_DEVICE_LOCAL_BIT,
  VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
  VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
  VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
  VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
  VK_MEMORY_PROPERTY_PROTECTED_BIT,
  VK_PHYSICAL_DEVICE_TYPE_CPU,
  VK_SAMPLE_COUNT_1_BIT,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
  VK_SUCCESS,
} from "../generated/constants";
import {
  VkBaseInStructure,
  VkFormatProperties,
  VkImageFormatProperties,
  VkMemoryHeap,
  VkMemoryType,
  VkPhysicalDeviceMaintenance3Properties,
  VkPhysicalDeviceMemoryProperties,
  VkPhysicalDeviceProperties,
  VkQueueFamilyProperties,
} from "../generated/structs";
import {
  API_VERSION,
  BUFFER_ALIGNMENT,
  familyFlags,
  familyQueueCount,
  formatFeatures,
  MEMORY_MAP_ALIGNMENT,
  MemoryType,
  SUPPORTED_IMAGE_FLAGS,
  supportedUsage,
} from "./capabilities";

export function writeProperties(properties: VkPhysicalDeviceProperties, index: u32): void {
  memory.fill(addressOf(properties), 0, VkPhysicalDeviceProperties.SIZE);
  properties.apiVersion = API_VERSION;
  properties.driverVersion = 1;
  properties.deviceID = index;
  properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_CPU;
  writeLabel(Label.DeviceName, properties.deviceName);
  const limits = properties.limits;
  limits.maxImageDimension2D = MAX_EXTENT;
  limits.maxImageArrayLayers = MAX_ARRAY_LAYERS;
  limits.maxMemoryAllocationCount = 1 << 16;
  limits.maxFramebufferWidth = MAX_EXTENT;
  limits.maxFramebufferHeight = MAX_EXTENT;
  limits.maxFramebufferLayers = MAX_ARRAY_LAYERS;
  limits.framebufferColorSampleCounts = VK_SAMPLE_COUNT_1_BIT;
  limits.discreteQueuePriorities = 2;
  limits.timestampPeriod = 1;
  // Programs divide by alignments, so none is left at 0.
  limits.bufferImageGranularity = 1;
  limits.minMemoryMapAlignment = MEMORY_MAP_ALIGNMENT;
  limits.minTexelBufferOffsetAlignment = BUFFER_ALIGNMENT;
  limits.minUniformBufferOffsetAlignment = BUFFER_ALIGNMENT;
  limits.minStorageBufferOffsetAlignment = BUFFER_ALIGNMENT;
  limits.optimalBufferCopyOffsetAlignment = 1;
  limits.optimalBufferCopyRowPitchAlignment = 1;
  limits.nonCoherentAtomSize = 1;
}

/** Zeroes the members of every struct that the core knows in a valid output chain of `owner`. */
export function clearChain(pNext: usize, owner: i32): void {
  for (let link = changetype<VkBaseInStructure>(pNext); link; link = nextLink(link)) {
    if (isWritable(link, owner)) {
      memory.fill(membersOf(link), 0, chainedSize(link.sType, owner) - VkBaseInStructure.SIZE);
    }
  }
}

export function writeChainedProperties(pNext: usize): void {
  clearChain(pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2);
  const sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES;
  const maintenance = findNext<VkPhysicalDeviceMaintenance3Properties>(pNext, sType);
  if (maintenance) maintenance.maxMemoryAllocationSize = MAX_ALLOCATION_BYTES;
}

export function writeMemoryProperties(properties: VkPhysicalDeviceMemoryProperties): void {
  memory.fill(addressOf(properties), 0, VkPhysicalDeviceMemoryProperties.SIZE);
  properties.memoryTypeCount = MemoryType.Count;
  for (let type = 0; type < MemoryType.Count; type++) {
    const mappable = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT |
      VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
    structAt<VkMemoryType>(properties.memoryTypes, type, VkMemoryType.SIZE).propertyFlags =
      VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | (type == MemoryType.HostVisible ? mappable : 0) |
      (type == MemoryType.Protected ? VK_MEMORY_PROPERTY_PROTECTED_BIT : 0);
  }
  properties.memoryHeapCount = 1;
  const heap = changetype<VkMemoryHeap>(properties.memoryHeaps);
  heap.size = deviceMemoryBytes;
  heap.flags = VK_MEMORY_HEAP_DEVICE_LOCAL_BIT;
}

export function writeQueueFamily(properties: VkQueueFamilyProperties, family: u32): void {
  properties.queueFlags = familyFlags(family);
  properties.queueCount = familyQueueCount(family);
  properties.timestampValidBits = 0;
  properties.minImageTransferGranularity.width = 1;
  properties.minImageTransferGranularity.height = 1;
  properties.minImageTransferGranularity.depth = 1;
}

export function writeFormatProperties(properties: VkFormatProperties, format: i32): void {
  properties.linearTilingFeatures = 0;
  properties.optimalTilingFeatures = formatFeatures(format);
  properties.bufferFeatures = 0;
}

export function writeImageFormatProperties(
  properties: VkImageFormatProperties,
  format: i32,
  type: i32,
  tiling: i32,
  usage: u32,
  flags: u32,
): i32 {
  memory.fill(addressOf(properties), 0, VkImageFormatProperties.SIZE);
  const isSupported = type == VK_IMAGE_TYPE_2D && tiling == VK_IMAGE_TILING_OPTIMAL &&
    !(usage & ~supportedUsage(format, flags)) && !(flags & ~SUPPORTED_IMAGE_FLAGS);
  if (!isSupported) return VK_ERROR_FORMAT_NOT_SUPPORTED;
  properties.maxExtent.width = MAX_EXTENT;
  properties.maxExtent.height = MAX_EXTENT;
  properties.maxExtent.depth = 1;
  properties.maxMipLevels = 1;
  properties.maxArrayLayers = MAX_ARRAY_LAYERS;
  properties.sampleCounts = VK_SAMPLE_COUNT_1_BIT;
  properties.maxResourceSize = MAX_IMAGE_BYTES;
  return VK_SUCCESS;
}
