// One C source on the core, on SwiftShader under the Khronos layer, and on the Khronos mock driver, in turns.
import assert from "node:assert/strict";
import { needsClang } from "../support/clang.ts";
import { buildNative, needsNativeVulkan } from "../support/native.ts";
import { linkReactor, nativeSampler } from "./c_program.ts";
import { formatNs, median, printResult, timeSideBySide } from "./measure.ts";

const SOURCES = ["tests/bench/c_frame.c"];
const ROUNDS = 21;

function coreSampler(frames, recreations) {
  const exports = linkReactor(SOURCES, ["run_frames", "recreate"]);
  let sampleCount = 0;
  return () => {
    const [frameNs] = timeSideBySide([exports.run_frames], frames, 1);
    const [recreateNs] = timeSideBySide([exports.recreate], recreations, 1);
    assert.equal(exports.count_reports(), ++sampleCount, "reports on the core");
    return { frameNs, recreateNs };
  };
}

function measure() {
  const executable = buildNative(SOURCES, ["-O2"]);
  // Each sample takes some milliseconds, so that a busy machine interrupts them about as often.
  const samplers = [
    coreSampler(40_000, 5_000),
    nativeSampler(executable, "swiftshader", true, [200, 100]),
    nativeSampler(executable, "mock", false, [200_000, 5_000]),
  ];
  const rounds = Array.from({ length: ROUNDS }, () => samplers.map((sample) => sample()));
  return (figure) => samplers.map((_, side) => median(rounds.map((round) => round[side][figure])));
}

function printAgainstLayer(work, [core, layer]) {
  const result = `${formatNs(core)}, ${(layer / core).toFixed(0)} times as fast as SwiftShader with the layer`;
  printResult(work, `${result} at ${formatNs(layer)}`);
}

const { skip } = { ...needsClang(), ...needsNativeVulkan() };
if (skip) console.log(`skipped A C frame: ${skip}`);
else {
  const mediansOf = measure();
  const [core, , mock] = mediansOf("frameNs");
  printAgainstLayer("A C frame", mediansOf("frameNs"));
  printResult("A C frame", `${formatNs(core)}, ${(core / mock).toFixed(1)} times the mock driver's ${formatNs(mock)}`);
  printAgainstLayer("Recreating a swapchain", mediansOf("recreateNs"));
}
