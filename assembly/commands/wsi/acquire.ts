// Acquiring images, and releasing them unpresented.
import { command, isReadable, isValid, REFUSED } from "../../base/call";
import { resolve } from "../../base/handles";
import { u32At } from "../../base/pointers";
import { scopeDevice } from "../../device/device";
import { Command } from "../../generated/commands";
import {
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_NOT_READY,
  VK_SUBOPTIMAL_KHR,
  VK_SUCCESS,
  VK_TIMEOUT,
} from "../../generated/constants";
import { VkAcquireNextImageInfoKHR, VkReleaseSwapchainImagesInfoKHR } from "../../generated/structs";
import { Fence, Semaphore } from "../../queue/sync";
import { checkAcquire, checkAcquireNextImage2, checkReleaseSwapchainImages } from "../../rules/wsi/acquire";
import { noteSuboptimal } from "../../rules/wsi/advice";
import {
  checkVkAcquireNextImage2KHR,
  checkVkAcquireNextImageKHR,
  checkVkReleaseSwapchainImagesKHR,
} from "../../rules/generated/implicit";
import { beginWait, notePoll, waitStep } from "../../scheduler/clock";
import { tryAcquire } from "../../swapchain/acquire";
import { Swapchain } from "../../swapchain/state";
import { releaseRejected, unacquire } from "../../swapchain/swapchain";
import { forceSuboptimal, forceSwapchainFailure, forceWaitResult } from "./forced_results";

function acquireImage(
  swapchain: Swapchain,
  timeoutNs: u64,
  semaphore: Semaphore,
  fence: Fence,
  deviceMask: u32,
  pImageIndex: usize,
): i32 {
  releaseRejected(swapchain);
  const isForced = swapchain.window.forcedResults != 0;
  const forced = isForced ? forceWaitResult(swapchain, timeoutNs) : VK_SUCCESS;
  if (forced) return forced == VK_TIMEOUT && !timeoutNs ? VK_NOT_READY : forced;
  const deadlineNs = beginWait(timeoutNs);
  while (true) {
    const status = tryAcquire(swapchain, timeoutNs, semaphore, fence, deviceMask, pImageIndex);
    if (status < 0 && status != VK_ERROR_OUT_OF_DEVICE_MEMORY) notePoll();
    if (status == VK_SUBOPTIMAL_KHR) noteSuboptimal(swapchain);
    if (status != VK_NOT_READY) return isForced ? forceSuboptimal(swapchain, status) : status;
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
  if (!isValid()) return REFUSED;
  // Drivers survive an acquire from a retired swapchain, and say this.
  if (swapchain.isRetired && !swapchain.device.isLost) return VK_ERROR_OUT_OF_DATE_KHR;
  return acquireImage(swapchain, timeoutNs, semaphore, fence, deviceMask, pImageIndex);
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
  checkAcquireNextImage2(pAcquireInfo);
  return checkAndAcquire(info.swapchain, info.timeout, info.semaphore, info.fence, info.deviceMask, pImageIndex);
}

export function vkReleaseSwapchainImagesKHR(device: u32, pReleaseInfo: usize): i32 {
  checkVkReleaseSwapchainImagesKHR(device, pReleaseInfo);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkReleaseSwapchainImagesInfoKHR>(pReleaseInfo);
  const swapchain = resolve<Swapchain>(info.swapchain);
  checkReleaseSwapchainImages(device, pReleaseInfo);
  if (!isValid()) return REFUSED;
  const forced = forceSwapchainFailure(swapchain);
  if (forced) return forced;
  for (let i: u32 = 0; i < info.imageIndexCount; i++) unacquire(swapchain.slotAt(u32At(info.pImageIndices, i)));
  return VK_SUCCESS;
}
