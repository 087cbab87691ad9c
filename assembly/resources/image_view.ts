// Image views.
import { scope } from "../base/call";
import { findNext } from "../base/chain";
import { find } from "../base/handles";
import { createObject } from "../base/objects";
import { DeviceChild } from "../device/device";
import {
  VK_IMAGE_TYPE_3D,
  VK_IMAGE_VIEW_TYPE_3D,
  VK_REMAINING_ARRAY_LAYERS,
  VK_REMAINING_MIP_LEVELS,
  VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
} from "../generated/constants";
import { Kind } from "../generated/kinds";
import { VkImageSubresourceRange, VkImageViewCreateInfo, VkImageViewUsageCreateInfo } from "../generated/structs";
import { Axis, Box, withSpan } from "./box";
import { Image, presentableImage, shrunk } from "./image";

/** `dependsOn` is the image that it was made from, which may be an alias. */
@unmanaged
export class ImageView extends DeviceChild {
  /** That of its first level. */
  extent: u64;
  format: i32;
  usage: u32;
  samples: u32;
  firstLevel: u32;
  levelCount: u32;
  /** For a 2D view of a 3D image, these are slices. */
  firstLayer: u32;
  layerCount: u32;

  /** Null once the image, or the swapchain that owned it, is gone. */
  get image(): Image {
    const named = find<Image>(this.dependsOn, Kind.VkImage);
    return named ? presentableImage(named) : named;
  }
}

/** The number of levels in a range whose first level exists. */
export function levelCountOf(range: VkImageSubresourceRange, image: Image): u32 {
  return range.levelCount == VK_REMAINING_MIP_LEVELS ? image.levelCount - range.baseMipLevel : range.levelCount;
}

/** The same for layers, of which there are `available`. */
export function layersFrom(first: u32, count: u32, available: u32): u32 {
  return count == VK_REMAINING_ARRAY_LAYERS ? available - min(first, available) : count;
}

/** The box of a valid range: all the pixels of its layers. */
export function rangeBox(range: VkImageSubresourceRange, image: Image): Box {
  const first = range.baseArrayLayer;
  return withSpan(
    image.wholeBox,
    Axis.Layer,
    first,
    <i64> first + layersFrom(first, range.layerCount, image.layerCount),
  );
}

/** How many layers a view can choose from. */
export function viewableLayers(info: VkImageViewCreateInfo, image: Image): u32 {
  const isSliced = image.type == VK_IMAGE_TYPE_3D && info.viewType != VK_IMAGE_VIEW_TYPE_3D;
  return isSliced ? shrunk(image.depth, info.subresourceRange.baseMipLevel) : image.layerCount;
}

export function viewUsage(info: VkImageViewCreateInfo, image: Image): u32 {
  const narrowed = findNext<VkImageViewUsageCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO);
  return narrowed ? narrowed.usage : image.usage;
}

export function createImageView(info: VkImageViewCreateInfo, image: Image, pAllocator: usize): ImageView {
  const view = changetype<ImageView>(createObject(Kind.VkImageView, offsetof<ImageView>(), scope, pAllocator));
  if (!view) return view;
  const range = info.subresourceRange;
  view.dependsOn = info.image;
  view.extent = image.extentAt(range.baseMipLevel);
  view.format = info.format;
  view.usage = viewUsage(info, image);
  view.samples = image.samples;
  view.firstLevel = range.baseMipLevel;
  view.levelCount = levelCountOf(range, image);
  view.firstLayer = range.baseArrayLayer;
  view.layerCount = layersFrom(range.baseArrayLayer, range.layerCount, viewableLayers(info, image));
  return view;
}

/** The layers of its image that `count` of a view's own layers stand for, over all pixels. The image must exist. */
export function viewBox(view: ImageView, first: u32, count: u32): Box {
  const whole = view.image.wholeBox;
  if (view.image.type == VK_IMAGE_TYPE_3D) return whole;
  const end = min(<i64> first + count, view.layerCount);
  return withSpan(whole, Axis.Layer, <i64> view.firstLayer + first, view.firstLayer + end);
}
