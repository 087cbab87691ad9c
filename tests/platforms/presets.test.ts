// What the presets do, by the sources that docs/platforms.md gives, and the fields that make them do it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DEFAULT_PLATFORM } from "../../bindings/api/platform.ts";
import { parsePlatforms, presets } from "../../bindings/platforms/mod.ts";
import { needsShared, sharedPath } from "../support/environment.ts";
import { assertFails, assertRefused, createRig } from "../support/rig.ts";
import { runCell, simpleLoop } from "./loops.ts";

const on = (name, options = {}) => createRig({ platform: presets[name], ...options });
const parse = (json) => parsePlatforms(JSON.stringify(json));
const OUT_OF_DATE = { acquire: "out-of-date", present: "out-of-date" };

test("a swapchain may list only the modes that its driver calls compatible with its first", () => {
  const create = (name, ...presentModes) => on(name, { presentMode: presentModes[0], presentModes, minImageCount: 4 });
  create("windows-nvidia", "fifo", "mailbox", "immediate");
  create("x11-mesa", "immediate", "mailbox", "fifo-relaxed");
  create("wayland", "mailbox", "fifo");
  for (
    const [name, ...modes] of [["windows-nvidia", "mailbox", "immediate"], ["windows-nvidia", "fifo", "fifo-relaxed"], [
      "windows-amd",
      "fifo",
      "immediate",
    ], ["android", "fifo", "mailbox"]]
  ) {
    assertRefused(() => create(name, ...modes), "pPresentModes-07763");
  }
});

test("Android has protected, stretched, sampled shared and HDR10 swapchains, but no other scaling", () => {
  on("android", { protected: true });
  on("android", { scaling: { behavior: "stretch" } });
  on("android", { presentMode: "shared-demand-refresh", minImageCount: 1, usage: ["color-attachment", "sampled"] });
  on("android", { format: "a2b10g10r10-unorm-pack32", colorSpace: "hdr10-st2084" });
  assertRefused(() => on("android", { scaling: { behavior: "one-to-one" } }), "scalingBehavior-07770");
  assertRefused(
    () => on("android", { scaling: { behavior: "stretch", gravityX: "min", gravityY: "min" } }),
    "presentGravityX-07772",
  );
});

test("Android lists the formats of a real phone, in order", needsShared("samples/gpuinfo"), () => {
  const [phone] = parsePlatforms(readFileSync(sharedPath("samples/gpuinfo/gpuinfo-35001-adreno618.json"))).platforms;
  const names = ({ formats }) => [...new Set(formats.map(({ format, colorSpace }) => `${format} ${colorSpace}`))];
  assert.deepEqual(names(presets.android), names(phone));
});

test("an Android window takes a second surface only once the first is destroyed or lost", () => {
  const { instance, window, surface, swapchain } = on("android");
  const assertTaken = () => assertFails(() => instance.createSurface({ window }), "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR");
  assertTaken();
  window.hide();
  window.restore();
  const second = instance.createSurface({ window });
  swapchain.destroy();
  surface.destroy();
  assertTaken();
  second.destroy();
  instance.createSurface({ window });
});

test("Android compares an inherited transform as the identity", () => {
  const { window, present } = on("android", { preTransform: "inherit" });
  assert.equal(present(), "success");
  window.rotate("rotate-180");
  assert.equal(present(), "suboptimal");
});

test("an Android present waits for the GPU work of the frame before", () => {
  const { present, clock } = on("android", { minImageCount: 5 });
  assert.deepEqual([0, 1, 2].map(() => present({ gpuMs: 30 }) && clock.nowMs), [0, 30, 60]);
});

test("a Wayland FIFO loop has one frame queued and uses three images, however many there are", () => {
  const { acquire, clock, window } = on("wayland", { presentMode: "fifo", minImageCount: 6 });
  const turns = Array.from({ length: 6 }, () => {
    const frame = acquire();
    frame.present({ gpuMs: 1 });
    return [frame.image.index, clock.nowMs, window.state.queuedCount];
  });
  assert.deepEqual(turns, [[0, 0, 1], [1, 10, 1], [2, 20, 1], [0, 30, 1], [1, 40, 1], [2, 50, 1]]);
});

test("a swapchain that lost the race with a resize answers as one that was resized", async () => {
  const race = [{ beforeCall: "vkCreateSwapchainKHR", action: "resize", width: 500, height: 400 }];
  const firstFrame = async (platform) => {
    let results;
    await runCell(
      simpleLoop(1, (swapchain) => {
        const frame = swapchain.acquireSync();
        results ??= frame.ok ? [frame.status, frame.present()] : [frame.status];
      }),
      platform,
      race,
    );
    return results;
  };
  assert.deepEqual(await firstFrame("x11-mesa"), ["suboptimal", "suboptimal"]);
  assert.deepEqual(await firstFrame("windows-nvidia"), ["success", "out-of-date"]);
  assert.deepEqual(await firstFrame("strict"), ["out-of-date"]);
});

test("Mesa on X11 hears of a resize that was undone, and MoltenVK does not", () => {
  const results = ["x11-mesa", "macos"].map((name) => {
    const { window, present } = on(name);
    window.resize(4, 100);
    assert.equal(present(), "success");
    window.resize(5, 5);
    window.resize(4, 100);
    return present();
  });
  assert.deepEqual(results, ["suboptimal", "success"]);
});

test("only Windows reports a flat window as it is", () => {
  const extents = ["windows-amd", "strict"].map((name) => {
    const { window, surface, swapchain } = on(name);
    window.resize(120, 0);
    assert.equal(swapchain.recreate(), false);
    return surface.getCapabilities().currentExtent;
  });
  assert.deepEqual(extents, [{ width: 120, height: 0 }, { width: 0, height: 0 }]);
});

test("NVIDIA on Windows ends no wait for a present that was made under another window, until it is uncovered", () => {
  const { window, present, clock, swapchain: { timing } } = on("windows-nvidia");
  const waitFor = (id) => timing.waitForPresentSync(id, { timeoutMs: 500 });
  present({ presentId: 1 });
  clock.advance(20);
  window.hide();
  assert.deepEqual([present({ presentId: 2 }), waitFor(1), waitFor(2)], ["success", "success", "timeout"]);
  window.restore();
  assert.equal(waitFor(2), "success");
});

test("a hidden acquire on strict outlasts a second, and still ends", () => {
  const { window, present, swapchain, clock } = on("strict");
  window.hide();
  for (let count = 0; count < 5; count++) present();
  assert.equal(swapchain.acquireSync({ timeoutMs: 1000 }).status, "timeout");
  // The second vblank frees the first image.
  assert.deepEqual([swapchain.acquireSync().status, clock.nowMs], ["success", 4000]);
});

test("where the swapchain sets the size, onResize counts from the window's next resize", () => {
  for (const file of [{ version: 1, extends: "wayland" }, { version: 2, extent: "swapchain" }]) {
    const [platform] = parse({ ...file, onResize: OUT_OF_DATE }).platforms;
    const { window, present, swapchain } = createRig({ platform, extent: { width: 7, height: 7 } });
    assert.equal(present(), "success");
    window.resize(9, 9);
    assert.equal(swapchain.acquireSync().status, "out-of-date");
  }
});

test("there, an onResize that version 1 only inherited or filled in still does nothing", () => {
  const [saved] = JSON.parse(readFileSync("tests/fixtures/platforms/version-1-presets.json", "utf8"));
  const filledIn = { ...saved, extent: "swapchain", onResize: OUT_OF_DATE };
  for (const file of [{ extent: "swapchain" }, { extends: "strict", extent: "swapchain" }, filledIn]) {
    const { platforms: [platform], warnings } = parse(file);
    const { window, present } = createRig({ platform });
    window.resize(9, 9);
    assert.deepEqual([present(), warnings.length], ["success", Number(file === filledIn)]);
  }
});

test("in a file of version 1, extends means the preset that that version saved, with no new behaviour", () => {
  const saved = JSON.parse(readFileSync("tests/fixtures/platforms/version-1-presets.json", "utf8"));
  assert.equal(saved.length, 9);
  for (const { version, ...fields } of saved) {
    const expected = { ...DEFAULT_PLATFORM, ...fields, windowSystem: presets[fields.name].windowSystem };
    assert.deepEqual(parse({ version, ...fields }), { platforms: [expected], warnings: [] });
    assert.deepEqual(parse({ extends: fields.name }).platforms, [{ ...expected, name: "custom", description: "" }]);
  }
});

test("a platform file may have comments", () => {
  const { platforms } = parsePlatforms('// My phone\n{ /* old */ "extends": "android", "name": "a//b" } // end');
  assert.deepEqual([platforms[0].name, platforms[0].windowSystem], ["a//b", "android"]);
});
