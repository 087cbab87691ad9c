// An image and its pixels. A presentable one outlives its handle for as long as the screen shows it.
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
import { addressOf, paddedSize, pair } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { Window } from "../display/window";
import { WHOLE_DEVICE } from "../generated/build";
import {
  SC_EXTENT_RULE_SWAPCHAIN,
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
  VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR,
  VK_IMAGE_TYPE_2D,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
} from "../generated/constants";
import { formatBytes } from "../generated/formats";
import { Kind } from "../generated/kinds";
import { Axis, Box, boxAt, boxOf, intersection, isEmpty, startOf } from "./box";
import { DeviceMemory } from "./buffer";
import { addFill, coveringFill, dropCovered, Fills, fillsSize, MAX_FILLS, paint, paintFills } from "./fills";
import { closeHistory, History, historySize } from "./hazards/history";
import { PictureState } from "./picture/picture";

/** What the covered pixels of a clipped image hold: the specification calls their content undefined. */
const CLIPPED_PIXEL: u64 = 0xcdcdcdcdcdcdcdcd;
export const NO_FAMILY: u32 = u32.MAX_VALUE;

export let pixelBytes: u64 = 0;

// One block: Image | Fills | layouts | the same again, for trying out a submission | view formats | History |
// PictureState. An alias is the first of these alone, and only a presentable image of the whole device has the last two.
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
  /** One for each layer, of each level, of each aspect. */
  layoutCount: u32;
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

  /** An image from vkCreateImage with memory of its own. `dependsOn` is that memory. */
  hasOwnMemory: bool;
  isLinear: bool;
  isUncompressed: bool;
  /** Someone may look at its pixels without asking, so clears are written at once. */
  isExposed: bool;
  /** Its commands may run in another order than they were submitted in, so its layouts cannot be followed. */
  isUnfollowed: bool;
  /** Some of it was cleared to an alpha below 1, or copied from such an image. */
  isSeeThrough: bool;
  /** For an ordinary image, see picture/offscreen.ts: whether it may hold anything, and where its draws have landed. */
  mayBeWritten: bool;
  viewportSize: u32;
  scissorSize: u32;
  memoryOffset: u64;
  type: i32;
  depth: u32;
  levelCount: u32;
  samples: u32;
  /** Colour, or depth or stencil or both. Each has layouts of its own. */
  aspects: u32;
  /** The number of the last command buffer in a trial that named it. */
  trialVisit: u32;
  /** The queue family that last used it, and a bit for each pair of families with a release under way. */
  ownerFamily: u32;
  releases: u32;

  @inline
  get isOrdinary(): bool {
    return WHOLE_DEVICE && this.hasOwnMemory;
  }

  @inline
  get fills(): Fills {
    return changetype<Fills>(addressOf(this) + paddedSize<Image>());
  }

  @inline
  get layouts(): usize {
    return addressOf(this.fills) + fillsSize();
  }

  @inline
  get trialLayouts(): usize {
    return this.layouts + (this.layoutCount << 2);
  }

  @inline
  get viewFormats(): usize {
    return this.layouts + (this.layoutCount << 3);
  }

  @inline
  get history(): History {
    return changetype<History>(addressOf(this) + imageSize(this.layoutCount, this.viewFormatCount));
  }

  get picture(): PictureState {
    return changetype<PictureState>(addressOf(this.history) + historySize());
  }

  get wholeBox(): Box {
    return boxAt(0, 0, widthOf(this.extent), heightOf(this.extent), 0, this.layerCount);
  }

  extentAt(level: u32): u64 {
    return pair(shrunk(widthOf(this.extent), level), shrunk(heightOf(this.extent), level));
  }

  /** Whether the colours of its first level are followed. */
  get hasColors(): bool {
    return !this.isOrdinary || this.type == VK_IMAGE_TYPE_2D && formatBytes(this.format) != 0;
  }

  /** Whether it keeps uploaded pixels too. A texture that only shaders read, or that has mipmaps, needs none. */
  get keepsPixels(): bool {
    if (!this.isOrdinary || this.isExposed) return true;
    return this.hasColors && this.levelCount == 1 && (this.usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT) != 0;
  }

  /** Whether anything was ever drawn to it. */
  get hasContents(): bool {
    return this.isCommitted || this.fills.count != 0;
  }

  get rowBytes(): u32 {
    return widthOf(this.extent) * formatBytes(this.format);
  }

  /** Where the pixels of a row of `box` start. `row` and `layer` count from the box's own first. */
  offsetOf(box: Box, row: u32, layer: u32): u32 {
    const rows = (startOf(box, Axis.Layer) + layer) * heightOf(this.extent) + startOf(box, Axis.Y) + row;
    return rows * this.rowBytes + startOf(box, Axis.X) * formatBytes(this.format);
  }

  /** Only meaningful once the pixels are committed, which shows that they fit in memory. */
  get layerBytes(): u32 {
    return this.rowBytes * heightOf(this.extent);
  }

  /** The layout that it must be in to be presented. */
  @inline
  get presentLayout(): i32 {
    return this.isShared ? VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR : VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
  }
}

/** A side of a mip level. */
export function shrunk(side: u32, level: u32): u32 {
  return max(side >> min(level, 31), 1);
}

/** The size of an image's block, less any history. */
export function imageSize(layoutCount: u32, viewFormatCount: u32): u32 {
  return paddedSize<Image>() + fillsSize() + (layoutCount << 3) + ((viewFormatCount << 2) + 7 & ~7);
}

/** A presentable image with one reference and no handle or memory yet, or null. */
export function allocateImage(format: i32, extent: u64, layerCount: u32, viewFormatCount: u32): Image {
  const size = imageSize(layerCount, viewFormatCount) + (WHOLE_DEVICE ? historySize() + paddedSize<PictureState>() : 0);
  const image = changetype<Image>(allocateBlock(size));
  if (!image) return image;
  image.size = size;
  image.referenceCount = 1;
  image.format = format;
  image.extent = extent;
  image.layerCount = image.layoutCount = layerCount;
  image.byteCount = <u64> widthOf(extent) * heightOf(extent) * formatBytes(format) * layerCount;
  image.viewFormatCount = viewFormatCount;
  image.type = VK_IMAGE_TYPE_2D;
  image.depth = image.levelCount = image.samples = 1;
  image.aspects = VK_IMAGE_ASPECT_COLOR_BIT;
  image.ownerFamily = NO_FAMILY;
  return image;
}

/** The image behind a handle's object: itself, or what an alias is bound to, which may be null. */
export function presentableImage(image: Image): Image {
  return image.aliasSwapchain ? find<Image>(image.aliasTarget, Kind.VkImage) : image;
}

/** Takes the image's share of the device memory budget. */
export function reserveImage(image: Image): bool {
  if (!image.isReserved) image.isReserved = image.byteCount <= MAX_IMAGE_BYTES && reserveDeviceMemory(image.byteCount);
  if (image.isReserved) image.wasEverReserved = true;
  return image.isReserved;
}

/** A linear image in memory that can be mapped has its pixels there. */
function isInMemory(image: Image): bool {
  return image.isOrdinary && image.isExposed;
}

function pixelsInMemory(image: Image): usize {
  const memory = find<DeviceMemory>(image.dependsOn, Kind.VkDeviceMemory);
  return memory && memory.back() ? memory.bytes + <usize> image.memoryOffset : 0;
}

/** Gives the image real pixels on first use. */
export function commitImage(image: Image): bool {
  if (image.isCommitted || isInMemory(image)) return true;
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
  image.fills.count = 0;
  image.isReserved = false;
  image.isCommitted = false;
}

/** Gives up on the image's layouts and hazards: for a presentable one, until it is acquired again. */
export function stopFollowing(image: Image): void {
  image.isUnfollowed = true;
  if (!image.isOrdinary) closeHistory(image.history);
}

export function dropImage(image: Image): void {
  if (--image.referenceCount) return;
  emptyImage(image);
  if (WHOLE_DEVICE) closeHistory(image.history);
  freeBlock(addressOf(image), image.size);
}

/** The image's pixels in the core's memory, to be passed to `closePixels`; 0 for lack of memory. Commits nothing. */
export function openPixels(image: Image): usize {
  if (isInMemory(image)) return pixelsInMemory(image);
  const pixels = image.pixels ? image.pixels : allocateDeviceBlock(image.byteCount);
  if (!pixels) return 0;
  if (image.isCommitted && !image.pixels) readPixels(addressOf(image), pixels, <u32> image.byteCount);
  paintFills(image.fills, pixels, image.rowBytes, image.layerBytes, formatBytes(image.format), image.wholeBox);
  if (image.pixels) image.fills.count = 0;
  return pixels;
}

/** The same for a committed image, of which all of `box` is about to be written. */
export function openToWrite(image: Image, box: Box): usize {
  dropCovered(image.fills, box);
  return openPixels(image);
}

export function closePixels(image: Image, pixels: usize, wereWritten: bool): void {
  if (pixels == image.pixels || isInMemory(image)) return;
  if (wereWritten && image.isCommitted) writePixels(addressOf(image), pixels, <u32> image.byteCount);
  freeDeviceBlock(pixels, image.byteCount);
}

/** Writes out what a presentable image remembers, for a reader who is given `pixels`. False for lack of memory. */
export function realizePixels(image: Image): bool {
  if (!commitImage(image)) return false;
  if (image.pixels) openPixels(image);
  return true;
}

/** Whether the image's fills, over a ground of zeros, say all that there is to know of `box`. */
export function isRemembered(image: Image, box: Box): bool {
  return !(image.isCommitted || isInMemory(image)) || coveringFill(image.fills, box) >= 0;
}

function paintAtOnce(image: Image, box: Box, pixel: u64): void {
  const pixels = commitImage(image) ? openToWrite(image, box) : 0;
  if (!pixels) return;
  paint(pixels, image.rowBytes, image.layerBytes, formatBytes(image.format), box, pixel);
  closePixels(image, pixels, true);
}

/** Sets a box within the image's first level to one pixel value. */
export function fillImage(image: Image, box: Box, pixel: u64): void {
  if (!image.hasColors || isEmpty(box)) return;
  const fills = image.fills;
  dropCovered(fills, box);
  if (image.isHostOwned || image.isExposed || fills.count == MAX_FILLS) paintAtOnce(image, box, pixel);
  else addFill(fills, box, pixel);
}

/** Makes `copy`, which has the same format and size, look like `image`. Returns false for lack of memory. */
export function copyContents(copy: Image, image: Image): bool {
  if (isRemembered(image, image.wholeBox)) {
    fillImage(copy, copy.wholeBox, 0);
    if (!copy.isCommitted) copy.fills.count = 0;
    for (let i: u32 = 0; i < image.fills.count; i++) fillImage(copy, image.fills.at(i).box, image.fills.at(i).pixel);
    return true;
  }
  const pixels = commitImage(copy) ? openPixels(image) : 0;
  if (!pixels) return false;
  copy.fills.count = 0;
  memory.copy(copy.pixels, pixels, <u32> image.byteCount);
  closePixels(image, pixels, false);
  return true;
}

/** Spoils the pixels that a clipped image does not own. */
export function clipImage(image: Image): void {
  const window = image.clipWindow;
  if (!window || !window.obscuredExtent || !image.hasContents) return;
  if (image.extent != window.extent && window.info.extentRule != SC_EXTENT_RULE_SWAPCHAIN) return;
  const left = <i64> widthOf(window.obscuredOffset);
  const top = <i64> heightOf(window.obscuredOffset);
  const covered = boxOf(
    left,
    top,
    left + widthOf(window.obscuredExtent),
    top + heightOf(window.obscuredExtent),
    0,
    image.layerCount,
  );
  fillImage(image, intersection(covered, image.wholeBox), CLIPPED_PIXEL);
}

/** Marks a new swapchain image as the host's, if the host keeps pixels. It draws without layout transitions. */
export function offerImageToHost(image: Image): void {
  image.isHostOwned = hostOwnsPixels;
  for (let layer: u32 = 0; hostOwnsPixels && layer < image.layerCount; layer++) {
    store<i32>(image.layouts + (layer << 2), image.presentLayout);
  }
}
