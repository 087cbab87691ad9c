// A frame of the TypeScript API, in two calls. Each does what the Vulkan commands that it names would, and leaves to
// them any fence of which they might have something to say.
import { Guest, guest, target } from "../../base/call";
import { find } from "../../base/handles";
import { isAccessible } from "../../base/pointers";
import { VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { beginOperation } from "../../queue/knowledge";
import { observeFence } from "../../queue/observe";
import { Queue, reserveOperations } from "../../queue/queue";
import { issueFence } from "../../queue/submit";
import { Fence } from "../../queue/sync";
import { vkQueueSubmit } from "../sync/queue";
import { vkGetFenceStatus, vkResetFences } from "../sync/sync";
import { vkAcquireNextImageKHR } from "./acquire";
import { vkQueuePresentKHR } from "./present";

function recycleFence(device: u32, pFence: usize): void {
  const handle = isAccessible(pFence, 8, 8) ? load<u64>(pFence) : 0;
  const fence = find<Fence>(handle, Kind.VkFence);
  if (fence && fence.isSignaled && fence.device.handle == device && !fence.device.isLost && guest == Guest.None) {
    observeFence(fence);
    fence.reset();
  } else {
    vkGetFenceStatus(device, handle);
    vkResetFences(device, 1, pFence);
  }
}

/** vkGetFenceStatus and vkResetFences, unless `pSpentFence` is null, and then vkAcquireNextImageKHR. */
export function scAcquireFrame(
  device: u32,
  pSpentFence: usize,
  swapchain: u64,
  timeout: u64,
  semaphore: u64,
  pImageIndex: usize,
): i32 {
  if (pSpentFence) recycleFence(device, pSpentFence);
  return vkAcquireNextImageKHR(device, swapchain, timeout, semaphore, 0, pImageIndex);
}

function submitFence(queue: Queue, handle: u64): void {
  const fence = find<Fence>(handle, Kind.VkFence);
  if (
    fence && fence.device == queue.device && !fence.device.isLost && !fence.isSignaled && !fence.isBusy &&
    !fence.isInFlight && reserveOperations(queue.work, 1)
  ) {
    beginOperation(queue);
    issueFence(queue.work, fence);
  } else vkQueueSubmit(<u32> queue.handle, 0, 0, handle);
}

/** vkQueuePresentKHR and then, if that returns VK_SUCCESS, vkQueueSubmit with nothing but the fence. */
export function scPresentFrame(queue: u32, pPresentInfo: usize, fence: u64): i32 {
  const result = vkQueuePresentKHR(queue, pPresentInfo);
  if (result == VK_SUCCESS) submitFence(target<Queue>(), fence);
  return result;
}
