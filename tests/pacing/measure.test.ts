import assert from "node:assert/strict";
import { test } from "node:test";
import { measurePacing } from "../../bindings/pacing/mod.ts";
import { createInstance } from "../../mod.ts";

/** 20 ms refreshes and two images. */
function setUp() {
  const instance = createInstance();
  const surface = instance.createSurface({ refreshHz: 50 });
  const device = instance.createDevice();
  const swapchain = device.createSwapchain({ surface, minImageCount: 2 });
  const draw = (frame = swapchain.acquireSync(), options = {}) => {
    instance.clock.advance(4);
    return frame.present({ gpuMs: 6, ...options });
  };
  return { clock: instance.clock, surface, device, swapchain, draw };
}

const story = ({ timeline }) =>
  timeline.map((frame) => [frame.cpuStartMs, frame.endedMs, frame.waits.map((wait) => wait.reason).join()]);

// A loop that acquires first starts its work once it has the image.
const FOUR_FRAMES = [[0, 20, ""], [4, 40, ""], [40, 60, "acquire"], [60, 80, "acquire"]];

test("a plain loop gives its run at once, queued frames included", () => {
  const { surface, draw } = setUp();
  const run = measurePacing(surface, () => {
    for (let i = 0; i < 4; i++) draw();
  });
  assert.deepEqual(story(run), FOUR_FRAMES);
});

test("an async loop gives the same run", async () => {
  const { surface, swapchain, draw } = setUp();
  const run = await measurePacing(surface, async () => {
    for (let i = 0; i < 4; i++) draw(await swapchain.acquire());
  });
  assert.deepEqual(story(run), FOUR_FRAMES);
});

test("each kind of wait is named, and none counts as work", async () => {
  const { clock, surface, device, swapchain, draw } = setUp();
  const fence = device.createFence();
  const run = await measurePacing(surface, async () => {
    draw(undefined, { fence });
    await fence.wait();
    draw(undefined, { presentId: 1 });
    await swapchain.timing.waitForPresent(1);
    draw();
    await device.waitIdle();
    await clock.sleep(15);
    draw();
  });
  assert.deepEqual(story(run), [[0, 20, ""], [10, 40, "fence"], [40, 60, "presentWait"], [65, 80, "idle,limiter"]]);
  assert.equal(run.summary.cpuMs.max, 4);
});

test("frames from before the measurement are left out, and a second one starts afresh", () => {
  const { surface, draw } = setUp();
  draw();
  assert.deepEqual(story(measurePacing(surface, () => void draw())), [[4, 40, ""]]);
  assert.deepEqual(story(measurePacing(surface, () => void draw())), [[40, 60, ""]]);
});

test("a run goes on across a resize, and survives the end of its window", () => {
  const { surface, swapchain, draw } = setUp();
  const { timeline } = measurePacing(surface, () => {
    draw();
    surface.window.resize(320, 200);
    swapchain.recreate();
    draw();
    surface[Symbol.dispose]();
  });
  assert.deepEqual(timeline.map((frame) => frame.index), [0, 1]);
});

test("frames that a hidden window never shows do not hang the measurement", () => {
  const instance = createInstance();
  const surface = instance.createSurface({ platform: { onHide: "block" } });
  const swapchain = instance.createDevice().createSwapchain({ surface });
  surface.window.hide();
  assert.equal(measurePacing(surface, () => void swapchain.acquireSync().present()).summary.frames, 0);
});

test("a polling loop's many short waits count as one", () => {
  const { surface, swapchain, draw } = setUp();
  const run = measurePacing(surface, () => {
    for (let drawn = 0; drawn < 4;) {
      const frame = swapchain.acquireSync({ timeoutMs: 0.01 });
      if (frame.ok && draw(frame)) drawn++;
    }
  });
  assert.deepEqual(story(run), FOUR_FRAMES);
});

test("what the loop throws reaches the caller, and bad arguments are named", async () => {
  const { surface, swapchain } = setUp();
  const fail = () => {
    throw new Error("mine");
  };
  assert.throws(() => measurePacing(surface, fail), /mine/);
  await assert.rejects(measurePacing(surface, () => Promise.resolve().then(fail)), /mine/);
  assert.throws(() => measurePacing(swapchain, fail), /surface is an object; it must be a Surface/);
  assert.throws(() => measurePacing(surface, fail, { frames: 3 }), /"frames"/);
});
