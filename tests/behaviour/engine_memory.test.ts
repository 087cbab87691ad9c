// The core as a C program uses it: pixels, mapped memory and command buffers all live in the program's memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program } from "../support/vulkan.ts";

function readFirstPixel(p) {
  const pPixels = p.push(8 * 4 * 4);
  assert.equal(p.core.exports.scReadScreen(p.window, 0, 8 * 4, pPixels), 0);
  return [...p.core.memory.bytes.subarray(pPixels, pPixels + 4)];
}

test("an image that nothing drew to is black, whatever its memory held before", () => {
  const p = new Program();
  p.show();
  assert.deepEqual(readFirstPixel(p), [0, 0, 0, 255]);
});

test("mapped memory is aligned to 64 bytes, the least that Vulkan allows", () => {
  const p = new Program();
  for (let allocationSize = 8; allocationSize <= 64; allocationSize += 8) {
    assert.equal(p.vkMapMemory({ memory: p.vkAllocateMemory({ pAllocateInfo: { allocationSize } }) }) % 64, 0);
  }
});

test("a command buffer that is recorded again forgets what it held", () => {
  const p = new Program();
  p.acquire();
  const pImageMemoryBarriers = [{ newLayout: "GENERAL" }];
  const commandBuffer = p.record((commandBuffer) => p.vkCmdPipelineBarrier({ commandBuffer, pImageMemoryBarriers }));
  p.transition("PRESENT_SRC");
  p.vkBeginCommandBuffer({ commandBuffer });
  p.vkEndCommandBuffer({ commandBuffer });
  p.submit({ pCommandBuffers: [commandBuffer] });
  assert.equal(p.vkQueuePresentKHR(), 0);
});

test("command buffers can be freed in any order, and their pool frees the rest", () => {
  const p = new Program();
  const buffers = Array.from({ length: 6 }, () => p.vkAllocateCommandBuffers());
  for (const index of [3, 2, 5, 0]) p.vkFreeCommandBuffers({ pCommandBuffers: [buffers[index]] });
  assert.equal(p.core.statistics().objects.VkCommandBuffer, 2);
  p.destroyAll();
  assert.deepEqual(p.core.statistics().objects, {});
});

test("a continuously refreshed image shows what the GPU draws in the middle of a long wait", () => {
  const p = new Program({ VkSwapchainCreateInfoKHR: { presentMode: "SHARED_CONTINUOUS_REFRESH", minImageCount: 1 } });
  p.acquire();
  p.transition("SHARED_PRESENT");
  p.vkQueuePresentKHR();
  const pColor = p.push(16);
  p.core.memory.bytes.set(new Uint8Array(Float32Array.of(1, 0, 0, 1).buffer), pColor);
  const clear = p.record((commandBuffer) =>
    p.vkCmdClearColorImage({ commandBuffer, imageLayout: "SHARED_PRESENT", pColor })
  );
  p.scSetGpuTime({ durationNs: 35e6 });
  p.submit({ pCommandBuffers: [clear] });
  p.scAdvance({ durationNs: 40e6 });
  assert.deepEqual(readFirstPixel(p), [255, 0, 0, 255]);
});
