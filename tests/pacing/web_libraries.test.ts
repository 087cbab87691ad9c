// The habits of animation libraries: shared schedulers, loading, probing the DOM, and keeping what they found first.
import assert from "node:assert/strict";
import { test } from "node:test";
import { judgePacing, measureWebLoop } from "../../bindings/pacing/mod.ts";

const READ = { durationMs: 1000, animationTimeMs: (game) => game.timeMs };
const LAX = { maxMissedVblanks: 1000, maxLatencyMs: 1000 };

/** A game that shows the frame's time whenever `mayDraw(timeMs)`. */
function startGame(mayDraw = () => true) {
  const game = { timeMs: 0 };
  requestAnimationFrame(function draw(timeMs) {
    if (mayDraw(timeMs)) game.timeMs = timeMs;
    requestAnimationFrame(draw);
  });
  return game;
}

/** One scheduler for the whole program, which asks for a frame only once, and ignores a clock that goes back. */
function createScheduler() {
  const listeners = new Set();
  let [isRequested, lastMs] = [false, 0];
  function wake() {
    if (isRequested || !listeners.size) return;
    isRequested = true;
    requestAnimationFrame((timeMs) => {
      isRequested = false;
      if (timeMs > lastMs) listeners.forEach((listener) => listener(timeMs));
      lastMs = listeners.size ? Math.max(lastMs, timeMs) : 0;
      wake();
    });
  }
  const start = (game = { timeMs: 0 }) => (listeners.add((timeMs) => game.timeMs = timeMs), wake(), game);
  return { start: () => start(), stop: () => listeners.clear() };
}

test("a shared scheduler serves every run of a sweep and later calls, stopped or not", async () => {
  for (const isStopped of [true, false]) {
    const { start, stop } = createScheduler();
    const options = { ...READ, ...isStopped && { stop } };
    const runs = Object.values(await measureWebLoop(start, { ...options, refreshHz: [50, 100, 25] }));
    runs.push(await measureWebLoop(() => start(), { ...options, refreshHz: 50 }));
    assert.deepEqual(runs.map(({ summary }) => summary.frames), [49, 99, 24, 49]);
  }
});

test("a loop that was not stopped does not run on beside the next", async () => {
  const ball = { x: 0 };
  const start = () => void startGame(() => ball.x++);
  const runs = await measureWebLoop(start, { refreshHz: [50, 100], position: () => ball.x, unitsPerSecond: 50 });
  assert.deepEqual(Object.values(runs).map(({ summary }) => summary.animationSpeed), [1, 2]);
});

test("a start function may set a timer, await something real and await the clock, in any order", async () => {
  const realTimeout = setTimeout;
  const run = await measureWebLoop(async () => {
    setTimeout(() => {}, 100);
    await new Promise((resolve) => realTimeout(resolve));
    await new Promise((resolve) => setTimeout(resolve, 30));
    await new Promise((resolve) => realTimeout(resolve));
    return startGame();
  }, { ...READ, refreshHz: 50, timerJitterMs: 0 });
  assert.equal(run.timeline[0].cpuStartMs, 40);
});

test("a start function that throws after asking for a frame rejects the run with its error", async () => {
  await assert.rejects(measureWebLoop(() => (startGame(), assert.fail("my own bug")), READ), /my own bug/);
});

test("a library may probe the stand-in document", async () => {
  await measureWebLoop(() => {
    assert.ok(!("transform" in document.createElement("div").style) && document.documentElement);
    assert.ok(!({} instanceof NodeList || {} instanceof SVGElement) && !document.querySelectorAll("p").length);
  }, { durationMs: 1 });
});

test("a run that shows nothing of a loop says why, blames no mistake and keeps no budget", async () => {
  const onTimers = (delayMs, game = { timeMs: 0 }) => {
    setTimeout(function tick() {
      game.timeMs = performance.now();
      setTimeout(tick, delayMs);
    });
    return game;
  };
  const creeping = (
    game = { timeMs: 0 },
    count = 0,
  ) => (startGame(() => count++ % 9 || (game.timeMs += 4 + count % 2)), game);
  for (
    const [start, options, doubt, words] of [
      [() => {}, {}, "no-loop", /never asked for an animation frame/],
      [() => void setInterval(() => {}, 16), {}, "no-animation-frame", /never asked for an animation frame/],
      [() => onTimers(17), READ, "no-animation-frame", /import it inside the start function/],
      [() => onTimers(33), READ, "no-animation-frame", /import it inside the start function/],
      [() => startGame(() => false), READ, "nothing-drawn", /never changed/],
      [() => creeping(), READ, "real-clock", /import it inside the start function/],
    ]
  ) {
    const run = await measureWebLoop(start, { durationMs: 1000, refreshHz: 144, ...options });
    assert.equal(run.doubt, doubt);
    for (const { ok, bug, message } of judgePacing(run, { ...LAX, targetFps: 144 })) {
      assert.deepEqual([ok, bug, words.test(message)], [false, undefined, true], message);
    }
  }
  const chosen = await measureWebLoop(() => onTimers(17), { ...READ, refreshHz: 144, timerLoop: true });
  assert.deepEqual(judgePacing(chosen, { ...LAX, targetFps: 144 }).map(({ ok, bug }) => ok || bug), [
    undefined,
    true,
    true,
  ]);
});

async function judgeCap(mayDraw, refreshHz, targetFps) {
  const run = await measureWebLoop(() => startGame(mayDraw), { ...READ, refreshHz });
  return judgePacing(run, { targetFps, maxP99AnimationErrorMs: 1 }).find(({ ok }) => !ok);
}

test("a cap that counts refreshes is named, whether the display is too fast for it or too slow", async () => {
  for (const [every, refreshHz] of [[2, 120], [2, 75], [4, 60]]) {
    let count = 0;
    assert.equal((await judgeCap(() => ++count % every === 0, refreshHz, 30)).bug, "cap-counts-refreshes");
  }
});

test("a cap is not told to do what it does", async () => {
  let dueMs = 0;
  const carrying = await judgeCap((timeMs) => timeMs >= dueMs - 1 && (dueMs += 1000 / 60), 144, 60);
  assert.match(carrying.message, /beats.*whole fraction of the refresh rate, such as 72 fps/);
  assert.doesNotMatch(carrying.message, /carry/i);
  dueMs = 0;
  const strict = await judgeCap((timeMs) => timeMs >= dueMs && (dueMs = timeMs + 1000 / 60), 60, 60);
  assert.match(strict.message, /beats.*allow a millisecond/);
  assert.doesNotMatch(strict.message, /whole fraction/);
});

test("a loop that limits its step is told to lower the limit, and not to have one", async () => {
  const start = (game = { timeMs: 0 }, lastMs = 0) => {
    startGame((timeMs) => void (game.timeMs += Math.min(timeMs - lastMs, 250), lastMs = timeMs));
    return game;
  };
  const run = await measureWebLoop(() => start(), { ...READ, durationMs: 8000, scenario: "hidden-tab" });
  assert.match(judgePacing(run, { maxAnimationStepMs: 100 })[0].message, /limits a step, but to 250 ms/);
});
