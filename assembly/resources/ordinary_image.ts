// Images with memory of their own. Their levels lie one after another, each with all its layers and tight rows.
import { scope } from "../base/call";
import { findNext } from "../base/chain";
import { areaOf, heightOf, widthOf } from "../base/extent";
import { createObject } from "../base/objects";
import { pair } from "../base/pointers";
import { isMappable, memoryTypesFor } from "../device/capabilities";
import { disablesCompression } from "../device/compression";
import { hasPlanes } from "../device/formats";
import {
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_ASPECT_DEPTH_BIT,
  VK_IMAGE_ASPECT_STENCIL_BIT,
  VK_IMAGE_CREATE_ALIAS_BIT,
  VK_IMAGE_CREATE_PROTECTED_BIT,
  VK_IMAGE_TILING_LINEAR,
  VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
  VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO,
} from "../generated/constants";
import { formatAspects, texelBlockBytes, texelBlockHeight, texelBlockWidth } from "../generated/device_formats";
import { formatBytes } from "../generated/formats";
import { Kind } from "../generated/kinds";
import {
  VkImageCreateInfo,
  VkImageFormatListCreateInfo,
  VkImageStencilUsageCreateInfo,
  VkImageSubresource,
  VkSubresourceLayout,
} from "../generated/structs";
import { DeviceMemory } from "./buffer";
import { Image, imageSize, shrunk } from "./image";

export const IMAGE_ALIGNMENT: u32 = 256;
export const DEPTH_AND_STENCIL: u32 = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;

/** The aspects that have layouts of their own. */
export function layoutAspects(format: i32): u32 {
  const aspects = formatAspects(format) & DEPTH_AND_STENCIL;
  return aspects ? aspects : VK_IMAGE_ASPECT_COLOR_BIT;
}

/** The number of texel blocks that hold `texels`. */
export function blocksOf(texels: u32, blockSide: u32): u64 {
  return (<u64> texels + max(blockSide, 1) - 1) / max(blockSide, 1);
}

function rowPitch(format: i32, extent: u64, level: u32): u64 {
  return blocksOf(shrunk(widthOf(extent), level), texelBlockWidth(format)) * texelBlockBytes(format);
}

function depthPitch(format: i32, extent: u64, level: u32): u64 {
  return rowPitch(format, extent, level) * blocksOf(shrunk(heightOf(extent), level), texelBlockHeight(format));
}

/** The size of one layer and sample of the levels before `endLevel`. */
function levelsSize(format: i32, extent: u64, depth: u32, endLevel: u32): u64 {
  let size: u64 = 0;
  for (let level: u32 = 0; level < endLevel; level++) size += depthPitch(format, extent, level) * shrunk(depth, level);
  return size;
}

export function extentOfInfo(info: VkImageCreateInfo): u64 {
  return pair(info.extent.width, info.extent.height);
}

function aligned(size: u64): u64 {
  return size + IMAGE_ALIGNMENT - 1 & ~<u64> (IMAGE_ALIGNMENT - 1);
}

/** The memory that an image of a valid create-info needs. */
export function sizeForInfo(info: VkImageCreateInfo): u64 {
  const size = levelsSize(info.format, extentOfInfo(info), info.extent.depth, info.mipLevels);
  return aligned(size * info.arrayLayers * info.samples);
}

export function requiredSize(image: Image): u64 {
  return aligned(
    levelsSize(image.format, image.extent, image.depth, image.levelCount) * image.layerCount * image.samples,
  );
}

export function imageMemoryTypes(flags: u32): u32 {
  return memoryTypesFor((flags & VK_IMAGE_CREATE_PROTECTED_BIT) != 0);
}

export function writeSubresourceLayout(
  out: VkSubresourceLayout,
  format: i32,
  extent: u64,
  depth: u32,
  layerCount: u32,
  subresource: VkImageSubresource,
): void {
  const level = subresource.mipLevel;
  const layer = subresource.arrayLayer;
  out.rowPitch = rowPitch(format, extent, level);
  out.depthPitch = depthPitch(format, extent, level);
  out.size = out.arrayPitch = out.depthPitch * shrunk(depth, level);
  out.offset = levelsSize(format, extent, depth, level) * layerCount + out.size * layer;
}

/** An image with a handle and no memory, or null. `families` is as in `Image.queueFamilies`. */
export function createOrdinaryImage(info: VkImageCreateInfo, families: u32, pAllocator: usize): Image {
  const list = findNext<VkImageFormatListCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO);
  const listed = list ? list.viewFormatCount : 0;
  const aspects = layoutAspects(info.format);
  const layoutCount = popcnt(aspects) * info.mipLevels * info.arrayLayers;
  const image = changetype<Image>(createObject(Kind.VkImage, imageSize(layoutCount, listed), scope, pAllocator));
  if (!image) return image;
  const stencil = findNext<VkImageStencilUsageCreateInfo>(
    info.pNext,
    VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO,
  );
  image.hasOwnMemory = true;
  image.isLinear = info.tiling == VK_IMAGE_TILING_LINEAR;
  image.isUncompressed = disablesCompression(info.pNext);
  image.flags = info.flags;
  image.type = info.imageType;
  image.format = info.format;
  image.extent = extentOfInfo(info);
  image.depth = info.extent.depth;
  image.levelCount = info.mipLevels;
  image.layerCount = info.arrayLayers;
  image.samples = info.samples;
  image.aspects = aspects;
  image.layoutCount = layoutCount;
  image.usage = info.usage | (stencil ? stencil.stencilUsage : 0);
  image.queueFamilies = families;
  image.byteCount = areaOf(image.extent) * formatBytes(info.format) * info.arrayLayers;
  image.viewFormatCount = listed;
  if (listed) memory.copy(image.viewFormats, list.pViewFormats, listed << 2);
  // Aliased images can pass a layout to each other, and planes can have layouts of their own.
  image.isUnfollowed = (info.flags & VK_IMAGE_CREATE_ALIAS_BIT) != 0 || hasPlanes(info.format);
  for (let i: u32 = 0; i < layoutCount; i++) store<i32>(image.layouts + (i << 2), info.initialLayout);
  return image;
}

export function bindOrdinaryImage(image: Image, memory: DeviceMemory, offset: u64): void {
  const fits = offset <= memory.byteCount && requiredSize(image) <= memory.byteCount - offset;
  image.dependsOn = memory.handle;
  image.memoryOffset = offset;
  image.isExposed = image.isLinear && image.hasColors && isMappable(memory.type) && fits;
}
