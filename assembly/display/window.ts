// A simulated native window: the platform's data, and what the user has done to it.
import { find, Kind } from "../base/handles";
import { VkObject } from "../base/object";
import { addressOf, none, paddedSize, pair, structAt } from "../base/pointers";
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
  /** Another graphics API draws to it. */
  isClaimed: bool;
  /** It stands for a display, which owns it. */
  isDisplay: bool;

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

  /** The size that it reports, as a `pair`. */
  get extent(): u64 {
    const info = this.info;
    const isCollapsed = this.visibility == SC_VISIBILITY_MINIMIZED && info.zeroExtentWhenMinimized;
    return isCollapsed || !info.extent.width || !info.extent.height ? 0 : pair(info.extent.width, info.extent.height);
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

export function formatAt(info: ScWindowInfo, index: u32): VkSurfaceFormatKHR {
  return structAt<VkSurfaceFormatKHR>(info.pFormats, index, VkSurfaceFormatKHR.SIZE);
}

export function offersFormat(info: ScWindowInfo, format: i32, colorSpace: i32): bool {
  for (let i: u32 = 0; i < info.formatCount; i++) {
    if (formatAt(info, i).format == format && formatAt(info, i).colorSpace == colorSpace) return true;
  }
  return false;
}

export function resizeWindow(window: Window, width: u32, height: u32): void {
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

/** The transform that surfaces report. */
export function currentTransform(window: Window): u32 {
  const supported = window.info.supportedTransforms;
  return supported & window.transform ? window.transform : supported & -supported;
}

/** Gives exclusive full-screen access to `swapchain`, or with null takes it away. */
export function setExclusive(window: Window, swapchain: VkObject): void {
  window.exclusive = swapchain;
  window.revision++;
}
