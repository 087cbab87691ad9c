// Every expectation is worked out from the display's and the workload's numbers.
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "../../bindings/pacing/mod.ts";

const near = (actual, expected, tolerance = 1e-5) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
const steps = (timeline) => timeline.slice(1).map((frame, at) => frame.vblank - timeline[at].vblank);
const light = { cpuMs: 2, gpuMs: 3 };

test("a FIFO timeline has each time and each wait", () => {
  const options = { refreshHz: 50, minImageCount: 2, framesInFlight: 1, frames: 4, workload: { cpuMs: 4, gpuMs: 6 } };
  const { timeline, summary } = simulate(options);
  const times = (frame) => [frame.cpuStartMs, frame.acquiredMs, frame.submittedMs, frame.gpuDoneMs, frame.endedMs];
  // Frame 2 needs frame 0's image, which stays on screen until frame 1 replaces it at 40 ms.
  assert.deepEqual(timeline.map(times), [[0, 4, 4, 10, 20], [10, 14, 14, 20, 40], [20, 40, 40, 46, 60], [
    46,
    60,
    60,
    66,
    80,
  ]]);
  assert.deepEqual(timeline[2], {
    ...{ index: 2, outcome: "shown", cpuStartMs: 20, acquiredMs: 40, submittedMs: 40, presentedMs: 40 },
    ...{ gpuDoneMs: 46, endedMs: 60, cpuMs: 4, gpuMs: 6, frameTimeMs: 26, latencyMs: 40, displayIntervalMs: 20 },
    ...{ animationErrorMs: -10, vblank: 3, missedVblanks: 0, tearLine: null, imageIndex: 0 },
    waits: [{ reason: "fence", startMs: 14, endMs: 20 }, { reason: "acquire", startMs: 24, endMs: 40 }],
  });
  assert.deepEqual([summary.latencyMs.mean, summary.waitMs.fence, summary.waitMs.acquire], [124 / 4, 18 / 4, 26 / 4]);
});

test("a wait in present belongs to the frame that was presented", () => {
  const { timeline } = simulate({ refreshHz: 50, minImageCount: 2, waitIn: "present", frames: 3, workload: light });
  assert.deepEqual(timeline.map((frame) => [frame.cpuStartMs, frame.waits]), [
    [0, []],
    [2, [{ reason: "present", startMs: 4, endMs: 40 }]],
    [40, [{ reason: "present", startMs: 42, endMs: 60 }]],
  ]);
});

test("CPU work of no length still starts before the acquire", () => {
  const latency = (cpuMs) =>
    simulate({ refreshHz: 50, frames: 20, workload: { cpuMs, gpuMs: 1 } }).timeline[19].latencyMs;
  assert.deepEqual([latency(0), latency(0.001)], [60, 60]);
});

test("24 fps on 60 Hz shows frames for 3 and 2 refreshes in turn", () => {
  const { timeline, summary } = simulate({ limitFps: 24, frames: 241, workload: light });
  assert.deepEqual(steps(timeline), Array.from({ length: 240 }, (_, at) => at % 2 ? 3 : 2));
  near(summary.displayedFps, 24);
  near(summary.onePercentLowFps, 20);
  // The animation steps 2.5 refreshes each time, so every frame is half a refresh off.
  near(summary.animationErrorMs.min, 1000 / 120);
  near(summary.animationErrorMs.max, 1000 / 120);
  assert.equal(summary.missedVblanks, 240 * 1.5);
});

test("60 fps on 59.94 Hz drops one frame in a thousand in MAILBOX, and slows down in FIFO", () => {
  const options = { refreshHz: 59.94, limitFps: 60, frames: 5000, workload: light };
  const { timeline, summary } = simulate({ ...options, presentMode: "mailbox" });
  // Frame k is ready at 5 + k / 60 s, and gains a thousandth of a frame on the vblanks each time: 5 ms is 300 of those.
  const dropped = timeline.filter((frame) => frame.outcome === "dropped").map((frame) => frame.index);
  assert.deepEqual(dropped, [299, 1299, 2299, 3299, 4299]);
  assert.equal(summary.missedVblanks, 0);
  near(summary.displayedFps, 59.94);
  near(summary.renderedFps, 60);

  const fifo = simulate({ ...options, warmupFrames: 3000 }).summary;
  assert.deepEqual([fifo.droppedFrames, fifo.missedVblanks], [0, 0]);
  near(fifo.renderedFps, 59.94);
});

test("a 45 fps load judders on a fixed 60 Hz, and is even with variable refresh", () => {
  const options = { frames: 301, workload: { cpuMs: 1000 / 45, gpuMs: 1 } };
  const fixed = simulate(options);
  // Three frames take four refreshes: two are 1/180 s early, and one is 1/90 s late.
  assert.deepEqual(steps(fixed.timeline), Array.from({ length: 300 }, (_, at) => at % 3 === 1 ? 2 : 1));
  near(fixed.summary.animationErrorMs.p50, 1000 / 180);
  near(fixed.summary.animationErrorMs.max, 1000 / 90);
  near(fixed.summary.onePercentLowFps, 30);
  assert.equal(fixed.summary.missedVblanks, 100);

  const variable = simulate({ ...options, minRefreshHz: 40 }).summary;
  assert.deepEqual([variable.animationErrorMs.max, variable.missedVblanks], [0, 0]);
  near(variable.onePercentLowFps, 45);
  near(variable.latencyMs.max, 1000 / 45 + 1);
  for (const { displayedFps } of [fixed.summary, variable]) near(displayedFps, 45);
});

test("present wait lowers FIFO's latency to as many refreshes as it looks back", () => {
  for (const [presentWaitFrames, refreshes] of [[undefined, 3], [2, 2], [1, 1]]) {
    const { summary } = simulate({ presentWaitFrames, frames: 100, warmupFrames: 10, workload: light });
    near(summary.latencyMs.mean, refreshes * 1000 / 60);
    near(summary.displayedFps, 60);
    assert.equal(summary.frames, 90);
  }
});

test("IMMEDIATE tears at the scanline that the refresh has reached", () => {
  const options = {
    presentMode: "immediate",
    refreshHz: 50,
    height: 1000,
    frames: 4,
    workload: { cpuMs: 5, gpuMs: 0 },
  };
  // The first frame has no picture to tear against, and the fourth falls on the vblank.
  assert.deepEqual(simulate(options).timeline.map((frame) => frame.tearLine), [null, 500, 750, null]);
});

test("a long run keeps a short timeline, and still knows its worst frames", () => {
  const workload = { ...light, spikes: { everyFrames: 30_000, gpuMs: 100 } };
  const { summary, timeline, worstFrames } = simulate({ frames: 40_000, timelineFrames: 3, workload });
  assert.deepEqual([summary.frames, timeline.length], [40_000, 3]);
  assert.deepEqual(worstFrames.filter((frame) => frame.missedVblanks).map((frame) => frame.index), [30_000]);
});

test("any simulation accounts for every frame and every nanosecond of the CPU", () => {
  const costs = fc.array(fc.integer({ min: 0, max: 40 }), { minLength: 1, maxLength: 9 });
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const settings = fc.record({
    presentMode: fc.constantFrom("fifo", "fifo-relaxed", "fifo-latest-ready", "mailbox", "immediate"),
    waitIn: fc.constantFrom("acquire", "present", "gpu"),
    minImageCount: fc.integer({ min: 2, max: 6 }),
    framesInFlight: fc.integer({ min: 1, max: 16 }),
    minRefreshHz: maybe(fc.constant(25)),
    limitFps: maybe(fc.integer({ min: 20, max: 200 })),
    presentWaitFrames: maybe(fc.integer({ min: 1, max: 4 })),
    workload: fc.record({ cpuMs: costs, gpuMs: costs }),
  });
  const property = fc.property(settings, (options) => {
    const { timeline, summary } = simulate({ ...options, frames: 300 });
    const { cpuMs, gpuMs } = options.workload;
    assert.equal(summary.shownFrames + summary.droppedFrames, 300);
    let clockMs = 0;
    timeline.forEach((frame, at) => {
      assert.deepEqual([frame.index, frame.cpuMs, frame.gpuMs], [
        at,
        cpuMs[at % cpuMs.length],
        gpuMs[at % gpuMs.length],
      ]);
      assert.ok(frame.cpuStartMs <= frame.acquiredMs && frame.gpuDoneMs <= frame.endedMs);
      assert.ok(frame.gpuDoneMs - frame.gpuMs >= frame.submittedMs - 1e-6);
      clockMs += frame.waits.reduce((sum, wait) => sum + wait.endMs - wait.startMs, frame.cpuMs);
      near(clockMs, Math.max(frame.presentedMs, frame.waits.at(-1)?.endMs ?? 0));
    });
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test("bad options are refused by name", () => {
  assert.throws(() => simulate({ mode: "fifo" }), /"mode".*"presentMode"/);
  assert.throws(() => simulate({ presentMode: "shared-demand-refresh" }), /must be one of "fifo"/);
  assert.throws(() => simulate({ framesInFlight: 0 }), /options\.framesInFlight is 0/);
  assert.throws(() => simulate({ refreshHz: 0 }), /refreshHz/);
  assert.throws(() => simulate({ width: 0 }), /imageExtent/);
});

test("acquiring before the CPU work keeps the wait for an image out of the latency", () => {
  const run = (acquire) =>
    simulate({ acquire, refreshHz: 50, frames: 100, warmupFrames: 20, workload: { cpuMs: 2, gpuMs: 3 } }).summary;
  // Of three images one is on screen, so an image is shown two refreshes after it is acquired. A frame that works
  // first begins as the frame before it presents, one refresh earlier.
  assert.deepEqual([run("before-cpu").latencyMs.mean, run("after-cpu").latencyMs.mean], [40, 60]);
  assert.deepEqual([run("before-cpu").cpuMs.max, run("before-cpu").displayedFps], [2, 50]);
});

test("a frame can spend time in present, overlap its GPU work, start late and leave the compositor", () => {
  const { timeline } = simulate({
    ...{ presentMode: "immediate", frames: 3, startMs: 100, submitAheadMs: 4 },
    ...{ compositorLatencyMs: 2, composedFrames: [{ first: 1, last: 1 }] },
    workload: { cpuMs: 10, gpuMs: 5, presentMs: 3 },
  });
  assert.deepEqual(
    timeline.map((frame) => [frame.cpuStartMs, frame.submittedMs, frame.presentedMs, frame.gpuDoneMs, frame.endedMs]),
    [[100, 106, 110, 111, 111], [113, 119, 123, 124, 126], [126, 132, 136, 137, 137]],
  );
});
