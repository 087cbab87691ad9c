// One C source on the core, on SwiftShader under the Khronos layer, and on the Khronos mock driver, in turns.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { linkEngine } from "../../bindings/embed/mod.ts";
import { buildWasm, needsClang } from "../support/clang.ts";
import { buildNative, nativeEnvironment, needsNativeVulkan } from "../support/native.ts";
import { formatNs, median, printResult, timeSideBySide } from "./measure.ts";

const SOURCES = ["tests/bench/c_frame.c"];
const ROUNDS = 21;

function nativeSampler(executable, driver, hasLayer, frames, recreations) {
  const env = nativeEnvironment(driver, { hasLayer });
  return () => {
    const sample = JSON.parse(execFileSync(executable, [frames, recreations], { env, encoding: "utf8" }));
    assert.equal(sample.reportCount, Number(hasLayer), `reports on ${driver}`);
    return sample;
  };
}

function coreSampler(frames, recreations) {
  const exported = ["set_up", "run_frames", "recreate", "count_reports"].map((name) => `-Wl,--export=${name}`);
  const wasm = buildWasm(SOURCES, { flags: ["-O2", "-mexec-model=reactor", ...exported] });
  const { exports } = linkEngine(readFileSync(wasm));
  let sampleCount = 0;
  exports.set_up();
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
    nativeSampler(executable, "swiftshader", true, 200, 100),
    nativeSampler(executable, "mock", false, 200_000, 5_000),
  ];
  const rounds = Array.from({ length: ROUNDS }, () => samplers.map((sample) => sample()));
  return (figure) => samplers.map((_, side) => median(rounds.map((round) => round[side][figure])));
}

function printAgainstLayer(work, [core, layer], leastRatio) {
  const result = `${formatNs(core)}, ${(layer / core).toFixed(0)} times faster than SwiftShader with the layer`;
  printResult(work, `${result} at ${formatNs(layer)}`, `${leastRatio} times`, layer / core >= leastRatio);
}

const { skip } = { ...needsClang(), ...needsNativeVulkan() };
if (skip) console.log(`skipped A C frame: ${skip}`);
else {
  const mediansOf = measure();
  const [core, , mock] = mediansOf("frameNs");
  printAgainstLayer("A C frame", mediansOf("frameNs"), 400);
  const result = `${formatNs(core)}, ${(core / mock).toFixed(1)} times the mock driver's ${formatNs(mock)}`;
  printResult("A C frame", result, "within 5 times", core / mock <= 5);
  printAgainstLayer("Recreating a swapchain", mediansOf("recreateNs"), 100);
}
