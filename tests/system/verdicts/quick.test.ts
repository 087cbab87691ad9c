// --quick against the whole matrix. The jobs run in this process, where they can be counted.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createLogMemory } from "../../../bindings/check/call_log.ts";
import { allowing } from "../../../bindings/check/judge/outcome.ts";
import { runCells } from "../../../bindings/check/matrix/cells.ts";
import { CELL_POLICY } from "../../../bindings/check/policy.ts";
import { runJob } from "../../../bindings/check/program/engine_cell.ts";
import { createJournalBuffer, Journal } from "../../../bindings/check/program/journal.ts";
import { RoutineCalls } from "../../../bindings/check/program/routine_calls.ts";
import { presets } from "../../../bindings/platforms/mod.ts";
import { loadProgram } from "../../../bindings/programs/load.ts";
import { allScenarios } from "../../../bindings/scenarios/named.ts";
import { scratchFolder } from "../../support/environment.ts";
import { matrixOf, needsStyles, program, run } from "./styles.ts";

const PLATFORMS = ["windows-nvidia", "x11-mesa", "wayland", "android"];

async function countStarts(isQuick) {
  const loaded = await loadProgram({ path: program(), bytes: readFileSync(program()) });
  const tools = { routine: new RoutineCalls(createLogMemory()), journal: new Journal(createJournalBuffer()) };
  let count = 0;
  const runner = async ({ platform, ...request }) => {
    count++;
    const job = { link: { platform }, supervision: { ...request, policy: CELL_POLICY, timeoutMs: 1e9 } };
    return (await runJob(loaded, job, tools, {})).observation;
  };
  const plan = {
    platforms: PLATFORMS.map((name) => presets[name]),
    scenarios: allScenarios(1),
    accept: allowing(),
    isQuick,
  };
  const { matrix } = await runCells([runner], plan);
  return {
    count,
    outcomes: matrix.cells.map(({ platform, scenario, outcome }) => `${platform} ${scenario} ${outcome}`),
  };
}

test("a right program has the same outcomes from a tenth of the starts", needsStyles(), async () => {
  const [whole, quick] = [await countStarts(false), await countStarts(true)];
  assert.deepEqual(quick.outcomes, whole.outcomes);
  assert.ok(quick.count <= whole.count / 10, `${quick.count} of ${whole.count}`);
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
