// Writes the physical device's properties. In the core, limits on what it lacks (shaders, descriptors) stay 0.
import { deviceBytes, systemBytes } from "../base/blocks";
import { chainedSize, findNext, findOutput, isWritable, membersOf, nextLink } from "../base/chain";
import { Label, writeLabel } from "../base/host";
import { MAX_ALLOCATION_BYTES, MAX_ARRAY_LAYERS, MAX_EXTENT, MAX_IMAGE_BYTES } from "../base/limits";
import { addressOf, structAt } from "../base/pointers";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_ERROR_FORMAT_NOT_SUPPORTED,
  VK_IMAGE_TILING_OPTIMAL,
  VK_IMAGE_TYPE_1D,
  VK_IMAGE_TYPE_2D,
  VK_IMAGE_TYPE_3D,
  VK_MAX_MEMORY_HEAPS,
  VK_MEMORY_HEAP_DEVICE_LOCAL_BIT,
  VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
  VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
  VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
  VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
  VK_MEMORY_PROPERTY_PROTECTED_BIT,
  VK_PHYSICAL_DEVICE_TYPE_CPU,
  VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU,
  VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
  VK_QUEUE_GLOBAL_PRIORITY_MEDIUM,
  VK_SAMPLE_COUNT_1_BIT,
  VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2,
  VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
  VK_STRUCTURE_TYPE_QUEUE_FAMILY_GLOBAL_PRIORITY_PROPERTIES,
  VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2,
  VK_SUCCESS,
  VK_UUID_SIZE,
} from "../generated/constants";
import { bufferFeatures, linearFeatures, optimalFeatures } from "../generated/device_formats";
import {
  VkBaseInStructure,
  VkFormatProperties,
  VkFormatProperties3,
  VkImageFormatProperties,
  VkMemoryHeap,
  VkMemoryType,
  VkPhysicalDeviceLimits,
  VkPhysicalDeviceMaintenance3Properties,
  VkPhysicalDeviceMemoryBudgetPropertiesEXT,
  VkPhysicalDeviceMemoryProperties,
  VkPhysicalDeviceProperties,
  VkQueueFamilyGlobalPriorityProperties,
  VkQueueFamilyProperties,
} from "../generated/structs";
import {
  BUFFER_ALIGNMENT,
  familyFlags,
  familyQueueCount,
  formatFeatures,
  heapBytes,
  heapOf,
  isMappable,
  MEMORY_MAP_ALIGNMENT,
  MEMORY_TYPE_COUNT,
  MemoryType,
  SUPPORTED_IMAGE_FLAGS,
  supportedUsage,
} from "./capabilities";
import { imageSampleCounts, isImageSupported, maxImageLayers, maxImageLevels, maxImageSide } from "./formats";
import { writeWholeLimits, writeWholeProperties } from "./generated/properties";
import { gpuVersion, isIntegrated } from "./machine";

export function writeProperties(properties: VkPhysicalDeviceProperties, index: u32): void {
  memory.fill(addressOf(properties), 0, VkPhysicalDeviceProperties.SIZE);
  properties.apiVersion = gpuVersion();
  properties.driverVersion = 1;
  properties.deviceID = index;
  properties.deviceType = WHOLE_DEVICE ? VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU : VK_PHYSICAL_DEVICE_TYPE_CPU;
  if (isIntegrated(index)) properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
  writeLabel(Label.DeviceName, properties.deviceName);
  if (WHOLE_DEVICE) {
    writeCacheUuid(properties.pipelineCacheUUID);
    writeWholeLimits(addressOf(properties.limits));
  } else writeCoreLimits(properties.limits);
}

/** Fills the 16 bytes at `address`. */
export function writeCacheUuid(address: usize): void {
  memory.fill(address, 0, VK_UUID_SIZE);
  writeLabel(Label.DeviceName, address);
}

function writeCoreLimits(limits: VkPhysicalDeviceLimits): void {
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
  if (WHOLE_DEVICE) {
    for (let link = changetype<VkBaseInStructure>(pNext); link; link = nextLink(link)) {
      if (isWritable(link, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2)) {
        writeWholeProperties(link.sType, addressOf(link));
      }
    }
    return;
  }
  clearChain(pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2);
  const sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES;
  const maintenance = findNext<VkPhysicalDeviceMaintenance3Properties>(pNext, sType);
  if (maintenance) maintenance.maxMemoryAllocationSize = MAX_ALLOCATION_BYTES;
}

const HEAP_COUNT: u32 = WHOLE_DEVICE ? 2 : 1;

function memoryFlags(type: MemoryType): u32 {
  let flags: u32 = heapOf(type) ? 0 : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
  if (isMappable(type)) flags |= VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  if (type == MemoryType.HostVisible) flags |= VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
  return type == MemoryType.Protected ? flags | VK_MEMORY_PROPERTY_PROTECTED_BIT : flags;
}

export function writeMemoryProperties(properties: VkPhysicalDeviceMemoryProperties): void {
  memory.fill(addressOf(properties), 0, VkPhysicalDeviceMemoryProperties.SIZE);
  properties.memoryTypeCount = MEMORY_TYPE_COUNT;
  for (let type: u32 = 0; type < MEMORY_TYPE_COUNT; type++) {
    const out = structAt<VkMemoryType>(properties.memoryTypes, type, VkMemoryType.SIZE);
    out.propertyFlags = memoryFlags(type);
    out.heapIndex = heapOf(type);
  }
  properties.memoryHeapCount = HEAP_COUNT;
  for (let heap: u32 = 0; heap < HEAP_COUNT; heap++) {
    const out = structAt<VkMemoryHeap>(properties.memoryHeaps, heap, VkMemoryHeap.SIZE);
    out.size = heapBytes(heap);
    out.flags = heap ? 0 : VK_MEMORY_HEAP_DEVICE_LOCAL_BIT;
  }
}

/** No other program shares the GPU, so each heap is the program's to fill. */
export function writeMemoryBudget(pNext: usize): void {
  const budget = findOutput<VkPhysicalDeviceMemoryBudgetPropertiesEXT>(
    pNext,
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT,
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2,
  );
  for (let heap: u32 = 0; budget && heap < VK_MAX_MEMORY_HEAPS; heap++) {
    store<u64>(budget.heapBudget + (heap << 3), heap < HEAP_COUNT ? heapBytes(heap) : 0);
    store<u64>(budget.heapUsage + (heap << 3), heap == 0 ? deviceBytes - systemBytes : heap == 1 ? systemBytes : 0);
  }
}

/** Every queue has the default priority. */
export function writeQueuePriorities(pNext: usize): void {
  const priorities = findOutput<VkQueueFamilyGlobalPriorityProperties>(
    pNext,
    VK_STRUCTURE_TYPE_QUEUE_FAMILY_GLOBAL_PRIORITY_PROPERTIES,
    VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2,
  );
  if (!priorities) return;
  priorities.priorityCount = 1;
  store<i32>(priorities.priorities, VK_QUEUE_GLOBAL_PRIORITY_MEDIUM);
}

export function writeQueueFamily(properties: VkQueueFamilyProperties, family: u32): void {
  properties.queueFlags = familyFlags(family);
  properties.queueCount = familyQueueCount(family);
  properties.timestampValidBits = WHOLE_DEVICE ? 64 : 0;
  properties.minImageTransferGranularity.width = 1;
  properties.minImageTransferGranularity.height = 1;
  properties.minImageTransferGranularity.depth = 1;
}

/** The features that only VkFormatProperties3 has room for start here. */
const NARROW_FEATURES: u32 = 0x7fffffff;

export function writeFormatProperties(properties: VkFormatProperties, format: i32): void {
  properties.linearTilingFeatures = WHOLE_DEVICE ? <u32> linearFeatures(format) & NARROW_FEATURES : 0;
  properties.optimalTilingFeatures = WHOLE_DEVICE
    ? <u32> optimalFeatures(format) & NARROW_FEATURES
    : formatFeatures(format);
  properties.bufferFeatures = WHOLE_DEVICE ? <u32> bufferFeatures(format) & NARROW_FEATURES : 0;
}

export function writeWideFormatProperties(pNext: usize, format: i32): void {
  const sType = VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3;
  const properties = findOutput<VkFormatProperties3>(pNext, sType, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2);
  if (!properties) return;
  properties.linearTilingFeatures = linearFeatures(format);
  properties.optimalTilingFeatures = optimalFeatures(format);
  properties.bufferFeatures = bufferFeatures(format);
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
  const isSupported = WHOLE_DEVICE
    ? isImageSupported(format, type, tiling, usage, flags)
    : type == VK_IMAGE_TYPE_2D && tiling == VK_IMAGE_TILING_OPTIMAL && !(usage & ~supportedUsage(format, flags)) &&
      !(flags & ~SUPPORTED_IMAGE_FLAGS);
  if (!isSupported) return VK_ERROR_FORMAT_NOT_SUPPORTED;
  properties.maxExtent.width = maxImageSide(type);
  properties.maxExtent.height = type == VK_IMAGE_TYPE_1D ? 1 : maxImageSide(type);
  properties.maxExtent.depth = type == VK_IMAGE_TYPE_3D ? maxImageSide(type) : 1;
  properties.maxMipLevels = WHOLE_DEVICE ? maxImageLevels(format, type, tiling) : 1;
  properties.maxArrayLayers = WHOLE_DEVICE ? maxImageLayers(format, type, tiling) : MAX_ARRAY_LAYERS;
  properties.sampleCounts = WHOLE_DEVICE ? imageSampleCounts(format, type, tiling, flags) : VK_SAMPLE_COUNT_1_BIT;
  properties.maxResourceSize = MAX_IMAGE_BYTES;
  return VK_SUCCESS;
}
