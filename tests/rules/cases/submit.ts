// vkQueueSubmit, fences and semaphores, and destroying what submitted work uses.
import { FOREVER, NO_PRESENT_FENCES } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, PENDING, within } from "../boundaries.ts";

const INFO = "VkSubmitInfo";
const submit = (p, batch) => p.submit(batch);
const WAIT = { pWaitSemaphores: ["signaledSemaphore"], pWaitDstStageMask: ["TRANSFER"] };
const RUN = { pCommandBuffers: ["executable"] };
const stages = (valid, invalid) => at("pWaitDstStageMask", [valid], [invalid]);
const onQueue = (valid, invalid) => within("vkQueueSubmit", "queue", valid, invalid);
const slowly = (step) => (p) => (p.slowDown(), step(p));
const PROTECTED_POOL = { VkCommandPoolCreateInfo: { flags: "PROTECTED" } };
const PROTECTED = { pNext: { VkProtectedSubmitInfo: { protectedSubmit: true } } };
const ON_PROTECTED = { vkQueueSubmit: { queue: "protectedQueue" } };
const ranOnce = (flags) => (p) => {
  p.objects.executable = p.record(() => {}, { flags });
  p.submit(RUN);
};

boundaries("vkQueueSubmit", calling("vkQueueSubmit"), [
  ["fence-00063", ...at("fence", "fence", "signaledFence")],
  ["fence-00064", {}, slowly((p) => p.submit({}, { fence: "fence" })), { fence: "fence" }],
  [
    "pSignalSemaphores-00067",
    ...at("pSubmits", [WAIT, { pSignalSemaphores: ["signaledSemaphore"] }], [{
      pSignalSemaphores: ["signaledSemaphore"],
    }, WAIT]),
  ],
  ["pWaitSemaphores-03238", ...at("pSubmits", [WAIT], [WAIT, WAIT])],
]);

boundaries("vkQueueSubmit", submit, [
  ["pWaitSemaphores-03238", {}, { pWaitSemaphores: ["semaphore"] }, WAIT],
  ["pWaitSemaphores-00068", {}, slowly((p) => p.submit(WAIT, { queue: "computeQueue" })), WAIT],
  ["pSignalSemaphores-00067", ...at("pSignalSemaphores", ["semaphore"], ["semaphore", "semaphore"])],
  ["pWaitDstStageMask-00066", ...stages("COMPUTE_SHADER", "FRAGMENT_SHADER"), {
    ...WAIT,
    vkQueueSubmit: { queue: "computeQueue" },
  }],
  [`${INFO}-pWaitDstStageMask-00078`, ...stages("ALL_COMMANDS", "TRANSFER HOST"), WAIT],
  [`${INFO}-pWaitDstStageMask-04090`, ...stages("ALL_GRAPHICS", "GEOMETRY_SHADER"), WAIT],
  [`${INFO}-pWaitDstStageMask-04091`, ...stages("VERTEX_SHADER", "TESSELLATION_CONTROL_SHADER"), WAIT],
  [`${INFO}-pWaitDstStageMask-03937`, ...stages("TOP_OF_PIPE", 0), WAIT],
  ["pCommandBuffers-00070", RUN, { pCommandBuffers: ["commandBuffer"] }],
  ["pCommandBuffers-00070", RUN, { pCommandBuffers: ["recorder"] }],
  ["pCommandBuffers-00070", ranOnce(0), ranOnce("ONE_TIME_SUBMIT"), RUN],
  ["pCommandBuffers-00071", slowly(ranOnce("SIMULTANEOUS_USE")), slowly(ranOnce(0)), RUN],
  ["pCommandBuffers-00071", RUN, { pCommandBuffers: ["executable", "executable"] }],
  ["pCommandBuffers-00074", ...onQueue("queue", "computeQueue"), RUN],
  [`${INFO}-pCommandBuffers-00075`, ...within("VkCommandBufferAllocateInfo", "level", "PRIMARY", "SECONDARY"), {
    ...RUN,
    VkCommandBufferBeginInfo: { pInheritanceInfo: {} },
  }],
  [`${INFO}-pNext-04120`, PROTECTED, {}, { ...RUN, ...PROTECTED_POOL, ...ON_PROTECTED }],
  [`${INFO}-pNext-04148`, PROTECTED_POOL, {}, { ...RUN, ...PROTECTED, ...ON_PROTECTED }],
  ["queue-06448", ...onQueue("protectedQueue", "queue"), PROTECTED],
]);

/** Signals one semaphore for each of two frames' presents. */
function reuseSemaphore(p, { between }) {
  p.slowDown();
  for (let frame = 0; frame < 2; frame++) {
    const index = p.draw();
    p.submit({ pSignalSemaphores: ["semaphore"] });
    p.vkQueuePresentKHR({ pPresentInfo: { pWaitSemaphores: ["semaphore"], pImageIndices: [index] } });
    between?.(p);
  }
}
boundaries("vkQueueSubmit", reuseSemaphore, [
  ["pSignalSemaphores-00067", { between: (p) => p.vkQueueWaitIdle() }, {}, NO_PRESENT_FENCES],
  ["pSignalSemaphores-00067", NO_PRESENT_FENCES, {}, { between: (p) => p.vkQueueWaitIdle() }],
  ["pSignalSemaphores-00067", ...at("between", (p) => (p.show(), p.show()), (p) => p.show())],
]);

/** Records `write`, takes the step `between`, and submits. */
function run(p, { write, between, batch }) {
  const commandBuffer = p.record((commandBuffer) => write(p, commandBuffer));
  between?.(p);
  p.submit({ ...batch, pCommandBuffers: [commandBuffer] });
}
const general = (p) => (p.acquire(), p.transition("GENERAL"));
const records = (command, values = {}) => (p, commandBuffer) => p[command]({ ...values, commandBuffer });
const BARRIER = { write: records("vkCmdPipelineBarrier", { pImageMemoryBarriers: [{}] }) };
const layouts = (command, field, wrong) => [
  ...at("write", records(command, { [field]: "GENERAL" }), records(command, { [field]: wrong })),
  general,
];
const families = (...pQueueFamilyIndices) => ({
  VkSwapchainCreateInfoKHR: { imageSharingMode: "CONCURRENT", pQueueFamilyIndices },
});
const label = (verb) => (p) => run(p, { write: records(`vkCmd${verb}DebugUtilsLabelEXT`) });

boundaries("vkQueueSubmit", run, [
  ["own:image-not-acquired", (p) => p.acquire(), {}, BARRIER],
  ["own:image-not-acquired", (p) => p.draw(), (p) => p.present(), BARRIER],
  ["own:missing-acquire-wait", { batch: { ...WAIT, pWaitSemaphores: ["semaphore"] } }, {}, {
    ...BARRIER,
    first: (p) => p.vkAcquireNextImageKHR(),
  }],
  ["pSubmits-04626", families(0, 1), families(1, 2), { ...BARRIER, first: (p) => p.acquire() }],
  ["pCommandBuffers-00070", {}, { between: (p) => p.vkDestroyBuffer({ buffer: "buffer" }) }, {
    write: records("vkCmdCopyBufferToImage"),
    first: general,
  }],
  ["pCommandBuffers-00070", {}, { between: (p) => p.vkDestroySwapchainKHR({ swapchain: "swapchain" }) }, {
    ...BARRIER,
    first: general,
  }],
  [
    "VkImageMemoryBarrier-oldLayout-01197",
    ...["GENERAL", "PRESENT_SRC"].map((oldLayout) => ({
      write: records("vkCmdPipelineBarrier", { pImageMemoryBarriers: [{ oldLayout }] }),
    })),
    general,
  ],
  ["vkCmdClearColorImage-imageLayout-00004", ...layouts("vkCmdClearColorImage", "imageLayout", "TRANSFER_DST_OPTIMAL")],
  [
    "vkCmdCopyBufferToImage-dstImageLayout-00180",
    ...layouts("vkCmdCopyBufferToImage", "dstImageLayout", "TRANSFER_DST_OPTIMAL"),
  ],
  [
    "vkCmdCopyImageToBuffer-srcImageLayout-00189",
    ...layouts("vkCmdCopyImageToBuffer", "srcImageLayout", "TRANSFER_SRC_OPTIMAL"),
  ],
  ["vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912", label("Begin"), label("Insert"), {
    write: records("vkCmdEndDebugUtilsLabelEXT"),
  }],
]);

/** Submits work that uses one of everything, and then makes the call. */
function afterWork(p, { command, values }) {
  general(p);
  p.vkBeginCommandBuffer();
  p.vkCmdCopyBufferToImage({ commandBuffer: "commandBuffer", dstImage: "alias" });
  p.vkEndCommandBuffer({ commandBuffer: "commandBuffer" });
  p.submit({ ...WAIT, pCommandBuffers: ["commandBuffer"], pSignalSemaphores: ["semaphore"] }, { fence: "fence" });
  p[command](values);
}
for (
  const [command, rule, values] of [
    ["vkDestroyFence", "fence-01120", { fence: "fence" }],
    ["vkResetFences", "pFences-01123", { pFences: ["signaledFence", "fence"] }],
    ["vkDestroySemaphore", "semaphore-05149", { semaphore: "semaphore" }],
    ["vkDestroySemaphore", "semaphore-05149", { semaphore: "signaledSemaphore" }],
    ["vkFreeMemory", "memory-00677", { memory: "memory" }],
    ["vkDestroyBuffer", "buffer-00922", { buffer: "buffer" }],
    ["vkDestroyImage", "image-01000", { image: "alias" }],
    ["vkDestroyCommandPool", "commandPool-00041", { commandPool: "commandPool" }],
    ["vkResetCommandPool", "commandPool-00040"],
    ["vkFreeCommandBuffers", "pCommandBuffers-00047"],
    ["vkBeginCommandBuffer", "commandBuffer-00049"],
    ["vkResetCommandBuffer", "commandBuffer-00045"],
  ]
) boundaries(command, afterWork, [[rule, ...PENDING, { command, values }]]);

boundaries("", calling("vkWaitForFences"), [
  ["own:deadlock", ...at("timeout", 1e9, FOREVER)],
  ["own:deadlock", ...at("waitAll", false, true), { pFences: ["signaledFence", "fence"], timeout: FOREVER }],
]);

const frames = (count, step) => (p) => Array.from({ length: count }, () => step(p));
const SUBOPTIMAL = { ScWindowInfo: { acquireOnResize: "SUBOPTIMAL", presentOnResize: "SUBOPTIMAL" } };
const ignoreResize = (count) => (p) => {
  p.slowDown();
  p.show();
  p.scResizeWindow({ width: 3, height: 3 });
  frames(count, () => p.show())(p);
};
const replace = (isHandedOver) => (p) => {
  p.show();
  if (isHandedOver) p.retire();
  p.vkDestroySwapchainKHR({ swapchain: "swapchain" });
  if (!isHandedOver) p.vkCreateSwapchainKHR();
};
boundaries("", () => {}, [
  ["own:suboptimal-ignored", ignoreResize(29), ignoreResize(30), SUBOPTIMAL],
  ["own:idle-each-frame", frames(29, (p) => p.show()), frames(30, (p) => p.show())],
  ["own:no-old-swapchain", replace(true), replace(false)],
]);
