import assert from "node:assert/strict";
import { test } from "node:test";
import { fitSize } from "../../bindings/windowing/user.ts";

const size = (width, height) => ({ width, height });
const fit = (width, height, traits, scale = 1) =>
  fitSize(size(width, height), { isResizable: true, followsScale: false, ...traits }, scale);

test("a window with no limits takes any size, and a fixed or full-screen one takes none", () => {
  assert.deepEqual(fit(300, 0, { minSize: size(0, 0) }), size(300, 0));
  assert.equal(fit(300, 200, { isResizable: false }), undefined);
  assert.equal(fit(300, 200, { isFullScreen: true }), undefined);
});

test("each side is held by its own limits, which are in points where the window's units are", () => {
  const limits = { minSize: size(640, 480), maxSize: size(800, 0) };
  assert.deepEqual(fit(1000, 0, limits), size(800, 480));
  assert.deepEqual(fit(1, 5000, limits, 2), size(640, 5000));
  assert.deepEqual(fit(1, 1, { ...limits, followsScale: true }, 1.5), size(960, 720));
});

test("an aspect ratio moves the height, and the width too once the height is at a limit", () => {
  const aspect = { min: 2, max: 2 };
  assert.deepEqual(fit(600, 600, { aspect }), size(600, 300));
  assert.deepEqual(fit(100, 600, { aspect, minSize: size(0, 200) }), size(400, 200));
  assert.deepEqual(fit(600, 400, { aspect: { min: 1, max: 2 } }), size(600, 400));
});
