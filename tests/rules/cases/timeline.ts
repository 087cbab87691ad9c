// vkQueueSubmit2, timeline semaphores and queries, which only the whole device has.
import { NO_PRESENT_FENCES, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, PENDING, within } from "../boundaries.ts";

const TIMELINE = { semaphoreType: "TIMELINE", initialValue: 5 };
const typed = (type) => ({ pCreateInfo: { pNext: { VkSemaphoreTypeCreateInfo: type } } });
const timelineOf = (p) => p.objects.timeline ??= p.vkCreateSemaphore(typed(TIMELINE));
/** A `run` for which the value "timeline" is a timeline at 5. */
const withTimeline = (run) => (p, { semaphore = "timeline", ...rest }) =>
  run(p, semaphore === "timeline" ? timelineOf(p) : semaphore, rest);
const BINARY_ONLY = at("semaphore", "semaphore", "timeline");
const TIMELINE_ONLY = at("semaphore", "timeline", "semaphore");

boundaries("VkSemaphoreTypeCreateInfo", (p, type) => p.vkCreateSemaphore(typed(type)), [
  ["timelineSemaphore-03252", {}, without("timelineSemaphore"), TIMELINE],
  ["semaphoreType-03279", ...at("initialValue", 0, 1), { semaphoreType: "BINARY" }],
]);
boundaries("", withTimeline((p, semaphore) => p.vkAcquireNextImageKHR({ semaphore })), [
  ["vkAcquireNextImageKHR-semaphore-03265", ...BINARY_ONLY],
]);
boundaries("", withTimeline((p, semaphore) => p.vkAcquireNextImage2KHR({ pAcquireInfo: { semaphore } })), [
  ["VkAcquireNextImageInfoKHR-semaphore-03266", ...BINARY_ONLY],
]);
boundaries("", withTimeline((p, semaphore) => p.present({ pWaitSemaphores: [semaphore] })), [
  ["vkQueuePresentKHR-pWaitSemaphores-03267", ...at("semaphore", "signaledSemaphore", "timeline")],
]);
boundaries("", withTimeline((p, semaphore) => p.vkGetSemaphoreCounterValue({ semaphore })), [
  ["vkGetSemaphoreCounterValue-semaphore-03255", ...TIMELINE_ONLY],
]);
boundaries("", withTimeline((p, one) => p.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [one], pValues: [5] } })), [
  ["VkSemaphoreWaitInfo-pSemaphores-03256", ...TIMELINE_ONLY],
]);

const submit2 = (p, batch, args = {}) => p.vkQueueSubmit2({ pSubmits: [batch], ...args });
const signalling = (semaphore, value = 0) => ({ pSignalSemaphoreInfos: [{ semaphore, value }] });
const waiting = (semaphore, value = 0) => ({ pWaitSemaphoreInfos: [{ semaphore, value }] });
const running = (...buffers) => ({ pCommandBufferInfos: buffers.map((commandBuffer) => ({ commandBuffer })) });

boundaries(
  "VkSemaphoreSignalInfo",
  withTimeline((p, semaphore, { value }) => p.vkSignalSemaphore({ pSignalInfo: { semaphore, value } })),
  [
    ["semaphore-03257", ...TIMELINE_ONLY, { value: 6 }],
    ["value-03258", ...at("value", 6, 5)],
    ["value-03259", ...at("value", 7, 8), (p) => submit2(p, signalling(timelineOf(p), 8))],
  ],
);

function submitValues(p, { waits = [5], signals = [6], isChained = true }) {
  const values = { VkTimelineSemaphoreSubmitInfo: { pWaitSemaphoreValues: waits, pSignalSemaphoreValues: signals } };
  const semaphores = [timelineOf(p)];
  p.submit({
    ...isChained && { pNext: values },
    pWaitSemaphores: semaphores,
    pWaitDstStageMask: ["TRANSFER"],
    pSignalSemaphores: semaphores,
  });
}
boundaries("VkSubmitInfo", submitValues, [
  ["pWaitSemaphores-03239", ...at("isChained", true, false)],
  ["pNext-03240", ...at("waits", [5], [5, 5])],
  ["pNext-03241", ...at("signals", [6], [])],
  ["pSignalSemaphores-03242", ...at("signals", [6], [5])],
]);
boundaries(
  "VkSubmitInfo2",
  (p, { from, to }) => submit2(p, { ...waiting(timelineOf(p), from), ...signalling(timelineOf(p), to) }),
  [
    ["semaphore-03881", ...at("from", 6, 7), { to: 7 }],
    ["semaphore-03882", ...at("to", 6, 5), { from: 0 }],
  ],
);

const RUN = running("executable");
const PROTECTED_POOL = { VkCommandPoolCreateInfo: { flags: "PROTECTED" } };
const ON_PROTECTED = { vkQueueSubmit2: { queue: "protectedQueue" } };
const onQueue = (valid, invalid) => within("vkQueueSubmit2", "queue", valid, invalid);
const withFence = (valid, invalid) => within("vkQueueSubmit2", "fence", valid, invalid);
const presentWith = (p) => (p.slowDown(), p.present({ pWaitSemaphores: ["signaledSemaphore"] }));
const copyThen = (step) => (p) => {
  p.objects.executable = p.record((commandBuffer) =>
    p.vkCmdPipelineBarrier({ commandBuffer, pBufferMemoryBarriers: [{ buffer: "buffer" }] })
  );
  step(p);
};
boundaries("vkQueueSubmit2", (p, { earlier, ...batch }) => (earlier?.(p), submit2(p, batch)), [
  ["synchronization2-03866", {}, without("synchronization2")],
  ["fence-04894", ...withFence("fence", "signaledFence")],
  ["fence-04895", ...withFence(0, "fence"), (p) => (p.slowDown(), p.submit({}, { fence: "fence" }))],
  ["semaphore-03873", waiting("signaledSemaphore"), waiting("semaphore")],
  [
    "semaphore-03871",
    {},
    (p) => submit2(p, waiting("signaledSemaphore"), { queue: "computeQueue" }),
    waiting("signaledSemaphore"),
  ],
  ["semaphore-03868", signalling("semaphore"), signalling("signaledSemaphore")],
  ["semaphore-03868", (p) => (presentWith(p), p.vkDeviceWaitIdle()), presentWith, {
    ...signalling("signaledSemaphore"),
    ...NO_PRESENT_FENCES,
  }],
  ["commandBuffer-03874", RUN, running("recorder")],
  ["commandBuffer-03874", copyThen(() => {}), copyThen((p) => p.vkDestroyBuffer({ buffer: "buffer" })), RUN],
  ["commandBuffer-03875", ...PENDING, { ...RUN, earlier: (p) => p.submit({ pCommandBuffers: ["executable"] }) }],
  ["commandBuffer-03875", RUN, running("executable", "executable")],
  ["commandBuffer-03878", ...onQueue("queue", "computeQueue"), RUN],
  ["VkCommandBufferSubmitInfo-commandBuffer-03890", {}, {
    VkCommandBufferAllocateInfo: { level: "SECONDARY" },
    VkCommandBufferBeginInfo: { pInheritanceInfo: {} },
  }, RUN],
  ["queue-06447", ...onQueue("protectedQueue", "queue"), { flags: "PROTECTED" }],
  ["VkSubmitInfo2-flags-03886", PROTECTED_POOL, {}, { ...RUN, ...ON_PROTECTED, flags: "PROTECTED" }],
  ["VkSubmitInfo2-flags-03887", {}, PROTECTED_POOL, { ...RUN, ...ON_PROTECTED }],
]);
boundaries("", (p, { command }) => p[command](), [
  ["vkQueueBindSparse-queuetype", ...at("command", "vkQueueSubmit", "vkQueueBindSparse")],
]);

const RECORDING = { commandBuffer: "recorder" };
const OTHER_ARGUMENTS = {
  vkCmdResetQueryPool: RECORDING,
  vkCmdEndQuery: RECORDING,
  vkCmdWriteTimestamp: { ...RECORDING, pipelineStage: "TRANSFER" },
  vkCmdWriteTimestamp2: RECORDING,
};
const onPool = (command, queryType = "TIMESTAMP") => (p, values) =>
  p[command]({
    ...OTHER_ARGUMENTS[command],
    queryPool: p.vkCreateQueryPool({ pCreateInfo: { queryType, queryCount: 4 } }),
    ...values,
  });
const ROOM = { dataSize: 16, pData: Array(16).fill(0), stride: 4 };
boundaries("VkQueryPoolCreateInfo", calling("vkCreateQueryPool", "pCreateInfo"), [[
  "queryCount-02763",
  ...at("queryCount", 1, 0),
]]);
for (
  const [command, rest] of Object.entries({
    vkResetQueryPool: {},
    vkCmdResetQueryPool: {},
    vkGetQueryPoolResults: ROOM,
  })
) {
  boundaries(command, onPool(command), [
    ["firstQuery-09436", ...at("firstQuery", 3, 4), { queryCount: 1, ...rest }],
    ["firstQuery-09437", ...at("queryCount", 3, 4), { firstQuery: 1, ...rest }],
  ]);
}
boundaries("vkGetQueryPoolResults", onPool("vkGetQueryPoolResults"), [["dataSize-00817", ...at("stride", 4, 8), {
  ...ROOM,
  queryCount: 3,
}]]);
boundaries("vkCmdEndQuery", onPool("vkCmdEndQuery", "OCCLUSION"), [["query-00810", ...at("query", 3, 4)]]);
boundaries("vkCmdWriteTimestamp", onPool("vkCmdWriteTimestamp"), [["query-04904", ...at("query", 3, 4)]]);
boundaries("vkCmdWriteTimestamp2", onPool("vkCmdWriteTimestamp2"), [["query-04903", ...at("query", 3, 4)]]);

/** One queue waits for 6 and then signals 8. Only the other queue's signal, of `value`, can end that wait. */
const signalAcross = (signal) => (p, { value }) => {
  p.slowDown();
  submit2(p, waiting(timelineOf(p), 6));
  submit2(p, signalling(timelineOf(p), 8));
  signal(p, value, { queue: "computeQueue" });
  p.vkQueueWaitIdle();
  p.vkDestroySemaphore({ semaphore: "timeline" });
};
const signalFirstForm = (p, value, args) =>
  p.submit({
    pSignalSemaphores: ["timeline"],
    pNext: { VkTimelineSemaphoreSubmitInfo: { pSignalSemaphoreValues: [value] } },
  }, args);
boundaries("VkSubmitInfo", signalAcross(signalFirstForm), [["pSignalSemaphores-03242", ...at("value", 7, 9)]]);
boundaries("VkSubmitInfo2", signalAcross((p, value, args) => submit2(p, signalling("timeline", value), args)), [
  ["semaphore-03882", ...at("value", 7, 9)],
]);
