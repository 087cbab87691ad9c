// Calls with several parts are refused whole: the valid parts before the fault have not happened.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program, REFUSED } from "../support/vulkan.ts";
import { RESULTS } from "../support/vulkan_types.ts";

test("a refused submission leaves its earlier batches undone", () => {
  const p = new Program();
  p.acquire();
  const pImageMemoryBarriers = [{ newLayout: "PRESENT_SRC" }];
  const barrier = p.record((commandBuffer) => p.vkCmdPipelineBarrier({ commandBuffer, pImageMemoryBarriers }), {
    flags: "ONE_TIME_SUBMIT",
  });
  const batch = {
    pWaitSemaphores: ["signaledSemaphore"],
    pWaitDstStageMask: ["TRANSFER"],
    pCommandBuffers: [barrier],
    pSignalSemaphores: ["semaphore"],
  };
  const pSubmits = [batch, { pCommandBuffers: ["commandBuffer"] }];
  assert.equal(p.attempt("vkQueueSubmit", { pSubmits, fence: "fence" }).result, REFUSED);
  assert.equal(p.vkGetFenceStatus(), RESULTS.VK_NOT_READY);
  assert.equal(p.attempt("vkQueuePresentKHR").result, REFUSED, "The layout has not changed.");
  p.submit(batch, { fence: "fence" });
  p.vkQueuePresentKHR({ pPresentInfo: { pWaitSemaphores: ["semaphore"] } });
});

test("a refused present keeps its images, semaphores and ids", () => {
  const p = new Program();
  const pPresentInfo = {
    pWaitSemaphores: ["signaledSemaphore"],
    pImageIndices: [p.draw(), 0],
    pSwapchains: ["swapchain", "secondSwapchain"],
    pNext: { VkPresentIdKHR: { pPresentIds: [1, 1] } },
  };
  assert.equal(p.attempt("vkQueuePresentKHR", { pPresentInfo }).result, REFUSED);
  p.draw(p.secondSwapchain);
  p.vkQueuePresentKHR({ pPresentInfo });
});

test("a refused create does not retire the old swapchain, and reports every rule that it broke", () => {
  const p = new Program();
  const pCreateInfo = { oldSwapchain: "swapchain", minImageCount: 1, imageArrayLayers: 3, preTransform: "ROTATE_180" };
  assert.deepEqual(p.attempt("vkCreateSwapchainKHR", { pCreateInfo }).reports.map(({ vuid }) => vuid).sort(), [
    "VUID-VkSwapchainCreateInfoKHR-imageArrayLayers-01275",
    "VUID-VkSwapchainCreateInfoKHR-preTransform-01279",
    "VUID-VkSwapchainCreateInfoKHR-presentMode-02839",
  ]);
  p.present();
});
