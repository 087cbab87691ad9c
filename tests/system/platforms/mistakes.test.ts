// Each well-known mistake must fail exactly the cells where it would show. The cells follow from the tables in
// docs/platforms.md, by the reasoning beside each.
import assert from "node:assert/strict";
import { test } from "node:test";
import { presets } from "../../../bindings/platforms/mod.ts";
import { allScenarios } from "../../../bindings/scenarios/named.ts";
import { buildWasm, engineSources, needsClang } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";

const WINDOWS = ["windows-nvidia", "windows-amd", "windows-intel"];
const ANDROID = ["android", "android-handheld"];
const PLATFORMS = [...WINDOWS, "x11-mesa", "x11-nvidia", "wayland", ...ANDROID, "macos", "strict"];
// A quarter turn changes the window's shape everywhere.
const RESIZES = ["resize", "resize-race", "drag-resize", "rotate"];
const OTHERS = ["steady", "minimize", "hide", "refresh-change", "surface-lost", "device-lost", "full-screen-lost"];
// This one resizes, and then fails the next swapchain. A loop that gets that far exits cleanly, which is allowed.
const OUT_OF_MEMORY = "out-of-memory";
const SCENARIOS = [...RESIZES, ...OTHERS, OUT_OF_MEMORY];

const cells = (platforms, scenarios = SCENARIOS) => platforms.flatMap((p) => scenarios.map((s) => `${p} ${s}`));

const SEES_OUT_OF_DATE = [
  ...cells(["windows-nvidia", "windows-intel", "x11-nvidia", "strict"], [...RESIZES, OUT_OF_MEMORY]),
  // Minimising is a resize to 0x0, except on X11.
  ...cells(["windows-nvidia", "windows-intel", "strict"], ["minimize"]),
];

const MISTAKES = {
  "zero-extent": [/imageExtent-01689/, cells([...WINDOWS, "strict"], ["minimize"])],
  "current-extent-as-is": [/-01274|-07781/, cells(["wayland"])],
  // Everywhere else the maximum is above the minimum.
  "unclamped-count": [/minImageCount-01272/, cells(["strict"])],
  "assume-mailbox": [/presentMode-01281/, cells(["windows-amd", "windows-intel", "x11-nvidia", "macos", "strict"])],
  "assume-bgra": [/imageFormat-01273/, cells([...ANDROID, "strict"])],
  "assume-opaque": [/compositeAlpha-01280/, cells([...ANDROID, "strict"])],
  // Asking for 3 gets 4 in mailbox mode on Mesa and Android, and 5 on strict. The missing image is a null handle.
  "count-asked-for": [/^violation/, cells(["x11-mesa", ...ANDROID, "strict"])],
  "out-of-date-is-fatal": [/^exit/, SEES_OUT_OF_DATE],
  "out-of-date-ends-loop": [/^no-frame/, SEES_OUT_OF_DATE],
  // Only strict reports a resize from acquire first, but a lost surface fails an acquire anywhere.
  "early-fence-reset": [/^deadlock/, [
    ...cells(["strict"], [...RESIZES, "minimize"]),
    ...cells(PLATFORMS, ["surface-lost"]),
    ...cells([...ANDROID], ["minimize", "hide"]),
  ]],
  // The semaphore is still signalled at the next acquire. Android is suboptimal only in present.
  "drop-suboptimal-image": [/semaphore-01286|semaphore-01779/, [
    ...cells(["windows-amd", "x11-mesa", "macos"], RESIZES),
    ...cells(["windows-amd"], ["minimize"]),
  ]],
  // With two images that take turns, one semaphore for each of two frames is one for each image.
  "semaphore-per-frame": [/pSignalSemaphores-00067/, cells(["x11-mesa", "wayland", ...ANDROID, "strict"])],
  // Android does report a rotation. With no new swapchain, no allocation fails.
  "ignore-window-size": [/^no-frame/, [
    ...cells(["wayland"], [...RESIZES, OUT_OF_MEMORY]),
    ...cells([...ANDROID], ["resize", "resize-race", "drag-resize", OUT_OF_MEMORY]),
  ]],
};

function runMatrix(program, platforms, scenarios, ...args) {
  const flags = [...platforms.map((name) => `--platform=${name}`), ...scenarios.map((name) => `--scenario=${name}`)];
  const { status, stdout, stderr } = runCli(["run", program, ...flags, "--json", "--", ...args]);
  assert.ok(stdout, stderr);
  return { status, cells: JSON.parse(stdout).cells };
}

let built;
const loop = () => built ??= buildWasm("tests/fixtures/platforms/mistakes.c");

for (const [name, program] of [["the example engine", () => buildWasm(engineSources())], ["the correct loop", loop]]) {
  test(`${name} passes the whole matrix`, needsClang(), () => {
    const { status, cells } = runMatrix(program(), ["all"], ["all"]);
    assert.deepEqual(cells.filter((cell) => cell.failure), []);
    assert.deepEqual([status, cells.length], [0, Object.keys(presets).length * allScenarios(1).length]);
    // A cell whose events never came would pass without showing anything.
    assert.deepEqual(cells.filter((cell) => /never happened|too soon/.test(cell.notes.join())), []);
  });
}

for (const [mistake, [reason, expected]] of Object.entries(MISTAKES)) {
  test(`${mistake} fails where it would show, and nowhere else`, needsClang(), () => {
    const { status, cells } = runMatrix(loop(), PLATFORMS, SCENARIOS, mistake);
    const failed = cells.filter((cell) => cell.failure);
    assert.deepEqual(failed.map((cell) => `${cell.platform} ${cell.scenario}`).sort(), [...new Set(expected)].sort());
    for (const { failure } of failed) assert.match(`${failure.kind} ${failure.message}`, reason);
    assert.equal(status, 1);
  });
}
