// The actions that stand for a driver's or a window system's faults, and what each means for a verdict.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMAND_NAMES } from "../../bindings/core/generated/commands.ts";
import { FORCED_RESULTS, SWAPCHAIN_RESULTS } from "../../bindings/core/generated/whole_device/commands.ts";
import { parseScenario, presets, runMatrix, stringifyScenario } from "../../bindings/platforms/mod.ts";
import { applyStep } from "../../bindings/scenarios/apply.ts";
import { assertFails, assertRefused, createRig } from "../support/rig.ts";
import { correctLoop, drawFrame, runCell, simpleLoop } from "./loops.ts";

const parse = (...events) => parseScenario(JSON.stringify({ events })).events;
const force = (command, result, count = undefined) => ({
  action: "force-result",
  command,
  result,
  ...count && { count },
});
const ACQUIRE = "vkAcquireNextImageKHR";
const PRESENT = "vkQueuePresentKHR";
const HDR10 = { format: "a2b10g10r10-unorm-pack32", colorSpace: "hdr10-st2084" };

/** A rig whose `play` makes an event happen at once. */
function createStage(options = {}) {
  const rig = createRig(options);
  return { ...rig, play: (event) => applyStep(parse(event)[0], rig.window) };
}

test("a forced result is one that the registry allows its command, under either of its names", () => {
  assert.deepEqual(parse(force("vkReleaseSwapchainImagesEXT", "VK_ERROR_SURFACE_LOST_KHR")), [
    force("vkReleaseSwapchainImagesKHR", "surface-lost"),
  ]);
  assert.throws(() => parse(force(PRESENT, "timeout")), /result for vkQueuePresentKHR is "timeout".*"suboptimal"/);
  assert.throws(() => parse(force("vkCreateSwapchainKHR", "out-of-date")), /"out-of-date".*"native-window-in-use"/);
  assert.throws(() => parse(force("vkQueueSubmit", "device-lost")), /command is "vkQueueSubmit".*"vkQueuePresentKHR"/);
  assert.throws(() => parse({ ...force(PRESENT, "suboptimal"), count: 0 }), /count is 0/);
  assert.throws(() => parse(force([PRESENT], "suboptimal")), /command is an array/);
  assert.equal(FORCED_RESULTS["out-of-date"].value, -1000001004);
  for (const command of Object.keys(SWAPCHAIN_RESULTS)) assert.ok(COMMAND_NAMES.includes(command), command);
});

test("a list that is forced to be incomplete is the whole one less its last item", () => {
  const { surface, play } = createStage();
  const whole = surface.getFormats();
  play(force("vkGetPhysicalDeviceSurfaceFormatsKHR", "incomplete"));
  assert.deepEqual(surface.getFormats(), whole.slice(0, -1));
});

test("the other new actions name what is wrong with them", () => {
  assert.throws(() => parse({ action: "change-scale", scaleFactor: 0 }), /scaleFactor is 0/);
  assert.throws(() => parse({ action: "change-formats" }), /either formats or hdr/);
  assert.throws(() => parse({ action: "change-formats", formats: [HDR10] }), /events\[0\]\.formats.*sRGB/);
  assert.throws(() => parse({ action: "stall", durationMs: 5, part: "cpu" }), /part is "cpu"/);
  assert.throws(() => parse({ action: "hide", lagMs: 5 }), /"lagMs"/);
  assert.throws(() => parse({ action: "hide", window: 0 }), /window is 0/);
});

test("a file is written as version 2 only if version 1 could not hold it, and may have comments", () => {
  const versionOf = (event) => JSON.parse(stringifyScenario({ name: "", events: [event] })).version;
  const events = [{ action: "hide" }, { action: "hide", window: 2 }, force(PRESENT, "suboptimal")];
  assert.deepEqual(events.map(versionOf), [1, 2, 2]);
  assert.deepEqual(parseScenario('// Mine\n{ "name": "a // b", /* none */ "events": [] }'), {
    name: "a // b",
    events: [],
  });
  assert.throws(() => parseScenario('{ "events": [] } /* open'), /not valid JSON/);
});

test("a forced suboptimal still acquires and presents, as many times as asked", () => {
  const { play, acquire, timeline } = createStage();
  play(force(ACQUIRE, "suboptimal"));
  play(force(PRESENT, "suboptimal", 2));
  const results = [0, 1, 2].map(() => {
    const frame = acquire();
    return [frame.status, frame.present()];
  });
  assert.deepEqual(results, [["suboptimal", "suboptimal"], ["success", "suboptimal"], ["success", "success"]]);
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20", "2 shown at 30"]);
});

test("a forced loss lasts, and a rejected present gives its image back unseen", () => {
  for (const result of ["out-of-date", "surface-lost", "device-lost"]) {
    const { play, present, swapchain, timeline, states } = createStage();
    play(force(PRESENT, result));
    assert.deepEqual([present(), swapchain.acquireSync().status, timeline()], [result, result, []]);
    if (result !== "device-lost") assert.deepEqual(states(), ["free", "free", "free"]);
  }
});

test("a present that runs out of memory leaves its image acquired", () => {
  const { play, device, swapchain, states } = createStage();
  const fence = device.createFence();
  const { imageIndex } = swapchain.acquireNextImage({ fence });
  fence.waitSync();
  play(force(PRESENT, "out-of-device-memory"));
  assertFails(() => device.queue.present({ images: [{ swapchain, imageIndex }] }), "VK_ERROR_OUT_OF_DEVICE_MEMORY");
  assert.equal(states()[imageIndex], "acquired");
});

test("a forced timeout takes its time, and passes over an acquire that cannot time out", () => {
  const { play, present, swapchain, clock } = createStage();
  play(force(ACQUIRE, "timeout", 2));
  assert.equal(present(), "success");
  assert.deepEqual([swapchain.acquireSync({ timeoutMs: 7 }).status, clock.nowMs], ["timeout", 7]);
  assert.equal(swapchain.acquireSync({ timeoutMs: 0 }).status, "not-ready");
  assert.equal(swapchain.acquireSync({ timeoutMs: 0 }).status, "success");
});

test("a creation that is made to fail has retired the old swapchain", () => {
  const { play, device, surface, swapchain } = createStage();
  play(force("vkCreateSwapchainKHR", "initialization-failed"));
  assertFails(() => device.createSwapchain({ surface, oldSwapchain: swapchain }), "VK_ERROR_INITIALIZATION_FAILED");
  assertRefused(() => swapchain.acquireSync(), "swapchain-01285");
  assert.ok(device.createSwapchain({ surface }).acquireSync().ok);
});

test("a stalled display shows nothing, in any mode, and a stalled GPU starts nothing", () => {
  for (const presentMode of ["fifo", "immediate"]) {
    const { play, present, timeline } = createStage({ presentMode });
    play({ action: "stall", durationMs: 95, part: "display" });
    present({ gpuMs: 1 });
    assert.deepEqual(timeline(), ["0 shown at 100"]);
  }
  for (const gpuMs of [0, 7]) {
    const { play, device, clock } = createStage();
    const fence = device.createFence();
    play({ action: "stall", durationMs: 95, part: "gpu" });
    device.queue.submit({ gpuMs, fence });
    assert.deepEqual([fence.waitSync({ timeoutMs: 90 }), fence.waitSync(), clock.nowMs], [false, true, 95 + gpuMs]);
  }
});

test("lagging surfaces report the old size and transform, and tell a swapchain only when they catch up", () => {
  const { play, surface, window, present, advanceTo } = createStage({ platform: presets.android });
  const reported = () => {
    const { currentExtent, currentTransform } = surface.getCapabilities();
    return [currentExtent.width, currentTransform, present()];
  };
  play({ action: "rotate", transform: "rotate-90", lagMs: 50 });
  assert.deepEqual([window.state.width, window.state.transform], [100, "rotate-90"]);
  advanceTo(49);
  assert.deepEqual(reported(), [4, "identity", "success"]);
  advanceTo(50);
  assert.deepEqual(reported(), [100, "rotate-90", "suboptimal"]);
});

test("a change of scale while minimised shows once the window is back", () => {
  const { play, window } = createStage();
  window.minimize();
  play({ action: "change-scale", scaleFactor: 1.5 });
  window.restore();
  assert.deepEqual([window.scaleFactor, window.state.width, window.state.height], [1.5, 6, 150]);
});

test("HDR coming on makes a swapchain suboptimal, and going off makes one in HDR out of date", () => {
  const { play, device, surface, swapchain, present } = createStage({ platform: presets["x11-nvidia"] });
  play({ action: "change-formats", hdr: true });
  assert.equal(present(), "suboptimal");
  assert.deepEqual(surface.getFormats().at(-1), HDR10);
  const inHdr = device.createSwapchain({ surface, oldSwapchain: swapchain, ...HDR10 });
  assert.equal(inHdr.acquireSync().present(), "success");
  play({ action: "change-formats", hdr: false });
  assert.equal(inHdr.acquireSync().status, "out-of-date");
  assertRefused(() => device.createSwapchain({ surface, oldSwapchain: inHdr, ...HDR10 }), "imageFormat-01273");
});

test("a change of formats between the query and the creation is not the program's mistake", async () => {
  const statuses = [];
  const loop = async ({ instance, window }) => {
    using surface = instance.createSurface({ window });
    using device = instance.createDevice();
    using swapchain = device.createSwapchain({ surface, ...HDR10 });
    statuses.push((await swapchain.acquire()).status);
  };
  const cell = await runCell(loop, "windows-amd", [{
    beforeCall: "vkCreateSwapchainKHR",
    action: "change-formats",
    hdr: false,
  }]);
  assert.deepEqual([statuses[0], cell.findings.filter(({ kind }) => kind === "violation")], ["out-of-date", []]);
});

test("a correct loop passes every new event on every preset, with no note", async () => {
  const events = [
    force(ACQUIRE, "suboptimal", 30),
    force(PRESENT, "out-of-date", 30),
    force(PRESENT, "surface-lost"),
    force(PRESENT, "full-screen-exclusive-mode-lost"),
    { action: "stall", durationMs: 20_000 },
    { action: "change-scale", scaleFactor: 2 },
    { action: "change-formats", hdr: true },
  ];
  const scenarios = events.map((event, index) => ({ name: `${index}`, events: [{ atFrame: 5, ...event }] }));
  const { cells } = await runMatrix(correctLoop({ frameCount: 70 }), { scenarios });
  assert.deepEqual(cells.filter(({ failure, notes }) => failure || notes.length), []);
});

test("a loop that recreates once at a lagging resize is left at the old size where nothing tells it", async () => {
  const events = [{ atFrame: 5, action: "resize", width: 800, height: 600, lagMs: 600 }];
  const failureOn = async (platform) => (await runCell(correctLoop({ frameCount: 120 }), platform, events)).failure;
  assert.match((await failureOn("android")).message, /800x600.*last frame was 1280x720/);
  assert.equal(await failureOn("windows-amd"), undefined);
});

test("giving up is excused after a forced error that is fatal, and not after one that is routine", async () => {
  const quitter = simpleLoop(80, async (swapchain) => await drawFrame(swapchain) === "success");
  const after = (result) => runCell(quitter, "x11-mesa", [{ atFrame: 5, ...force(PRESENT, result) }]);
  assert.match((await after("suboptimal")).failure.message, /gave up.*VK_SUBOPTIMAL_KHR/);
  const { failure, notes } = await after("unknown");
  assert.deepEqual([failure, notes.length], [undefined, 1]);
  assert.match(notes[0], /after vkQueuePresentKHR returned VK_ERROR_UNKNOWN/);
});

test("a forced result that no call meets, and a window that is not open, are noted", async () => {
  const events = [force("vkWaitForPresentKHR", "timeout"), { action: "hide", window: 2 }];
  const { failure, notes } = await runCell(correctLoop(), "x11-mesa", events);
  assert.equal(failure, undefined);
  assert.match(notes.join("\n"), /no window 2 open[^]*no call of vkWaitForPresentKHR/);
});

test("an event can happen to a second window, which is judged by its own frames", async () => {
  const twoWindows = (recreates) => async ({ instance, window }) => {
    using main = instance.createSurface({ window });
    using tool = instance.createSurface({ width: 300, height: 200, platform: window.platform });
    using device = instance.createDevice();
    using first = device.createSwapchain({ surface: main });
    using second = device.createSwapchain({ surface: tool });
    for (let i = 0; i < 60; i++) {
      assert.equal(await drawFrame(first), "success");
      if (await drawFrame(second) !== "success" && recreates) second.recreate();
    }
  };
  const events = [{ atFrame: 6, window: 2, action: "drag-resize", width: 500, height: 400, durationMs: 40 }];
  const { failure, notes } = await runCell(twoWindows(true), "x11-mesa", events);
  assert.deepEqual([failure, notes], [undefined, []]);
  const ignored = await runCell(twoWindows(false), "x11-mesa", events);
  // The first of six steps from 300x200.
  assert.match(ignored.failure.events[0], /resize to 333x233 in window 2/);
  assert.match(ignored.failure.message, /window 2: that is 500x400, and its last frame was 300x200/);
});

test("a call that blocks until a second window is uncovered is noted for freezing the first", async () => {
  const twoWindows = (skipsHidden) => async ({ instance, window }) => {
    using main = instance.createSurface({ window });
    using tool = instance.createSurface({ width: 300, height: 200, platform: window.platform });
    using device = instance.createDevice();
    using first = device.createSwapchain({ surface: main });
    using second = device.createSwapchain({ surface: tool });
    for (let i = 0; i < 90; i++) {
      await drawFrame(first);
      if (!skipsHidden || tool.window.state.visibility === "visible") await drawFrame(second);
    }
  };
  const events = [{ atFrame: 10, window: 2, action: "hide", durationMs: 500 }];
  const idsOf = async (loop) => (await runCell(loop, "strict", events)).remarks.map(({ id }) => id);
  assert.deepEqual(await idsOf(twoWindows(false)), ["SWAPCHAIN-CORE-frozen-by-other-window"]);
  assert.deepEqual(await idsOf(twoWindows(true)), []);
});
