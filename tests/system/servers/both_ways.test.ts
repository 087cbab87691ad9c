// Holds the stand-ins to the real GLFW and SDL on a real X server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile, idsOf, needsNative } from "../native/programs.ts";
import { play } from "./programs.ts";

const options = needsNative("xvfb libsdl2-dev", "/usr/bin/Xvfb", "/usr/include/SDL2");
const SOURCES = ["both_ways.c", "print_to_file.c"].map((name) => `tests/fixtures/servers/${name}`);
const EVENTS = [
  { atFrame: 10, action: "resize", width: 800, height: 600 },
  { afterFrames: 5, action: "click", x: 30, y: 40 },
  { afterFrames: 5, action: "key", key: "KeyV" },
  { afterFrames: 5, action: "focus", hasFocus: false },
  { afterFrames: 5, action: "focus", hasFocus: true },
  { afterFrames: 5, action: "full-screen", isOn: true },
  { afterFrames: 5, action: "full-screen", isOn: false },
  { afterFrames: 5, action: "minimize", durationMs: 100 },
  { afterFrames: 5, action: "resize", width: 100, height: 500 },
];

for (const [library, flags] of [["GLFW", ["-lglfw"]], ["SDL2", ["-DSDL", "-lSDL2"]]]) {
  const bothWays = (...args) =>
    ["stand-in", "real"].map((windows) => {
      const program = compile(`both_ways_${library}`, [...SOURCES, ...flags, "-lvulkan"]);
      const cell = play(program, "x11-mesa", EVENTS, args, ["--windows", windows]);
      return { outcome: cell.outcome, ids: idsOf(cell), lines: cell.lines };
    });

  test(`a program gets the same events from ${library} as from its stand-in`, options, () => {
    const [standIn, real] = bothWays();
    assert.deepEqual(standIn, real);
    assert.ok(
      ["click at 30,40", "key V", "size 1920x1080"].every((line) => real.lines.includes(line)),
      real.lines.join(),
    );
    assert.deepEqual([real.outcome, real.lines.slice(-2)], ["passed", ["size 400x500", "closed"]]);
  });

  test(`a mistake is the same finding under ${library} as under its stand-in`, options, () => {
    const [standIn, real] = bothWays("mistake");
    assert.deepEqual(standIn.ids, real.ids);
    assert.ok(real.ids.includes("VUID-vkQueueSubmit-pSignalSemaphores-00067"), real.ids.join());
  });
}
