// The rules on present waits.
import { resolve } from "../../base/handles";
import { reportFatal } from "../../base/report";
import { Feature } from "../../device/features";
import { hasPresentWait2 } from "../../display/surface_capabilities";
import { VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkPresentWait2InfoKHR } from "../../generated/structs";
import { Swapchain } from "../../swapchain/state";

export function checkWaitForPresent(device: u32, swapchain: u64): void {
  const owner = resolve<Swapchain>(swapchain);
  if (owner.isRetired) reportFatal(Rule.vkWaitForPresentKHR_swapchain_04997, swapchain);
  if (!owner.device.has(Feature.presentWait)) reportFatal(Rule.vkWaitForPresentKHR_presentWait_06234, device);
}

export function checkWaitForPresent2(device: u32, swapchain: u64, info: VkPresentWait2InfoKHR): void {
  const owner = resolve<Swapchain>(swapchain);
  if (!owner.device.has(Feature.presentWait2)) reportFatal(Rule.vkWaitForPresent2KHR_presentWait2_10814, device);
  if (!hasPresentWait2(owner.window.info)) reportFatal(Rule.vkWaitForPresent2KHR_None_10815, swapchain);
  if (!(owner.flags & VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR)) {
    reportFatal(Rule.vkWaitForPresent2KHR_None_10816, swapchain);
  }
  if (!info.presentId || info.presentId > owner.acceptedPresentId) {
    reportFatal(Rule.vkWaitForPresent2KHR_presentId_10817, info.presentId, owner.acceptedPresentId);
  }
}
