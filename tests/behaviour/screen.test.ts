// What is read back from the screen.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertRefused, createRig, drawReds, readReds } from "../support/rig.ts";

const sized = (width, height, options = {}) => createRig({ window: { width, height }, ...options });

test("nothing is on screen before the first vblank, and then exactly the frame", () => {
  const { window, acquire, advanceTo } = sized(2, 1, { format: "b8g8r8a8-unorm" });
  const frame = acquire();
  frame.pixels.set([1, 2, 3, 255, 4, 5, 6, 255]);
  frame.present();
  advanceTo(9.999999);
  assert.equal(window.readScreen(), undefined);
  advanceTo(10);
  assert.deepEqual([...window.readScreen().pixels], [3, 2, 1, 255, 6, 5, 4, 255]);
});

test("a stereo swapchain shows one layer to each eye", () => {
  const { window, show } = sized(2, 1, { arrayLayers: 2 });
  show(drawReds(1, 2, 3, 4));
  assert.deepEqual([readReds(window, 0), readReds(window, 1)], [[[1, 2]], [[3, 4]]]);
  assertRefused(() => window.readScreen(2), "screen-layer");
});

test("compositeAlpha ignores, keeps or multiplies by alpha", () => {
  const read = (compositeAlpha) => {
    const { window, show } = sized(1, 1, { compositeAlpha });
    show((pixels) => pixels.set([50, 25, 0, 51]));
    return [...window.readScreen().pixels];
  };
  assert.deepEqual(read("opaque"), [50, 25, 0, 255]);
  assert.deepEqual(read("pre-multiplied"), [50, 25, 0, 51]);
  assert.deepEqual(read("post-multiplied"), [10, 5, 0, 51]);
});

// The picture 1 2 3 / 4 5 6, as an application draws it for each transform: mirrored first, then turned clockwise.
const DRAWN = {
  "identity": [1, 2, 3, 4, 5, 6],
  "rotate-90": [4, 1, 5, 2, 6, 3],
  "rotate-180": [6, 5, 4, 3, 2, 1],
  "rotate-270": [3, 6, 2, 5, 1, 4],
  "horizontal-mirror": [3, 2, 1, 6, 5, 4],
  "horizontal-mirror-rotate-90": [6, 3, 5, 2, 4, 1],
  "horizontal-mirror-rotate-180": [4, 5, 6, 1, 2, 3],
  "horizontal-mirror-rotate-270": [1, 4, 2, 5, 3, 6],
};

test("content drawn with its preTransform is seen upright", () => {
  for (const [preTransform, reds] of Object.entries(DRAWN)) {
    const { window, show } = sized(3, 2, { preTransform, platform: { extent: "range" } });
    show(drawReds(...reds));
    assert.deepEqual(readReds(window), [[1, 2, 3], [4, 5, 6]], preTransform);
  }
});

test("only a clipped swapchain loses the pixels that another window covers", () => {
  const spoiled = (clipped, region) => {
    const { window, show } = sized(3, 3, { clipped, arrayLayers: 2 });
    window.obscure({ x: 0, y: 0, width: 1, height: 1 });
    window.obscure(region);
    show(1);
    assert.deepEqual(readReds(window, 1), readReds(window, 0));
    return readReds(window).map((row) => row.map((red) => red === 1 ? "." : "#").join(""));
  };
  assert.deepEqual(spoiled(true, { x: 1, y: 1, width: 9, height: 1 }), ["...", ".##", "..."]);
  assert.deepEqual(spoiled(false, { x: 1, y: 1, width: 9, height: 1 }), ["...", "...", "..."]);
  assert.deepEqual(spoiled(true, undefined), ["...", "...", "..."]);
});

test("a protected swapchain presents, but neither its pixels nor its screen can be read", () => {
  const { window, acquire, clock } = sized(1, 1, { protected: true, compositeAlpha: "pre-multiplied" });
  const frame = acquire();
  assertRefused(() => frame.pixels, "protected-pixels");
  assert.equal(frame.present(), "success");
  clock.advance(10);
  assert.deepEqual([...window.readScreen().pixels], [0, 0, 0, 255]);
});

test("a protected shared image reads as black too", () => {
  const options = { protected: true, compositeAlpha: "pre-multiplied", presentMode: "shared-demand-refresh" };
  const { window, present } = sized(1, 1, options);
  present();
  assert.deepEqual([...window.readScreen().pixels], [0, 0, 0, 255]);
});

test("an image that is scaled down is sampled at the centres of the window's pixels", () => {
  const { window, show } = sized(6, 1, { scaling: { behavior: "stretch" } });
  window.resize(2, 1);
  show(drawReds(1, 2, 3, 4, 5, 6));
  assert.deepEqual(readReds(window), [[2, 5]]);
});

/** The image 1 2 in a window that has been resized. */
function scale(width, height, behavior, gravityX = undefined, gravityY = undefined) {
  const { window, show, swapchain } = sized(2, 1, { scaling: { behavior, gravityX, gravityY } });
  window.resize(width, height);
  assert.equal(swapchain.getStatus(), "success");
  show(drawReds(1, 2));
  return readReds(window).map((row) => row.join(""));
}

test("scaling keeps a swapchain working after a resize, and places its image as asked", () => {
  assert.deepEqual(scale(4, 3, "stretch"), ["1122", "1122", "1122"]);
  assert.deepEqual(scale(4, 3, "one-to-one", "min", "min"), ["1200", "0000", "0000"]);
  assert.deepEqual(scale(4, 3, "one-to-one", "centered", "centered"), ["0000", "0120", "0000"]);
  assert.deepEqual(scale(4, 3, "one-to-one", "max", "max"), ["0000", "0000", "0012"]);
  assert.deepEqual(scale(1, 1, "one-to-one", "max", "min"), ["2"]);
  assert.deepEqual(scale(4, 4, "aspect-ratio-stretch", "centered", "centered"), ["0000", "1122", "1122", "0000"]);
  assert.deepEqual(scale(6, 2, "aspect-ratio-stretch", "max", "min"), ["001122", "001122"]);
});

test("clipping never spoils a pixel that can be seen, however the image is turned or scaled", () => {
  const scaled = { extent: { width: 2, height: 2 }, scaling: { behavior: "stretch" } };
  for (const options of [{ preTransform: "rotate-180" }, { preTransform: "rotate-90" }, scaled]) {
    const { window, show } = sized(4, 4, { clipped: true, ...options });
    window.obscure({ x: 0, y: 0, width: 2, height: 2 });
    show(1);
    const visible = readReds(window).flatMap((row, y) => y < 2 ? row.slice(2) : row);
    assert.deepEqual(visible, Array(12).fill(1));
  }
});
