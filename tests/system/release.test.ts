// Programs and files from the release 7a1b644, with what that release printed for them, in tests/fixtures/release.
// engine.wasm is its examples/engine, built with its own flags. None of these files may change.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { DENO, runCli, scratchFolder, sourceImportMap } from "../support/environment.ts";

const FOLDER = resolve("tests/fixtures/release");
const stored = (name) => readFileSync(join(FOLDER, name), "utf8");

/** `value` without the fields that `model` lacks, since a later release may add some. */
function shapedLike(value, model) {
  if (Array.isArray(value)) return value.map((item, index) => shapedLike(item, model?.[index]));
  if (!value || !model || typeof value !== "object") return value;
  return Object.fromEntries(Object.keys(model).map((key) => [key, shapedLike(value[key], model[key])]));
}

const sortKeys = (_, value) => value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;

function assertStill(name, text) {
  const model = JSON.parse(stored(name));
  assert.deepEqual(shapedLike(JSON.parse(text), model), model);
}

function runEngine(...args) {
  const { status, stdout, stderr } = runCli(["run", "engine.wasm", "--json", ...args], { cwd: FOLDER });
  assert.equal(status, 0, stderr);
  return stdout;
}

test("a TypeScript program of the release compiles, and prints what it did", () => {
  const env = { ...process.env, NO_COLOR: "1" };
  const { stdout, stderr } = spawnSync(DENO, [
    "run",
    "--check",
    `--import-map=${sourceImportMap()}`,
    join(FOLDER, "program.ts"),
  ], { encoding: "utf8", env });
  assert.equal(stdout, stored("output.txt"), stderr);
});

test("an engine built with the release gives the same result and trace", () => {
  const trace = join(scratchFolder(), "trace.json");
  assertStill("run.json", runEngine("--trace", trace, "--", "5"));
  // The order of a trace's events means nothing.
  const events = (text) => JSON.parse(text).traceEvents.map((event) => JSON.stringify(event, sortKeys)).sort();
  assert.deepEqual(events(readFileSync(trace, "utf8")), events(stored("trace.json")));
});

test("platform and scenario files of the release give the same matrix", () => {
  const json = runEngine("--platform", "platforms.json", "--scenario", "scenario.json", "--", "200");
  // That engine takes the first format, which the release did not notice.
  const withoutNewNote = (key, value) => key === "notes" ? value.filter((note) => !/by its place/.test(note)) : value;
  assertStill("matrix.json", JSON.stringify(JSON.parse(json), withoutNewNote));
});
