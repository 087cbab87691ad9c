// The classic mistakes of a web loop, each beside the loop that is right.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertPacing, judgePacing, measureWebLoop } from "../../bindings/pacing/mod.ts";

/** Runs `update(game, elapsedMs, timeMs)` in each animation frame but the first. */
const measure = (update, options = {}) =>
  measureWebLoop(() => {
    const game = { timeMs: 0, spareMs: 0, draws: 0 };
    let lastMs;
    requestAnimationFrame(function frame(timeMs) {
      requestAnimationFrame(frame);
      if (lastMs !== undefined) update(game, timeMs - lastMs);
      lastMs = timeMs;
    });
    return game;
  }, { animationTimeMs: (game) => game.timeMs, durationMs: 3000, ...options });

const bugs = (run, budget) => judgePacing(run, budget).map(({ ok, bug }) => ok ? "ok" : bug);
const near = (actual, expected, within) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not ${expected}`);

const byTime = (game, elapsedMs) => game.timeMs += elapsedMs;
const fixedStep = (stepMs) => (game, elapsedMs) => {
  for (game.spareMs += elapsedMs; game.spareMs >= stepMs; game.spareMs -= stepMs) game.timeMs += stepMs;
  game.draws++;
};
const cap = (intervalMs) => (game, elapsedMs) => {
  if ((game.spareMs += elapsedMs) < intervalMs) return;
  game.timeMs += game.spareMs;
  game.spareMs = 0;
};

test("a loop that follows the clock keeps a tight budget at every common rate, with any browser's timers", async () => {
  for (const [timerResolutionMs, timerJitterMs, maxP99AnimationErrorMs] of [[0, 0, 0], [0.1, 0.1, 0.2], [1, 1, 2]]) {
    const runs = await measure(byTime, { refreshHz: "common", timerResolutionMs, timerJitterMs, durationMs: 1000 });
    assert.deepEqual(Object.keys(runs).map(parseFloat), [59.94, 60, 75, 90, 120, 144, 165, 240]);
    assertPacing(runs, { maxSpeedError: 0.003, maxP99AnimationErrorMs, maxMissedVblanks: 0, maxAnimationStepMs: 19 });
    for (const [name, { summary }] of Object.entries(runs)) near(summary.displayedFps, parseFloat(name), 1e-3);
  }
});

test("speed tied to the refresh rate", async () => {
  const byFrame = (game) => game.timeMs += 1000 / 60;
  const runs = await measure(byFrame, { refreshHz: [60, 144] });
  near(runs["144 Hz"].summary.animationSpeed, 2.4, 1e-6);
  near(runs["144 Hz"].summary.animationErrorMs.mean, 1000 / 60 - 1000 / 144, 1e-5);
  assert.throws(() => assertPacing(runs, { maxSpeedError: 0.02 }), ({ failures: [first, ...others], message }) => {
    assert.deepEqual([first.run, first.bug, others], ["144 Hz", "speed-tied-to-refresh-rate", []]);
    return /^144 Hz: The animation runs at 2\.4 times.*\n.*speed tied to the refresh rate.*right only at 60 fps/.test(
      message,
    );
  });
  // Two seconds at 1 and two at 2.4.
  const moved = await measure(byFrame, { scenario: "move-to-144hz", durationMs: 4000 });
  near(moved.summary.animationSpeed, 1.7, 0.02);
  assert.deepEqual(bugs(moved, { maxSpeedError: 0.02 }), ["speed-tied-to-refresh-rate"]);
  assertPacing(await measure(byTime, { scenario: "move-to-144hz" }), { maxSpeedError: 0.01, maxMissedVblanks: 0 });
});

test("a wrong speed that follows the clock is not put down to the refresh rate", async () => {
  const run = await measure((game, elapsedMs) => game.timeMs += 2 * elapsedMs);
  assert.deepEqual(bugs(run, { maxSpeedError: 0.02 }), [undefined]);
});

test("a cap that is ignored, one that beats, and one that works", async () => {
  const budget = { targetFps: 30, maxMissedVblanks: 0, maxP99AnimationErrorMs: 1 };
  assert.deepEqual(bugs(await measure(byTime), budget), ["cap-ignored", "ok", "ok"]);
  // 33.3 ms of rounded time is now and then less than 1000 / 30.
  assert.deepEqual(bugs(await measure(cap(1000 / 30)), budget), Array(3).fill("cap-beats-against-refresh-rate"));
  assertPacing(await measure(cap(1000 / 30 - 2), { refreshHz: [59.94, 60, 120] }), budget);
  // The first refresh of 144 Hz after 16.7 ms is the third.
  const steady = await measure(cap(1000 / 60), { refreshHz: 144 });
  near(steady.summary.displayedFps, 48, 1e-3);
  assert.deepEqual(bugs(steady, { targetFps: 60 }), ["cap-beats-against-refresh-rate"]);
});

test("a fixed step with no interpolation", async () => {
  const budget = { maxP99AnimationErrorMs: 2, maxSpeedError: 0.01 };
  for (const drawCount of [undefined, (game) => game.draws]) {
    for (const [stepMs, refreshHz] of [[1000 / 60, 144], [20, 60], [10, 60], [25, 60]]) {
      const run = await measure(fixedStep(stepMs), { refreshHz, drawCount });
      assert.deepEqual(bugs(run, budget), ["no-interpolation", "ok"], `${stepMs} ms at ${refreshHz} Hz`);
    }
  }
  assert.deepEqual(bugs(await measure(fixedStep(50)), { minDisplayedFps: 59 }), ["no-interpolation"]);
});

test("a loop that takes 1, 0 and 2 steps in turn judders by a refresh", async () => {
  const run = await measure((game) => game.timeMs += [1, 0, 2][game.draws++ % 3] * 1000 / 60);
  near(run.summary.animationErrorMs.p50, 1000 / 60, 1e-5);
});

test("a huge step after a hidden tab, and none from a loop that limits its step", async () => {
  const budget = { maxAnimationStepMs: 100, maxMissedVblanks: 0, minDisplayedFps: 60, maxSpeedError: 0.001 };
  for (const [scenario, stepMs] of [["hidden-tab", 5000], ["throttled-tab", 1000]]) {
    const options = { scenario, durationMs: 8000 };
    const run = await measure(byTime, options);
    near(run.summary.animationStepMs.max, stepMs, 34);
    assert.deepEqual(judgePacing(run, budget).filter(({ ok }) => !ok).map(({ bug }) => bug), ["step-after-hidden-tab"]);
    assertPacing(await measure((game, elapsedMs) => game.timeMs += Math.min(elapsedMs, 100), options), budget);
  }
});

test("a loop that does not come back after a hidden tab, or comes back late, is slow", async () => {
  for (const [pauseMs, freezes] of [[Infinity, 1], [1000, undefined]]) {
    const run = await measure((game, elapsedMs) => {
      game.spareMs = elapsedMs > 1000 ? pauseMs : game.spareMs - elapsedMs;
      if (game.spareMs <= 0) game.timeMs += elapsedMs;
    }, { scenario: "hidden-tab", durationMs: 9000 });
    assert.equal(run.freezes?.length, freezes);
    near(run.summary.missedVblanks, Math.min(pauseMs, 2000) * 0.06, 3);
  }
});

test("a catch-up spiral, and none from a loop that is merely slow", async () => {
  const budget = { maxAnimationStepMs: 100 };
  for (const factor of [1.1, 1.5, 3]) {
    const options = { stepCostMs: (stepMs) => stepMs * factor, durationMs: 10_000 };
    assert.deepEqual(bugs(await measure(fixedStep(10), options), budget), ["catch-up-spiral"], String(factor));
    assertPacing(await measure((game, elapsedMs) => fixedStep(10)(game, Math.min(elapsedMs, 30)), options), budget);
  }
  const slow = await measure(byTime, { workload: { cpuMs: 40, jitterMs: 30 } });
  assert.deepEqual(bugs(slow, { minDisplayedFps: 59, maxP99AnimationErrorMs: 1 }), [undefined, undefined]);
});

test("a budget on the animation fails for a loop that gives none", async () => {
  const run = await measure(byTime, { animationTimeMs: undefined });
  assertPacing(run, { minDisplayedFps: 60 });
  assert.throws(() => assertPacing(run, { maxSpeedError: 1 }), /gives no animation time/);
});
