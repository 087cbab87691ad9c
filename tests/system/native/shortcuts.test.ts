// What spares a native program round trips, or the host work, changes no answer and no finding.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openBinary } from "../../../bindings/programs/native/binary.ts";
import { planRuns } from "../../../bindings/programs/native/plan.ts";
import { runNative } from "../../../bindings/programs/native/run.ts";
import { Toolkit } from "../../../bindings/programs/native/toolkit.ts";
import { build, cellsOf, needsNative, run, runHere } from "./programs.ts";

const options = needsNative();

/** A run, with its round trips. `changes` replace functions of the addon. */
function countTrips(name, args, given = {}, changes = {}) {
  const plan = planRuns(openBinary(build(name), readFileSync(build(name))), new Toolkit(), { windows: "stand-in" });
  const { addon } = plan.toolkit;
  let trips = 0;
  const toolkit = { ...plan.toolkit, addon: { ...addon, pass: () => (trips++, addon.pass()), ...changes } };
  return { ...runNative({ ...plan, toolkit }, { args, hasFaults: false, ...given }), trips };
}

const failureOf = (...args) => cellsOf(build("cases"), ["x11-mesa"], ["steady"], args)["x11-mesa / steady"].failure;

test("a frame of a GLFW loop takes a round trip only to poll, wait, acquire and present", options, () => {
  const [few, many] = [20, 120].map((closeAfterFrames) => countTrips("twin", [], { closeAfterFrames }).trips);
  assert.equal(many - few, 100 * 4);
});

test("glfwWindowShouldClose tells of a close that was asked for just before or after a present", options, () => {
  for (const moment of ["close-before", "close-after"]) {
    assert.equal(runHere(build("cases"), ["after_present", moment]).stdout, "1\n2\n3\n", moment);
  }
});

test("after a present it still checks its window, and is among the last calls of a crash", options, () => {
  assert.match(failureOf("after_present", "bad-window").message, /glfwWindowShouldClose was given a window that is/);
  assert.match(failureOf("after_present", "crash").calls.at(-1), /glfwWindowShouldClose/);
});

test("outputs take no round trip of their own, unless the system keeps the host out of the program", options, () => {
  for (const [changes, tripsPerQuery] of [[{}, 1], [{ copy: () => 0 }, 3]]) {
    const [few, many] = ["1", "11"].map((count) =>
      countTrips("cases", ["query_sizes", count], { width: 321, height: 123 }, changes)
    );
    assert.equal(many.stdout, "321x123\n");
    assert.equal(many.trips - few.trips, 10 * tripsPerQuery);
  }
});

test("an output that cannot be written is the program's crash", options, () => {
  assert.match(failureOf("after_present", "bad-output").message, /glfwGetFramebufferSize was given a bad pointer/);
});

test("a rule that has often been broken is still worded for a new place", options, () => {
  const { findings } = JSON.parse(run(build("cases"), ["--json"], ["repeated_mistake"]).stdout);
  const found = findings.filter(({ id }) => id === "VUID-VkFenceCreateInfo-flags-parameter");
  assert.deepEqual(found.map(({ message }) => /0x[12]00/.exec(message)?.[0]), ["0x100", "0x200"]);
});
