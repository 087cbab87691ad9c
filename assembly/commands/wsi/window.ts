// Windows, and what a user or a window system does to them.
import { Guest, guest, isReadable, isValid, REFUSED, target } from "../../base/call";
import { readExtent, readOffset, writeExtent } from "../../base/extent";
import { addressOf, none, pair } from "../../base/pointers";
import { nowNs } from "../../base/time";
import {
  changeFormats,
  changeModes,
  resizeWindow,
  rotateWindow,
  setExclusive,
  Window,
  windowTransform,
} from "../../display/window";
import {
  SC_REACTION_SUCCESS,
  SC_VISIBILITY_VISIBLE,
  VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_NOT_READY,
  VK_SUCCESS,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { ScDamage, ScRefreshInfo, ScScreenInfo, ScWindowInfo, ScWindowState, VkRect2D } from "../../generated/structs";
import { realizePixels } from "../../resources/image";
import {
  checkScClaimWindow,
  checkScCreateWindow,
  checkScDestroyWindow,
  checkScGetScreenInfo,
  checkScGetWindowState,
  checkScLoseFullScreenExclusive,
  checkScLoseSurfaces,
  checkScObscureWindow,
  checkScObserveWindow,
  checkScReadScreen,
  checkScResizeWindow,
  checkScRotateWindow,
  checkScSetBufferScale,
  checkScSetWindowBehavior,
  checkScSetWindowRefresh,
  checkScSetWindowVisibility,
  checkScSignalVblank,
  checkScTakeDamage,
} from "../../rules/generated/implicit";
import { isProtectedImage } from "../../rules/recording/image_use";
import {
  checkDestroyWindow,
  checkExtentLimit,
  checkObscuredRegion,
  checkReadScreen,
  checkRefresh,
  checkWindowInfo,
} from "../../rules/wsi/window";
import { notePoll } from "../../scheduler/clock";
import { runWokenDevices } from "../../scheduler/deliver";
import { readScreen, screenExtent, screenImage } from "../../swapchain/readback";
import { noteSharedImageWrites, onVblank } from "../../swapchain/scanout";
import { scanoutOf, Swapchain } from "../../swapchain/state";
import { createWindow, destroyWindow, loseSurfaces, setRefresh, setVisibility } from "../../swapchain/window_events";
import { returnHandle } from "../results";

/** Ends a command that may have freed images, and so let queued work go on. */
function settle(): i32 {
  runWokenDevices();
  return VK_SUCCESS;
}

export function scCreateWindow(pInfo: usize, pWindow: usize): i32 {
  checkScCreateWindow(pInfo, pWindow);
  if (isReadable()) checkWindowInfo(changetype<ScWindowInfo>(pInfo));
  return isValid() ? returnHandle(createWindow(changetype<ScWindowInfo>(pInfo)), pWindow) : REFUSED;
}

export function scDestroyWindow(window: u32): i32 {
  if (!checkScDestroyWindow(window)) return REFUSED;
  const doomed = target<Window>();
  checkDestroyWindow(window);
  if (!isValid()) return REFUSED;
  destroyWindow(doomed);
  return VK_SUCCESS;
}

export function scGetWindowState(window: u32, pState: usize): i32 {
  if (!checkScGetWindowState(window, pState)) return REFUSED;
  const source = target<Window>();
  const out = changetype<ScWindowState>(pState);
  writeExtent(out.extent, source.extent);
  out.transform = windowTransform(source);
  out.visibility = source.visibility;
  out.surfaceCount = source.surfaceCount;
  out.isFullScreenExclusive = source.exclusive ? 1 : 0;
  out.refreshHz = source.info.refresh.refreshHz;
  out.vblankCount = <f64> source.refresh.countAt(nowNs);
  out.presentCount = <f64> scanoutOf(source).presentCount;
  out.queuedCount = 0;
  for (let present = scanoutOf(source).first; present; present = present.next) out.queuedCount++;
  // Applications poll this while their window is minimised.
  if (source.visibility != SC_VISIBILITY_VISIBLE && guest == Guest.None) notePoll();
  return VK_SUCCESS;
}

export function scResizeWindow(window: u32, width: u32, height: u32): i32 {
  if (checkScResizeWindow(window, width, height)) checkExtentLimit(pair(width, height), 0, Rule.window_extent);
  if (!isValid()) return REFUSED;
  resizeWindow(target<Window>(), width, height);
  return VK_SUCCESS;
}

export function scRotateWindow(window: u32, transform: u32): i32 {
  if (!checkScRotateWindow(window, transform)) return REFUSED;
  rotateWindow(target<Window>(), transform);
  return VK_SUCCESS;
}

export function scSetWindowVisibility(window: u32, visibility: i32): i32 {
  if (!checkScSetWindowVisibility(window, visibility)) return REFUSED;
  setVisibility(target<Window>(), visibility);
  return settle();
}

export function scSetWindowRefresh(window: u32, pRefresh: usize): i32 {
  if (checkScSetWindowRefresh(window, pRefresh)) checkRefresh(changetype<ScRefreshInfo>(pRefresh));
  if (!isValid()) return REFUSED;
  setRefresh(target<Window>(), changetype<ScRefreshInfo>(pRefresh));
  return settle();
}

/** Another window covers `pRegion`, or with null nothing does. */
export function scObscureWindow(window: u32, pRegion: usize): i32 {
  if (!checkScObscureWindow(window, pRegion)) return REFUSED;
  const region = changetype<VkRect2D>(pRegion);
  if (region) checkObscuredRegion(region);
  if (!isValid()) return REFUSED;
  target<Window>().obscuredOffset = region ? readOffset(region) : 0;
  target<Window>().obscuredExtent = region ? readExtent(region.extent) : 0;
  return VK_SUCCESS;
}

/** Another graphics API takes the window, which it cannot while any swapchain for it exists, or lets it go. */
export function scClaimWindow(window: u32, isClaimed: u32): i32 {
  if (!checkScClaimWindow(window, isClaimed)) return REFUSED;
  if (isClaimed && target<Window>().swapchainCount) return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
  target<Window>().isClaimed = isClaimed != 0;
  return VK_SUCCESS;
}

export function scLoseSurfaces(window: u32): i32 {
  if (!checkScLoseSurfaces(window)) return REFUSED;
  loseSurfaces(target<Window>());
  return settle();
}

export function scLoseFullScreenExclusive(window: u32): i32 {
  if (!checkScLoseFullScreenExclusive(window)) return REFUSED;
  setExclusive(target<Window>(), none<Swapchain>());
  return VK_SUCCESS;
}

/** Turns the host's `frameEnded` calls on or off. */
export function scObserveWindow(window: u32, isObserved: u32): i32 {
  if (!checkScObserveWindow(window, isObserved)) return REFUSED;
  scanoutOf(target<Window>()).isObserved = isObserved != 0;
  scanoutOf(target<Window>()).damage.isPartial = false;
  return VK_SUCCESS;
}

/** A vblank of a real screen, for a window with `hostSignalsVblank`. */
export function scSignalVblank(window: u32): i32 {
  if (!checkScSignalVblank(window)) return REFUSED;
  noteSharedImageWrites();
  if (target<Window>().info.hostSignalsVblank) onVblank(scanoutOf(target<Window>()));
  return settle();
}

export function scGetScreenInfo(window: u32, pInfo: usize): i32 {
  if (!checkScGetScreenInfo(window, pInfo)) return REFUSED;
  const source = target<Window>();
  const image = screenImage(source);
  const out = changetype<ScScreenInfo>(pInfo);
  memory.fill(pInfo, 0, ScScreenInfo.SIZE);
  writeExtent(out.screenExtent, screenExtent(source));
  if (!image) return VK_SUCCESS;
  out.storage = <u32> addressOf(image);
  out.pPixels = !isProtectedImage(image) && image.hasContents && realizePixels(image) ? image.pixels : 0;
  out.format = image.format;
  writeExtent(out.imageExtent, image.extent);
  out.arrayLayers = image.layerCount;
  out.preTransform = scanoutOf(source).onScreen.pool.preTransform;
  out.compositeAlpha = scanoutOf(source).onScreen.pool.compositeAlpha;
  return VK_SUCCESS;
}

/** Writes the rectangles of the image on screen that changed since the last call, and returns their number; 0 for all. */
export function scTakeDamage(window: u32, pDamage: usize): i32 {
  if (!checkScTakeDamage(window, pDamage)) return REFUSED;
  const damage = scanoutOf(target<Window>()).damage;
  const count = damage.isPartial ? damage.count : 0;
  memory.copy(changetype<ScDamage>(pDamage).rects, damage.rects, count * VkRect2D.SIZE);
  damage.clear();
  return count;
}

/** Returns VK_NOT_READY while nothing is on screen. */
export function scReadScreen(window: u32, layer: u32, pixelCount: u32, pPixels: usize): i32 {
  if (!checkScReadScreen(window, layer, pixelCount, pPixels)) return REFUSED;
  const source = target<Window>();
  if (!screenImage(source)) return VK_NOT_READY;
  checkReadScreen(layer, pixelCount);
  const extent = screenExtent(source);
  if (!isValid()) return REFUSED;
  return !extent || readScreen(source, layer, pPixels) ? VK_SUCCESS : VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

/** What a window library does with `wl_surface.set_buffer_scale`. */
export function scSetBufferScale(window: u32, scale: u32): i32 {
  if (!checkScSetBufferScale(window, scale)) return REFUSED;
  target<Window>().bufferScale = scale;
  return VK_SUCCESS;
}

/**
 * Takes from `pInfo` how a window's size is set, how it reacts, where it waits, its present and alpha modes, its
 * numbers of images, the queue families that present to it, and its formats unless those have been changed before. One
 * with a swapchain is in use.
 */
export function scSetWindowBehavior(window: u32, pInfo: usize): i32 {
  if (checkScSetWindowBehavior(window, pInfo)) checkWindowInfo(changetype<ScWindowInfo>(pInfo));
  if (!isValid()) return REFUSED;
  const changed = target<Window>();
  if (changed.swapchainCount) return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
  const given = changetype<ScWindowInfo>(pInfo);
  if (!changeModes(changed, given.presentModeCount, given.pPresentModes)) return VK_ERROR_OUT_OF_HOST_MEMORY;
  if (!changed.formatChangeCount) {
    if (!changeFormats(changed, given.formatCount, given.pFormats, SC_REACTION_SUCCESS)) {
      return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    // The program has not seen the earlier list, so that excuses nothing.
    changed.isFormatChangeUntold = false;
  }
  const info = changed.info;
  info.supportedCompositeAlpha = given.supportedCompositeAlpha;
  info.minImageCount = given.minImageCount;
  info.maxImageCount = given.maxImageCount;
  info.extentRule = given.extentRule;
  info.acquireOnResize = given.acquireOnResize;
  info.presentOnResize = given.presentOnResize;
  info.raceActsAsResize = given.raceActsAsResize;
  info.seesEveryResize = given.seesEveryResize;
  info.staysSuboptimal = given.staysSuboptimal;
  info.retiredIsOutOfDate = given.retiredIsOutOfDate;
  info.zeroExtentWhenMinimized = given.zeroExtentWhenMinimized;
  info.onHide = given.onHide;
  info.waitIn = given.waitIn;
  info.maxQueuedPresents = given.maxQueuedPresents;
  info.acquireOrder = given.acquireOrder;
  info.presentQueueFamilies = given.presentQueueFamilies;
  changed.bufferScale = 0;
  changed.revision++;
  return VK_SUCCESS;
}
