// Exclusive full screen, local dimming and the vblank counter.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { nowNs } from "../../base/time";
import { setExclusive } from "../../display/window";
import {
  SC_VISIBILITY_VISIBLE,
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_INITIALIZATION_FAILED,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_SUCCESS,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import {
  checkVkAcquireFullScreenExclusiveModeEXT,
  checkVkGetSwapchainCounterEXT,
  checkVkReleaseFullScreenExclusiveModeEXT,
  checkVkSetLocalDimmingAMD,
} from "../../rules/generated/implicit";
import {
  checkExclusiveControl,
  checkGetSwapchainCounter,
  checkLocalDimming,
  checkNotExclusive,
} from "../../rules/wsi/swapchain_control";
import { Swapchain } from "../../swapchain/state";
import { swapchainStatus } from "../../swapchain/status";
import { forceSwapchainFailure } from "./forced_results";

export function vkAcquireFullScreenExclusiveModeEXT(device: u32, swapchain: u64): i32 {
  checkVkAcquireFullScreenExclusiveModeEXT(device, swapchain);
  checkExclusiveControl(
    swapchain,
    Rule.vkAcquireFullScreenExclusiveModeEXT_swapchain_02674,
    Rule.vkAcquireFullScreenExclusiveModeEXT_swapchain_02675,
  );
  if (!isReadable()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  const window = owner.window;
  checkNotExclusive(owner);
  if (!isValid()) return REFUSED;
  if (owner.surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  if (window.visibility != SC_VISIBILITY_VISIBLE) return VK_ERROR_INITIALIZATION_FAILED;
  setExclusive(window, owner);
  return VK_SUCCESS;
}

export function vkReleaseFullScreenExclusiveModeEXT(device: u32, swapchain: u64): i32 {
  checkVkReleaseFullScreenExclusiveModeEXT(device, swapchain);
  checkExclusiveControl(
    swapchain,
    Rule.vkReleaseFullScreenExclusiveModeEXT_swapchain_02677,
    Rule.vkReleaseFullScreenExclusiveModeEXT_swapchain_02678,
  );
  if (!isValid()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  if (owner.surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  setExclusive(owner.window, none<Swapchain>());
  return VK_SUCCESS;
}

export function vkSetLocalDimmingAMD(device: u32, swapChain: u64, localDimmingEnable: u32): void {
  if (!checkVkSetLocalDimmingAMD(device, swapChain, localDimmingEnable)) return;
  const owner = resolve<Swapchain>(swapChain);
  checkLocalDimming(owner);
  if (isValid()) owner.isLocalDimmingEnabled = localDimmingEnable != 0;
}

export function vkGetSwapchainCounterEXT(device: u32, swapchain: u64, counter: u32, pCounterValue: usize): i32 {
  checkVkGetSwapchainCounterEXT(device, swapchain, counter, pCounterValue);
  if (!isReadable()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  checkGetSwapchainCounter(swapchain);
  if (!isValid()) return REFUSED;
  if (owner.device.isLost) return VK_ERROR_DEVICE_LOST;
  const forced = forceSwapchainFailure(owner);
  if (forced) return forced;
  if (swapchainStatus(owner, false) < 0) return VK_ERROR_OUT_OF_DATE_KHR;
  store<u64>(pCounterValue, owner.window.refresh.countAt(nowNs));
  return VK_SUCCESS;
}
