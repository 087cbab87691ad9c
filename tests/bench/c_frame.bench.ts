// One C source on the core, on SwiftShader under the Khronos layer, and on the Khronos mock driver, in turns.
import assert from "node:assert/strict";
import { needsClang } from "../support/clang.ts";
import { buildNative, needsNativeVulkan } from "../support/native.ts";
import { linkReactor, nativeSampler } from "./c_program.ts";
import { DISTS, formatNs, median, printResult, timeSideBySide } from "./measure.ts";

const SOURCES = ["tests/bench/c_frame.c"];
const ROUNDS = 21;

async function coreSampler(dist, frames, recreations) {
  const exports = await linkReactor(SOURCES, ["run_frames", "recreate"], dist);
  let sampleCount = 0;
  return () => {
    const [frameNs] = timeSideBySide([exports.run_frames], frames, 1);
    const [recreateNs] = timeSideBySide([exports.recreate], recreations, 1);
    assert.equal(exports.count_reports(), ++sampleCount, "reports on the core");
    return { frameNs, recreateNs };
  };
}

async function measure() {
  const executable = buildNative(SOURCES, ["-O2"]);
  // Each sample takes some milliseconds, so that a busy machine interrupts them about as often.
  const samplers = [
    nativeSampler(executable, "swiftshader", true, [200, 100]),
    nativeSampler(executable, "mock", false, [200_000, 5_000]),
    ...await Promise.all(DISTS.map((dist) => coreSampler(dist, 40_000, 5_000))),
  ];
  const rounds = Array.from({ length: ROUNDS }, () => samplers.map((sample) => sample()));
  return (figure) => samplers.map((_, side) => median(rounds.map((round) => round[side][figure])));
}

function printAgainstLayer(work, [layer, , core, baseline]) {
  const result = `${formatNs(core)}, ${(layer / core).toFixed(0)} times as fast as SwiftShader with the layer`;
  const against = baseline ? `; the baseline is ${(layer / baseline).toFixed(0)} times, at ${formatNs(baseline)}` : "";
  printResult(work, `${result} at ${formatNs(layer)}${against}`);
}

const { skip } = { ...needsClang(), ...needsNativeVulkan() };
if (skip) console.log(`skipped A C frame: ${skip}`);
else {
  const mediansOf = await measure();
  const [, mock, core] = mediansOf("frameNs");
  printAgainstLayer("A C frame", mediansOf("frameNs"));
  printResult("A C frame", `${formatNs(core)}, ${(core / mock).toFixed(1)} times the mock driver's ${formatNs(mock)}`);
  printAgainstLayer("Recreating a swapchain", mediansOf("recreateNs"));
}
