// Recording a draw: on the core, under `run`, on the Khronos mock driver, and on SwiftShader under the Khronos layer.
import assert from "node:assert/strict";
import { buildWasm, needsClang } from "../support/clang.ts";
import { buildNative, needsNativeVulkan } from "../support/native.ts";
import { linkReactor, nativeSampler } from "./c_program.ts";
import { formatNs, measureCli, median, printResult, timeSideBySide } from "./measure.ts";

const SOURCES = ["tests/bench/c_draw.c"];
const DRAWS = 2_000_000;
const DRAWS_IN_A_RUN = 40_000_000;

async function measure() {
  const exports = await linkReactor(SOURCES, ["record_draws"]);
  const [program, executable] = [buildWasm(SOURCES), buildNative(SOURCES, ["-O2"])];
  const onMock = nativeSampler(executable, "mock", false, [DRAWS]);
  const onLayer = nativeSampler(executable, "swiftshader", true, [40_000]);
  const secondsFor = (draws) => measureCli(["run", program, "--", String(draws), "clean"]).seconds;
  const rounds = Array.from({ length: 5 }, () => [
    timeSideBySide([exports.record_draws], DRAWS, 1)[0],
    // The program first warms up with a quarter as many. A run of none stands for the start of Node.
    (secondsFor(DRAWS_IN_A_RUN) - secondsFor(0)) * 1e9 / (DRAWS_IN_A_RUN * 1.25),
    onMock().drawNs,
    onLayer().drawNs,
  ]);
  assert.equal(exports.count_reports(), 1, "reports on the core");
  const [bare, underRun, mock, layer] = rounds[0].map((_, side) => median(rounds.map((round) => round[side])));
  const describe = (ns) => `${formatNs(ns)}, ${(ns / mock).toFixed(1)} times the mock driver's ${formatNs(mock)}`;
  printResult("A recorded draw", `${describe(bare)}; SwiftShader with the layer takes ${formatNs(layer)}`);
  printResult("A recorded draw under run", describe(underRun));
}

const { skip } = { ...needsClang(), ...needsNativeVulkan() };
if (skip) console.log(`skipped A recorded draw: ${skip}`);
else await measure();
