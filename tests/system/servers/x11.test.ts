// The window manager, as a program on plain Xlib sees it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cellsOf, compileText, idsOf } from "../native/programs.ts";
import { buildXlib, needsXvfb, play } from "./programs.ts";

const playXlib = (mode, scenario) => play(buildXlib(), "x11-mesa", scenario, [mode], ["--windows", "real"]);

test("a window is covered, loses the focus, and is given a new scale", needsXvfb, () => {
  const cell = playXlib("plain", [
    { atFrame: 5, action: "hide", durationMs: 100 },
    { afterFrames: 5, action: "change-scale", scaleFactor: 1.5 },
  ]);
  assert.deepEqual([cell.outcome, cell.lines.join(", ")], [
    "passed",
    "in sight, focus, no focus, covered, in sight, focus, Xft.dpi:\t144, size 600x450, closed",
  ]);
});

test("the scenario acts on the window that draws, and not on one that is never shown", needsXvfb, () => {
  const cell = playXlib("spare", "resize");
  assert.deepEqual([cell.outcome, cell.lines.slice(-2)], ["passed", ["size 800x600", "closed"]]);
});

test("a program that cannot hear of the close button is stopped, and passes", needsXvfb, () => {
  const cell = playXlib("unclosable", "resize");
  assert.deepEqual([cell.outcome, cell.frames, cell.lines.at(-1)], ["passed", 120, "size 800x600"]);
});

test("a program that resizes its own window must draw to suit that", needsXvfb, () => {
  assert.deepEqual(idsOf(playXlib("growing", "steady")), []);
  assert.match(playXlib("growing-deaf", "steady").findings[0].message, /500x350/);
});

test("a program that connects, waits and gives up before it has a window is inconclusive", needsXvfb, () => {
  const source =
    "#include <X11/Xlib.h>\n#include <poll.h>\nint main() { XOpenDisplay(0); poll(&(struct pollfd){-1}, 1, 50); return 1; }";
  const cells = cellsOf(compileText("gives-up", source, "-lX11"), ["x11-mesa"], ["steady"], [], ["--windows", "real"]);
  assert.equal(cells["x11-mesa / steady"].outcome, "inconclusive");
});

test("a message box that a messenger opens is closed, so that the run goes on", needsXvfb, () => {
  const cell = playXlib("dialog", "steady");
  assert.deepEqual([cell.frames, cell.lines[0]], [120, "dialog closed"]);
});

test("a dialog of the program's own stays open while its messenger runs", needsXvfb, () => {
  const cell = playXlib("prompt", "steady");
  assert.deepEqual([cell.outcome, cell.frames], ["passed", 120]);
  assert.ok(cell.lines.includes("dialog closed"));
});

test("a window of Xwayland's that goes before its swapchain gets advice, as on X11", needsXvfb, () => {
  const cell = play(buildXlib(), "wayland", "steady", ["hasty"], ["--windows", "real"]);
  const isAdvised = cell.warnings.some(({ id }) => id === "SWAPCHAIN-CORE-window-destroyed-first");
  assert.deepEqual([cell.outcome, isAdvised], ["passed", true]);
});

test("a program whose event loop has a short timer is not said to have handled none", needsXvfb, () => {
  const cell = playXlib("idle", "steady");
  assert.deepEqual([cell.outcome, cell.notes.filter((note) => /froze/.test(note))], ["passed", []]);
});
