// A simulated native window: the platform's data, and what the user has done to it.
import {
  SC_HIDE_EFFECT_LOSE_SURFACE,
  SC_HIDE_EFFECT_NONE,
  SC_HIDE_EFFECT_THROTTLE,
  SC_VISIBILITY_MINIMIZED,
  SC_VISIBILITY_VISIBLE,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../abi/constants";
import { ScPresentModeInfo, ScRefreshInfo, ScWindowInfo, VkSurfaceFormatKHR } from "../abi/structs";
import { find, Kind } from "../memory/handles";
import { createObject, destroyObject, VkObject } from "../memory/objects";
import { addressOf, none, paddedSize, pair, structAt } from "../memory/pointers";
import { Swapchain } from "../swapchain/swapchain";
import { nowNs } from "./clock";
import { Refresh } from "./refresh";
import { clearScanout, Scanout, SCANOUT_TAIL_SIZE, updateScanout } from "./scanout";
import { isQuarterTurn } from "./transform";

// One block: Window | ScWindowInfo | Refresh | Scanout and its tail | formats | present modes.
@unmanaged
export class Window extends VkObject {
  /** Counts changes, so that a swapchain can tell in one comparison that nothing happened. */
  revision: u32;
  /** Surfaces made in an earlier epoch are lost. */
  epoch: u32;
  refresh: Refresh;
  scanout: Scanout;
  /** The one swapchain that is not retired. */
  swapchain: Swapchain;
  /** The swapchain with exclusive full-screen access. */
  exclusive: Swapchain;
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

export function createWindow(source: ScWindowInfo): Window {
  const refreshAt = paddedSize<Window>() + ScWindowInfo.SIZE;
  const scanoutAt = refreshAt + paddedSize<Refresh>();
  const formatsAt = scanoutAt + paddedSize<Scanout>() + SCANOUT_TAIL_SIZE;
  const modesAt = formatsAt + source.formatCount * VkSurfaceFormatKHR.SIZE;
  const size = modesAt + source.presentModeCount * ScPresentModeInfo.SIZE;
  const block = createObject(Kind.ScWindow, size, none<VkObject>(), 0);
  const window = changetype<Window>(block);
  if (!window) return window;
  memory.copy(addressOf(window.info), addressOf(source), ScWindowInfo.SIZE);
  memory.copy(window.info.pFormats = block + formatsAt, source.pFormats, modesAt - formatsAt);
  memory.copy(window.info.pPresentModes = block + modesAt, source.pPresentModes, size - modesAt);
  window.refresh = changetype<Refresh>(block + refreshAt);
  window.scanout = changetype<Scanout>(block + scanoutAt);
  window.scanout.window = window;
  window.scanout.lastFlipNs = nowNs;
  window.transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
  applyRefresh(window);
  return window;
}

export function destroyWindow(window: Window): void {
  clearScanout(window.scanout);
  destroyObject(window);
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

function applyRefresh(window: Window): void {
  const rate = window.info.refresh;
  const hz = window.hideEffect == SC_HIDE_EFFECT_THROTTLE ? 1 : rate.refreshHz;
  window.refresh.configure(nowNs, hz, rate.minRefreshHz, rate.lowFramerateCompensation != 0);
  window.scanout.latencyNs = <u64> nearest(rate.compositorLatencyNs);
  window.scanout.timingRevision++;
  updateScanout(window.scanout);
}

export function setRefresh(window: Window, rate: ScRefreshInfo): void {
  memory.copy(addressOf(window.info.refresh), addressOf(rate), ScRefreshInfo.SIZE);
  applyRefresh(window);
}

/** Gives a display's window the size and rate of a display mode. */
export function switchMode(window: Window, extent: u64, hz: f64): void {
  resizeWindow(window, <u32> extent, <u32> (extent >> 32));
  if (window.info.refresh.refreshHz == hz) return;
  window.info.refresh.refreshHz = hz;
  applyRefresh(window);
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
export function setExclusive(window: Window, swapchain: Swapchain): void {
  window.exclusive = swapchain;
  window.revision++;
}

export function loseSurfaces(window: Window): void {
  window.epoch++;
  window.revision++;
  window.swapchain = none<Swapchain>();
  window.exclusive = none<Swapchain>();
  clearScanout(window.scanout);
}

export function setVisibility(window: Window, visibility: i32): void {
  const before = window.hideEffect;
  window.visibility = visibility;
  window.revision++;
  if (visibility != SC_VISIBILITY_VISIBLE) window.exclusive = none<Swapchain>();
  if (window.hideEffect == before) return;
  // Coming back loses them too: a surface made while the window was away never had a window behind it.
  if (window.info.onHide == SC_HIDE_EFFECT_LOSE_SURFACE) loseSurfaces(window);
  if (window.info.onHide == SC_HIDE_EFFECT_THROTTLE) applyRefresh(window);
  else updateScanout(window.scanout);
}
