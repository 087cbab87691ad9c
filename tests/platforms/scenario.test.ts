import assert from "node:assert/strict";
import { test } from "node:test";
import { parseScenario, presets, randomScenario, scenarios, stringifyScenario } from "../../bindings/platforms/mod.ts";
import { drawFrame, runCell, simpleLoop } from "./loops.ts";

const parse = (...events) => parseScenario(JSON.stringify({ version: 1, events }));
const RESIZE = { action: "resize", width: 300, height: 200 };

/** What `look` sees after each of `count` frames. */
async function watch(platform, events, count, look, step = drawFrame) {
  const seen = [];
  const loop = simpleLoop(count, async (swapchain, instance) => {
    seen.push(look(swapchain.surface.window, await step(swapchain, instance), instance));
  });
  await runCell(loop, platform, events);
  // A run that ends at an error is followed by one without events.
  return seen.slice(0, count);
}

const widthOf = (window) => window.state.width;
const sleep = (_, instance) => instance.clock.sleep(10);

test("scenario files read back the same", () => {
  for (const scenario of [...Object.values(scenarios), randomScenario(3)]) {
    assert.deepEqual(parseScenario(stringifyScenario(scenario)), scenario);
  }
});

test("a faulty scenario names the field, the value and what is allowed", () => {
  assert.throws(() => parseScenario('{ "version": 4, "events": [] }'), /version is 4; it must be 1, 2 or 3/);
  assert.throws(() => parseScenario("[]"), /an object with "version" and "events"/);
  assert.throws(() => parse({ action: "minimise" }), /events\[0\]\.action is "minimise".*"minimize"/);
  assert.throws(() => parse({ action: "resize", width: 5 }), /events\[0\]\.height is undefined/);
  assert.throws(() => parse({ action: "restore", width: 5 }), /"width"/);
  assert.throws(() => parse({ ...RESIZE, atMs: 1, atFrame: 1 }), /atMs and atFrame; it must have only one/);
  assert.throws(() => parse({ ...RESIZE, occurrence: 2 }), /needs beforeCall/);
  assert.throws(() => parse({ ...RESIZE, atMs: 1, maxDelayFrames: 2 }), /maxDelayFrames, which needs afterMs/);
  assert.throws(() => parse({ action: "hide", maxDurationFrames: 2 }), /maxDurationFrames, which needs durationMs/);
  assert.throws(() => parse({ action: "hide", durationMs: 1, maxDurationFrames: 0 }), /maxDurationFrames is 0/);
  assert.throws(() => parse({ ...RESIZE, beforeCall: "vkCreateSwapchain" }), /"vkCreateSwapchainKHR"/);
  assert.throws(
    () => parse({ ...RESIZE, atFrame: 9 }, { ...RESIZE, atFrame: 4 }),
    /atFrame is 4; it must be at least 9/,
  );
  assert.throws(() => parse(...Array(4097).fill(RESIZE)), /at most 4096/);
});

test("a seed always gives the same scenario, and other seeds give others", () => {
  assert.deepEqual(randomScenario(5), randomScenario(5));
  const texts = Array.from({ length: 50 }, (_, seed) => JSON.stringify(randomScenario(seed).events));
  assert.equal(new Set(texts).size, 50);
});

test("frame triggers count presents, from the start or from the previous event", async () => {
  const events = [{ ...RESIZE, atFrame: 2 }, { ...RESIZE, width: 400, afterFrames: 3 }];
  assert.deepEqual(await watch("android", events, 6, widthOf), [1280, 300, 300, 300, 400, 400]);
});

test("time triggers count from the start or from the previous event", async () => {
  const events = [{ ...RESIZE, atMs: 15 }, { ...RESIZE, width: 400, afterMs: 20 }];
  assert.deepEqual(await watch("android", events, 4, widthOf, sleep), [1280, 300, 300, 400]);
});

test("a call trigger comes just before the call that it counts to", async () => {
  const events = [{ ...RESIZE, beforeCall: "vkQueuePresentKHR", occurrence: 3 }];
  assert.deepEqual(await watch("strict", events, 3, (_, status) => status), ["success", "success", "out-of-date"]);
});

test("a resize can fall between the capabilities query and create", async () => {
  const events = [{ ...RESIZE, beforeCall: "vkCreateSwapchainKHR" }];
  const look = (swapchain) => [swapchain.extent.width, swapchain.surface.window.state.width];
  assert.deepEqual(await watch("strict", events, 1, (_, widths) => widths, look), [[1280, 300]]);
});

test("a drag moves evenly to its size", async () => {
  // Five steps, 8 ms apart, of 200 pixels each.
  const events = [{ atMs: 5, action: "drag-resize", width: 280, height: 720, durationMs: 32 }];
  assert.deepEqual(await watch("android", events, 5, widthOf, sleep), [1080, 880, 480, 280, 280]);
});

test("a limit in frames cuts a delay or a duration short, and time still counts without frames", async () => {
  const delayed = [{ ...RESIZE, afterMs: 25, maxDelayFrames: 2 }];
  assert.deepEqual(await watch("android", delayed, 3, widthOf), [1280, 300, 300]);
  assert.deepEqual(await watch("android", delayed, 3, widthOf, sleep), [1280, 1280, 300]);
  const brief = { atFrame: 1, durationMs: 9000, maxDurationFrames: 4 };
  const drag = [{ ...brief, action: "drag-resize", width: 280, height: 720 }];
  // On strict every acquire after the first step fails, and counts all the same.
  for (const platform of ["android", "strict"]) {
    assert.deepEqual(await watch(platform, drag, 6, widthOf), [1080, 880, 680, 480, 280, 280]);
  }
  const isVisible = (window) => window.state.visibility === "visible";
  const seen = await watch("macos", [{ ...brief, action: "hide" }], 5, isVisible);
  assert.deepEqual(seen, [false, false, false, false, true]);
});

test("a timed restore ends a wait that hiding blocked", async () => {
  const events = [{ atMs: 0, action: "hide", durationMs: 505 }];
  const times = await watch(
    { ...presets.strict, onHide: "block" },
    events,
    6,
    (_, __, instance) => Math.round(instance.clock.nowMs),
  );
  // Five images go at once. The first is shown at vblank 31, and freed by the second at vblank 32.
  assert.deepEqual(times, [0, 0, 0, 0, 0, Math.round(32 * 1000 / 60)]);
});

test("each action reaches the window or the device", async () => {
  const after = async (platform, action, look) => (await watch(platform, [{ atFrame: 1, ...action }], 2, look))[1];
  const status = (_, status) => status;
  assert.equal(await after("windows-amd", { action: "minimize" }, widthOf), 0);
  assert.equal(await after("android", { action: "hide" }, status), "surface-lost");
  assert.equal(await after("android", { action: "rotate", transform: "rotate-180" }, status), "suboptimal");
  assert.equal(await after("macos", { action: "change-refresh", refreshHz: 75 }, ({ state }) => state.refreshHz), 75);
  assert.equal(await after("macos", { action: "lose-surface" }, status), "surface-lost");
  assert.equal(await after("macos", { action: "lose-device" }, status), "device-lost");
});

test("an allocation of either memory can be failed", async () => {
  for (const memory of ["host", "device"]) {
    const events = [{ beforeCall: "vkCreateSwapchainKHR", action: "fail-allocation", memory }];
    const { notes } = await runCell(simpleLoop(1), "macos", events);
    const result = `VK_ERROR_OUT_OF_${memory.toUpperCase()}_MEMORY`;
    assert.deepEqual(notes, [`ended cleanly after vkCreateSwapchainKHR returned ${result}`]);
  }
});

test("exclusive full screen can be lost", async () => {
  const statuses = [];
  const loop = async ({ instance, window }) => {
    using surface = instance.createSurface({ window });
    using device = instance.createDevice();
    using swapchain = device.createSwapchain({ surface, fullScreenExclusive: "application-controlled" });
    swapchain.acquireFullScreenExclusive();
    for (let i = 0; i < 11; i++) statuses.push(await drawFrame(swapchain));
  };
  await runCell(loop, "windows-amd", "full-screen-lost");
  assert.deepEqual(statuses.slice(0, 11), [...Array(10).fill("success"), "full-screen-exclusive-lost"]);
});
