// A right program is green on the whole matrix, whatever its style.
import assert from "node:assert/strict";
import { test } from "node:test";
import { matrixOf, namesOf, needsStyles, run } from "./styles.ts";

const STYLES = [
  "on-demand",
  "fixed-on-demand",
  "limited",
  "fixed",
  "full-screen",
  "splash",
  "slow",
  "aborts",
  "errs-at-close",
];

for (const style of STYLES) {
  test(`a right program in the style "${style}" is green on the whole matrix`, needsStyles(), () => {
    const { status, cells } = matrixOf("--platform all --scenario all", style);
    const red = cells.filter(({ outcome }) => outcome === "failed" || outcome === "inconclusive");
    assert.deepEqual(
      red.slice(0, 3).map((cell) => `${cell.platform} ${cell.scenario} ${cell.failure?.message ?? cell.notes}`),
      [],
    );
    assert.equal(status, 0);
    assert.ok(cells.filter(({ outcome }) => outcome === "passed").length > cells.length / 4);
  });
}

test("an event that cannot happen to a program is not applicable, and no plain ok", needsStyles(), () => {
  const flags = "--platform windows-amd --scenario steady --scenario resize --scenario full-screen-lost";
  const outcomes = (style) => matrixOf(flags, style).cells.map(({ outcome }) => outcome);
  assert.deepEqual(outcomes("game"), ["passed", "passed", "not-applicable"]);
  assert.deepEqual(outcomes("fixed"), ["passed", "not-applicable", "not-applicable"]);
  assert.equal(outcomes("full-screen")[1], "not-applicable");
  assert.match(run(flags, "game").stdout, /full-screen-lost +n\/a[^]*2 passed, 0 failed, 1 not applicable/);
});

test("a program that draws on demand gets its events, and is told from a dead or forgetful one", needsStyles(), () => {
  const found = (scenario, style) =>
    namesOf(matrixOf(`--platform strict --scenario ${scenario}`, style).cells[0].findings);
  // The resize is due at the tenth frame, which it never draws.
  const [{ frames, outcome }] = matrixOf("--platform macos --scenario resize", "on-demand").cells;
  assert.deepEqual([frames < 10, outcome], [true, "passed"]);
  assert.deepEqual(found("steady", "freezes"), ["stopped-drawing"]);
  assert.deepEqual(found("steady", "drops-redraw"), []);
  assert.deepEqual(found("surface-lost", "drops-redraw"), ["redraw-missed"]);
});

test("an error code at the close is a finding only if the events brought it about", needsStyles(), () => {
  const flags = "--platform x11-mesa --scenario steady --scenario resize";
  const always = matrixOf(flags, "errs-at-close").cells;
  assert.deepEqual(always.map(({ remarks }) => namesOf(remarks)), [["exit-at-close"], ["exit-at-close"]]);
  assert.deepEqual(matrixOf(flags, "errs-after-resize").cells.map(({ findings }) => namesOf(findings)), [[], ["exit"]]);
  const [{ outcome, remarks }] = matrixOf("--platform x11-mesa --scenario close-resizing", "benchmark").cells;
  assert.deepEqual([outcome, namesOf(remarks)], ["passed", ["exit-at-close"]]);
});

test("a program that forgets one object is not told that it left its device and instance", needsStyles(), () => {
  const [{ findings }] = matrixOf("--platform macos", "forgets").cells;
  assert.equal(findings.at(-1).message, "The program ended without destroying 1 VkSemaphore.");
});

test("an event that is later than the close of steady is still played", needsStyles(), () => {
  const input = '{"events":[{"atFrame":200,"action":"lose-surface"}]}';
  assert.equal(run("--platform macos --scenario steady --scenario -", "game", { input }).status, 0);
});
