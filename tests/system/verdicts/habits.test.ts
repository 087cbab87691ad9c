// What breaks no rule, and a player still notices.
import assert from "node:assert/strict";
import { test } from "node:test";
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
