// A presentable image and its pixels. It outlives its handle for as long as the screen shows it.
import {
  allocateBlock,
  allocateDeviceBlock,
  freeBlock,
  freeDeviceBlock,
  releaseDeviceMemory,
  reserveDeviceMemory,
} from "../base/blocks";
import { hostOwnsPixels } from "../base/configuration";
import { heightOf, widthOf } from "../base/extent";
import { find } from "../base/handles";
import { readPixels, releasePixels, writePixels } from "../base/host";
import { MAX_ALLOCATION_BYTES, MAX_IMAGE_BYTES } from "../base/limits";
import { addressOf, paddedSize } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { Window } from "../display/window";
import {
  SC_EXTENT_RULE_SWAPCHAIN,
  VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
  VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR,
} from "../generated/constants";
import { formatBytes } from "../generated/formats";
import { Kind } from "../generated/kinds";

/** What the covered pixels of a clipped image hold: the specification calls their content undefined. */
const CLIPPED_BYTE: u8 = 0xcd;

export let pixelBytes: u64 = 0;

// One block: Image | a layout for each layer | the same again, for trying out a submission | view formats.
@unmanaged
export class Image extends DeviceChild {
  /** Swapchains and presents that use it. */
  referenceCount: u32;
  /** Swapchains that hold it: more than one only after vkCreateSharedSwapchainsKHR. */
  swapchainCount: u32;
  /** Swapchains from which it is acquired, and those that it was presented to and not acquired from since. */
  acquiredCount: u32;
  unreturnedCount: u32;
  /** The address of its newest present, until that is released. */
  lastPresent: usize;
  /** The last acquire's semaphore, and whether it had a fence. Both are cleared once either is waited for. */
  acquireSemaphore: u64;
  hasAcquireFence: bool;
  /** A shared presentable image, which the application keeps while it is shown. */
  isShared: bool;
  isReserved: bool;
  /** False under deferred allocation until its first acquire. It stays true when a retired swapchain frees the memory. */
  wasEverReserved: bool;
  isCommitted: bool;
  isHostOwned: bool;
  index: u32;
  /** The submission that the trial layouts belong to. */
  trialSerial: u64;
  extent: u64;
  byteCount: u64;
  format: i32;
  layerCount: u32;
  usage: u32;
  flags: u32;
  /** One bit for each queue family that shares it; 0 for exclusive sharing. */
  queueFamilies: u32;
  viewFormatCount: u32;
  pixels: usize;
  /** For a clipped swapchain, the window whose covered region it does not own. */
  clipWindow: Window;
  /** For an image from vkCreateImage: the swapchain that it is for, and the presentable image that it is bound to. */
  aliasSwapchain: u64;
  aliasTarget: u64;

  @inline
  get layouts(): usize {
    return addressOf(this) + paddedSize<Image>();
  }

  @inline
  get trialLayouts(): usize {
    return this.layouts + (this.layerCount << 2);
  }

  @inline
  get viewFormats(): usize {
    return this.layouts + (this.layerCount << 3);
  }

  /** Only meaningful once the pixels are committed, which shows that they fit in memory. */
  get layerBytes(): u32 {
    return widthOf(this.extent) * heightOf(this.extent) * formatBytes(this.format);
  }

  /** The layout that it must be in to be presented. */
  @inline
  get presentLayout(): i32 {
    return this.isShared ? VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR : VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
  }
}

/** An image with one reference and no handle or memory yet, or null. */
export function allocateImage(format: i32, extent: u64, layerCount: u32, viewFormatCount: u32): Image {
  const size = paddedSize<Image>() + (layerCount << 3) + (viewFormatCount << 2);
  const image = changetype<Image>(allocateBlock(size));
  if (!image) return image;
  image.size = size;
  image.referenceCount = 1;
  image.format = format;
  image.extent = extent;
  image.layerCount = layerCount;
  image.byteCount = <u64> widthOf(extent) * heightOf(extent) * formatBytes(format) * layerCount;
  image.viewFormatCount = viewFormatCount;
  return image;
}

/** The presentable image behind a handle's object: itself, or what an alias is bound to, which may be null. */
export function presentableImage(image: Image): Image {
  return image.aliasSwapchain ? find<Image>(image.aliasTarget, Kind.VkImage) : image;
}

/** Takes the image's share of the device memory budget. */
export function reserveImage(image: Image): bool {
  if (!image.isReserved) image.isReserved = image.byteCount <= MAX_IMAGE_BYTES && reserveDeviceMemory(image.byteCount);
  if (image.isReserved) image.wasEverReserved = true;
  return image.isReserved;
}

/** Gives the image real pixels on first use. */
export function commitImage(image: Image): bool {
  if (image.isCommitted) return true;
  if (!image.isHostOwned) image.pixels = allocateDeviceBlock(image.byteCount);
  image.isCommitted = image.isHostOwned ? image.byteCount <= MAX_ALLOCATION_BYTES : image.pixels != 0;
  if (image.isCommitted) pixelBytes += image.byteCount;
  return image.isCommitted;
}

/** Gives back the image's memory, real and reserved. */
export function emptyImage(image: Image): void {
  if (image.isReserved) releaseDeviceMemory(image.byteCount);
  if (image.isCommitted) pixelBytes -= image.byteCount;
  if (image.isHostOwned) releasePixels(addressOf(image));
  freeDeviceBlock(image.pixels, image.byteCount);
  image.pixels = 0;
  image.isReserved = false;
  image.isCommitted = false;
}

export function dropImage(image: Image): void {
  if (--image.referenceCount) return;
  emptyImage(image);
  freeBlock(addressOf(image), image.size);
}

/** The image's pixels in the core's memory, to be passed to `closePixels`; 0 for lack of memory. Commits nothing. */
export function openPixels(image: Image): usize {
  if (image.pixels) return image.pixels;
  const pixels = allocateDeviceBlock(image.byteCount);
  if (pixels && image.isCommitted) readPixels(addressOf(image), pixels, <u32> image.byteCount);
  return pixels;
}

export function closePixels(image: Image, pixels: usize, wereWritten: bool): void {
  if (pixels == image.pixels) return;
  if (wereWritten && image.isCommitted) writePixels(addressOf(image), pixels, <u32> image.byteCount);
  freeDeviceBlock(pixels, image.byteCount);
}

/** Spoils the pixels that a clipped image does not own. */
export function clipImage(image: Image): void {
  const window = image.clipWindow;
  if (!window || !window.obscuredExtent || !image.isCommitted) return;
  const isUnscaled = image.extent == window.extent || window.info.extentRule == SC_EXTENT_RULE_SWAPCHAIN;
  const pixels = isUnscaled ? openPixels(image) : 0;
  if (!pixels) return;
  const width = widthOf(image.extent);
  const height = heightOf(image.extent);
  const left = min(widthOf(window.obscuredOffset), width);
  const top = min(heightOf(window.obscuredOffset), height);
  const columns = min(widthOf(window.obscuredExtent), width - left);
  const rows = min(heightOf(window.obscuredExtent), height - top);
  const bytes = formatBytes(image.format);
  for (let layer: u32 = 0; layer < image.layerCount; layer++) {
    for (let y = top; y < top + rows; y++) {
      memory.fill(pixels + ((layer * height + y) * width + left) * bytes, CLIPPED_BYTE, columns * bytes);
    }
  }
  closePixels(image, pixels, true);
}

/** Marks a new swapchain image as the host's, if the host keeps pixels. It draws without layout transitions. */
export function offerImageToHost(image: Image): void {
  image.isHostOwned = hostOwnsPixels;
  for (let layer: u32 = 0; hostOwnsPixels && layer < image.layerCount; layer++) {
    store<i32>(image.layouts + (layer << 2), image.presentLayout);
  }
}
