// What the simulated GPU can do: its queue families, memory types and image formats.
import { deviceMemoryBytes } from "../base/configuration";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
  VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT,
  VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT,
  VK_FORMAT_FEATURE_TRANSFER_DST_BIT,
  VK_FORMAT_FEATURE_TRANSFER_SRC_BIT,
  VK_IMAGE_CREATE_ALIAS_BIT,
  VK_IMAGE_CREATE_EXTENDED_USAGE_BIT,
  VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
  VK_IMAGE_CREATE_PROTECTED_BIT,
  VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_SAMPLED_BIT,
  VK_IMAGE_USAGE_STORAGE_BIT,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  VK_QUEUE_COMPUTE_BIT,
  VK_QUEUE_GRAPHICS_BIT,
  VK_QUEUE_PROTECTED_BIT,
  VK_QUEUE_TRANSFER_BIT,
} from "../generated/constants";
import { formatBytes, formatNumeric, Numeric } from "../generated/formats";

/** Vulkan 1.`minor`, as VK_MAKE_API_VERSION packs it. */
export function apiVersion(minor: u32): u32 {
  return 1 << 22 | minor << 12;
}

export const API_VERSION: u32 = 1 << 22 | (WHOLE_DEVICE ? 4 : 1) << 12;

/** Family 0 does everything and has two queues. Family 1 lacks graphics, and family 2 only transfers. */
export const QUEUE_FAMILY_COUNT: u32 = 3;

export function familyFlags(family: u32): u32 {
  const graphics = family == 0 ? VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_PROTECTED_BIT : 0;
  return graphics | (family <= 1 ? VK_QUEUE_COMPUTE_BIT : 0) | VK_QUEUE_TRANSFER_BIT;
}

export function familyQueueCount(family: u32): u32 {
  return family == 0 ? 2 : 1;
}

export const enum MemoryType {
  DeviceLocal,
  HostVisible,
  Protected,
  /** Video memory that the host can map. Only the whole device has it. */
  MappableLocal,
}

export const MEMORY_TYPE_COUNT: u32 = WHOLE_DEVICE ? 4 : 3;

export function isMappable(type: MemoryType): bool {
  return type == MemoryType.HostVisible || type == MemoryType.MappableLocal;
}

/** The `memoryTypeBits` of a buffer or an image. */
export function memoryTypesFor(isProtected: bool): u32 {
  return isProtected ? 1 << MemoryType.Protected : (1 << MEMORY_TYPE_COUNT) - 1 - (1 << MemoryType.Protected);
}

/** The whole device has video memory and system memory. The core has one heap. */
export function heapOf(type: MemoryType): u32 {
  return u32(WHOLE_DEVICE && type == MemoryType.HostVisible);
}

/** The whole device's heaps have 16 and 32 GiB. As on a real driver, allocations may add up to more. */
export function heapBytes(heap: u32): u64 {
  return WHOLE_DEVICE ? min(deviceMemoryBytes, <u64> 1 << 34 + heap) : deviceMemoryBytes;
}

export const MAX_BOUND_SETS: u32 = 32;
export const MAX_COLOR_ATTACHMENTS: u32 = 8;
export const MAX_VOLUME_EXTENT: u32 = 2048;
/** 1, 2, 4 and 8. */
export const SAMPLE_COUNTS: u32 = 15;
export const MEMORY_MAP_ALIGNMENT: u32 = 64;
export const BUFFER_ALIGNMENT: u32 = 16;

export const SUPPORTED_IMAGE_FLAGS: u32 = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT |
  VK_IMAGE_CREATE_PROTECTED_BIT | VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT | VK_IMAGE_CREATE_ALIAS_BIT;

/** As on real GPUs, an SRGB format cannot be a storage image. */
function allowsStorage(format: i32): bool {
  return formatNumeric(format) != Numeric.SRGB;
}

export function formatFeatures(format: i32): u32 {
  if (!formatBytes(format)) return 0;
  return VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT |
    VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT |
    (allowsStorage(format) ? VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT : 0);
}

/** The usage that an image of `format` with `flags` may have; 0 if the format is not supported. */
export function supportedUsage(format: i32, flags: u32): u32 {
  if (!formatBytes(format)) return 0;
  const hasStorage = allowsStorage(format) || flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  return VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
    VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
    (hasStorage ? VK_IMAGE_USAGE_STORAGE_BIT : 0);
}
