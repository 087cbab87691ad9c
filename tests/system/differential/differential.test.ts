// The same C cases on SwiftShader under the Khronos validation layer, and on the core. Each step states what the
// specification asks for, and docs/differences.md must list exactly the steps where a side does something else.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { vuidOf } from "../../../bindings/core/rules/table.ts";
import * as hazards from "../../../bindings/core/rules/whole_device/hazards.ts";
import * as images from "../../../bindings/core/rules/whole_device/images.ts";
import * as passes from "../../../bindings/core/rules/whole_device/passes.ts";
import * as transfers from "../../../bindings/core/rules/whole_device/transfers.ts";
import { needsClang } from "../../support/clang.ts";
import { nativeEnvironment, needsNativeVulkan } from "../../support/native.ts";
import { buildCoreSide, buildNativeSide } from "./sides.ts";

const options = { ...needsClang(), ...needsNativeVulkan() };
const [native, core] = options.skip ? [] : [buildNativeSide(), buildCoreSide()];
/** The files named after frames have tests of their own, below. */
const cases = native?.cases.filter(({ file }) => !file.endsWith("_frames.c")) ?? [];
const RANDOM_FRAMES = { FIRST_FRAME: "0", RANDOM_FRAMES: process.env.RANDOM_FRAMES ?? "400" };
/** What the core has reported in any case, one message on each line. */
let coreReports = "";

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
  const onCore = core.run(file, name);
  const runs = Object.entries({ ...file !== "core_only.c" && { native: native.run(name) }, core: onCore });
  coreReports += onCore.stderr;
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

test("the cases trigger every rule on images, transfers, passes and hazards, in well-formed words", options, () => {
  const ids = [images, transfers, passes, hazards].flatMap(({ RULES }) => RULES.map(([id]) => vuidOf(id)));
  assert.deepEqual(ids.filter((id) => !coreReports.includes(`[${id}]`)), []);
  assert.deepEqual(coreReports.match(/.*(?:[{}]|\[\]|NaN|\bundefined\b(?<!neither undefined)| {2}).*/g), null);
});

test("a core that carries on after every mistake still ends each case", options, () => {
  const onLink = (engine) => engine.core.configure({ carriesOn: true });
  const files = ["ordinary_images.c", "transfers.c", "passes.c", "rendering.c", "secondaries.c", "core_only.c"];
  for (const { file, name } of cases.filter(({ file }) => files.includes(file))) {
    assert.ok(core.run(file, name, { onLink }).steps.length, name);
  }
});

test("random frames have hazards on the core exactly where the layer finds some", options, () => {
  const findings = ({ steps }) => steps.slice(0, -1).map(({ observed }) => observed.split(" ").filter(Boolean));
  const byLayer = findings(native.run("random_frames", { ...native.environment, ...RANDOM_FRAMES }));
  const byCore = findings(core.run("random_frames.c", "random_frames", { env: RANDOM_FRAMES }));
  // After a frame's first hazard, the two may differ in what else they hold against it.
  const agree = (one, other) => one.length + other.length === 0 || one.some((id) => other.includes(id));
  assert.equal(byCore.length, Number(RANDOM_FRAMES.RANDOM_FRAMES));
  assert.deepEqual(
    byLayer.flatMap((ids, seed) => agree(ids, byCore[seed]) ? [] : [`${seed}: ${ids} | ${byCore[seed]}`]),
    [],
  );
  const cleanShare = byLayer.filter((ids) => !ids.length).length / byLayer.length;
  assert.ok(cleanShare > 0.25 && cleanShare < 0.75, `${cleanShare} of the frames are clean`);
});

test("4K frames of clears and blits get no real pixels, and allocate nothing once steady", options, () => {
  const [few, many] = [20, 200].map((count) => {
    let engine;
    const { steps } = core.run("steady_frames.c", "steady_frames", {
      env: { FRAMES: `${count}` },
      onLink: (linked) => engine = linked,
    });
    assert.deepEqual([departures({ steps }), steps.at(-1).source], [[], "(end)"]);
    return { ...engine.statistics, memoryBytes: engine.memory.buffer.byteLength };
  });
  assert.deepEqual([many.pixelBytes, many.allocationCount], [0, few.allocationCount]);
  assert.ok(many.memoryBytes < 3840 * 2160 * 4, `${many.memoryBytes} bytes could hold a whole frame`);
});
