import { Command } from "commander";
import assert from "node:assert/strict";
import { test } from "node:test";
import { forgiveSpellings } from "../../bindings/cli/flag_values.ts";
import { resolvePlatforms } from "../../bindings/cli/platform_flag.ts";
import { resolveScenarios } from "../../bindings/cli/run/scenario_flag.ts";
import { addSimulationFlags } from "../../bindings/cli/simulate_flags.ts";

function parse(flag, value) {
  const command = addSimulationFlags(new Command().exitOverride().configureOutput({ writeErr() {} }));
  forgiveSpellings(command);
  const key = command.options.find((option) => option.long === flag).attributeName();
  return command.parse([flag, value], { from: "user" }).opts()[key];
}

test("a value with one meaning is accepted however it is spelled", () => {
  const cases = [
    ["--refresh-hz", "59,94", 59.94],
    ["--refresh-hz", "60hz", 60],
    ["--refresh-hz", "59.940 Hz", 59.94],
    ["--limit-fps", "30fps", 30],
    ["--cpu-ms", "7ms", 7],
    ["--cpu-ms", "0,125", 0.125],
    ["--cpu-ms", "1.1s", 1100],
    ["--cpu-ms", "250µs", 0.25],
    ["--frames", "1,000,000", 1e6],
    ["--frames", "10_000", 1e4],
    ["--wait-in", "GPU", "gpu"],
    ["--acquire", "BEFORE_CPU", "before-cpu"],
    ["--mode", "PRESENT_MODE_FIFO_RELAXED_KHR", ["fifo-relaxed"]],
  ];
  for (const [flag, text, value] of cases) assert.deepEqual(parse(flag, text), value, text);
  assert.deepEqual(resolvePlatforms("macOS").map(({ name }) => name), ["macos"]);
  assert.deepEqual(resolveScenarios(["Resize"], 1).map(({ name }) => name), ["resize"]);
});

test("a value with two meanings, or the wrong unit, is refused", () => {
  assert.throws(() => parse("--frames", "10.000"), /ambiguous: it could mean 10000 or 10\./);
  assert.throws(() => parse("--cpu-ms", "1,250ms"), /ambiguous: it could mean 1250 or 1\.25\./);
  for (const [flag, text] of [["--cpu-ms", "60hz"], ["--refresh-hz", "16ms"], ["--frames", "9s"], ["--cpu-ms", ",s"]]) {
    assert.throws(() => parse(flag, text), /It must be a/);
  }
});
