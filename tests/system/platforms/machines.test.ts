// A program meets the GPUs of each platform. What each has is in the tables of docs/platforms.md.
import assert from "node:assert/strict";
import { test } from "node:test";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";

let built;

function runEverywhere(...args) {
  built ??= buildWasm("tests/fixtures/platforms/mistakes.c");
  const { stdout, stderr } = runCli(["run", built, "--platform", "all", "--json", "--", ...args]);
  assert.ok(stdout, stderr);
  return JSON.parse(stdout).cells;
}

const WITHOUT_PRESENT_WAIT = ["windows-amd", "windows-intel", "android", "android-handheld"];

for (
  const [mistake, id, platforms] of [
    ["first-gpu", /surface-06211/, ["hybrid-laptop"]],
    ["first-family", /surface-01270/, ["split-queues"]],
    ["assume-present-wait", /missing-extension/, WITHOUT_PRESENT_WAIT],
    ["assume-wide-lines", /missing-feature/, ["android-handheld", "macos"]],
  ]
) {
  test(`${mistake} fails where the machine differs, and the program runs on`, needsClang(), () => {
    const failed = runEverywhere(mistake).filter((cell) => cell.failure);
    assert.deepEqual(failed.map(({ platform }) => platform), platforms);
    for (const { failure, frames } of failed) {
      assert.match(failure.id, id);
      assert.equal(frames, 90);
    }
  });
}

test("a program that asks first passes everywhere, with advice on portability on macOS alone", needsClang(), () => {
  const cells = runEverywhere("ask-for-present-wait", "ask-for-wide-lines");
  assert.deepEqual(cells.filter((cell) => cell.failure), []);
  const advice = cells.flatMap(({ platform, warnings }) => warnings.map(({ id }) => `${platform} ${id}`));
  assert.deepEqual(advice.filter((one) => one.includes("portability")), [
    "macos SWAPCHAIN-CORE-portability-enumeration",
    "macos SWAPCHAIN-CORE-portability-subset",
  ]);
});

test("the portability subset is missing like any extension where a real GPU does not list it", needsClang(), () => {
  const cells = runEverywhere("assume-portability");
  const others = cells.filter(({ failure, frames }) => !/missing-extension/.test(failure?.id) || frames !== 90);
  assert.deepEqual(others.map(({ platform, frames }) => [platform, frames]), [["macos", 90], ["strict", 0]]);
  assert.equal(others[0].outcome, "passed");
});

test("a program that asks and then declines is not applicable there", needsClang(), () => {
  const others = runEverywhere("require-present-wait").filter(({ outcome }) => outcome !== "passed");
  assert.deepEqual(
    others.map(({ platform, outcome }) => [platform, outcome]),
    WITHOUT_PRESENT_WAIT.map((platform) => [platform, "not-applicable"]),
  );
});

test("a program that declines every GPU fails on each", needsClang(), () => {
  assert.deepEqual([...new Set(runEverywhere("require-the-impossible").map(({ outcome }) => outcome))], ["failed"]);
});
