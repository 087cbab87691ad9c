// What breaks no rule, and a player still notices.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { test } from "node:test";
import { buildWasm } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";
import { cellsOf, compile, needsNative } from "../native/programs.ts";
import { matrixOf, namesOf, needsStyles } from "./styles.ts";

const cellOf = (platform, scenario, style) => matrixOf(`--platform ${platform} --scenario ${scenario}`, style).cells[0];

// The style and its cell, the note, and a style or platform without the habit.
for (
  const [style, platform, scenario, note, otherStyle = "game", otherPlatform = platform] of [
    ["hitches", "macos", "steady", "frozen", "on-demand"],
    ["game", "windows-amd", "drag-resize", "frozen-in-drag", "game", "x11-mesa"],
    ["hoards", "x11-mesa", "drag-resize", "objects-pile-up"],
    ["rebuilds", "x11-mesa", "steady", "needless-swapchain"],
    ["draws-per-event", "x11-mesa", "pointer-flood", "input-backlog"],
  ]
) {
  test(`${note} is noted, and fails nothing`, needsStyles(), () => {
    const { outcome, remarks } = cellOf(platform, scenario, style);
    assert.deepEqual([outcome, namesOf(remarks)], ["passed", [note]]);
    assert.deepEqual(cellOf(otherPlatform, scenario, otherStyle).remarks, []);
  });
}

test("a window that is destroyed before its swapchain fails on Wayland, and is advice on X11", needsStyles(), () => {
  const found = matrixOf("--platform wayland --platform x11-mesa", "window-first").cells
    .map(({ findings, warnings }) =>
      [findings, warnings].map((list) => namesOf(list).includes("window-destroyed-first"))
    );
  assert.deepEqual(found, [[true, false], [false, true]]);
});

test("a program that quits when its window is dragged flat has given up", needsStyles(), () => {
  assert.deepEqual(namesOf(cellOf("windows-nvidia", "drag-flat", "quits-when-flat").findings), ["gave-up"]);
});

const SCENARIOS = {
  "long-alt-tab": [{ atFrame: 20, action: "focus", hasFocus: false }, {
    afterMs: 1500,
    action: "focus",
    hasFocus: true,
  }],
  "long-minimize": [{ atFrame: 20, action: "minimize", durationMs: 5000 }],
  "key": [{ atFrame: 20, action: "key", key: "KeyA" }],
  "odd-resize": [{ atFrame: 10, action: "change-scale", scaleFactor: 2 }, {
    afterFrames: 5,
    action: "resize",
    width: 701,
    height: 501,
  }],
  "growing-drag": [{ atFrame: 10, action: "drag-resize", width: 1600, height: 1200, durationMs: 200 }],
};

let program;

// The words for the fixture, its cell, and all that is said of it. Each habit is followed by the nearest right program.
for (
  const [words, platform, scenario, ...said] of [
    ["loads", "x11-mesa", "steady", "frozen"],
    ["loads briefly", "x11-mesa", "steady", "frozen"],
    ["loads fixed", "x11-mesa", "steady", "frozen"],
    ["uploads", "x11-mesa", "steady", "frozen"],
    ["eases", "x11-mesa", "resize"],
    ["waits", "x11-mesa", "steady"],
    ["slides", "x11-mesa", "steady"],
    ["pauses", "x11-mesa", "long-alt-tab"],
    ["plain", "windows-amd", "long-minimize"],

    ["works deaf recreates-last", "x11-nvidia", "drag-resize", "starved-in-drag"],
    ["works deaf recreates-last", "windows-nvidia", "drag-resize", "frozen-in-drag", "starved-in-drag"],
    ["works deaf", "x11-nvidia", "drag-resize"],
    ["works deaf", "windows-nvidia", "drag-resize", "frozen-in-drag"],
    ["deaf recreates-last", "x11-nvidia", "drag-resize"],

    ["arena target", "x11-mesa", "drag-resize", "memory-grows"],
    ["doubles", "x11-mesa", "drag-resize", "memory-grows"],
    ["arena", "windows-nvidia", "drag-resize", "frozen-in-drag", "memory-grows"],
    ["target", "x11-mesa", "growing-drag"],
    ["target", "windows-nvidia", "drag-resize", "frozen-in-drag"],
    ["fills", "x11-mesa", "drag-resize"],
    ["hoards", "windows-nvidia", "drag-resize", "frozen-in-drag", "objects-pile-up"],
    ["hoards-at-times", "x11-mesa", "drag-resize", "objects-pile-up"],
    ["hoards streams", "x11-mesa", "drag-resize", "objects-pile-up"],
    ["streams", "x11-mesa", "drag-resize"],
    ["paced keeps", "x11-mesa", "drag-resize", "swapchains-kept"],
    ["paced defers", "x11-mesa", "drag-resize"],
    ["defers", "windows-nvidia", "drag-resize", "growing-queue", "frozen-in-drag"],
    ["defers briefly", "windows-nvidia", "drag-resize", "frozen-in-drag"],

    ["rebuilds-at-motion", "x11-mesa", "pointer-flood", "needless-swapchain"],
    ["picks", "x11-mesa", "pointer-flood", "input-backlog"],
    ["picks briefly", "x11-mesa", "pointer-flood"],
    ["rebuilds-at-key", "x11-mesa", "key", "needless-swapchain"],
    ["plain", "x11-mesa", "out-of-date"],

    ["grows-twice never-rebuilds", "x11-mesa", "steady", "suboptimal-ignored"],
    ["grows-twice", "x11-mesa", "steady"],
    ["animates", "x11-mesa", "steady"],
    ["animates", "windows-nvidia", "refresh-change"],

    ["hasty", "android", "hide", "surface-in-background", "spun-while-hidden"],
    ["hasty", "android", "surface-lost"],
    ["plain", "android", "hide"],

    ["two", "strict", "second-window", "frozen-by-other-window"],
    ["two skips-hidden", "strict", "second-window"],
    ["two keeps-surface", "x11-mesa", "second-window", "surface-not-replaced"],
    ["two", "windows-nvidia", "second-window"],
    ["two", "wayland", "second-window", "frozen-by-other-window"],
    ["two", "generic", "second-window"],
    ["probes", "x11-mesa", "second-window", "cannot-happen"],
    ["two", "wayland", "close-second"],
    ["two stays", "wayland", "close-second"],
    ["two quits", "wayland", "close-second"],
    ["two quits grumbles", "wayland", "close-second", "exit-at-close"],
    ["two dies-later", "wayland", "close-second", "exit"],
    ["two window-first", "wayland", "close-second", "window-destroyed-first"],
    ["two needs-both", "wayland", "close-second", "stopped-drawing"],
    ["plain", "wayland", "odd-resize"],
  ]
) {
  test(`"${words}" gets ${said.join() || "nothing"} in ${platform} / ${scenario}`, needsStyles(), () => {
    program ??= buildWasm("tests/fixtures/platforms/habits.c");
    const events = SCENARIOS[scenario];
    const flags = ["--platform", platform, "--scenario", events ? "-" : scenario, "--json"];
    const input = events && JSON.stringify({ version: 3, events });
    const { stdout, stderr } = runCli(["run", program, ...flags, "--", ...words.split(" ")], { input });
    assert.ok(stdout, stderr);
    const [{ findings, remarks }] = JSON.parse(stdout).cells;
    assert.deepEqual(namesOf([...findings, ...remarks]), said);
  });
}

test("a native program's own heap is followed too", needsNative(), () => {
  const native = compile("habits", [resolve("tests/fixtures/platforms/habits.c"), "-lglfw", "-lvulkan"]);
  const notesOf = (...words) =>
    namesOf(cellsOf(native, ["x11-mesa"], ["drag-resize"], words)["x11-mesa / drag-resize"].remarks);
  assert.deepEqual(notesOf("pixels"), ["heap-grows"]);
  assert.deepEqual(notesOf("pixels", "frees-pixels"), []);
});

const notedIn = (flags, style, note) =>
  matrixOf(`--quick --platform x11-mesa ${flags}`, style).cells
    .filter(({ remarks }) => namesOf(remarks).includes(note)).map(({ scenario }) => scenario);

test("under --quick, growth is noted in the scenario that brought it", needsStyles(), () => {
  const flags = "--scenario drag-resize --scenario hide --scenario alt-tab";
  assert.deepEqual(notedIn(flags, "hoards", "objects-pile-up"), ["drag-resize"]);
});

test("under --quick, a random cell with more findings than steady is not said to be like it", needsStyles(), () => {
  assert.deepEqual(notedIn("--scenario resize --scenario random", "forgets-and-misuses", "fails-as-steady"), []);
});

test("under --quick, a program that bails out late in a tour is not told of its leaks", needsStyles(), () => {
  const flags =
    "--quick --platform android --scenario drag-resize --scenario rotate --scenario hide --scenario minimize";
  const { cells } = matrixOf(flags, "bails-out");
  assert.deepEqual(namesOf(cells.at(-1).findings), ["gave-up"]);
  assert.ok(!namesOf(cells.flatMap(({ remarks }) => remarks)).includes("only-in-tour"));
});
