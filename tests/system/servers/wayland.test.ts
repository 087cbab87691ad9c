// The compositor, as a program on plain Wayland sees it, and held against Weston.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { idsOf, run } from "../native/programs.ts";
import { startWayland } from "../real_driver/servers.ts";
import { buildWayland, needsWayland, play } from "./programs.ts";

const options = needsWayland();
const playWayland = (mode, scenario) => play(buildWayland("wayland"), "wayland", scenario, [mode]);
const scaleTo = (scaleFactor) => [{ atFrame: 10, action: "change-scale", scaleFactor }];

function assertPasses(cell, lines) {
  assert.deepEqual([idsOf(cell), cell.lines], [[], [...lines, "closed"]]);
}

test("a resize comes as a configure event", options, () => {
  assertPasses(playWayland("right", "resize"), ["size 640x480", "size 800x600"]);
});

test("a program that ignores the configure event fails, although Vulkan tells it nothing", options, () => {
  const { findings } = playWayland("deaf", "resize");
  assert.deepEqual(findings.map(({ kind }) => kind), ["no-frame"]);
  assert.match(findings[0].message, /800x600.*640x480/s);
});

test("keys and clicks come through the seat, with the kernel's codes", options, () => {
  const events = [{ atFrame: 5, action: "key", key: "KeyA" }, { afterFrames: 5, action: "click", x: 7, y: 9 }];
  const lines = ["size 640x480", "key 30 1", "key 30 0", "pointer 7,9", "button 0x110 1", "button 0x110 0"];
  assertPasses(playWayland("right", events), lines);
});

test("a window with a shadow is told its size without that", options, () => {
  assertPasses(playWayland("shadow", "resize"), ["size 660x500", "size 800x600"]);
});

test("frame callbacks stop while the window is hidden, and go on at the next refresh", options, () => {
  const cell = playWayland("right", [{ atMs: 505, action: "hide", durationMs: 2000 }]);
  // The last frame before that is drawn at the refresh at 500 ms, and the first refresh after 2505 ms is at 2517.
  assertPasses(cell, ["size 640x480", "paused for 2017 ms"]);
});

test("frame callbacks follow the display's rate on the virtual clock, the same in every run", options, () => {
  const [first, second] = [1, 2].map(() =>
    run(buildWayland("wayland"), ["--refresh-hz", "50", "--json"], ["right"]).stdout
  );
  assert.equal(first, second);
  assert.match(first, /"displayedFps": 50\b/);
});

test("a whole scale reaches the program through its output, and a fractional one through its surface", options, () => {
  assertPasses(playWayland("right", scaleTo(2)), ["size 640x480", "size 1280x960"]);
  assertPasses(playWayland("right", scaleTo(1.25)), ["size 640x480", "size 1280x960"]);
  assertPasses(playWayland("fractional", scaleTo(1.25)), ["size 640x480", "size 800x600"]);
});

test("a program that takes up a scale and keeps its buffer, or makes that odd, fails", options, () => {
  assert.deepEqual(playWayland("unscaled", scaleTo(2)).findings.map(({ kind }) => kind), ["no-frame"]);
  assert.match(playWayland("odd", scaleTo(2)).findings[0].message, /1281x960/);
});

test(
  "the compositor answers a window's requests as Weston does",
  needsWayland("weston", "/usr/bin/weston"),
  async (context) => {
    const probe = buildWayland("wayland_probe");
    const env = await startWayland(context);
    const onWeston = (...args) => execFileSync(probe, args, { env, encoding: "utf8", timeout: 120_000, stdio: "pipe" });
    assert.equal(run(probe).stdout, onWeston());
    for (const mistake of ["unconfigured", "no-scale"]) {
      const [error] = /error \d+ of \w+/.exec(onWeston(mistake));
      assert.match(run(probe, [], [mistake]).stderr, new RegExp(`compositor cut the program off with ${error}\\.`));
    }
  },
);
