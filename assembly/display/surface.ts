// A surface: an instance's view of a window, and the capabilities that follow from it.
import { areaOf, heightOf, ONE_PIXEL, readExtent, UNDEFINED_EXTENT, widthOf } from "../base/extent";
import { Kind, resolve } from "../base/handles";
import { VkObject } from "../base/object";
import { createObject, destroyObject } from "../base/objects";
import { none, pair } from "../base/pointers";
import { Instance } from "../device/instance";
import { canGpuPresent } from "../device/machine";
import { SC_EXTENT_RULE_SWAPCHAIN, SC_EXTENT_RULE_WINDOW, SC_HIDE_EFFECT_LOSE_SURFACE } from "../generated/constants";
import { ScWindowInfo } from "../generated/structs";
import { DisplayMode } from "./display";
import { isSharedMode } from "./modes";
import { findPresentMode, Window } from "./window";

@unmanaged
export class Surface extends VkObject {
  window: Window;
  epoch: u32;
  /** The extent limits as the application last saw them; an extent within them lost a race if it is wrong now. */
  seenMinExtent: u64;
  seenMaxExtent: u64;
  /** For a display surface, its mode and the size of its images; otherwise null. */
  mode: DisplayMode;
  displayExtent: u64;
  swapchainCount: u32;
  isWin32: bool;
  /** It stands in for a surface that was destroyed before its swapchains, and goes with the last of them. */
  isOrphan: bool;

  @inline
  get info(): ScWindowInfo {
    return this.window.info;
  }

  get isLost(): bool {
    return this.isOrphan || this.epoch != this.window.epoch || this.window.hideEffect == SC_HIDE_EFFECT_LOSE_SURFACE;
  }

  get extent(): u64 {
    return this.mode ? this.displayExtent : this.window.surfaceExtent;
  }

  get currentExtent(): u64 {
    return this.info.extentRule == SC_EXTENT_RULE_SWAPCHAIN && !this.mode ? UNDEFINED_EXTENT : this.extent;
  }

  /** Whether exactly one extent is valid: the window's, or none at all because the window has no area. */
  private get isPinned(): bool {
    return this.info.extentRule == SC_EXTENT_RULE_WINDOW || this.mode != none<DisplayMode>() ||
      !areaOf(this.currentExtent);
  }

  get minExtent(): u64 {
    return this.isPinned ? this.extent : ONE_PIXEL;
  }

  get maxExtent(): u64 {
    return this.isPinned ? this.extent : this.maxScaledExtent;
  }

  get minScaledExtent(): u64 {
    return areaOf(this.currentExtent) ? ONE_PIXEL : this.currentExtent;
  }

  /** The platform's limit, widened to fit the window. */
  get maxScaledExtent(): u64 {
    const limit = readExtent(this.info.maxImageExtent);
    if (this.info.extentRule == SC_EXTENT_RULE_SWAPCHAIN) return limit;
    return pair(max(widthOf(limit), widthOf(this.extent)), max(heightOf(limit), heightOf(this.extent)));
  }

  /** The fewest images for a mode that the surface offers. */
  minImageCountFor(mode: i32): u32 {
    return isSharedMode(mode) ? 1 : findPresentMode(this.info, mode).minImageCount;
  }

  /** Whether a queue family of the call's GPU can present to it. */
  supportsFamily(family: u32): bool {
    return canGpuPresent() && (this.info.presentQueueFamilies >> family & 1) != 0;
  }
}

/** Whether the platform refuses another surface on `window`. */
export function isWindowTaken(window: Window): bool {
  return window.info.allowsOneSurface && window.liveSurfaceCount && window.hideEffect != SC_HIDE_EFFECT_LOSE_SURFACE
    ? true
    : false;
}

/** Creates a surface on `window`. Either may be null for lack of memory. */
export function createSurface(instance: Instance, window: Window, pAllocator: usize): Surface {
  const surface = changetype<Surface>(
    window ? createObject(Kind.VkSurfaceKHR, offsetof<Surface>(), instance, pAllocator) : 0,
  );
  if (!surface) return surface;
  surface.window = window;
  surface.epoch = window.epoch;
  window.surfaceCount++;
  window.liveSurfaceCount++;
  return surface;
}

export function destroySurface(surface: Surface): void {
  surface.window.surfaceCount--;
  if (surface.epoch == surface.window.epoch) surface.window.liveSurfaceCount--;
  destroyObject(surface);
}

export function resolveSurface(handle: u64): Surface {
  return resolve<Surface>(handle);
}
