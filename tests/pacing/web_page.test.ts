// The simulated page: its timers by the HTML standard, its frames, and the globals that it borrows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { measureWebLoop } from "../../bindings/pacing/mod.ts";

const EXACT = { refreshHz: 50, timerResolutionMs: 0, timerJitterMs: 0, durationMs: 100 };

/** What `start(log, page)` logs, each with its time. */
async function story(start, options = {}) {
  const lines = [];
  const log = (what) => lines.push(what === undefined ? performance.now() : `${what}@${performance.now()}`);
  await measureWebLoop((page) => void start(log, page), { ...EXACT, ...options });
  return lines;
}

function everyFrame(callback, request = requestAnimationFrame) {
  request(function frame(timeMs) {
    request(frame);
    callback(timeMs);
  });
}

test("timers come in order, in whole milliseconds, with their arguments and their microtasks", async () => {
  const lines = await story((log) => {
    setTimeout(log, 10.9, "late");
    setTimeout(() => Promise.resolve("microtask").then(log), 10);
    setTimeout(log, 10, "later");
    setTimeout(log, -5, "first");
    clearTimeout(setTimeout(log, 1, "never"));
    const id = setInterval(() => log("interval") > 5 && clearInterval(id), 1000 / 60);
  });
  assert.deepEqual(lines, ["first@0", "late@10", "microtask@10", "later@10", "interval@16", "interval@32"]);
});

test("timers nested more than five deep wait 4 ms", async () => {
  const lines = await story((log) =>
    setTimeout(function again() {
      log();
      setTimeout(again);
    }), { durationMs: 10 });
  assert.deepEqual(lines, [0, 0, 0, 0, 0, 0, 4, 8]);
});

test("the callbacks of a frame share its timestamp, and one can cancel the next", async () => {
  const lines = await story((log, page) => {
    requestAnimationFrame(() => (page.work(3), cancelAnimationFrame(doomed), requestAnimationFrame(log)));
    const doomed = requestAnimationFrame(log);
    requestAnimationFrame(log);
  });
  assert.deepEqual(lines, ["20@23", "40@40"]);
});

test("after a frame that runs past a vblank the next starts at once, with the latest vblank's time", async () => {
  const lines = await story((log) => everyFrame(log), { workload: { cpuMs: 28 }, durationMs: 120 });
  assert.deepEqual(lines, ["20@20", "40@48", "60@76", "100@104"]);
});

test("a slow GPU holds animation frames back", async () => {
  const run = await measureWebLoop(() => everyFrame(() => {}), { ...EXACT, workload: { gpuMs: 40 }, durationMs: 4000 });
  assert.deepEqual([run.summary.displayedFps, run.summary.latencyMs.max <= 100], [25, true]);
});

test("clocks are rounded down and frames come late, the same for the same seed", async () => {
  const options = { refreshHz: 60, timerResolutionMs: 1, timerJitterMs: 3, durationMs: 1000 };
  const [one, same, other] = await Promise.all(
    [1, 1, 2].map((seed) => story((log) => everyFrame(() => log()), { ...options, seed })),
  );
  assert.deepEqual(one, same);
  assert.notDeepEqual(one, other);
  const lateMs = one.map((timeMs, at) => timeMs - (at + 1) * 1000 / 60);
  assert.ok(one.every(Number.isInteger) && lateMs.every((ms) => ms > -1 && ms <= 3) && Math.max(...lateMs) > 2);
});

test("a hidden tab announces itself, pauses or throttles frames, and runs timers once a second", async () => {
  for (const [frames, hidden] of [["paused", ["timer@1000"]], ["throttled", ["frame@1000", "timer@1000"]]]) {
    const lines = await story((log) => {
      document.addEventListener("visibilitychange", () => log(document.visibilityState));
      globalThis.addEventListener("blur", () => log("blur"));
      globalThis.onfocus = () => log("focus");
      everyFrame(() => log("frame"));
      setTimeout(log, 50, "timer");
    }, { scenario: [{ atMs: 30, hideForMs: 1500, frames }], durationMs: 1550 });
    assert.deepEqual(lines.slice(0, 3), ["frame@20", "blur@30", "hidden@30"]);
    assert.deepEqual(lines.slice(3, -3).sort(), hidden);
    assert.deepEqual(lines.slice(-3), ["visible@1530", "focus@1530", "frame@1540"]);
  }
});

test("Date follows the clock, and still makes ordinary dates", async () => {
  const RealDate = Date;
  await story(() => {
    const startMs = Date.now();
    setTimeout(() => {
      assert.deepEqual([Date.now(), +new Date(), RealDate.now()].map((ms) => ms - startMs), [70, 70, 70]);
      assert.ok(new Date() instanceof RealDate && new RealDate() instanceof Date && +new Date(5) === 5);
      assert.equal(Date(), new RealDate(startMs).toString());
    }, 70);
  });
});

test("an async loop that never returns, and one that spins on the clock, both run", async () => {
  let timeMs;
  const run = await measureWebLoop(async () => {
    for (;;) {
      timeMs = await new Promise(requestAnimationFrame);
      for (const endMs = performance.now() + 5; performance.now() < endMs;);
    }
  }, { ...EXACT, animationTimeMs: () => timeMs, durationMs: 200 });
  assert.deepEqual([run.summary.frames, run.summary.animationSpeed, Math.round(run.summary.cpuMs.mean)], [9, 1, 6]);
});

test("a loop on timers alone is shown at the next vblanks", async () => {
  const start = (page, game = { x: 0 }) => (page.setInterval(() => game.x += 4, 40), game);
  const run = await measureWebLoop(start, {
    ...EXACT,
    position: (game) => game.x,
    unitsPerSecond: 100,
    durationMs: 1000,
  });
  assert.deepEqual([run.summary.displayedFps, run.summary.animationSpeed], [25, 1]);
});

test("virtual time stands still while a game loads", async () => {
  const realTimeout = setTimeout;
  const run = await measureWebLoop(() => {
    setInterval(() => {}, 10);
    return { loading: new Promise((resolve) => realTimeout(resolve)).then(() => everyFrame(() => {})) };
  }, { ...EXACT, ready: (game) => game.loading });
  assert.deepEqual(run.timeline.map(({ cpuStartMs }) => cpuStartMs), [20, 40, 60, 80]);
});

const snapshot = () => [globalThis, performance, Date].map(Object.getOwnPropertyDescriptors);

test("every global is restored, however the run ends", async () => {
  const before = snapshot();
  const boom = () => assert.fail("boom");
  let stops = 0;
  const starts = [
    boom,
    async () => boom(await 0),
    () => setTimeout(boom, 5),
    () => requestAnimationFrame(async () => boom(await 0)),
  ];
  for (const start of starts) await assert.rejects(measureWebLoop(start, { ...EXACT, stop: () => stops++ }), /boom/);
  await assert.rejects(measureWebLoop(() => {}, { ...EXACT, stop: boom }), /boom/);
  await measureWebLoop(() => everyFrame(() => {}), EXACT);
  assert.equal(stops, 4);
  const after = snapshot();
  before.forEach((descriptors, at) => {
    assert.deepEqual(Reflect.ownKeys(after[at]).map(String).sort(), Reflect.ownKeys(descriptors).map(String).sort());
    for (const [key, { value, get }] of Object.entries(descriptors)) {
      assert.ok(Object.is(after[at][key].value, value) && after[at][key].get === get || get, key);
    }
  });
});

test("a function that a library kept from one run serves the next, and real time afterwards", async () => {
  let kept;
  const runs = await measureWebLoop(() => {
    kept ??= { requestAnimationFrame, setTimeout };
    everyFrame(() => {}, kept.requestAnimationFrame);
  }, { ...EXACT, refreshHz: [50, 100] });
  assert.deepEqual(Object.values(runs).map(({ summary }) => summary.frames), [4, 9]);
  await new Promise((resolve) => kept.setTimeout(resolve));
});

test("with globals: false the loop uses its page, and nothing is replaced", async () => {
  const real = setTimeout;
  const run = await measureWebLoop(
    (page) => everyFrame(() => assert.equal(setTimeout, real), page.requestAnimationFrame),
    { ...EXACT, globals: false },
  );
  assert.equal(run.summary.frames, 4);
});

test("what could only mislead is refused", async () => {
  const draw = () => everyFrame(() => {});
  const refusals = [
    [{ scenario: "hidden-tab", durationMs: 6000 }, /durationMs is 6000; it must be above 7000/],
    [{ scenario: "hiden-tab" }, /scenario is "hiden-tab".*"hidden-tab"/],
    [{ scenario: [{ atMs: 0, hideForMs: 9 }, { atMs: 5, hideForMs: 9 }] }, /is 5; it must be at least 9/],
    [{ position: () => 1 }, /unitsPerSecond is undefined/],
    [{ refreshHz: [] }, /refreshHz is an array/],
    [{ stepCostMs: () => 1 }, /animationTimeMs is undefined/],
    [{ animationTimeMs: () => NaN }, /animationTimeMs gave at 0 ms is NaN/],
    [{ animationTimeMs: () => undefined }, /animationTimeMs gave at 1000.* is undefined/],
  ];
  for (const [options, message] of refusals) await assert.rejects(measureWebLoop(draw, options), message);
  const never = () => new Promise(draw);
  await assert.rejects(measureWebLoop(never, { ...EXACT, drawCount: (game) => game.count }), /never returned/);
  await assert.rejects(measureWebLoop(() => measureWebLoop(draw)), /cannot start another/);
});

test("timestamps drift as Chromium's do, which counts a 60 Hz refresh as 16,666 µs", async () => {
  const stamps = [];
  await measureWebLoop(() => everyFrame((timeMs) => stamps.push(timeMs)), {
    timerResolutionMs: 0,
    timerJitterMs: 0.001,
  });
  assert.ok(Math.abs(stamps[500] - stamps[0] - 500 * 16.666) < 0.003);
});
