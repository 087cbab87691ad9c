// Acquiring images, and releasing them.
import { FOREVER, GROUP, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, PENDING } from "../boundaries.ts";

const acquireTimes = (count) => (p) => Array.from({ length: count }, () => p.acquire());
const slowly = (step) => (p) => (p.slowDown(), step(p));
const signalAndWait = (p) => {
  p.submit({ pSignalSemaphores: ["semaphore"] });
  p.submit({ pWaitSemaphores: ["semaphore"], pWaitDstStageMask: ["TRANSFER"] });
};

/** The two commands have the same rules under different numbers. */
const acquireCases = ([retired, signaled, pending, neither, signaledFence, pendingFence, progress]) => [
  [retired, {}, (p) => p.retire()],
  [signaled, ...at("semaphore", "semaphore", "signaledSemaphore")],
  [signaled, {}, (p) => p.vkAcquireNextImageKHR()],
  [pending, signalAndWait, slowly(signalAndWait)],
  [neither, { fence: "fence" }, {}, { semaphore: 0 }],
  [signaledFence, ...at("fence", "fence", "signaledFence")],
  [pendingFence, {}, slowly((p) => p.submit({}, { fence: "fence" })), { fence: "fence" }],
  // Three images, of which the presentation engine may need two.
  [progress, acquireTimes(1), acquireTimes(2), { timeout: FOREVER }],
  [progress, ...at("timeout", FOREVER - 1n, FOREVER), acquireTimes(2)],
];

boundaries(
  "vkAcquireNextImageKHR",
  calling("vkAcquireNextImageKHR"),
  acquireCases([
    "swapchain-01285",
    "semaphore-01286",
    "semaphore-01779",
    "semaphore-01780",
    "fence-01287",
    "fence-10066",
    "surface-07783",
  ]),
);

boundaries("VkAcquireNextImageInfoKHR", calling("vkAcquireNextImage2KHR", "pAcquireInfo"), [
  ...acquireCases([
    "swapchain-01675",
    "semaphore-01288",
    "semaphore-01781",
    "semaphore-01782",
    "fence-01289",
    "fence-10067",
    "vkAcquireNextImage2KHR-surface-07784",
  ]),
  ["deviceMask-01290", GROUP, {}, { deviceMask: 0b11 }],
  ["deviceMask-01290", ...at("deviceMask", 0b10, 0b100), GROUP],
  ["deviceMask-01291", ...at("deviceMask", 1, 0)],
]);

function release(p, pReleaseInfo) {
  p.draw();
  p.vkReleaseSwapchainImagesKHR({ pReleaseInfo });
}

boundaries("VkReleaseSwapchainImagesInfoKHR", release, [
  ["vkReleaseSwapchainImagesKHR-swapchainMaintenance1-10159", {}, without("swapchainMaintenance1")],
  ["pImageIndices-07785", ...at("pImageIndices", [0], [1])],
  ["pImageIndices-07785", ...at("pImageIndices", [0], [3])],
  ["pImageIndices-07785", ...at("pImageIndices", [0, 1], [0, 0]), acquireTimes(1)],
  ["pImageIndices-07786", ...PENDING],
]);
