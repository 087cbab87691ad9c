// The same C cases on SwiftShader under the Khronos validation layer, and on the core. Each step states what the
// specification asks for, and docs/differences.md must list exactly the steps where a side does something else.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { needsClang } from "../../support/clang.ts";
import { nativeEnvironment, needsNativeVulkan } from "../../support/native.ts";
import { buildCoreSide, buildNativeSide } from "./sides.ts";

const options = { ...needsClang(), ...needsNativeVulkan() };
const [native, core] = options.skip ? [] : [buildNativeSide(), buildCoreSide()];
const cases = native?.cases ?? [];

/** The rows of the tables of differences, as [case, side, what it does]. */
const listed = readFileSync("docs/differences.md", "utf8").split("\n").filter((line) => line.startsWith("|"))
  .map((line) => line.replaceAll("`", "").split("|").slice(1, -1).map((cell) => cell.trim()))
  .filter(([, side]) => side === "native" || side === "core");

const departures = ({ steps }) => steps.filter(({ expected, observed }) => expected !== observed);
const formatRows = (rows) => rows.map((row) => `| ${row.join(" | ")} |\n`).sort().join("");

/** A departure in the words of the tables. */
function wordDeparture({ source, expected, observed }) {
  if (observed === "false") return `fails ${source}`;
  const lacking = (text, other) => text.split(" ").filter((word) => !other.split(" ").includes(word)).join(" ");
  const [extra, missing] = [lacking(observed, expected), lacking(expected, observed)];
  return extra && missing ? `${extra} instead of ${missing}` : extra ? `adds ${extra}` : `omits ${missing}`;
}

function formatRun([side, { steps, stderr }]) {
  return `${side}:\n${steps.map(({ source, observed }) => `  ${source}: ${observed}\n`).join("")}${stderr}`;
}

function compare(file, name) {
  const runs = Object.entries({ native: native.run(name), core: core.run(file, name) });
  const transcripts = runs.map(formatRun).join("\n");
  const found = formatRows(
    runs.flatMap(([side, run]) => departures(run).map((step) => [name, side, wordDeparture(step)])),
  );
  const wanted = formatRows(listed.filter(([listedName]) => listedName === name));
  assert.ok(found === wanted, `Found:\n${found}Listed in docs/differences.md:\n${wanted}\n${transcripts}`);

  const complete = runs.map(([, run]) => run).filter((run) => !departures(run).length);
  for (const { steps } of complete) {
    assert.equal(steps.at(-1)?.source, "(end)", `the case stopped early\n${transcripts}`);
    assert.ok(steps.length > 1, "the case has no step");
    assert.deepEqual(steps.map((step) => step.observed), complete[0].steps.map((step) => step.observed), transcripts);
  }
}

test("the native side has the Khronos layer, and shows when it has not", options, () => {
  const name = "submit_with_signalled_fence";
  assert.equal(native.run(name).steps[0].observed, "refused vkQueueSubmit-fence-00063");
  const unchecked = native.run(name, nativeEnvironment("swiftshader", { hasLayer: false }));
  assert.deepEqual(departures(unchecked).map(({ observed }) => observed), ["VK_SUCCESS"]);
});

test("cases have unique names, and each listed difference belongs to one", options, () => {
  const names = new Set(cases.map(({ name }) => name));
  assert.ok(names.size >= 120);
  assert.equal(names.size, cases.length);
  assert.deepEqual(listed.filter(([name]) => !names.has(name)), []);
});

for (const { file, name } of cases) test(`${file}: ${name}`, () => compare(file, name));
