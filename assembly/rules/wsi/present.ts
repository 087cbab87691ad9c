// The rules of vkQueuePresentKHR and VkPresentInfoKHR.
import { heightOf, widthOf } from "../../base/extent";
import { u32At } from "../../base/pointers";
import { reportFatal, reportRace, reportRefusable, reportSurvivable } from "../../base/report";
import { VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkPresentInfoKHR } from "../../generated/structs";
import { semaphoreAt } from "../../queue/batch";
import { Queue } from "../../queue/queue";
import { ANY_LAYOUT } from "../../resources/layouts";
import { swapchainAt } from "../../swapchain/present_info";
import { Swapchain } from "../../swapchain/state";
import { visitReadable } from "../parameters";
import { checkPresentChain } from "./present_chain";
import { checkIsBinary } from "../sync/timeline";
import { beginTrial, isAcquireAwaited, tryWait } from "../sync/trial";

/** The indices of a swapchain's acquired images, one bit each; images past the 64th are left out. */
export function acquiredSet(swapchain: Swapchain): u64 {
  let set: u64 = 0;
  for (let i: u32 = 0; i < 64; i++) if (swapchain.isAcquired(i)) set |= <u64> 1 << i;
  return set;
}

function checkImage(swapchain: Swapchain, index: u32): void {
  if (!swapchain.isAcquired(index)) {
    reportRefusable(Rule.VkPresentInfoKHR_pImageIndices_01430, index, acquiredSet(swapchain));
    return;
  }
  const image = swapchain.slotAt(index).image;
  if (!isAcquireAwaited(image)) reportRace(Rule.UNASSIGNED_VkPresentInfoKHR_pImageIndices_MissingAcquireWait, index);
  for (let layer: u32 = 0; layer < image.layerCount; layer++) {
    const layout = u32At(image.layouts, layer);
    const isPresentable = layout == image.presentLayout || layout == VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR;
    if (isPresentable || layout == ANY_LAYOUT || image.isUnfollowed) continue;
    reportRefusable(Rule.VkPresentInfoKHR_pImageIndices_01430_layout, index, image.presentLayout, layout);
    return;
  }
}

function checkAgainstEarlier(info: VkPresentInfoKHR, index: u32): void {
  const swapchain = swapchainAt(info, index);
  const mode = swapchain.surface.mode;
  if (!swapchain.switchableModes != !swapchainAt(info, 0).switchableModes) {
    reportFatal(Rule.VkPresentInfoKHR_pSwapchains_09199, swapchain.handle);
  }
  for (let i: u32 = 0; i < index; i++) {
    const other = swapchainAt(info, i);
    const otherMode = other.surface.mode;
    const clashes: bool = mode && otherMode && mode.display == otherMode.display && mode != otherMode;
    if (clashes) reportFatal(Rule.vkQueuePresentKHR_pSwapchains_01293, swapchain.handle);
    if (other == swapchain) reportFatal(Rule.VkPresentInfoKHR_pSwapchain_09231, swapchain.handle);
    if (clashes || other == swapchain) return;
  }
}

/** Checks a present whose implicit checks left it readable. */
/** A compositor ends the connection at such a frame. One that the driver rejects never gets there. */
function checkBufferScale(swapchain: Swapchain): void {
  const scale = swapchain.window.bufferScale;
  const extent = swapchain.slotAt(0).image.extent;
  if (
    (widthOf(extent) % scale || heightOf(extent) % scale) && !swapchain.surface.isLost && swapchain.lastingResult >= 0
  ) {
    reportSurvivable(Rule.buffer_scale, extent, scale);
  }
}

export function checkPresentRules(queue: Queue, info: VkPresentInfoKHR): void {
  beginTrial();
  for (let i: u32 = 0; visitReadable(i, info.waitSemaphoreCount); i++) {
    const semaphore = semaphoreAt(info.pWaitSemaphores, i);
    if (!checkIsBinary(semaphore, Rule.vkQueuePresentKHR_pWaitSemaphores_03267)) continue;
    tryWait(
      semaphore,
      queue,
      Rule.vkQueuePresentKHR_pWaitSemaphores_03268,
      Rule.vkQueuePresentKHR_pWaitSemaphores_01294,
    );
  }
  for (let i: u32 = 0; visitReadable(i, info.swapchainCount); i++) {
    const swapchain = swapchainAt(info, i);
    if (!swapchain.surface.supportsFamily(queue.family)) {
      reportRefusable(Rule.vkQueuePresentKHR_pSwapchains_01292, swapchain.handle, queue.family);
    }
    if (swapchain.window.bufferScale > 1) checkBufferScale(swapchain);
    checkImage(swapchain, u32At(info.pImageIndices, i));
    if (i) checkAgainstEarlier(info, i);
  }
  if (info.pNext) checkPresentChain(queue.device, info);
}
