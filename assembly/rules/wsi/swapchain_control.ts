// The rules on exclusive full screen, local dimming and the vblank counter.
import { isReadable } from "../../base/call";
import { resolve } from "../../base/handles";
import { reportFatal } from "../../base/report";
import { Rule } from "../../generated/rules";
import { Swapchain } from "../../swapchain/state";

export function checkExclusiveControl(handle: u64, retiredRule: Rule, controlRule: Rule): void {
  if (!isReadable()) return;
  if (resolve<Swapchain>(handle).isRetired) reportFatal(retiredRule, handle);
  if (!resolve<Swapchain>(handle).controlsExclusive) reportFatal(controlRule, handle);
}

export function checkGetSwapchainCounter(swapchain: u64): void {
  const owner = resolve<Swapchain>(swapchain);
  if (!owner.hasProcessedPresent) reportFatal(Rule.vkGetSwapchainCounterEXT_swapchain_01245, swapchain);
  if (!owner.counters) reportFatal(Rule.counter_not_enabled, swapchain);
}

export function checkNotExclusive(swapchain: Swapchain): void {
  if (swapchain.window.exclusive != swapchain) return;
  reportFatal(Rule.vkAcquireFullScreenExclusiveModeEXT_swapchain_02676, swapchain.handle);
}

export function checkLocalDimming(swapchain: Swapchain): void {
  if (swapchain.window.info.supportsLocalDimming) return;
  reportFatal(Rule.vkSetLocalDimmingAMD_localDimmingSupport_04618, swapchain.handle);
}
