// Anti-lag, low latency, frame boundaries and compression control, on the whole device.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program } from "../support/vulkan.ts";
import { FOREVER } from "../support/vulkan_defaults.ts";
import { enumValue } from "../support/vulkan_types.ts";

const nowMs = (p) => p.core.exports.scGetTime() / 1e6;
const [ON, OFF, DRIVER] = ["ON", "OFF", "DRIVER_CONTROL"].map((mode) => `VK_ANTI_LAG_MODE_${mode}_AMD`);
const work = (p, durationMs) => p.scAdvance({ durationNs: durationMs * 1e6 });

/** Every value of a field called `name` that the call leaves behind. */
function outputsOf(p, command, values) {
  const call = p.prepare(command, values);
  p.demandSuccess(command, p.invoke(call));
  return (name) =>
    call.slots.filter(({ field, isElement }) => field.name === name && (isElement || !field.depth)).map((slot) =>
      Number(slot.get())
    );
}

/** Presents a frame whose work keeps the GPU busy for 7 ms from now. */
function presentSlowFrame(p, batch = {}, queue = p.queue) {
  const index = p.draw();
  p.scSetGpuTime({ durationNs: 7e6 });
  p.vkQueueSubmit({ queue, pSubmits: [batch] });
  p.vkQueuePresentKHR({ pPresentInfo: { pImageIndices: [index] } });
}

test("anti-lag holds the input back until the last frame is rendered, and only where it is on", () => {
  const inputTime = (pData) => {
    const p = new Program();
    presentSlowFrame(p);
    p.vkAntiLagUpdateAMD({ pData });
    return nowMs(p);
  };
  assert.deepEqual([ON, OFF, DRIVER].map((mode) => inputTime({ mode })), [7, 0, 0]);
  assert.deepEqual(
    ["INPUT", "PRESENT"].map((stage) =>
      inputTime({ mode: ON, pPresentationInfo: { stage: `VK_ANTI_LAG_STAGE_${stage}_AMD` } })
    ),
    [7, 0],
  );
});

test("anti-lag keeps to maxFPS, and does not make up for a slow frame", () => {
  const p = new Program();
  const times = [0, 5, 30, 1].map((cpuMs) => {
    work(p, cpuMs);
    p.vkAntiLagUpdateAMD({ pData: { mode: ON, maxFPS: 50 } });
    return nowMs(p);
  });
  assert.deepEqual(times, [0, 20, 50, 70]);
});

const LOW_LATENCY = {
  VkSwapchainCreateInfoKHR: { pNext: { VkSwapchainLatencyCreateInfoNV: { latencyModeEnable: true } } },
};

/** The times at which the sleep returns, and at which its semaphore is signalled. */
function sleep(p, value) {
  p.vkLatencySleepNV({ pSleepInfo: { signalSemaphore: "timeline", value } });
  const returnedMs = nowMs(p);
  p.vkWaitSemaphores({ pWaitInfo: { pSemaphores: ["timeline"], pValues: [value] }, timeout: FOREVER });
  return [returnedMs, nowMs(p)];
}

test("a latency sleep returns at once, and in low latency mode signals when the last frame is rendered", () => {
  const sleepAfterFrame = (defaults, lowLatencyMode) => {
    const p = new Program(defaults);
    p.vkSetLatencySleepModeNV({ pSleepModeInfo: { lowLatencyMode } });
    presentSlowFrame(p);
    return sleep(p, 1);
  };
  assert.deepEqual(sleepAfterFrame(LOW_LATENCY, true), [0, 7]);
  assert.deepEqual(sleepAfterFrame(LOW_LATENCY, false), [0, 0]);
  assert.deepEqual(sleepAfterFrame({}, true), [0, 0]);
});

test("the least interval holds without low latency mode, until a null info ends it", () => {
  const p = new Program(LOW_LATENCY);
  p.vkSetLatencySleepModeNV({ pSleepModeInfo: { minimumIntervalUs: 12_000 } });
  assert.deepEqual([1, 2, 3].map((value) => (work(p, 2), sleep(p, value))), [[2, 2], [4, 14], [16, 26]]);
  p.vkSetLatencySleepModeNV({ pSleepModeInfo: 0 });
  assert.deepEqual(sleep(p, 4), [26, 26]);
});

test("a sleep ends with its swapchain, and outlives its semaphore", () => {
  const p = new Program(LOW_LATENCY);
  p.vkSetLatencySleepModeNV({ pSleepModeInfo: { minimumIntervalUs: 12_000 } });
  sleep(p, 1);
  const signalSemaphore = p.vkCreateSemaphore({
    pCreateInfo: { pNext: { VkSemaphoreTypeCreateInfo: { semaphoreType: "TIMELINE" } } },
  });
  p.vkLatencySleepNV({ pSleepInfo: { signalSemaphore, value: 1 } });
  p.vkDestroySemaphore({ semaphore: signalSemaphore });
  work(p, 13);
  p.vkLatencySleepNV({ pSleepInfo: { signalSemaphore: "timeline", value: 2 } });
  const value = () => Number(p.vkGetSemaphoreCounterValue({ semaphore: "timeline" }));
  assert.equal(value(), 1);
  p.vkDestroySwapchainKHR({ swapchain: "swapchain" });
  assert.equal(value(), 2);
});

const mark = (p, presentID, marker) =>
  p.vkSetLatencyMarkerNV({ pLatencyMarkerInfo: { presentID, marker: `VK_LATENCY_MARKER_${marker}_NV` } });
const timingsOf = (p, room) =>
  outputsOf(p, "vkGetLatencyTimingsNV", { pLatencyMarkerInfo: room ? { pTimings: Array(room).fill({}) } : {} });

test("a frame's report has its markers, and when its work was submitted, started and ended", () => {
  const p = new Program(LOW_LATENCY);
  const markers = {
    INPUT_SAMPLE: "inputSample",
    SIMULATION_START: "simStart",
    SIMULATION_END: "simEnd",
    RENDERSUBMIT_START: "renderSubmitStart",
    RENDERSUBMIT_END: "renderSubmitEnd",
    PRESENT_START: "presentStart",
    PRESENT_END: "presentEnd",
  };
  for (const marker of Object.keys(markers)) work(p, 1), mark(p, 5, marker);
  const ofFrame = { pNext: { VkLatencySubmissionPresentIdNV: { presentID: 5 } } };
  p.scSetGpuTime({ durationNs: 3e6 });
  // Work of no frame keeps the GPU busy from 7 to 10 ms.
  for (const batch of [{}, ofFrame, ofFrame]) p.vkQueueSubmit({ pSubmits: [batch] }), work(p, 1);
  work(p, 10);
  p.vkQueueNotifyOutOfBandNV({ queue: "computeQueue" });
  p.vkQueueSubmit({ queue: "computeQueue", pSubmits: [ofFrame] });
  work(p, 10);
  const read = timingsOf(p, 1);
  const timesOf = (names) => names.map((name) => read(`${name}TimeUs`)[0] / 1000);
  assert.deepEqual(timesOf(Object.values(markers)), [1, 2, 3, 4, 5, 6, 7]);
  assert.deepEqual(timesOf(["driverStart", "driverEnd", "osRenderQueueStart"]), [8, 9, 9]);
  assert.deepEqual(timesOf(["osRenderQueueEnd", "gpuRenderStart", "gpuRenderEnd"]), [10, 10, 16]);
});

test("the newest 64 frames are kept, and given oldest first", () => {
  const p = new Program(LOW_LATENCY);
  assert.deepEqual(timingsOf(p)("timingCount"), [0]);
  for (let id = 1; id <= 70; id++) mark(p, id, "SIMULATION_START");
  assert.deepEqual(timingsOf(p)("timingCount"), [64]);
  assert.deepEqual(timingsOf(p, 3)("presentID"), [68, 69, 70]);
});

test("every present mode but the two shared ones is good for low latency", () => {
  const query = (values) =>
    outputsOf(new Program(), "vkGetPhysicalDeviceSurfaceCapabilities2KHR", {
      pSurfaceCapabilities: { pNext: { VkLatencySurfaceCapabilitiesNV: values } },
    })("presentModeCount");
  assert.deepEqual([query({}), query({ pPresentModes: [0, 0] })], [[5], [2]]);
});

test("a frame boundary is taken by a submission and a present, and its handles are checked", () => {
  const p = new Program();
  const ending = (image) => ({ VkFrameBoundaryEXT: { flags: "FRAME_END", frameID: 1, pImages: [image] } });
  p.submit({ pNext: ending("texture") });
  p.present({ pNext: ending("image") });
  const { reports } = p.attempt("vkQueueSubmit", { pSubmits: [{ pNext: ending(12345n) }] });
  assert.deepEqual(reports.map(({ vuid }) => vuid), ["VUID-VkFrameBoundaryEXT-pImages-parameter"]);
});

test("no image has fixed-rate compression, and one that asked for none at all says so", () => {
  const asked = {
    pNext: { VkImageCompressionPropertiesEXT: { imageCompressionFlags: 99, imageCompressionFixedRateFlags: 99 } },
  };
  const answer = (read) => [...read("imageCompressionFlags"), ...read("imageCompressionFixedRateFlags")];
  for (
    const [flags, expected] of [["FIXED_RATE_DEFAULT", 0], [
      "DISABLED",
      enumValue("VkImageCompressionFlagsEXT", "DISABLED"),
    ]]
  ) {
    const pNext = { VkImageCompressionControlEXT: { flags } };
    const p = new Program({ VkSwapchainCreateInfoKHR: { pNext } });
    for (const image of [p.image, p.vkCreateImage({ pCreateInfo: { pNext } })]) {
      const pSubresource = { imageSubresource: { aspectMask: "COLOR" } };
      assert.deepEqual(answer(outputsOf(p, "vkGetImageSubresourceLayout2", { image, pSubresource, pLayout: asked })), [
        expected,
        0,
      ]);
    }
    const query = { pImageFormatInfo: { pNext }, pImageFormatProperties: asked };
    assert.deepEqual(answer(outputsOf(p, "vkGetPhysicalDeviceImageFormatProperties2", query)), [expected, 0]);
  }
  const formats = { pSurfaceFormatCount: [1], pSurfaceFormats: [asked] };
  assert.deepEqual(answer(outputsOf(new Program(), "vkGetPhysicalDeviceSurfaceFormats2KHR", formats)), [0, 0]);
});
