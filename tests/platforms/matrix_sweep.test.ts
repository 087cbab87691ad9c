import assert from "node:assert/strict";
import { test } from "node:test";
import { planSweep } from "../../bindings/check/matrix/sweep.ts";
import { correctLoop, drawFrame, runCell, simpleLoop } from "./loops.ts";

const [ACQUIRE, PRESENT, CREATE] = ["vkAcquireNextImageKHR", "vkQueuePresentKHR", "vkCreateSwapchainKHR"];
const [QUERY, IMAGES] = ["vkGetPhysicalDeviceSurfaceCapabilitiesKHR", "vkGetSwapchainImagesKHR"];
const FRAME = [ACQUIRE, "vkWaitForFences", PRESENT];
const traceOf = (...names) => names.flat().map((name) => ({ type: name === "resize" ? "event" : "call", name }));

test("a sweep has each event before each swapchain call of a frame, and of a recreation", () => {
  const making = [QUERY, CREATE, IMAGES, IMAGES];
  const { runs, remarks } = planSweep(
    traceOf(making, FRAME, FRAME, FRAME, FRAME, "resize", FRAME, making, FRAME, FRAME),
  );
  const placesOf = (action) =>
    runs.filter((run) => run.at(-1).action === action).map((
      run,
    ) => [run.length, run.at(-1).beforeCall, run.at(-1).occurrence]);
  for (const action of ["resize", "minimize", "lose-surface"]) {
    assert.deepEqual(placesOf(action), [
      [1, ACQUIRE, 4],
      [1, PRESENT, 4],
      [2, QUERY, 1],
      [2, CREATE, 1],
      [2, IMAGES, 1],
      [2, IMAGES, 2],
      [2, ACQUIRE, 2],
      [2, PRESENT, 2],
    ]);
  }
  assert.deepEqual(remarks, []);
});

test("a sweep leaves out the set-up of a program that has drawn only one frame", () => {
  const { runs } = planSweep(traceOf(QUERY, CREATE, IMAGES, FRAME, "resize", FRAME));
  assert.deepEqual([...new Set(runs.map(([{ beforeCall }]) => beforeCall))], [ACQUIRE, PRESENT]);
});

test("a sweep says what it could not reach", async () => {
  assert.match((await runCell(simpleLoop(2), "macos", "sweep")).notes.join(), /nothing was swept/);
  assert.match(planSweep(traceOf(FRAME, FRAME, "resize", FRAME)).remarks[0].message, /only a frame was swept/);
});

test("a sweep finds a race that the named resizes miss, and gives a scenario that repeats it", async () => {
  // It takes the swapchain's size from the surface, and only later notes the window's as the one that it has built for.
  const racy = async ({ instance, window }) => {
    using surface = instance.createSurface({ window });
    using device = instance.createDevice();
    using swapchain = device.createSwapchain({ surface });
    for (let i = 0, builtFor = window.state.width; i < 90; i++) {
      if (await drawFrame(swapchain) === "surface-lost") assert.fail("lost");
      if (builtFor === window.state.width) continue;
      const extent = surface.getCapabilities().currentExtent;
      surface.getPresentModes();
      builtFor = window.state.width;
      swapchain.recreate({ extent });
    }
  };
  for (const name of ["resize", "resize-race"]) assert.equal((await runCell(racy, "android", name)).failure, undefined);
  const { replay } = (await runCell(racy, "android", "sweep")).findings.find(({ id }) => id.endsWith("stale-size"));
  assert.match(replay.events[1].beforeCall, /^vkGetPhysicalDeviceSurface/);
  assert.equal((await runCell(racy, "android", replay)).failure.id, "SWAPCHAIN-CORE-stale-size");
});

test("the first acquire and the first present each meet an event", async () => {
  const firstStatus = async (scenario, platform) => {
    const statuses = [];
    await runCell(correctLoop({ frameCount: 3, afterFrame: (status) => statuses.push(status) }), platform, scenario);
    return statuses[0];
  };
  assert.equal(await firstStatus("first-acquire", "strict"), "out-of-date");
  assert.equal(await firstStatus("first-present", "strict"), "out-of-date");
  assert.equal(await firstStatus("steady", "strict"), "success");
});

test("a window is dragged quite flat only where it can have no area", async () => {
  const leastHeight = async (platform) => {
    const heights = [];
    await runCell(correctLoop({ afterFrame: (_, window) => heights.push(window.state.height) }), platform, "drag-flat");
    return Math.min(...heights);
  };
  assert.deepEqual([await leastHeight("windows-amd"), await leastHeight("wayland")], [0, 1]);
});

test("a window that starts at the size of a named resize is resized all the same", async () => {
  const { failure } = await runCell(simpleLoop(60), "wayland", "resize", { width: 800, height: 600 });
  assert.match(failure.events[0], /resize to 900x700/);
});

test("giving up at a lost surface is one finding of a sweep, wherever it comes", async () => {
  const loop = simpleLoop(60, async (swapchain) => {
    const frame = await swapchain.acquire();
    assert.notEqual(frame.status, "surface-lost", "in acquire");
    assert.notEqual(frame.ok && frame.present(), "surface-lost", "in present");
  });
  const { findings, notes } = await runCell(loop, "macos", "sweep");
  const losses = findings.filter(({ id }) => id === "SWAPCHAIN-CORE-crash-at-surface-lost");
  assert.deepEqual(losses.map(({ count }) => count), [2]);
  assert.ok(notes.includes("also gave up when a lost surface was reported by vkQueuePresentKHR"));
});
