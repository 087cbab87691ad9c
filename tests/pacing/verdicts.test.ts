// Freezes, blame, target rates and animation times. Displays run at 50 Hz unless a test says otherwise.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertPacing, judgePacing, measurePacing, simulate } from "../../bindings/pacing/mod.ts";
import { createInstance } from "../../mod.ts";

function setUp(refreshHz = 50, instance = createInstance(), options = {}) {
  const surface = instance.createSurface({ refreshHz });
  const device = instance.createDevice();
  const swapchain = device.createSwapchain({ surface, minImageCount: 2, ...options });
  const draw = (count, optionsOf = () => ({})) => {
    for (let at = 0; at < count; at++) swapchain.acquireSync().present(optionsOf(at));
  };
  return { clock: instance.clock, surface, device, swapchain, draw };
}

const verdict = (run, budget) => judgePacing(run, budget).at(-1);
const oks = (run, budget) => judgePacing(run, budget).map(({ ok }) => ok);

test("a freeze at the end counts in every rate, and is named", () => {
  const { clock, surface, draw } = setUp();
  // Pictures go up from 20 to 1,020 ms, and the last is presented at 1,000.
  const run = measurePacing(surface, () => (draw(51), clock.advance(2020)));
  assert.deepEqual(run.freezes, [{ at: "end", durationMs: 2000 }]);
  assert.deepEqual([run.summary.displayedFps.toFixed(6), run.summary.missedVblanks], ["17.000000", 100]);
  for (
    const budget of [{ minDisplayedFps: 49 }, { minOnePercentLowFps: 49 }, { maxMissedVblanks: 0 }, { targetFps: 50 }]
  ) {
    assert.match(verdict(run, budget).message, /\n {2}The picture stood still for the last 2000 ms of the run\.$/);
  }
});

test("a freeze at the start counts unless there is a warm-up, and a short wait at either end does not", () => {
  const measure = (waitMs, options) => {
    const { clock, surface, draw } = setUp();
    return measurePacing(surface, () => (clock.advance(waitMs), draw(51), clock.advance(100)), options);
  };
  assert.match(verdict(measure(2000), { minDisplayedFps: 49 }).message, /Nothing was presented for the first 2000 ms/);
  assertPacing(measure(2000, { warmupFrames: 1 }), { minDisplayedFps: 50, maxMissedVblanks: 0 });
  assertPacing(measure(200), { minDisplayedFps: 50, maxMissedVblanks: 0 });
});

test("a late picture is put down to the slow frame that was dropped before it", () => {
  for (const presentMode of ["mailbox", "fifo-latest-ready"]) {
    for (const processor of ["CPU", "GPU"]) {
      // Across the end of a batch of rows too.
      const spikes = { everyFrames: 127, [`${processor.toLowerCase()}Ms`]: 44 };
      const run = simulate({
        presentMode,
        minImageCount: 8,
        refreshHz: 50,
        frames: 1000,
        workload: { cpuMs: 4, gpuMs: 4, spikes },
      });
      for (const budget of [{ maxMissedVblanks: 0 }, { minOnePercentLowFps: 49 }]) {
        const { frames, message } = verdict(run, budget);
        assert.deepEqual(frames.map((index) => index % 127), [0, 0, 0, 0, 0], message);
        assert.match(message, new RegExp(`Frame \\d+ was dropped after 48 ms of ${processor} work`));
      }
    }
  }
});

test("two loops on one clock each get their own rate and their own waits", async () => {
  const instance = createInstance();
  const [plain, limited] = await Promise.all([[100, 0], [50, 40]].map(([refreshHz, sleepMs]) => {
    const { clock, surface, swapchain } = setUp(refreshHz, instance);
    return measurePacing(surface, async () => {
      while (clock.nowMs < (sleepMs ? 1000 : 2000)) {
        (await swapchain.acquire()).present();
        if (sleepMs) await clock.sleep(sleepMs);
      }
    }, { warmupFrames: 3 });
  }));
  const story = (
    { summary: { displayedFps, missedVblanks, cpuMs, waitMs } },
  ) => [displayedFps, missedVblanks > 0, cpuMs.max, waitMs.acquire, waitMs.limiter];
  assert.deepEqual([story(plain), story(limited)], [[100, false, 0, 10, 0], [25, true, 0, 0, 40]]);
});

test("at a target of 30 on 60 Hz, a steady 30 misses nothing, a stumble does, and 60 is too fast", () => {
  const budget = { targetFps: 30, maxMissedVblanks: 0 };
  const run = (options, spikes) =>
    simulate({ frames: 20_000, timelineFrames: 0, workload: { cpuMs: 2, gpuMs: 3, spikes }, ...options });
  assert.deepEqual(oks(run({ limitFps: 30 }), budget), [true, true]);
  assert.deepEqual(oks(run({ limitFps: 29.97, refreshHz: 59.94 }), budget), [true, true]);
  assert.deepEqual(oks(run({ limitFps: 30, presentMode: "immediate" }), budget), [true, true]);
  assert.deepEqual(oks(run({ limitFps: 30, refreshHz: 144, minRefreshHz: 48, warmupFrames: 5 }), budget), [true, true]);
  assert.deepEqual(oks(run({}), budget), [false, true]);
  assert.deepEqual(oks(run({ limitFps: 20 }), budget), [false, false]);
  // 16 ms more makes frame 15,000 a refresh late.
  const { actual, frames } = verdict(run({ limitFps: 30 }, { everyFrames: 15_000, cpuMs: 16 }), budget);
  assert.deepEqual([actual, frames], [1, [15_000]]);
  assert.deepEqual(oks(run({ refreshHz: 50 }), { targetFps: 60 }), [true]);
  assert.throws(() => assertPacing(run({}), { targetFps: 0 }), /targetFps is 0/);
});

test("speed, judder and steps come from the animation time that present is given", () => {
  const { surface, draw } = setUp();
  const run = measurePacing(surface, () => draw(301, (at) => ({ animationTimeMs: at * 48 - 500, gpuMs: 1 })));
  const { animationSpeed, animationErrorMs, animationStepMs } = run.summary;
  assert.deepEqual([animationSpeed, animationErrorMs.min, animationErrorMs.max, animationStepMs.max], [
    2.4,
    28,
    28,
    48,
  ]);
  assert.deepEqual([run.timeline[200].animationTimeMs, run.timeline[200].animationStepMs], [9100, 48]);
  assert.deepEqual(oks(run, { maxSpeedError: 1.4, maxAnimationStepMs: 47.9 }), [true, false]);
  assert.throws(() => draw(1, () => ({ animationTimeMs: NaN })), /animationTimeMs is NaN/);
});

test("a dropped frame's step goes into the next picture, with Vulkan's own present too", () => {
  const { clock, surface, device, swapchain } = setUp(50, createInstance(), {
    presentMode: "mailbox",
    minImageCount: 3,
  });
  const fence = device.createFence();
  const { summary } = measurePacing(surface, () => {
    clock.advance(1);
    for (let at = 0; at < 100; at++) {
      const { imageIndex } = swapchain.acquireNextImage({ fence });
      fence.waitSync();
      fence.reset();
      device.queue.present({ images: [{ swapchain, imageIndex, animationTimeMs: clock.nowMs }] });
      clock.advance(5);
    }
  });
  assert.deepEqual([summary.droppedFrames, summary.animationStepMs.max, summary.animationErrorMs.max], [75, 20, 0]);
});
