// Acquiring images, and releasing them unpresented.
import { Command } from "../abi/commands";
import { VK_SUCCESS } from "../abi/constants";
import { Rule } from "../abi/rules";
import { VkAcquireNextImageInfoKHR, VkReleaseSwapchainImagesInfoKHR } from "../abi/structs";
import { Feature } from "../device/features";
import { NEVER } from "../display/clock";
import { resolve } from "../memory/handles";
import { includes, u32At } from "../memory/pointers";
import { Fence, Semaphore } from "../queue/sync";
import { isInUse } from "../queue/usage";
import { acquireImage } from "../swapchain/acquire";
import { Swapchain, unacquire } from "../swapchain/swapchain";
import { command, scope } from "../validation/call";
import {
  checkVkAcquireNextImage2KHR,
  checkVkAcquireNextImageKHR,
  checkVkReleaseSwapchainImagesKHR,
} from "../validation/generated/implicit";
import { checkBits, visitElement } from "../validation/parameters";
import { acquiredSet } from "../validation/present";
import { isReadable, isValid, REFUSED, reportLimit, reportRange, reportValue } from "../validation/report";
import { checkFenceIsFree } from "../validation/sync";

/** The two acquire commands have the same rules under different numbers. */
function checkAcquire(swapchain: Swapchain, timeoutNs: u64, semaphore: Semaphore, fence: Fence, isFirst: bool): void {
  if (swapchain.isRetired) {
    reportValue(
      isFirst ? Rule.vkAcquireNextImageKHR_swapchain_01285 : Rule.VkAcquireNextImageInfoKHR_swapchain_01675,
      swapchain.handle,
    );
  }
  if (!semaphore && !fence) {
    reportValue(
      isFirst ? Rule.vkAcquireNextImageKHR_semaphore_01780 : Rule.VkAcquireNextImageInfoKHR_semaphore_01782,
      0,
    );
  }
  if (semaphore) {
    if (semaphore.willBeSignaled) {
      reportValue(
        isFirst ? Rule.vkAcquireNextImageKHR_semaphore_01286 : Rule.VkAcquireNextImageInfoKHR_semaphore_01288,
        semaphore.handle,
      );
    }
    if (semaphore.hasPendingWait || semaphore.signalsIssued != semaphore.signalsDone) {
      reportValue(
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
  if (timeoutNs == NEVER && swapchain.acquiredCount > swapchain.safeAcquireCount) {
    const rule = isFirst ? Rule.vkAcquireNextImageKHR_surface_07783 : Rule.vkAcquireNextImage2KHR_surface_07784;
    reportRange(rule, timeoutNs, swapchain.acquiredCount, swapchain.safeAcquireCount);
  }
}

function checkAndAcquire(
  handle: u64,
  timeoutNs: u64,
  semaphoreHandle: u64,
  fenceHandle: u64,
  deviceMask: u32,
  pImageIndex: usize,
): i32 {
  const swapchain = resolve<Swapchain>(handle);
  const semaphore = resolve<Semaphore>(semaphoreHandle);
  const fence = resolve<Fence>(fenceHandle);
  if (!swapchain.device.isLost) {
    checkAcquire(swapchain, timeoutNs, semaphore, fence, command == Command.vkAcquireNextImageKHR);
  }
  return isValid() ? acquireImage(swapchain, timeoutNs, semaphore, fence, deviceMask, pImageIndex) : REFUSED;
}

export function vkAcquireNextImageKHR(
  device: u32,
  swapchain: u64,
  timeout: u64,
  semaphore: u64,
  fence: u64,
  pImageIndex: usize,
): i32 {
  checkVkAcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, pImageIndex);
  return isReadable()
    ? checkAndAcquire(swapchain, timeout, semaphore, fence, scope.device.fullMask, pImageIndex)
    : REFUSED;
}

export function vkAcquireNextImage2KHR(device: u32, pAcquireInfo: usize, pImageIndex: usize): i32 {
  checkVkAcquireNextImage2KHR(device, pAcquireInfo, pImageIndex);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkAcquireNextImageInfoKHR>(pAcquireInfo);
  if (!info.deviceMask) reportValue(Rule.VkAcquireNextImageInfoKHR_deviceMask_01291, 0);
  checkBits(info.deviceMask, scope.device.fullMask, Rule.VkAcquireNextImageInfoKHR_deviceMask_01290);
  return checkAndAcquire(info.swapchain, info.timeout, info.semaphore, info.fence, info.deviceMask, pImageIndex);
}

export function vkReleaseSwapchainImagesKHR(device: u32, pReleaseInfo: usize): i32 {
  checkVkReleaseSwapchainImagesKHR(device, pReleaseInfo);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkReleaseSwapchainImagesInfoKHR>(pReleaseInfo);
  const swapchain = resolve<Swapchain>(info.swapchain);
  if (!scope.device.has(Feature.swapchainMaintenance1)) {
    reportValue(Rule.vkReleaseSwapchainImagesKHR_swapchainMaintenance1_10159, device);
  }
  for (let i: u32 = 0; visitElement(i, info.imageIndexCount); i++) {
    const index = u32At(info.pImageIndices, i);
    if (!swapchain.isAcquired(index) || includes(info.pImageIndices, i, index)) {
      reportLimit(Rule.VkReleaseSwapchainImagesInfoKHR_pImageIndices_07785, index, acquiredSet(swapchain));
    } else if (isInUse(scope.device, swapchain.slotAt(index).image)) {
      reportValue(Rule.VkReleaseSwapchainImagesInfoKHR_pImageIndices_07786, index);
    }
  }
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < info.imageIndexCount; i++) unacquire(swapchain.slotAt(u32At(info.pImageIndices, i)));
  return VK_SUCCESS;
}
