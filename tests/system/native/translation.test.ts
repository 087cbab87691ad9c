// The native path against independent answers: the C compiler's layouts, and the same program as WebAssembly.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openBinary } from "../../../bindings/programs/native/binary.ts";
import { planRuns } from "../../../bindings/programs/native/plan.ts";
import { runNative } from "../../../bindings/programs/native/run.ts";
import { Toolkit } from "../../../bindings/programs/native/toolkit.ts";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { build, cellsOf, compile, compileText, fixture, idsOf, needsNative } from "./programs.ts";

test("every struct in the tables has the size that the compiler gives it from Vulkan's header", needsNative(), () => {
  const header = readFileSync("/usr/include/vulkan/vulkan_core.h", "utf8");
  const rows = [
    ...readFileSync("bindings/programs/native/c/generated/vulkan.c", "utf8").matchAll(/^ {2}\{(\d+),.*\/\/ (Vk\w+)$/gm),
  ]
    .filter(([, , name]) => header.includes(`} ${name};`));
  assert.ok(rows.length > 300, `only ${rows.length} types`);
  const checks = rows.map(([, size, name]) => `_Static_assert(sizeof(${name}) == ${size}, "${name}");`);
  compileText("sizes.o", `#include <vulkan/vulkan_core.h>\n${checks.join("\n")}`, "-c");
});

const TWIN_FINDINGS = {
  right: {},
  "early-reset": { "strict / resize-race": ["SWAPCHAIN-CORE-deadlock"] },
  deaf: { "wayland / resize-race": ["SWAPCHAIN-CORE-resize-ignored"] },
  "one-semaphore": { all: ["VUID-vkQueueSubmit-pSignalSemaphores-00067"] },
  leak: { all: ["SWAPCHAIN-CORE-leak"] },
};
const withoutPlaces = (cells) =>
  JSON.parse(
    JSON.stringify(cells, (key, value) => ["site", "stack", "signature"].includes(key) ? undefined : value)
      .replace(/\(made in [^)]*\)/g, ""),
  );
let wasmTwin;
for (const [mode, expected] of Object.entries(TWIN_FINDINGS)) {
  test(`"${mode}" gives the same cells as a binary and as WebAssembly`, { ...needsNative(), ...needsClang() }, () => {
    wasmTwin ??= buildWasm(fixture("twin.c"));
    const [native, wasm] = [build("twin"), wasmTwin].map((program) =>
      cellsOf(program, ["strict", "wayland"], ["resize-race"], [mode])
    );
    assert.deepEqual(withoutPlaces(native), withoutPlaces(wasm));
    for (const [name, cell] of Object.entries(native)) {
      assert.deepEqual(idsOf(cell), expected[name] ?? expected.all ?? [], name);
    }
  });
}

test("a fault reaches the call that it would with no batching", needsNative(), () => {
  const [batched, single] = [[], ["--no-batch"]].map((flags) =>
    cellsOf(build("twin"), ["strict"], ["device-lost", "out-of-memory"], ["right"], flags)
  );
  assert.deepEqual(batched, single);
});

test("a build with AddressSanitizer passes", needsNative(), () => {
  const program = compile("sanitized", ["-fsanitize=address", fixture("twin.c"), "-lglfw", "-lvulkan"]);
  const { frames, failure } = cellsOf(program, ["wayland"], ["resize"])["wayland / resize"];
  assert.deepEqual([frames, failure], [120, undefined]);
});

test("a thousand recorded commands a frame add no round trip", needsNative(), () => {
  const plan = planRuns(openBinary(build("twin"), readFileSync(build("twin"))), new Toolkit(), {});
  const { addon } = plan.toolkit;
  const [few, many] = ["right", "many"].map((mode) => {
    const counts = { trips: 0, scissors: 0, presents: 0 };
    const toolkit = { ...plan.toolkit, addon: { ...addon, pass: () => (counts.trips++, addon.pass()) } };
    const counters = { vkCmdSetScissor: "scissors", vkQueuePresentKHR: "presents" };
    const intercept = (name, call) => name in counters ? (...args) => (counts[counters[name]]++, call(...args)) : call;
    const { exitCode, violations } = runNative({ ...plan, toolkit }, { args: [mode], intercept, hasFaults: false });
    assert.deepEqual([exitCode, violations], [0, []]);
    return counts;
  });
  assert.equal(many.scissors, many.presents * 1000);
  assert.equal(many.trips, few.trips);
  // Of its nine calls that return something, a frame needs an answer to a poll, a wait, acquire and present.
  assert.ok(many.trips / many.presents < 6, `${many.trips} trips for ${many.presents} frames`);
});
