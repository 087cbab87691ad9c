// Calls that look like mistakes, and that the specification allows.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program } from "../support/vulkan.ts";
import { extent, VERSION_1_0, VERSION_1_1 } from "../support/vulkan_defaults.ts";

/** VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT */
const FULL = -1000208000;
const TIMED = { VkSwapchainCreateInfoKHR: { flags: "PRESENT_TIMING" } };
const TIMING = { VkPresentTimingsInfoEXT: { pTimingInfos: [{ presentStageQueries: "QUEUE_OPERATIONS_END" }] } };
const idsOf = ({ reports }) => reports.map(({ vuid }) => vuid.split("-").at(-1));

test("an extension's dependency is met by the version that took it over", () => {
  const create = (apiVersion) =>
    new Program({ VkApplicationInfo: { apiVersion }, VkInstanceCreateInfo: { ppEnabledExtensionNames: [] } }).attempt(
      "vkCreateDevice",
      {
        pCreateInfo: { pNext: 0, pQueueCreateInfos: [{}], ppEnabledExtensionNames: ["VK_KHR_external_semaphore"] },
      },
    );
  assert.deepEqual([VERSION_1_1, VERSION_1_0].map(create).map(idsOf), [[], ["01387"]]);
});

test("a present that finds the timing queue full may be tried again, with the same id", () => {
  const p = new Program(TIMED);
  const id = { VkPresentIdKHR: { pPresentIds: [1] } };
  const pImageIndices = [p.draw()];
  const outcome = p.attempt("vkQueuePresentKHR", {
    pPresentInfo: { pImageIndices, pWaitSemaphores: ["signaledSemaphore"], pNext: { ...TIMING, ...id } },
  });
  assert.deepEqual([outcome.result, outcome.reports], [FULL, []]);
  // Its wait has happened.
  p.submit({ pSignalSemaphores: ["signaledSemaphore"] });
  p.vkQueuePresentKHR({ pPresentInfo: { pImageIndices, pNext: id } });
  assert.equal(p.attempt("vkWaitForPresentKHR", { presentId: 1, timeout: 1e8 }).result, 0);
});

test("a program that acquires after a full timing queue, and does not try again, loses no image", () => {
  const p = new Program(TIMED);
  for (let frame = 0; frame < 8; frame++) {
    const outcome = p.attempt("vkQueuePresentKHR", { pPresentInfo: { pImageIndices: [p.draw()], pNext: TIMING } });
    assert.deepEqual([outcome.result, outcome.reports], [FULL, []]);
  }
});

for (
  const [name, pNext, read] of [
    ["VK_EXT_present_timing", TIMING, (p) =>
      p.vkGetPastPresentationTimingEXT({
        pPastPresentationTimingProperties: { pPresentationTimings: [{ pPresentStages: [{}] }] },
      })],
    [
      "VK_GOOGLE_display_timing",
      { VkPresentTimesInfoGOOGLE: { pTimes: [{}] } },
      (p) => p.vkGetPastPresentationTimingGOOGLE({ pPresentationTimings: [{}] }),
    ],
  ]
) {
  test(`a result of ${name} proves that its present is over`, () => {
    const destroyAfter = (step) => {
      const p = new Program(TIMED);
      p.vkSetSwapchainPresentTimingQueueSizeEXT({ size: 1 });
      const pImageIndices = [p.draw()];
      p.slowDown();
      p.vkQueuePresentKHR({ pPresentInfo: { pImageIndices, pWaitSemaphores: ["signaledSemaphore"], pNext } });
      p.scAdvance({ durationNs: 5e7 });
      step(p);
      return [
        p.attempt("vkQueueSubmit", { pSubmits: [{ pSignalSemaphores: ["signaledSemaphore"] }] }),
        p.attempt("vkDestroySwapchainKHR", { swapchain: "swapchain" }),
      ].flatMap(idsOf);
    };
    assert.deepEqual(destroyAfter(read), []);
    assert.deepEqual(destroyAfter(() => {}), ["00067", "01282"]);
  });
}

test("any swapchain's image may be presented in the shared present layout", () => {
  const p = new Program();
  p.acquire();
  p.transition("SHARED_PRESENT");
  assert.deepEqual(idsOf(p.attempt("vkQueuePresentKHR")), []);
});

test("a present with an oversized rectangle is reported and shown", () => {
  const p = new Program({ ScConfiguration: { carriesOn: true } });
  p.show();
  const pNext = {
    VkPresentRegionsKHR: { pRegions: [{ pRectangles: [{ extent: extent(9, 4) }] }] },
    VkPresentIdKHR: { pPresentIds: [1] },
  };
  const outcome = p.attempt("vkQueuePresentKHR", { pPresentInfo: { pImageIndices: [p.draw()], pNext } });
  assert.deepEqual([outcome.result, idsOf(outcome)], [0, ["04864"]]);
  assert.equal(p.attempt("vkWaitForPresentKHR", { presentId: 1, timeout: 1e8 }).result, 0);
});

test("a chain of empty submissions takes the GPU time of one", () => {
  const p = new Program();
  p.slowDown();
  let pWaitSemaphores = [];
  for (let link = 0; link < 20; link++) {
    const pSignalSemaphores = [p.vkCreateSemaphore()];
    p.submit({
      pWaitSemaphores,
      pWaitDstStageMask: pWaitSemaphores.map(() => 1),
      pSignalSemaphores,
      pCommandBuffers: [],
    });
    pWaitSemaphores = pSignalSemaphores;
  }
  p.vkQueueWaitIdle();
  assert.equal(p.core.exports.scGetTime(), 1e6);
});
