// Which images the whole device supports. Both the queries and vkCreateImage ask here.
import { MAX_ARRAY_LAYERS, MAX_EXTENT } from "../base/limits";
import {
  VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT,
  VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT,
  VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT,
  VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT,
  VK_FORMAT_FEATURE_TRANSFER_DST_BIT,
  VK_FORMAT_FEATURE_TRANSFER_SRC_BIT,
  VK_FORMAT_R32_UINT,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_ASPECT_PLANE_0_BIT,
  VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT,
  VK_IMAGE_CREATE_DISJOINT_BIT,
  VK_IMAGE_CREATE_EXTENDED_USAGE_BIT,
  VK_IMAGE_CREATE_SPARSE_ALIASED_BIT,
  VK_IMAGE_CREATE_SPARSE_BINDING_BIT,
  VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT,
  VK_IMAGE_TILING_LINEAR,
  VK_IMAGE_TILING_OPTIMAL,
  VK_IMAGE_TYPE_2D,
  VK_IMAGE_TYPE_3D,
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_HOST_TRANSFER_BIT,
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  VK_IMAGE_USAGE_SAMPLED_BIT,
  VK_IMAGE_USAGE_STORAGE_BIT,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT,
  VK_SAMPLE_COUNT_1_BIT,
} from "../generated/constants";
import { formatAspects, linearFeatures, optimalFeatures } from "../generated/device_formats";
import { MAX_VOLUME_EXTENT, SAMPLE_COUNTS } from "./capabilities";

const SPARSE_FLAGS: u32 = VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT |
  VK_IMAGE_CREATE_SPARSE_ALIASED_BIT;
const ATTACHMENT_FEATURES: u32 = VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT |
  VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;

/** VkFormatFeatureFlags2. */
export function tiledFeatures(format: i32, tiling: i32): u64 {
  if (tiling == VK_IMAGE_TILING_LINEAR) return linearFeatures(format);
  return tiling == VK_IMAGE_TILING_OPTIMAL ? optimalFeatures(format) : 0;
}

/** The usage that format features allow. */
export function usageOfFeatures(features: u64): u32 {
  let usage: u32 = 0;
  if (features & VK_FORMAT_FEATURE_TRANSFER_SRC_BIT) usage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  if (features & VK_FORMAT_FEATURE_TRANSFER_DST_BIT) usage |= VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  if (features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) usage |= VK_IMAGE_USAGE_SAMPLED_BIT;
  if (features & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT) usage |= VK_IMAGE_USAGE_STORAGE_BIT;
  if (features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT) usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  if (features & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) usage |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  if (features & ATTACHMENT_FEATURES) {
    usage |= VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
  }
  return usage;
}

export function hasPlanes(format: i32): bool {
  return (formatAspects(format) & VK_IMAGE_ASPECT_PLANE_0_BIT) != 0;
}

/** Linear images and video formats are 2D, with one mip level, one layer and one sample. */
function isSingleLevel(format: i32, tiling: i32): bool {
  return tiling == VK_IMAGE_TILING_LINEAR || hasPlanes(format);
}

/** Whether vkGetPhysicalDeviceImageFormatProperties succeeds. */
export function isImageSupported(format: i32, type: i32, tiling: i32, usage: u32, flags: u32): bool {
  let features = tiledFeatures(format, tiling);
  if (!features || flags & (SPARSE_FLAGS | VK_IMAGE_CREATE_DISJOINT_BIT)) return false;
  const isColour = (formatAspects(format) & VK_IMAGE_ASPECT_COLOR_BIT) != 0;
  if (type != VK_IMAGE_TYPE_2D && (isSingleLevel(format, tiling) || (!isColour && type == VK_IMAGE_TYPE_3D))) {
    return false;
  }
  // A view may then have a format that can do what the image's own cannot.
  if (flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT && isColour) features |= optimalFeatures(VK_FORMAT_R32_UINT);
  // Like a driver, it passes over the bits of extensions that it lacks. Zink in Mesa 22 sets one, and crashes if refused.
  const known = usageOfFeatures(u64.MAX_VALUE) | VK_IMAGE_USAGE_HOST_TRANSFER_BIT;
  return !(usage & known & ~usageOfFeatures(features));
}

/** The largest width. It is also the largest height of a 2D image, and every largest side of a 3D one. */
export function maxImageSide(type: i32): u32 {
  return type == VK_IMAGE_TYPE_3D ? MAX_VOLUME_EXTENT : MAX_EXTENT;
}

export function maxImageLevels(format: i32, type: i32, tiling: i32): u32 {
  return isSingleLevel(format, tiling) ? 1 : 32 - clz(maxImageSide(type));
}

export function maxImageLayers(format: i32, type: i32, tiling: i32): u32 {
  return isSingleLevel(format, tiling) || type == VK_IMAGE_TYPE_3D ? 1 : MAX_ARRAY_LAYERS;
}

export function imageSampleCounts(format: i32, type: i32, tiling: i32, flags: u32): u32 {
  const isMultisampled = type == VK_IMAGE_TYPE_2D && !isSingleLevel(format, tiling) &&
    !(flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) && (optimalFeatures(format) & ATTACHMENT_FEATURES) != 0;
  return isMultisampled ? SAMPLE_COUNTS : VK_SAMPLE_COUNT_1_BIT;
}
