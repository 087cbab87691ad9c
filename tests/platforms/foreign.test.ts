// A program with code for one window system is judged on that system.
import assert from "node:assert/strict";
import { test } from "node:test";
import { allowing } from "../../bindings/check/judge/outcome.ts";
import { judgeMatrix } from "../../bindings/check/judge/whole_matrix.ts";

/** `found` has the signatures for each platform, which is named for its window system. */
function outcomes(windowSystems, found, named = []) {
  const done = Object.entries(found).map(([platform, signatures]) => ({
    name: { platform, scenario: "steady" },
    windowSystem: platform,
    isNamed: named.includes(platform),
    testimony: {
      frames: 9,
      findings: signatures.map((id) => ({ id, signature: id })),
      warnings: [],
      remarks: [],
      windowSystems,
    },
  }));
  const { cells } = judgeMatrix({ platforms: Object.keys(found), scenarios: ["steady"] }, done, allowing());
  return cells.map(({ outcome, conditional = [] }) => [outcome, ...conditional.map(({ id }) => id)].join(" "));
}

test("what shows only on a foreign platform is conditional, and fails only if that was named", () => {
  const found = { x11: [], win32: ["flat"], macos: [] };
  assert.deepEqual(outcomes(["x11"], found), ["passed", "not-applicable flat", "passed"]);
  assert.deepEqual(outcomes(["x11"], found, ["win32"]), ["passed", "failed flat", "passed"]);
});

test("what also shows at home fails everywhere", () => {
  assert.deepEqual(outcomes(["x11"], { x11: ["leak"], win32: ["leak", "flat"] }), ["failed", "failed flat"]);
});

test("no platform is foreign to a portable program, and Wayland is not to one for X11", () => {
  assert.deepEqual(outcomes(["none"], { win32: ["a"] }), ["failed"]);
  assert.deepEqual(outcomes(["x11"], { wayland: ["a"], none: ["b"] }), ["failed", "failed"]);
  assert.deepEqual(outcomes(["wayland"], { x11: ["a"] }), ["not-applicable a"]);
});
