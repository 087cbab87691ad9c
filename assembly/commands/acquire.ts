// Acquiring images, and releasing them unpresented.
import { command, isReadable, isValid, REFUSED } from "../base/call";
import { resolve } from "../base/handles";
import { includes, u32At } from "../base/pointers";
import { reportLimit, reportRange, reportValue } from "../base/report";
import { NEVER } from "../base/time";
import { scopeDevice } from "../device/device";
import { Feature } from "../device/features";
import { Command } from "../generated/commands";
import { VK_ERROR_OUT_OF_DEVICE_MEMORY, VK_NOT_READY, VK_SUCCESS, VK_TIMEOUT } from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkAcquireNextImageInfoKHR, VkReleaseSwapchainImagesInfoKHR } from "../generated/structs";
import { Fence, Semaphore } from "../queue/sync";
import {
  checkVkAcquireNextImage2KHR,
  checkVkAcquireNextImageKHR,
  checkVkReleaseSwapchainImagesKHR,
} from "../rules/generated/implicit";
import { checkBits, visitElement } from "../rules/parameters";
import { acquiredSet } from "../rules/present";
import { checkFenceIsFree } from "../rules/sync";
import { isInUse } from "../rules/usage";
import { beginWait, notePoll, waitStep } from "../scheduler/clock";
import { tryAcquire } from "../swapchain/acquire";
import { Swapchain } from "../swapchain/state";
import { unacquire } from "../swapchain/swapchain";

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

function acquireImage(
  swapchain: Swapchain,
  timeoutNs: u64,
  semaphore: Semaphore,
  fence: Fence,
  deviceMask: u32,
  pImageIndex: usize,
): i32 {
  const deadlineNs = beginWait(timeoutNs);
  while (true) {
    const status = tryAcquire(swapchain, timeoutNs, semaphore, fence, deviceMask, pImageIndex);
    if (status < 0 && status != VK_ERROR_OUT_OF_DEVICE_MEMORY) notePoll();
    if (status != VK_NOT_READY) return status;
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result == VK_TIMEOUT && !timeoutNs ? VK_NOT_READY : result;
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
    ? checkAndAcquire(swapchain, timeout, semaphore, fence, scopeDevice().fullMask, pImageIndex)
    : REFUSED;
}

export function vkAcquireNextImage2KHR(device: u32, pAcquireInfo: usize, pImageIndex: usize): i32 {
  checkVkAcquireNextImage2KHR(device, pAcquireInfo, pImageIndex);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkAcquireNextImageInfoKHR>(pAcquireInfo);
  if (!info.deviceMask) reportValue(Rule.VkAcquireNextImageInfoKHR_deviceMask_01291, 0);
  checkBits(info.deviceMask, scopeDevice().fullMask, Rule.VkAcquireNextImageInfoKHR_deviceMask_01290);
  return checkAndAcquire(info.swapchain, info.timeout, info.semaphore, info.fence, info.deviceMask, pImageIndex);
}

export function vkReleaseSwapchainImagesKHR(device: u32, pReleaseInfo: usize): i32 {
  checkVkReleaseSwapchainImagesKHR(device, pReleaseInfo);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkReleaseSwapchainImagesInfoKHR>(pReleaseInfo);
  const swapchain = resolve<Swapchain>(info.swapchain);
  if (!scopeDevice().has(Feature.swapchainMaintenance1)) {
    reportValue(Rule.vkReleaseSwapchainImagesKHR_swapchainMaintenance1_10159, device);
  }
  for (let i: u32 = 0; visitElement(i, info.imageIndexCount); i++) {
    const index = u32At(info.pImageIndices, i);
    if (!swapchain.isAcquired(index) || includes(info.pImageIndices, i, index)) {
      reportLimit(Rule.VkReleaseSwapchainImagesInfoKHR_pImageIndices_07785, index, acquiredSet(swapchain));
    } else if (isInUse(scopeDevice(), swapchain.slotAt(index).image)) {
      reportValue(Rule.VkReleaseSwapchainImagesInfoKHR_pImageIndices_07786, index);
    }
  }
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < info.imageIndexCount; i++) unacquire(swapchain.slotAt(u32At(info.pImageIndices, i)));
  return VK_SUCCESS;
}
