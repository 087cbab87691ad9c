// What a window's changes do to its swapchain, on platforms that differ.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createInstance } from "../../mod.ts";
import { assertFails, assertRefused, createRig } from "../support/rig.ts";

const both = (reaction) => ({ acquire: reaction, present: reaction });

test("out of date is final, and a rejected present gives its image back unseen", () => {
  const { window, swapchain, acquire, states, timeline } = createRig();
  const frame = acquire();
  window.resize(5, 100);
  assert.equal(frame.present({ gpuMs: 2 }), "out-of-date");
  window.resize(4, 100);
  assert.equal(swapchain.acquireSync().status, "out-of-date");
  assert.deepEqual([timeline(), states()], [[], ["free", "free", "free"]]);
});

test("a resize that is undone before any call goes unnoticed", () => {
  const { window, present } = createRig();
  window.resize(5, 5);
  window.resize(4, 100);
  assert.equal(present(), "success");
});

for (const staysSuboptimal of [false, true]) {
  test(`a suboptimal swapchain still shows frames, and ${staysSuboptimal ? "stays so" : "can recover"}`, () => {
    const { window, acquire, present, timeline } = createRig({
      platform: { onResize: both("suboptimal"), staysSuboptimal },
    });
    present();
    window.resize(4, 99);
    const frame = acquire();
    assert.deepEqual([frame.status, frame.present()], ["suboptimal", "suboptimal"]);
    window.resize(4, 100);
    assert.equal(present(), staysSuboptimal ? "suboptimal" : "success");
    assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20", "2 shown at 30"]);
  });
}

test("a platform can leave it to present to notice a resize", () => {
  const { window, swapchain } = createRig({ platform: { onResize: { acquire: "success", present: "out-of-date" } } });
  window.resize(5, 5);
  const frame = swapchain.acquireSync();
  assert.deepEqual([frame.status, frame.present(), swapchain.acquireSync().status], [
    "success",
    "out-of-date",
    "out-of-date",
  ]);
});

test("where the swapchain sets the size, a resize changes nothing", () => {
  const { window, present, show } = createRig({ platform: { extent: "swapchain" } });
  window.resize(50, 50);
  assert.equal(present(), "success");
  show(1);
  assert.deepEqual([window.readScreen().width, window.readScreen().height], [4, 100]);
});

test("capabilities follow the window and the platform's rule for extents", () => {
  const extents = (extent, change) => {
    const { surface, window } = createRig({ platform: { extent, maxImageExtent: { width: 200, height: 300 } } });
    change(window);
    const { currentExtent, minImageExtent, maxImageExtent } = surface.getCapabilities();
    return [currentExtent, minImageExtent, maxImageExtent].map(({ width, height }) => `${width}x${height}`);
  };
  assert.deepEqual(extents("window", (window) => window.resize(7, 8)), ["7x8", "7x8", "7x8"]);
  assert.deepEqual(extents("range", (window) => window.resize(7, 8)), ["7x8", "1x1", "200x300"]);
  assert.deepEqual(extents("range", (window) => window.resize(700, 8)), ["700x8", "1x1", "700x300"]);
  assert.deepEqual(extents("range", (window) => window.minimize()), ["0x0", "0x0", "0x0"]);
  assert.deepEqual(extents("window", (window) => window.rotate("rotate-270")), ["100x4", "100x4", "100x4"]);
  assert.deepEqual(extents("window", (window) => window.rotate("rotate-180")), ["4x100", "4x100", "4x100"]);
});

test("a mismatch of transforms that the application chose is at worst suboptimal, unlike a later turn", () => {
  const platform = { onRotate: both("out-of-date") };
  const { window, present, swapchain } = createRig({ platform, preTransform: "horizontal-mirror" });
  assert.equal(present(), "suboptimal");
  window.rotate("rotate-180");
  assert.equal(swapchain.acquireSync().status, "out-of-date");
});

test("a lost surface fails queries, acquire, present and create; a new one on the window works", () => {
  const { instance, device, window, surface, swapchain, acquire, present, show, timeline } = createRig();
  show(1);
  present({ gpuMs: 3 });
  const frame = acquire();
  window.loseSurfaces();
  assert.deepEqual([frame.present(), swapchain.acquireSync().status], ["surface-lost", "surface-lost"]);
  for (const query of ["getCapabilities", "getFormats", "getPresentModes"]) {
    assertFails(() => surface[query](), "VK_ERROR_SURFACE_LOST_KHR");
  }
  assertFails(() => device.createSwapchain({ surface }), "VK_ERROR_SURFACE_LOST_KHR");
  assert.deepEqual([timeline(), window.readScreen()], [["0 shown at 10", "1 discarded at 20"], undefined]);
  show(2, device.createSwapchain({ surface: instance.createSurface({ window }) }));
  assert.equal(window.readScreen().pixels[0], 2);
});

/** Hides the window at 2 ms, presents twice, and brings it back at 2502 ms. */
function playHidden(onHide) {
  const rig = createRig({ platform: { onHide } });
  rig.advanceTo(2);
  rig.window.hide();
  rig.present();
  rig.present();
  rig.advanceTo(2502);
  rig.window.restore();
  rig.present();
  rig.timeline();
  return rig.events.map((event) => event.endedMs);
}

test("hiding a window leaves, stops, slows or uncaps its vblanks, as the platform says", () => {
  assert.deepEqual(playHidden("none"), [10, 20, 2510]);
  assert.deepEqual(playHidden("block"), [2510, 2520, 2530]);
  assert.deepEqual(playHidden("throttle"), [1002, 2002, 2512]);
  assert.deepEqual(playHidden("uncap"), [2, 2, 2510]);
});

test("an endless acquire on a window that blocks while hidden is a deadlock", () => {
  const { window, swapchain, present } = createRig({ platform: { onHide: "block" } });
  window.hide();
  for (let count = 0; count < 3; count++) present();
  assert.equal(swapchain.acquireSync({ timeoutMs: 500 }).status, "timeout");
  assertRefused(() => swapchain.acquireSync(), "deadlock");
  window.restore();
  assert.equal(present(), "success");
});

test("a platform can lose the surface of a hidden window for good", () => {
  const { instance, window, swapchain, present } = createRig({ platform: { onHide: "lose-surface" } });
  window.hide();
  assert.equal(swapchain.acquireSync().status, "surface-lost");
  assertFails(() => instance.createSurface({ window }).getFormats(), "VK_ERROR_SURFACE_LOST_KHR");
  window.restore();
  assert.equal(swapchain.acquireSync().status, "surface-lost");
  swapchain.recreate({ surface: instance.createSurface({ window }) });
  assert.equal(present(), "success");
});

test("acquire hands out the image freed first, or on some platforms last", () => {
  const order = (acquireOrder) => {
    const { acquire } = createRig({ platform: { acquireOrder }, presentMode: "immediate", minImageCount: 4 });
    return Array.from({ length: 8 }, () => {
      const frame = acquire();
      frame.present();
      return frame.image.index;
    });
  };
  assert.deepEqual(order("oldest"), [0, 1, 2, 3, 0, 1, 2, 3]);
  const [first, second, ...rest] = order("newest");
  assert.deepEqual(rest, [first, second, first, second, first, second]);
});

test("a surface with a minimum of one image hands out the one on screen, and goes on showing what was presented", () => {
  const { window, acquire, show, clock } = createRig({ platform: { minImageCount: 1 }, minImageCount: 1 });
  show(1);
  const frame = acquire();
  frame.pixels.fill(2);
  clock.advance(20);
  assert.equal(window.readScreen().pixels[0], 1);
  frame.present();
  clock.advance(10);
  assert.equal(window.readScreen().pixels[0], 2);
});

test("a swapchain that inherits its transform suits any turn", () => {
  const platform = { transforms: ["identity", "rotate-180", "inherit"], onRotate: both("out-of-date") };
  const { window, present } = createRig({ platform, preTransform: "inherit" });
  window.rotate("rotate-180");
  assert.equal(present(), "success");
});

test("a window changes shape only when it turns between upright and sideways", () => {
  const { window } = createRig();
  const widths = ["rotate-90", "rotate-270", "rotate-180", "identity"].map((
    transform,
  ) => (window.rotate(transform), window.state.width));
  assert.deepEqual(widths, [100, 100, 4, 4]);
});

test("a change of scale factor changes the size in pixels in proportion", () => {
  const { window } = createInstance().createSurface({ width: 300, height: 150, scaleFactor: 1.5 });
  window.setScaleFactor(2);
  assert.deepEqual([window.scaleFactor, window.state.width, window.state.height], [2, 400, 200]);
  assert.throws(() => window.setScaleFactor(0), /scaleFactor is 0; it must be a number from 0.25 to 8/);
  assert.equal(window.scaleFactor, 2);
});
