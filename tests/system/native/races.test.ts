// Threads that use one object at once. The expected rules follow from the specification's Host Synchronization sections.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compile, fixture, needsNative, run, runHere } from "./programs.ts";

const options = needsNative();
const program = () => compile("races", ["-g", fixture("races.c"), "-lvulkan", "-pthread"]);

function reportsOf(...args) {
  const reports = [];
  const { exitCode, stderr } = runHere(program(), args, { onViolation: (violation) => reports.push(violation) });
  assert.equal(exitCode, 0, stderr);
  return reports.map(({ vuid, command, allowed }) =>
    `${vuid.replace("UNASSIGNED-Threading-MultipleThreads-", "")} ${command} ${allowed.replace(/.*but /, "")}`
  );
}

const RACES = {
  idle: ["Write vkQueueSubmit", "vkDeviceWaitIdle"],
  submit: ["Write vkQueueSubmit", "vkQueueSubmit"],
  present: ["Read vkGetSwapchainImagesKHR", "vkQueuePresentKHR"],
  surface: ["Read vkGetPhysicalDeviceSurfaceCapabilitiesKHR", "vkCreateSwapchainKHR"],
  reset: ["Write vkResetFences", "vkWaitForFences"],
  name: ["Write vkSetDebugUtilsObjectNameEXT", "vkQueueSubmit"],
  pool: ["Write vkCmdSetLineWidth", "vkBeginCommandBuffer"],
};

for (const [name, [second, first]] of Object.entries(RACES)) {
  test(`${second.split(" ")[1]} during ${first} is reported, unless both are under a lock`, options, () => {
    assert.equal(reportsOf(name)[0], `${second} thread 2 makes this call while the main thread is inside ${first}`);
    assert.deepEqual(reportsOf(name, "locked"), []);
  });
}

test("two threads may wait for one fence, and a new thread may take a queue over", options, () => {
  assert.deepEqual([reportsOf("waits"), reportsOf("handover")], [[], []]);
});

test("two threads may record at once, each from a pool of its own", options, () => {
  assert.deepEqual(reportsOf("pools"), []);
});

test("submissions take no time in a program with one thread", options, () => {
  // Only the reading of the clock moves it.
  assert.ok(Number(runHere(program(), ["alone"]).stdout) < 50);
});

/** The line of the call that is reported, and the role and line of the call that it met. */
function placesOf(name) {
  const { stdout } = run(program(), ["--scenario", "steady", "--json"], [name]);
  const { site, related } = JSON.parse(stdout).cells[0].findings.find(({ id }) => id.includes("Threading"));
  return [site.line, related[0].role, related[0].site.line];
}

const lineOf = (text) =>
  readFileSync(fixture("races.c"), "utf8").split("\n").findIndex((line) => line.includes(text)) + 1;

test("the finding gives the places of both calls", options, () => {
  assert.deepEqual(placesOf("idle"), [
    lineOf("static void submit("),
    "the other thread is inside vkDeviceWaitIdle",
    lineOf("vkDeviceWaitIdle"),
  ]);
});

test("the other place is that thread's, although a third has called the same command since", options, () => {
  assert.deepEqual(placesOf("bystander"), [
    lineOf("vkCmdSetLineWidth"),
    "the other thread is inside vkBeginCommandBuffer",
    lineOf("vkBeginCommandBuffer(buffer"),
  ]);
});
