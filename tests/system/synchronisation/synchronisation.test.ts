// What a program knows of its work, on the core and under the Khronos layer with synchronisation validation.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { Random } from "../../fuzz/random.ts";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { buildNative, nativeEnvironment, needsNativeVulkan } from "../../support/native.ts";
import { cases } from "./cases.ts";
import { randomLoop } from "./scripts.ts";

const SOURCES = ["tests/system/synchronisation/player.c"];
const LOOP_COUNT = Number(process.env.RANDOM_LOOPS ?? 60);
const options = { ...needsClang(), ...needsNativeVulkan() };
const module = options.skip || new WebAssembly.Module(readFileSync(buildWasm(SOURCES, { flags: ["-O0"] })));
const executable = options.skip || buildNative(SOURCES, ["-O0"]);
const env = options.skip ||
  { ...nativeEnvironment("swiftshader", { hasLayer: true }), VK_KHRONOS_VALIDATION_VALIDATE_SYNC: "true" };

/** The layer's names for drawing without a wait for the acquire: the second once the image has been presented. */
const UNAWAITED = /UNASSIGNED-non-acquired-swapchain-image-used|SYNC-HAZARD-WRITE-AFTER-PRESENT/g;

/**
 * The first step with errors, and their ids. A hazard beside another error is left out: the layer looks for hazards
 * only in a call that it has not refused.
 */
function verdictOf(stdout) {
  const [step, ...ids] = stdout.replace(UNAWAITED, "SWAPCHAIN-CORE-missing-acquire-wait").trim().split(" ");
  const unawaited = ids.includes("SWAPCHAIN-CORE-missing-acquire-wait")
    ? ["SWAPCHAIN-CORE-missing-acquire-wait"]
    : undefined;
  const others = ids.filter((id) => !/SYNC-HAZARD|missing-acquire-wait/.test(id));
  return [step, ...new Set((others.length ? others : unawaited ?? ids).sort())].join(" ");
}

function onCore(script, timing = {}) {
  const { stdout, stderr } = runEngine(module, { args: [script.options, ...script.steps], ...timing });
  return { verdict: verdictOf(stdout), stderr };
}

function onLayer(script) {
  const { stdout, stderr } = spawnSync(executable, [script.options, ...script.steps], {
    env,
    encoding: "utf8",
    timeout: 60_000,
  });
  return { verdict: verdictOf(stdout), stderr };
}

function loopOf(seed) {
  const random = new Random(seed);
  return { options: "", steps: randomLoop((count) => random.below(count), seed % 3 ? 30 : 1e9) };
}

for (const script of cases) {
  test(script.name, options, () => {
    for (const side of script.coreOnly ? [onCore] : [onCore, onLayer]) {
      const { verdict, stderr } = side(script);
      assert.equal(verdict, script.expected, `${side.name}: ${verdict}, not ${script.expected}\n${stderr}`);
    }
  });
}

test("the core and the layer agree on random frame loops, right and wrong", options, () => {
  let cleanCount = 0;
  for (let seed = 1; seed <= LOOP_COUNT; seed++) {
    const script = loopOf(seed);
    const [core, layer] = [onCore(script), onLayer(script)];
    const context = `seed ${seed}: ${core.verdict} against ${layer.verdict}\n${script.steps.join("; ")}\n`;
    assert.equal(core.verdict, layer.verdict, context + core.stderr + layer.stderr);
    if (core.verdict === "clean") cleanCount++;
  }
  assert.ok(cleanCount > LOOP_COUNT / 4 && cleanCount < LOOP_COUNT * 3 / 4, `${cleanCount} loops were clean`);
});

test("a verdict depends neither on the GPU time, nor on the refresh rate, nor on sleeps", options, () => {
  const random = new Random(1);
  const scripts = [...cases, ...Array.from({ length: LOOP_COUNT }, (_, index) => loopOf(index + 1000))];
  for (const script of scripts) {
    const withSleeps = (mostMs) => ({
      ...script,
      steps: script.steps.flatMap((step) => [step, `sleep ${random.below(mostMs + 1)}`]),
    });
    const hurried = onCore(withSleeps(0), { gpuMs: 0, refreshHz: 1000 }).verdict;
    for (const [gpuMs, mostMs] of [[random.below(10), 100], [50, 0]]) {
      const timing = { gpuMs, refreshHz: 24 + random.below(216) };
      assert.equal(onCore(withSleeps(mostMs), timing).verdict, hurried, JSON.stringify({ timing, script }));
    }
  }
});
