// A Qt 6 program keeps its own libraries, on both window servers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { idsOf } from "../native/programs.ts";
import { buildQt, needsQt, play } from "./programs.ts";

const sizesOf = ({ lines }) => lines.filter((line) => line.startsWith("size ")).map((line) => line.slice(5));

for (const [platform, plugin] of [["x11-mesa", "xcb"], ["wayland", "wayland"]]) {
  test(`on ${platform}, Qt hears of a resize and of the close button`, needsQt, () => {
    const cell = play(buildQt(), platform, "resize");
    assert.deepEqual(idsOf(cell), []);
    assert.deepEqual(cell.lines.filter((line) => line !== "normal"), [
      plugin,
      "size 1000x700",
      "size 800x600",
      "closed",
    ]);
  });

  test(`on ${platform}, a Qt program that keeps its first swapchain fails`, needsQt, () => {
    const { findings } = play(buildQt(), platform, "resize", ["deaf"]);
    assert.deepEqual(findings.map(({ kind }) => kind), ["no-frame"]);
    assert.match(findings[0].message, /800x600/);
  });

  test(`on ${platform}, a window is not dragged below its least size`, needsQt, () => {
    const cell = play(buildQt(), platform, [{ atFrame: 10, action: "resize", width: 300, height: 680 }], ["limited"]);
    assert.deepEqual([idsOf(cell), sizesOf(cell)], [[], ["1000x700", "900x680"]]);
  });

  test(`on ${platform}, a program that draws on demand meets the events`, needsQt, () => {
    const cell = play(buildQt(), platform, "resize", ["on-demand"]);
    assert.deepEqual([cell.outcome, sizesOf(cell).slice(0, 2)], ["passed", ["1000x700", "800x600"]]);
  });

  test(`on ${platform}, a surface inside a window is resized through that window`, needsQt, () => {
    const cell = play(buildQt(), platform, "resize", ["embedded"]);
    assert.deepEqual([idsOf(cell), sizesOf(cell)], [[], ["1000x700", "800x600"]]);
    assert.equal(play(buildQt(), platform, "resize", ["embedded", "deaf"]).findings[0]?.kind, "no-frame");
  });
}

test("on X11, Qt hears that its window is minimised and brought back", needsQt, () => {
  const cell = play(buildQt(), "x11-mesa", "minimize");
  assert.deepEqual(idsOf(cell), []);
  assert.deepEqual(cell.lines.slice(-3), ["minimised", "normal", "closed"]);
});

for (const platform of ["x11-mesa", "wayland"]) {
  test(`on ${platform}, keys, clicks, full screen and the close button reach Qt`, needsQt, () => {
    const cell = play(buildQt(), platform, [
      { atFrame: 5, action: "key", key: "KeyV", modifiers: ["ShiftLeft"] },
      { afterFrames: 5, action: "click", x: 30, y: 40 },
      { afterFrames: 5, action: "full-screen", isOn: true },
      { afterFrames: 10, action: "close" },
    ]);
    const lines = cell.lines.slice(1).filter((line) => line !== "normal");
    assert.deepEqual(idsOf(cell), []);
    assert.deepEqual(lines.sort(), [
      "click 30,40",
      "closed",
      "full screen",
      "key V",
      "size 1000x700",
      "size 1920x1080",
    ]);
  });
}
