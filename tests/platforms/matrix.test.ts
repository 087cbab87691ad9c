import assert from "node:assert/strict";
import { test } from "node:test";
import {
  formatMatrix,
  parseScenario,
  presets,
  randomScenario,
  runMatrix,
  scenarios,
} from "../../bindings/platforms/mod.ts";
import { correctLoop, drawFrame, isInSight, runCell, simpleLoop, tryCreate } from "./loops.ts";

const recreateWhenTold = async (swapchain) => {
  if (await drawFrame(swapchain) !== "success") swapchain.recreate();
};
const quitWhenTold = async (swapchain) => await drawFrame(swapchain) === "success";

test("a correct loop passes the whole matrix", async () => {
  const matrix = await runMatrix(correctLoop());
  assert.ok(matrix.ok, formatMatrix(matrix));
  // The sweep and the random scenario are not among the named ones.
  assert.equal(matrix.cells.length, Object.keys(presets).length * (Object.keys(scenarios).length + 2));
});

/** A loop of `turnCount` turns, failed ones included, that draws 1000 frames a second where `mode` lets it. */
const hastyLoop = (turnCount, mode) => async ({ instance, window }) => {
  using device = instance.createDevice();
  for (let turn = 0; turn < turnCount;) {
    while (!isInSight(window.state)) await instance.clock.sleep(20);
    using surface = instance.createSurface({ window });
    const presentMode = surface.getPresentModes().includes(mode) ? mode : "fifo";
    const { width, height } = window.state;
    using swapchain = tryCreate(device, { surface, presentMode });
    for (let isGood = !!swapchain; isGood && turn < turnCount; turn++) {
      instance.clock.advance(1);
      const status = await drawFrame(swapchain);
      if (status === "device-lost") return;
      isGood = status === "success" && window.state.width === width && window.state.height === height;
    }
  }
};

test("60 frames meet every event of the named scenarios, and 120 of a random one, at any frame rate", async () => {
  for (const mode of ["fifo", "mailbox", "immediate"]) {
    const named = await runMatrix(hastyLoop(60, mode), { scenarios: Object.values(scenarios) });
    const random = await runMatrix(hastyLoop(120, mode), { scenarios: [1, 2, 3].map(randomScenario) });
    const isUnjudged = (cell) => cell.failure || /never happened|too soon/.test(cell.notes.join());
    assert.deepEqual(
      [...named.cells, ...random.cells].filter(isUnjudged).map((cell) => `${mode} ${cell.platform} ${cell.scenario}`),
      [],
    );
  }
});

test("an event that waits for a call that never comes is noted as that", async () => {
  const { notes } = await runCell(simpleLoop(30), "macos", [{ beforeCall: "vkQueueWaitIdle", action: "hide" }]);
  assert.match(notes[0], /never happened.*waits for a call of vkQueueWaitIdle/);
});

test("a loop that waits to be told of a resize fails where nothing tells it", async () => {
  const { ok, cells } = await runMatrix(simpleLoop(60, recreateWhenTold), { scenarios: ["resize"] });
  const failed = cells.filter((cell) => cell.failure);
  assert.deepEqual([ok, ...failed.map((cell) => cell.platform)], [
    false,
    "wayland",
    "android",
    "android-handheld",
    "wayland-fifo",
  ]);
  assert.equal(failed[0].failure.kind, "no-frame");
  assert.match(failed[0].failure.message, /800x600.*the last frame was 1280x720/);
});

test("a violation says which, when and after which calls, even if the loop catches it", async () => {
  const presentTwice = async (swapchain, instance, index) => {
    const frame = await swapchain.acquire();
    instance.clock.advance(20);
    frame.present();
    if (index === 2) assert.throws(() => frame.present());
  };
  const { failure } = await runCell(simpleLoop(9, presentTwice), "x11-mesa", [{ atMs: 30, action: "hide" }]);
  assert.equal(failure.vuid, "VUID-VkPresentInfoKHR-pImageIndices-01430");
  assert.deepEqual([failure.kind, failure.timeMs, failure.frame], ["violation", 60, 3]);
  assert.deepEqual(failure.events, ["30.0 ms: hide"]);
  assert.ok(failure.calls.includes("40.0 ms: vkAcquireNextImageKHR"));
  assert.equal(failure.calls.at(-1), "60.0 ms: vkQueuePresentKHR");
});

test("a deadlock, a crash and a leak each fail a cell", async () => {
  const waitForEver = (swapchain) => swapchain.device.createFence().wait();
  assert.equal((await runCell(simpleLoop(1, waitForEver), "macos", "steady")).failure.kind, "deadlock");
  const crashed = await runCell(simpleLoop(1, () => null.width), "macos", "steady");
  assert.match(`${crashed.failure.kind} ${crashed.failure.message}`, /^crash The loop threw TypeError/);
  const leaked = await runCell(({ instance }) => void instance.createDevice(), "macos", "steady");
  assert.match(`${leaked.failure.kind} ${leaked.failure.message}`, /^leak .* 1 VkDevice/);
});

test("a program that ends before or just after an event is inconclusive", async () => {
  const notesAfter = async (frameCount, step) => {
    const { failure, notes } = await runCell(simpleLoop(frameCount, step), "strict", "resize");
    assert.equal(failure, undefined);
    return notes.join();
  };
  assert.match(await notesAfter(5), /before the scenario.s first event .*draw more frames/);
  assert.match(await notesAfter(12, quitWhenTold), /too soon/);
});

test("a program that quits at an error, with frames still to draw, fails", async () => {
  const { failure } = await runCell(simpleLoop(60, quitWhenTold), "strict", "resize");
  assert.match(`${failure.kind} ${failure.message}`, /^no-frame .*gave up.*VK_ERROR_OUT_OF_DATE_KHR/);
});

test("a lost device may end a program, but may not be ignored", async () => {
  assert.equal((await runCell(simpleLoop(60, quitWhenTold), "macos", "device-lost")).failure, undefined);
  assert.equal((await runCell(simpleLoop(90), "macos", "device-lost")).failure.kind, "no-frame");
});

test("an allocation fault that nothing meets is noted", async () => {
  const { notes } = await runCell(simpleLoop(30), "macos", [{
    atFrame: 9,
    action: "fail-allocation",
    memory: "device",
  }]);
  assert.deepEqual(notes, ["made no allocation for the fault to hit"]);
});

test("a loop that only polls sees a timed event, and is told that it spun", async () => {
  const pollWhileMinimized = async (swapchain) => {
    while (swapchain.surface.window.state.visibility !== "visible") continue;
    await recreateWhenTold(swapchain);
  };
  const { failure, notes } = await runCell(simpleLoop(60, pollWhileMinimized), "windows-amd", "minimize");
  assert.deepEqual([failure, notes.length], [undefined, 1]);
  assert.match(notes[0], /^spun with no sleep/);
});

test("an endless loop is stopped, and passes only if it was given a frame count", async () => {
  const stopped = await runMatrix(simpleLoop(Infinity), { scenarios: ["steady"] });
  assert.deepEqual(stopped.cells.map((cell) => cell.failure.kind), ["stopped", "stopped", "stopped"]);
  assert.match(formatMatrix(stopped), /not ended after 10000 frames[^]*11 not run/);
  const { failure, frames } = await runCell(simpleLoop(Infinity), "macos", "steady", { frames: 70 });
  assert.deepEqual([failure, frames], [undefined, 70]);
});

test("an endless loop that never recovers fails for that, even if it catches every error", async () => {
  const stubborn = (swapchain) => drawFrame(swapchain).catch(() => {});
  assert.equal((await runCell(simpleLoop(Infinity, stubborn), "strict", "resize")).failure.kind, "no-frame");
});

test("a loop that awaits for ever is stopped", async () => {
  const { failure } = await runCell(() => new Promise(() => {}), "macos", "steady", { timeoutMs: 20 });
  assert.match(`${failure.kind} ${failure.message}`, /^stopped .*after 0.02 s/);
});

test("a random failure prints its seed and a shrunk list that replays it", async () => {
  const afterFrame = (status) => assert.notEqual(status, "surface-lost");
  const loop = correctLoop({ afterFrame });
  let failedCount = 0;
  for (let seed = 0; seed < 5; seed++) {
    const matrix = await runMatrix(loop, { platforms: ["x11-mesa"], scenarios: ["random"], seed });
    if (matrix.ok) continue;
    failedCount++;
    const text = formatMatrix(matrix);
    assert.ok(text.includes(`seed ${seed}.`));
    const replay = parseScenario(/\{"version"[^]*\]\}/.exec(text)[0]);
    assert.deepEqual(replay.events.map((event) => event.action), ["lose-surface"]);
    assert.equal((await runCell(loop, "x11-mesa", replay)).failure.kind, "crash");
  }
  assert.ok(failedCount > 0);
});

test("the grid has a row for each scenario and a column for each platform, and names stay text", async () => {
  const platforms = ["android", { name: "mine\x1b[2J" }];
  const matrix = await runMatrix(simpleLoop(60, recreateWhenTold), { platforms, scenarios: ["steady", "resize"] });
  assert.deepEqual(formatMatrix(matrix).split("\n\n")[1].split("\n").map((line) => line.split(/ +/)), [
    ["", "android", "mine\ufffd[2J"],
    ["steady", "ok", "ok"],
    ["resize", "FAIL", "1", "ok"],
  ]);
});

test("a large grid does not spread a finding over platforms where its scenario cannot happen", async () => {
  const names = ["steady", "hide", "create-fails"];
  const others = Array.from({ length: 13 }, (_, at) => ({ name: `other-${at}` }));
  const loop = (run) => (run.window.platform.name.startsWith("x11") ? () => null.width : correctLoop())(run);
  const text = formatMatrix(await runMatrix(loop, { platforms: ["x11-mesa", ...others], scenarios: names }));
  assert.match(text, /^create-fails +FAIL 1 +n\/a$/m);
});

test("faulty options are refused", async () => {
  await assert.rejects(runMatrix("loop"), /loop is "loop"; it must be a function/);
  await assert.rejects(runMatrix(() => {}, { platforms: ["linux"] }), /platforms\[0\] is "linux"/);
  await assert.rejects(runMatrix(() => {}, { scenarios: [] }), /at least 1/);
  await assert.rejects(runMatrix(() => {}, { platforms: [{ presentModes: [] }] }), /presentModes/);
});
