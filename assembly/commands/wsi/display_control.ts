// Taking a display from the window system, its power, and its events.
import { REFUSED, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { VkObject } from "../../base/object";
import { none } from "../../base/pointers";
import { nowNs } from "../../base/time";
import { scopeInstance } from "../../device/instance";
import { Display, DISPLAY_COUNT, displayAt, windowOf } from "../../display/display";
import {
  SC_VISIBILITY_HIDDEN,
  SC_VISIBILITY_VISIBLE,
  VK_DISPLAY_POWER_STATE_ON_EXT,
  VK_ERROR_INITIALIZATION_FAILED,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_ERROR_UNKNOWN,
  VK_SUCCESS,
} from "../../generated/constants";
import { VkDisplayPowerInfoEXT } from "../../generated/structs";
import { Fence, signalEventFences } from "../../queue/sync";
import {
  checkScSetDisplayConnected,
  checkVkAcquireDrmDisplayEXT,
  checkVkDisplayPowerControlEXT,
  checkVkGetDrmDisplayEXT,
  checkVkRegisterDeviceEventEXT,
  checkVkRegisterDisplayEventEXT,
  checkVkReleaseDisplayEXT,
} from "../../rules/generated/implicit";
import { runWokenDevices } from "../../scheduler/deliver";
import { updateScanout } from "../../swapchain/scanout";
import { scanoutOf } from "../../swapchain/state";
import { loseSurfaces, setVisibility } from "../../swapchain/window_events";
import { returnHandle } from "../results";
import { createFence } from "../sync/sync";

/** DRM is simulated: any descriptor that is not negative will do, and connector n is display n. */
export function vkGetDrmDisplayEXT(physicalDevice: u32, drmFd: i32, connectorId: u32, display: usize): i32 {
  if (!checkVkGetDrmDisplayEXT(physicalDevice, drmFd, connectorId, display)) return REFUSED;
  if (drmFd < 0 || connectorId >= DISPLAY_COUNT) return VK_ERROR_UNKNOWN;
  return returnHandle(displayAt(scopeInstance(), connectorId), display);
}

export function vkAcquireDrmDisplayEXT(physicalDevice: u32, drmFd: i32, display: u64): i32 {
  if (!checkVkAcquireDrmDisplayEXT(physicalDevice, drmFd, display)) return REFUSED;
  if (drmFd < 0) return VK_ERROR_UNKNOWN;
  if (resolve<Display>(display).isUnplugged) return VK_ERROR_INITIALIZATION_FAILED;
  resolve<Display>(display).isAcquired = true;
  return VK_SUCCESS;
}

function releaseDisplay(display: Display): void {
  if (display.isHeld && display.window) loseSurfaces(display.window);
  display.isAcquired = false;
  runWokenDevices();
}

export function vkReleaseDisplayEXT(physicalDevice: u32, display: u64): i32 {
  if (!checkVkReleaseDisplayEXT(physicalDevice, display)) return REFUSED;
  releaseDisplay(resolve<Display>(display));
  return VK_SUCCESS;
}

export function scSetDisplayConnected(display: u64, isConnected: u32): i32 {
  if (!checkScSetDisplayConnected(display, isConnected)) return REFUSED;
  const changed = target<Display>();
  if (changed.isUnplugged == !isConnected) return VK_SUCCESS;
  changed.isUnplugged = !isConnected;
  signalEventFences(changed.instance);
  releaseDisplay(changed);
  return VK_SUCCESS;
}

export function vkDisplayPowerControlEXT(device: u32, display: u64, pDisplayPowerInfo: usize): i32 {
  if (!checkVkDisplayPowerControlEXT(device, display, pDisplayPowerInfo)) return REFUSED;
  const isOn = changetype<VkDisplayPowerInfoEXT>(pDisplayPowerInfo).powerState == VK_DISPLAY_POWER_STATE_ON_EXT;
  const window = windowOf(resolve<Display>(display));
  if (!window) return VK_ERROR_OUT_OF_HOST_MEMORY;
  setVisibility(window, isOn ? SC_VISIBILITY_VISIBLE : SC_VISIBILITY_HIDDEN);
  runWokenDevices();
  return VK_SUCCESS;
}

function registerEvent(source: VkObject, pAllocator: usize, pFence: usize): i32 {
  const fence = source ? createFence(pAllocator) : none<Fence>();
  if (fence) fence.eventSource = source;
  return returnHandle(fence, pFence);
}

export function vkRegisterDeviceEventEXT(device: u32, pDeviceEventInfo: usize, pAllocator: usize, pFence: usize): i32 {
  if (!checkVkRegisterDeviceEventEXT(device, pDeviceEventInfo, pAllocator, pFence)) return REFUSED;
  return registerEvent(scopeInstance(), pAllocator, pFence);
}

export function vkRegisterDisplayEventEXT(
  device: u32,
  display: u64,
  pDisplayEventInfo: usize,
  pAllocator: usize,
  pFence: usize,
): i32 {
  if (!checkVkRegisterDisplayEventEXT(device, display, pDisplayEventInfo, pAllocator, pFence)) return REFUSED;
  const window = windowOf(resolve<Display>(display));
  const result = registerEvent(window, pAllocator, pFence);
  if (result != VK_SUCCESS) return result;
  // The vblank of this very moment has begun already.
  scanoutOf(window).lastFlipNs = max(scanoutOf(window).lastFlipNs, window.refresh.startAt(nowNs));
  scanoutOf(window).hasEventFence = true;
  updateScanout(scanoutOf(window));
  return result;
}
