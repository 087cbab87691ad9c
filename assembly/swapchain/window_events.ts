// A window's life, and the changes to it that its presentation engine must act on.
import { Kind } from "../base/handles";
import { VkObject } from "../base/object";
import { createObject, destroyObject } from "../base/objects";
import { addressOf, none, paddedSize } from "../base/pointers";
import { nowNs } from "../base/time";
import { freeForcedResults } from "../display/forced_results";
import { Refresh } from "../display/refresh";
import { freeChangedFormats, freeChangedModes, Window } from "../display/window";
import {
  SC_HIDE_EFFECT_LOSE_SURFACE,
  SC_HIDE_EFFECT_THROTTLE,
  SC_VISIBILITY_VISIBLE,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
} from "../generated/constants";
import { ScPresentModeInfo, ScRefreshInfo, ScWindowInfo, VkSurfaceFormatKHR } from "../generated/structs";
import { configureRefresh } from "./refresh_rate";
import { clearScanout, updateScanout } from "./scanout";
import { Scanout, SCANOUT_TAIL_SIZE, scanoutOf, Swapchain } from "./state";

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
  window.scanoutAddress = block + scanoutAt;
  scanoutOf(window).window = window;
  scanoutOf(window).lastFlipNs = nowNs;
  window.transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
  applyRefresh(window);
  return window;
}

export function destroyWindow(window: Window): void {
  clearScanout(scanoutOf(window));
  freeChangedFormats(window);
  freeChangedModes(window);
  freeForcedResults(window);
  destroyObject(window);
}

function applyRefresh(window: Window): void {
  configureRefresh(scanoutOf(window));
  updateScanout(scanoutOf(window));
}

export function setRefresh(window: Window, rate: ScRefreshInfo): void {
  memory.copy(addressOf(window.info.refresh), addressOf(rate), ScRefreshInfo.SIZE);
  applyRefresh(window);
}

export function loseSurfaces(window: Window): void {
  window.epoch++;
  window.liveSurfaceCount = 0;
  window.revision++;
  window.swapchain = none<Swapchain>();
  window.exclusive = none<Swapchain>();
  clearScanout(scanoutOf(window));
}

export function setVisibility(window: Window, visibility: i32): void {
  const before = window.hideEffect;
  const extent = window.extent;
  window.visibility = visibility;
  if (window.extent != extent) window.resizeCount++;
  window.revision++;
  if (visibility != SC_VISIBILITY_VISIBLE) window.exclusive = none<Swapchain>();
  if (window.hideEffect == before) return;
  // Coming back loses them too: a surface made while the window was away never had a window behind it.
  if (window.info.onHide == SC_HIDE_EFFECT_LOSE_SURFACE) loseSurfaces(window);
  if (window.info.onHide == SC_HIDE_EFFECT_THROTTLE) applyRefresh(window);
  else updateScanout(scanoutOf(window));
}
