// A simulated native window: the platform's data, and what the user has done to it.
import { copyToDeviceBlock, freeDeviceBlock } from "../base/blocks";
import { areaOf, readExtent } from "../base/extent";
import { find, Kind } from "../base/handles";
import { VkObject } from "../base/object";
import { addressOf, none, paddedSize, pair, structAt } from "../base/pointers";
import { nowNs } from "../base/time";
import { isQuarterTurn } from "../base/transform";
import { SC_HIDE_EFFECT_NONE, SC_VISIBILITY_MINIMIZED, SC_VISIBILITY_VISIBLE } from "../generated/constants";
import { ScPresentModeInfo, ScWindowInfo, VkSurfaceFormatKHR } from "../generated/structs";
import { Refresh } from "./refresh";

// One block: Window | ScWindowInfo | Refresh | Scanout and its tail | formats | present modes.
@unmanaged
export class Window extends VkObject {
  /** Counts changes, so that a swapchain can tell in one comparison that nothing happened. */
  revision: u32;
  /** Surfaces made in an earlier epoch are lost. */
  epoch: u32;
  refresh: Refresh;
  /** Its presentation engine; see `scanoutOf`. */
  scanoutAddress: usize;
  /** The one swapchain that is not retired. */
  swapchain: VkObject;
  /** The swapchain with exclusive full-screen access. */
  exclusive: VkObject;
  /** Swapchains that are not destroyed yet, retired ones too. */
  swapchainCount: u32;
  surfaceCount: u32;
  transform: u32;
  visibility: i32;
  /** The covered region, as `pair`s of x and y, and of width and height. */
  obscuredOffset: u64;
  obscuredExtent: u64;
  /** Those of its surfaces that were made in this epoch. */
  liveSurfaceCount: u32;
  /** Count the changes of its size and of its formats. */
  resizeCount: u32;
  formatChangeCount: u32;
  /** What a change of formats does to a swapchain whose own format is still offered. */
  formatReaction: i32;
  /** Until then, its surfaces go on reporting this size and transform. */
  lagEndNs: u64;
  laggingExtent: u64;
  laggingTransform: u32;
  /** The table of forced results; null until one is planned. */
  forcedResults: usize;
  /** The number that must divide the sides of a frame, on Wayland; 0 for none. */
  bufferScale: u32;
  /** The application has had no sign yet of the last change of formats. */
  isFormatChangeUntold: bool;
  /** Whether its list of present modes is a block of its own. */
  hasChangedModes: bool;
  /** Another graphics API draws to it. */
  isClaimed: bool;
  /** It stands for a display, which owns it. */
  isDisplay: bool;
  /** What rules/wsi/picture.ts remembers of it, in the whole device. */
  pictureNotes: u32;
  staleFrameCount: u32;
  pastSizes: v128;
  /** The rectangle of a past size in its latest frame, that frame's extent, and whether it cannot be meant. */
  staleRegion: u64;
  staleExtent: u64;
  isSurelyStale: bool;

  /** The platform, with the window's present size and refresh rate. */
  @inline
  get info(): ScWindowInfo {
    return changetype<ScWindowInfo>(addressOf(this) + paddedSize<Window>());
  }

  /** What being out of sight does to it at the moment. */
  @inline
  get hideEffect(): i32 {
    return this.visibility == SC_VISIBILITY_VISIBLE ? SC_HIDE_EFFECT_NONE : this.info.onHide;
  }

  get isLagging(): bool {
    return nowNs < this.lagEndNs;
  }

  /** The size that its surfaces report. */
  get surfaceExtent(): u64 {
    return this.isLagging ? this.laggingExtent : this.extent;
  }

  /** Its size, as a `pair`. */
  get extent(): u64 {
    const info = this.info;
    const isCollapsed = this.visibility == SC_VISIBILITY_MINIMIZED && info.zeroExtentWhenMinimized;
    const extent = readExtent(info.extent);
    return isCollapsed || !(areaOf(extent) || info.reportsFlatExtent) ? 0 : extent;
  }
}

/** The window behind `handle`, unless a display owns it; or null. */
export function findDesktopWindow(handle: u32): Window {
  const window = find<Window>(handle, Kind.ScWindow);
  return window && !window.isDisplay ? window : none<Window>();
}

/** What the platform says of `mode`, or null if it does not offer it. */
export function findPresentMode(info: ScWindowInfo, mode: i32): ScPresentModeInfo {
  for (let i: u32 = 0; i < info.presentModeCount; i++) {
    const entry = structAt<ScPresentModeInfo>(info.pPresentModes, i, ScPresentModeInfo.SIZE);
    if (entry.presentMode == mode) return entry;
  }
  return none<ScPresentModeInfo>();
}

/** Whether a swapchain in `mode` can switch to `other`, which is of the same family. */
export function switchesTo(info: ScWindowInfo, mode: i32, other: i32): bool {
  const from = findPresentMode(info, mode);
  const to = findPresentMode(info, other);
  return !from || !to ||
    !(from.incompatibleModes >> <u32> (addressOf(to) - info.pPresentModes) / ScPresentModeInfo.SIZE & 1);
}

export function formatAt(info: ScWindowInfo, index: u32): VkSurfaceFormatKHR {
  return structAt<VkSurfaceFormatKHR>(info.pFormats, index, VkSurfaceFormatKHR.SIZE);
}

export function listsFormat(count: u32, pFormats: usize, format: i32, colorSpace: i32): bool {
  for (let i: u32 = 0; i < count; i++) {
    const entry = structAt<VkSurfaceFormatKHR>(pFormats, i, VkSurfaceFormatKHR.SIZE);
    if (entry.format == format && entry.colorSpace == colorSpace) return true;
  }
  return false;
}

export function offersFormat(info: ScWindowInfo, format: i32, colorSpace: i32): bool {
  return listsFormat(info.formatCount, info.pFormats, format, colorSpace);
}

export function resizeWindow(window: Window, width: u32, height: u32): void {
  if (readExtent(window.info.extent) != pair(width, height)) window.resizeCount++;
  window.info.extent.width = width;
  window.info.extent.height = height;
  window.revision++;
}

/** Turns the device. A platform without that transform sees only the change of shape. */
export function rotateWindow(window: Window, transform: u32): void {
  const extent = window.info.extent;
  if (isQuarterTurn(transform) != isQuarterTurn(window.transform)) resizeWindow(window, extent.height, extent.width);
  window.transform = transform;
  window.revision++;
}

/** Its transform, as far as its platform knows of any. */
export function windowTransform(window: Window): u32 {
  const supported = window.info.supportedTransforms;
  return supported & window.transform ? window.transform : supported & -supported;
}

/** The transform that surfaces report. */
export function currentTransform(window: Window): u32 {
  return window.isLagging ? window.laggingTransform : windowTransform(window);
}

/** Makes its surfaces report what they do now for `durationNs`, whatever happens to it meanwhile. */
export function lagCapabilities(window: Window, durationNs: u64): void {
  window.laggingExtent = window.surfaceExtent;
  window.laggingTransform = currentTransform(window);
  window.lagEndNs = nowNs + durationNs;
  window.revision++;
}

/** The first list of formats is part of the window's block, and each later one has its own. */
export function freeChangedFormats(window: Window): void {
  if (window.formatChangeCount) {
    freeDeviceBlock(window.info.pFormats, window.info.formatCount * VkSurfaceFormatKHR.SIZE);
  }
}

/** Replaces the formats that its surfaces offer. Returns false for lack of memory. */
export function changeFormats(window: Window, count: u32, pFormats: usize, reaction: i32): bool {
  const list = copyToDeviceBlock(pFormats, count * VkSurfaceFormatKHR.SIZE);
  if (!list) return false;
  freeChangedFormats(window);
  window.info.pFormats = list;
  window.info.formatCount = count;
  window.formatReaction = reaction;
  window.formatChangeCount++;
  window.isFormatChangeUntold = true;
  window.revision++;
  return true;
}

export function freeChangedModes(window: Window): void {
  const info = window.info;
  if (window.hasChangedModes) freeDeviceBlock(info.pPresentModes, info.presentModeCount * ScPresentModeInfo.SIZE);
}

/** Replaces the present modes that its surfaces offer. Returns false for lack of memory. */
export function changeModes(window: Window, count: u32, pModes: usize): bool {
  const list = copyToDeviceBlock(pModes, count * ScPresentModeInfo.SIZE);
  if (!list) return false;
  freeChangedModes(window);
  window.info.pPresentModes = list;
  window.info.presentModeCount = count;
  window.hasChangedModes = true;
  return true;
}

/** Gives exclusive full-screen access to `swapchain`, or with null takes it away. */
export function setExclusive(window: Window, swapchain: VkObject): void {
  window.exclusive = swapchain;
  window.revision++;
}
