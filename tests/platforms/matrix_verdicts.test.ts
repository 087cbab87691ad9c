import assert from "node:assert/strict";
import { test } from "node:test";
import { formatMatrix, runMatrix } from "../../bindings/platforms/mod.ts";
import { correctLoop, drawFrame, runCell, simpleLoop } from "./loops.ts";

const idsOf = ({ findings }) => findings.map(({ id }) => id.replace("SWAPCHAIN-CORE-", ""));

/** A loop of 90 frames on a swapchain with `options`, which calls `react` with each frame's status. */
const loopWith = (options, react = () => {}) => async ({ instance, window }) => {
  using surface = instance.createSurface({ window });
  using device = instance.createDevice();
  using swapchain = device.createSwapchain({ surface, ...options });
  for (let i = 0; i < 90; i++) if (react(await drawFrame(swapchain), swapchain) === false) break;
};
const recreateWhenTold = (status, swapchain) => void (status !== "success" && swapchain.recreate());

test("a frame that never comes is blamed on what the program ignored", async () => {
  const cases = [
    ["windows-amd", "resize", loopWith({}), "suboptimal-ignored", /VK_SUBOPTIMAL_KHR/],
    ["strict", "resize", loopWith({}), "out-of-date-ignored", /VK_ERROR_OUT_OF_DATE_KHR/],
    ["macos", "surface-lost", loopWith({}), "surface-not-replaced", /never replaced/],
    ["macos", "device-lost", loopWith({}), "device-lost-ignored", /lost device/],
    ["wayland", "resize", loopWith({}, recreateWhenTold), "resize-ignored", /no acquire or present reports/],
  ];
  for (const [platform, scenario, loop, id, words] of cases) {
    const cell = await runCell(loop, platform, scenario);
    assert.deepEqual(idsOf(cell), [id]);
    assert.match(cell.failure.message, words);
  }
});

test("a quarter turn with unswapped sides is named, and one with swapped sides passes", async () => {
  const turn = [{ atFrame: 5, action: "rotate", transform: "rotate-90" }];
  const loop = (isSwapped) =>
    loopWith({}, (status, swapchain) => {
      const { currentExtent: { width, height }, currentTransform: preTransform } = swapchain.surface.getCapabilities();
      const extent = isSwapped ? { width: height, height: width } : { width, height };
      if (status !== "success") swapchain.recreate({ extent, preTransform });
    });
  assert.match((await runCell(loop(false), "android", turn)).failure.message, /rotate-90.*not swapped.*be 1280x720/);
  assert.deepEqual(idsOf(await runCell(loop(true), "android", turn)), []);
});

test("a swapchain for every frame fails, but not one for every step of a drag", async () => {
  const unturned = loopWith({ preTransform: "identity" }, recreateWhenTold);
  const { failure } = await runCell(unturned, "android", "rotate");
  assert.deepEqual([failure.kind, failure.id], ["stutter", "SWAPCHAIN-CORE-rebuild-storm"]);
  assert.match(failure.message, /preTransform is identity .* currentTransform is rotate-270/);
  const always = loopWith({}, (_, swapchain) => void swapchain.recreate());
  assert.deepEqual(idsOf(await runCell(always, "macos", "steady")), ["rebuild-storm"]);
  assert.deepEqual(idsOf(await runCell(loopWith({}, recreateWhenTold), "windows-amd", "drag-resize")), []);
});

test("a picture of under a quarter of its window fails where the program chooses the size", async () => {
  const idsFor = async (width, height) =>
    idsOf(await runCell(loopWith({ extent: { width, height } }), "wayland", "steady"));
  assert.deepEqual(await idsFor(1, 1), ["small-picture"]);
  assert.deepEqual(await idsFor(639, 360), ["small-picture"]);
  assert.deepEqual(await idsFor(640, 360), []);
});

test("a swapchain that goes wrong after a recovery is judged too", async () => {
  const shrinkLater = simpleLoop(90, async (swapchain, _, index) => {
    if (index === 30) swapchain.recreate({ extent: { width: 900, height: 500 } });
    await drawFrame(swapchain);
  });
  assert.deepEqual(idsOf(await runCell(shrinkLater, "android", "steady")), ["stale-size"]);
});

test("present scaling that a program chose is no stale size", async () => {
  const idsFor = async (behavior) =>
    idsOf(await runCell(loopWith({ scaling: { behavior } }), "windows-nvidia", "drag-resize"));
  assert.deepEqual(await idsFor("stretch"), []);
  assert.deepEqual(await idsFor("aspect-ratio-stretch"), []);
  assert.deepEqual(await idsFor("one-to-one"), []);
});

/** Makes a swapchain for each change of size without waiting, and keeps the old ones to the end. */
const hoardingLoop = (frameCount, cpuMs) => async ({ instance, window }) => {
  using surface = instance.createSurface({ window });
  using device = instance.createDevice();
  const made = [device.createSwapchain({ surface })];
  for (let i = 0; i < frameCount; i++) {
    instance.clock.advance(cpuMs);
    if (await drawFrame(made.at(-1)) === "success") continue;
    made.push(device.createSwapchain({ surface, oldSwapchain: made.at(-1) }));
  }
  for (const swapchain of made) swapchain[Symbol.dispose]();
};

test("a queue that grows with each recreation fails, and swapchains that are kept are noted", async () => {
  // At 4 ms a frame, four are queued for each that the display takes.
  const hasty = await runCell(hoardingLoop(90, 4), "windows-amd", "drag-resize");
  assert.deepEqual(idsOf(hasty), ["growing-queue"]);
  const slow = await runCell(hoardingLoop(90, 17), "windows-amd", "drag-resize");
  assert.deepEqual(idsOf(slow), []);
  assert.match(slow.notes.join(), /^kept its replaced swapchains/);
});

test("blocking, spinning and racing out of sight are noted, and sleeping is not", async () => {
  const notesOf = async (loop, platform) => (await runCell(loop, platform, "hide")).notes.join();
  assert.match(await notesOf(loopWith({}), { onHide: "block" }), /^vkAcquireNextImageKHR blocked for as long as/);
  const working = simpleLoop(90, (swapchain, instance) => (instance.clock.advance(1), drawFrame(swapchain)));
  assert.match(await notesOf(working, { onHide: "uncap" }), /^drew at full speed/);
  assert.equal(await notesOf(working, { onHide: "none" }), "");
  for (const platform of ["strict", "macos"]) assert.equal(await notesOf(correctLoop(), platform), "");
});

test("a clean exit at suboptimal or at a timeout fails, and names that", async () => {
  const { failure } = await runCell(loopWith({}, (status) => status === "success"), "windows-amd", "resize");
  assert.match(failure.message, /gave up.*VK_SUBOPTIMAL_KHR/);
  const patient = (timeoutMs, quits) =>
    simpleLoop(90, async (swapchain) => {
      const frame = await swapchain.acquire({ timeoutMs });
      return frame.ok ? frame.present() : !quits;
    });
  assert.match(
    (await runCell(patient(10_000, true), { onHide: "block" }, "long-hide")).failure.message,
    /gave up.*VK_TIMEOUT/,
  );
  assert.equal((await runCell(patient(10_000, true), { onHide: "block" }, "hide")).failure, undefined);
  // This one only runs out of turns while it waits.
  assert.equal((await runCell(patient(50, false), { onHide: "block" }, "long-hide")).failure, undefined);
});

test("giving up at a lost device passes, unless it is an accident or recovery is required", async () => {
  const atLoss = (action) => loopWith({}, (status) => status === "device-lost" ? action() : true);
  const throwing = atLoss(() => assert.fail("the device is gone"));
  const excused = await runCell(throwing, "macos", "device-lost");
  assert.deepEqual(idsOf(excused), []);
  assert.match(excused.notes[0], /^gave up after .*DEVICE_LOST/);
  assert.deepEqual(idsOf(await runCell(atLoss(() => null.width), "macos", "device-lost")), ["crash-at-device-lost"]);
  const strictly = async (loop) => idsOf(await runCell(loop, "macos", "device-lost", { requireRecovery: true }));
  assert.deepEqual(await strictly(throwing), ["crash-at-device-lost"]);
  assert.deepEqual(await strictly(atLoss(() => false)), ["gave-up"]);
});

test("different crashes stay apart, and those that differ only in a number are told once", async () => {
  const loop = ({ window: { platform } }) => {
    throw new Error(platform.extent === "swapchain" ? "no size" : `${platform.minImageCount} images`);
  };
  const text = formatMatrix(
    await runMatrix(loop, { platforms: ["wayland", "macos", "strict"], scenarios: ["steady"] }),
  );
  assert.deepEqual(text.match(/(?<=^ {2}The loop )threw Error: .*/gm), [
    "threw Error: 2 images",
    "threw Error: no size",
  ]);
  assert.match(text, /In 2 cells:\n +macos, strict \/ steady/);
});

test("an allowed finding fails nothing, is noted, and hides no other", async () => {
  const leaky = async (context) => {
    context.instance.createDevice();
    await loopWith({}, (_, swapchain) => void swapchain.recreate())(context);
  };
  const both = await runCell(leaky, "macos", "steady");
  assert.deepEqual([idsOf(both), both.failure], [["rebuild-storm", "leak"], both.findings[0]]);
  const one = await runCell(leaky, "macos", "steady", { allow: ["SWAPCHAIN-CORE-rebuild-storm"] });
  assert.deepEqual([idsOf(one), one.notes], [["leak"], ["allowed SWAPCHAIN-CORE-rebuild-storm"]]);
  const crashed = await runCell(() => null.width, "macos", "steady", { allow: ["SWAPCHAIN-CORE-crash"] });
  assert.deepEqual(idsOf(crashed), []);
  assert.match(crashed.notes[0], /the rest was not judged/);
  await assert.rejects(runMatrix(leaky, { allow: ["00067"] }), /allow\[0\] is "00067"; it must be a whole id/);
});

test("a random cell that fails as steady does says so, and is not shrunk", async () => {
  let runCount = 0;
  const cell = await runCell(() => assert.fail(`run ${++runCount}`), "strict", "random");
  assert.deepEqual([cell.replay, runCount], [undefined, 2]);
  assert.match(cell.notes.join(), /fails as steady does/);
});

test("a matrix that an earlier version stored is still printed", () => {
  const failure = { kind: "leak", message: "Left over.", timeMs: 5, frame: 2, events: [], calls: [] };
  const cells = [{ platform: "macos", scenario: "steady", frames: 2, failure, notes: [] }];
  const text = formatMatrix({ ok: false, platforms: ["macos"], scenarios: ["steady"], cells });
  assert.match(text, /^1\. macos \/ steady: leak at 5.0 ms, after 2 frames\n {2}Left over/);
});

test("a swapchain that was made during a lag is not blamed on the size that it was told", async () => {
  let width = 1280;
  const once = loopWith({}, (_, swapchain) => {
    const before = width;
    width = swapchain.surface.window.state.width;
    if (width !== before) swapchain.recreate();
  });
  const { failure } = await runCell(once, "android", [{
    atFrame: 5,
    action: "resize",
    width: 800,
    height: 600,
    lagMs: 100,
  }]);
  assert.match(failure.message, /while the surface still reported the old size/);
});

test("a program that draws only elsewhere is noted, and a poll is not taken for a timeout", async () => {
  const elsewhere = ({ instance }) => simpleLoop(60)({ instance, window: instance.createWindow() });
  const { failure, outcome, notes } = await runCell(elsewhere, "macos", "resize");
  assert.deepEqual([failure, outcome, /^presented only to a further/.test(notes[0])], [
    undefined,
    "inconclusive",
    true,
  ]);
  const polling = simpleLoop(1, async ({ device }) => {
    await device.createFence().wait({ timeoutMs: 0 });
    assert.fail("for a reason of its own");
  });
  assert.deepEqual(idsOf(await runCell(polling, "macos", "steady")), ["crash"]);
});

test("one crash is one finding, whatever addresses and process ids its words have", async () => {
  const texts = [
    "[pid 7] assertion at app.c:12 failed: 0x55d0, 7ffe12ab",
    "[pid 4021] assertion at app.c:12 failed: 0xab, 5c0ffee0",
  ];
  const signatureOf = async (text) => (await runCell(() => assert.fail(text), "macos", "steady")).failure.signature;
  assert.equal(await signatureOf(texts[0]), await signatureOf(texts[1]));
  assert.notEqual(await signatureOf(texts[0]), await signatureOf(texts[0].replace(":12", ":13")));
});
