// The rules on acquiring and releasing images.
import { resolve } from "../../base/handles";
import { includes, u32At } from "../../base/pointers";
import { reportFatal, reportRefusable } from "../../base/report";
import { NEVER } from "../../base/time";
import { scopeDevice } from "../../device/device";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { VkAcquireNextImageInfoKHR, VkReleaseSwapchainImagesInfoKHR } from "../../generated/structs";
import { isPending } from "../../queue/knowledge";
import { Fence, Semaphore } from "../../queue/sync";
import { Swapchain } from "../../swapchain/state";
import { checkBits, visitElement } from "../parameters";
import { reportPending } from "../sync/pending";
import { acquiredSet } from "./present";
import { checkFenceIsFree } from "../sync/sync";
import { checkIsBinary } from "../sync/timeline";

/** The two acquire commands have the same rules under different numbers. */
export function checkAcquire(
  swapchain: Swapchain,
  timeoutNs: u64,
  semaphore: Semaphore,
  fence: Fence,
  isFirst: bool,
): void {
  if (swapchain.isRetired) {
    reportRefusable(
      isFirst ? Rule.vkAcquireNextImageKHR_swapchain_01285 : Rule.VkAcquireNextImageInfoKHR_swapchain_01675,
      swapchain.handle,
    );
  }
  if (!semaphore && !fence) {
    reportRefusable(
      isFirst ? Rule.vkAcquireNextImageKHR_semaphore_01780 : Rule.VkAcquireNextImageInfoKHR_semaphore_01782,
      0,
    );
  }
  const binaryRule = isFirst
    ? Rule.vkAcquireNextImageKHR_semaphore_03265
    : Rule.VkAcquireNextImageInfoKHR_semaphore_03266;
  if (semaphore && checkIsBinary(semaphore, binaryRule)) {
    if (semaphore.willBeSignaled) {
      reportRefusable(
        isFirst ? Rule.vkAcquireNextImageKHR_semaphore_01286 : Rule.VkAcquireNextImageInfoKHR_semaphore_01288,
        semaphore.handle,
      );
    }
    if (isPending(semaphore)) {
      reportPending(
        semaphore,
        isFirst ? Rule.vkAcquireNextImageKHR_semaphore_01779 : Rule.VkAcquireNextImageInfoKHR_semaphore_01781,
        semaphore.handle,
      );
    }
  }
  if (fence) {
    checkFenceIsFree(
      fence,
      isFirst ? Rule.vkAcquireNextImageKHR_fence_01287 : Rule.VkAcquireNextImageInfoKHR_fence_01289,
      isFirst ? Rule.vkAcquireNextImageKHR_fence_10066 : Rule.VkAcquireNextImageInfoKHR_fence_10067,
    );
  }
  const heldCount = swapchain.acquiredCount - swapchain.rejectedCount;
  if (timeoutNs == NEVER && heldCount > swapchain.safeAcquireCount) {
    const rule = isFirst ? Rule.vkAcquireNextImageKHR_surface_07783 : Rule.vkAcquireNextImage2KHR_surface_07784;
    reportRefusable(rule, timeoutNs, heldCount, swapchain.safeAcquireCount);
  }
}

export function checkAcquireNextImage2(pAcquireInfo: usize): void {
  const info = changetype<VkAcquireNextImageInfoKHR>(pAcquireInfo);
  if (!info.deviceMask) reportFatal(Rule.VkAcquireNextImageInfoKHR_deviceMask_01291, 0);
  checkBits(info.deviceMask, scopeDevice().fullMask, Rule.VkAcquireNextImageInfoKHR_deviceMask_01290);
}

export function checkReleaseSwapchainImages(device: u32, pReleaseInfo: usize): void {
  const info = changetype<VkReleaseSwapchainImagesInfoKHR>(pReleaseInfo);
  const swapchain = resolve<Swapchain>(info.swapchain);
  if (!scopeDevice().has(Feature.swapchainMaintenance1)) {
    reportFatal(Rule.vkReleaseSwapchainImagesKHR_swapchainMaintenance1_10159, device);
  }
  for (let i: u32 = 0; visitElement(i, info.imageIndexCount); i++) {
    const index = u32At(info.pImageIndices, i);
    if (!swapchain.isAcquired(index) || includes(info.pImageIndices, i, index)) {
      reportFatal(Rule.VkReleaseSwapchainImagesInfoKHR_pImageIndices_07785, index, acquiredSet(swapchain));
    }
    if (index < swapchain.imageCount && isPending(swapchain.slotAt(index).image)) {
      reportPending(swapchain.slotAt(index).image, Rule.VkReleaseSwapchainImagesInfoKHR_pImageIndices_07786, index);
    }
  }
}
