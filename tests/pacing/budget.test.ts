import assert from "node:assert/strict";
import { test } from "node:test";
import { assertPacing, PacingError, simulate } from "../../bindings/pacing/mod.ts";

// 20 ms refreshes. Each frame starts as the one before it is shown, so frames 100 and 200, with 32 + 3 ms of work,
// miss one vblank each, and take 40 ms where the others take 20.
const spiky = simulate({
  refreshHz: 50,
  presentWaitFrames: 1,
  frames: 251,
  workload: { cpuMs: 2, gpuMs: 3, spikes: { everyFrames: 100, cpuMs: 30 } },
});
// Frames are ready at 7, 14, 21, 28 and 35 ms: MAILBOX shows two, and all but the first tear in IMMEDIATE.
const fast = (presentMode) => simulate({ presentMode, refreshHz: 50, frames: 5, workload: { cpuMs: 7, gpuMs: 0 } });

function failure(run, budget) {
  try {
    assertPacing(run, budget);
  } catch (error) {
    assert.ok(error instanceof PacingError, error);
    return error;
  }
}

test("each limit passes at the run's figure, and fails just past it", () => {
  const cases = [
    [spiky, "minDisplayedFps", 250 / (252 * 0.02)],
    [spiky, "minOnePercentLowFps", 1000 / ((40 + 40 + 20) / 3)],
    [spiky, "maxMeanLatencyMs", 20 * 253 / 251],
    [spiky, "maxP99LatencyMs", 20],
    [spiky, "maxLatencyMs", 40],
    [spiky, "maxP99FrameTimeMs", 20],
    [spiky, "maxP99AnimationErrorMs", 20],
    [spiky, "maxMissedVblanks", 2],
    [fast("mailbox"), "maxDroppedFrames", 3],
    [fast("immediate"), "maxTears", 4],
  ];
  for (const [run, key, figure] of cases) {
    assertPacing(run, { [key]: figure });
    const { failures: [{ budget, frames }] } = failure(run, { [key]: figure + (key.startsWith("min") ? 0.01 : -0.01) });
    assert.equal(budget, key);
    assert.ok(frames.length > 0, key);
  }
});

test("a failure names each broken limit, the frames and the cause", () => {
  const error = failure(JSON.parse(JSON.stringify(spiky)), { maxLatencyMs: 35, maxMissedVblanks: 0, maxTears: 0 });
  assert.deepEqual(error.message.split("\n"), [
    "The highest latency is 40 ms; it must be at most 35 ms.",
    "  Frame 100 took 40 ms: 32 ms of CPU work, 5 ms queued for the screen, 3 ms of GPU work.",
    "  Frame 200 took 40 ms: 32 ms of CPU work, 5 ms queued for the screen, 3 ms of GPU work.",
    "The count of missed vblanks is 2; it must be at most 0.",
    "  Frame 100 missed 1: 32 ms of CPU work, more than a refresh.",
    "  Frame 200 missed 1: 32 ms of CPU work, more than a refresh.",
  ]);
  assert.deepEqual(error.failures.map(({ actual, limit, frames }) => [actual, limit, frames]), [
    [40, 35, [100, 200]],
    [2, 0, [100, 200]],
  ]);
});

test("a miss with no slow work is put down to the wait", () => {
  const cause = (options) =>
    failure(simulate({ refreshHz: 50, frames: 20, ...options }), { maxMissedVblanks: 0 }).message;
  assert.match(cause({ limitFps: 25, workload: { cpuMs: 2, gpuMs: 3 } }), /38 ms waiting for the frame limiter/);
  assert.match(cause({ framesInFlight: 1, workload: { cpuMs: 12, gpuMs: 13 } }), /13 ms waiting for a fence/);
});

test("a perfect 60 Hz run meets a floor of 60", () => {
  for (let frames = 3; frames < 9; frames++) assertPacing(simulate({ frames }), { minDisplayedFps: 60 });
});

test("an assertion that could check nothing fails", () => {
  assert.match(failure(simulate({ frames: 1 }), { minDisplayedFps: 0 }).message, /too few frames/);
  assert.throws(() => assertPacing(spiky, {}), /sets no limit/);
  assert.throws(() => assertPacing(spiky, { maxP99Latency: 35 }), /"maxP99Latency".*"maxP99LatencyMs"/);
  assert.throws(() => assertPacing(spiky, { maxTears: NaN }), /budget\.maxTears is NaN/);
  assert.throws(() => assertPacing(Promise.resolve(spiky), { maxTears: 0 }), /awaited/);
});
