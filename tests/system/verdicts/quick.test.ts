// --quick against the whole matrix.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { allowing } from "../../../bindings/check/judge/outcome.ts";
import { runCells } from "../../../bindings/check/matrix/cells.ts";
import { presets } from "../../../bindings/platforms/mod.ts";
import { allScenarios } from "../../../bindings/scenarios/named.ts";
import { scratchFolder } from "../../support/environment.ts";
import { runHere } from "./in_process.ts";
import { matrixOf, needsStyles, program, run } from "./styles.ts";

const PLATFORMS = "windows-nvidia x11-mesa wayland android";

const outcomesOf = ({ cells }) => cells.map(({ platform, scenario, outcome }) => `${platform} ${scenario} ${outcome}`);
const signaturesOf = ({ cells }) =>
  new Set(cells.flatMap(({ findings }) => findings.map(({ signature }) => signature)));

async function bothWays(style, platforms, options) {
  const whole = await runHere(program(), style, platforms, { ...options, sharesNothing: true });
  return [whole, await runHere(program(), style, platforms, { ...options, isQuick: true })];
}

test("a right program has the same outcomes from a tenth of the starts", needsStyles(), async () => {
  const [whole, quick] = await bothWays("game", PLATFORMS);
  assert.deepEqual(outcomesOf(quick), outcomesOf(whole));
  assert.ok(quick.starts <= whole.starts / 10, `${quick.starts} of ${whole.starts}`);
});

test("--frames is for each scenario of a tour", needsStyles(), async () => {
  const [whole, quick] = await bothWays("game", "wayland", { frames: 130 });
  assert.deepEqual(outcomesOf(quick), outcomesOf(whole));
  assert.ok(quick.starts <= whole.starts / 8, `${quick.starts} of ${whole.starts}`);
});

test(
  "a program that ends early or late, or only on a tour, has the whole matrix's findings",
  needsStyles(),
  async () => {
    for (const style of ["brief", "benchmark", "errs-after-resize", "draws-per-event"]) {
      const [whole, quick] = await bothWays(style, "windows-nvidia");
      assert.deepEqual(signaturesOf(quick), signaturesOf(whole), style);
      assert.ok(quick.starts <= whole.starts, `${style}: ${quick.starts} of ${whole.starts}`);
    }
  },
);

test("a cell does not take its outcome from what comes before or after it on a tour", needsStyles(), async () => {
  for (const style of ["misuses-late", "forgets", "freezes", "limited"]) {
    const [whole, quick] = await bothWays(style, "macos");
    assert.deepEqual(outcomesOf(quick), outcomesOf(whole), style);
  }
});

test("what a tour finds is pinned down to the cells that show it by themselves", needsStyles(), () => {
  const failing = (flags, style) =>
    matrixOf(`--platform strict --scenario all ${flags}`, style).cells.filter(({ findings }) => findings.length);
  for (const style of ["drops-redraw", "misuses", "window-first"]) {
    const [whole, quick] = [failing("", style), failing("--quick", style)];
    const distinct = (cells) => [...new Set(cells.flatMap(({ findings }) => findings.map(({ id }) => id)))].sort();
    assert.deepEqual(distinct(quick), distinct(whole));
    assert.deepEqual(quick.filter((cell) => !whole.some(({ scenario }) => scenario === cell.scenario)), []);
  }
});

const TO_THE_LOSS = "--platform macos --scenario steady --scenario device-lost";

test("a crash at the exit is found although every tour ends at a lost device", needsStyles(), () => {
  assert.equal(matrixOf(`${TO_THE_LOSS} --quick`, "aborts-at-end").cells[0].outcome, "failed");
});

test("the baseline of the whole matrix holds for a quick one", needsStyles(), () => {
  const flags = `${TO_THE_LOSS} --quick --baseline ${join(scratchFolder(), "known.json")}`;
  assert.equal(run(`${flags} --update-baseline`, "misuses-late").status, 0);
  const { status, cells } = matrixOf(flags, "misuses-late");
  assert.deepEqual([status, cells.map(({ accepted = [] }) => accepted.length)], [0, [1, 0]]);
});

test("--quick without a matrix is refused, and is no plain run that passes", needsStyles(), () => {
  assert.equal(run("--quick", "game").status, 2);
});

test("a single cell keeps its budget", needsStyles(), () => {
  assert.equal(run("--platform macos --quick --max-mean-latency-ms 0.1", "game").status, 1);
});

test("a program that has to be stopped is stopped three times, and not in every cell", async () => {
  let count = 0;
  const stop = { id: "SWAPCHAIN-CORE-spin", message: "It spins." };
  const runner = () => Promise.resolve({ frames: count++ + 1, findings: [], warnings: [], remarks: [], stop });
  const plan = { platforms: [presets.macos], scenarios: allScenarios(1), accept: allowing(), isQuick: true };
  assert.deepEqual([(await runCells([runner], plan)).matrix.cutShort, count], ["stopped", 3]);
});
