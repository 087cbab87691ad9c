// VK_KHR_present_wait and VK_KHR_present_wait2.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { resolve } from "../../base/handles";
import { VK_SUCCESS } from "../../generated/constants";
import { VkPresentWait2InfoKHR } from "../../generated/structs";
import { checkVkWaitForPresent2KHR, checkVkWaitForPresentKHR } from "../../rules/generated/implicit";
import { checkWaitForPresent, checkWaitForPresent2 } from "../../rules/wsi/present_wait";
import { beginWait, waitStep } from "../../scheduler/clock";
import { observePresent } from "../../swapchain/proofs";
import { Swapchain } from "../../swapchain/state";
import { lossStatus } from "../../swapchain/status";
import { isPresentOver, presentWaitStatus } from "../../swapchain/throttle";
import { forceSuboptimal, forceWaitResult } from "./forced_results";

/** A present is over once it is latched for the screen or dropped. */
function waitForPresent(swapchain: Swapchain, presentId: u64, timeoutNs: u64): i32 {
  const forced = forceWaitResult(swapchain, timeoutNs);
  if (forced) return forced;
  const deadlineNs = beginWait(timeoutNs);
  while (true) {
    if (isPresentOver(swapchain, presentId) && lossStatus(swapchain) == VK_SUCCESS) break;
    const status = presentWaitStatus(swapchain, presentId);
    if (status < 0) return status;
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  observePresent(swapchain, presentId);
  return forceSuboptimal(swapchain, VK_SUCCESS);
}

export function vkWaitForPresentKHR(device: u32, swapchain: u64, presentId: u64, timeout: u64): i32 {
  checkVkWaitForPresentKHR(device, swapchain, presentId, timeout);
  if (!isReadable()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  checkWaitForPresent(device, swapchain);
  return isValid() ? waitForPresent(owner, presentId, timeout) : REFUSED;
}

export function vkWaitForPresent2KHR(device: u32, swapchain: u64, pPresentWait2Info: usize): i32 {
  checkVkWaitForPresent2KHR(device, swapchain, pPresentWait2Info);
  if (!isReadable()) return REFUSED;
  const owner = resolve<Swapchain>(swapchain);
  const info = changetype<VkPresentWait2InfoKHR>(pPresentWait2Info);
  checkWaitForPresent2(device, swapchain, info);
  return isValid() ? waitForPresent(owner, info.presentId, info.timeout) : REFUSED;
}
