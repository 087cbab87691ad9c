// Whatever a file holds, its reader gives a valid result or an error of its own: never one from the runtime.
import fc from "fast-check";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createInstance } from "../../mod.ts";
import {
  parsePlatforms,
  parseScenario,
  presets,
  randomScenario,
  scenarios,
  stringifyPlatforms,
  stringifyScenario,
} from "../../bindings/platforms/mod.ts";
import { CONFIGURATOR_JSON, REPORT, toHtml } from "./other_forms.ts";

const SETTINGS = { seed: 5, numRuns: 400 };
const RUNTIME_ERROR =
  /Cannot (read|convert|destructure)|is not (a function|iterable)|call stack|Invalid (array|string)/;

function resultOrNothing(parse, content) {
  try {
    return parse(content);
  } catch (error) {
    assert.ok(error instanceof Error && !(error instanceof WebAssembly.RuntimeError));
    assert.doesNotMatch(error.message, RUNTIME_ERROR);
  }
}

function checkPlatforms(content) {
  const platforms = resultOrNothing(parsePlatforms, content)?.platforms;
  if (!platforms) return false;
  assert.deepEqual(parsePlatforms(stringifyPlatforms(platforms)).platforms, platforms);
  using instance = createInstance();
  for (const platform of platforms) instance.createSurface({ width: 64, height: 64, platform }).destroy();
  return true;
}

function checkScenario(content) {
  const scenario = resultOrNothing(parseScenario, content);
  if (scenario) assert.deepEqual(parseScenario(stringifyScenario(scenario)), scenario);
  return Boolean(scenario);
}

/** Runs `check` on many inputs, which must include both accepted and refused ones. */
function fuzz(inputs, check) {
  const outcomes = new Set();
  fc.assert(fc.property(inputs, (input) => void outcomes.add(check(input))), SETTINGS);
  assert.equal(outcomes.size, 2);
}

/** `text` with a few of its lines removed, repeated, cut off or given another ending. */
function damagedLines(text) {
  const ending = fc.oneof(
    fc.string(),
    fc.constantFrom("0", "-1", "99999999999", "None", "FORMAT_UNDEFINED", "count = 9"),
  );
  const edit = fc.record({ at: fc.nat(), from: fc.nat(), kind: fc.nat(3), ending });
  return fc.array(edit, { minLength: 1, maxLength: 8 }).map((edits) => {
    const lines = text.split("\n");
    for (const { at, from, kind, ending } of edits) {
      const index = at % lines.length;
      const line = lines[index];
      const changes = [[""], [line, lines[from % lines.length]], [line.slice(0, from % 40)], [
        line.replace(/\S*$/, ending),
      ]];
      lines.splice(index, 1, ...changes[kind]);
    }
    return lines.join("\n");
  });
}

/** `text`, which is JSON, with one value anywhere in it replaced. */
function damagedJson(text) {
  const values = fc.oneof(fc.jsonValue(), fc.nat(8), fc.constantFrom(undefined, "fifo", "hide", "constructor"));
  return fc.tuple(fc.nat(), values).map(([place, replacement]) => {
    let count = 0;
    const json = JSON.parse(text, (_, value) => (count++, value));
    let remaining = place % count;
    return JSON.stringify(json, (_, value) => remaining-- === 0 ? replacement : value) ?? "";
  });
}

test("damaged dumps give usable platforms or an error", () => {
  const dumps = ["two-gpus", "old-layout"].map((name) => readFileSync(`tests/fixtures/vulkaninfo/${name}.txt`, "utf8"));
  fuzz(fc.oneof(...dumps.map(damagedLines), fc.uint8Array()), checkPlatforms);
});

test("damaged reports, pages and JSON dumps give usable platforms or an error", () => {
  const page = toHtml(readFileSync("tests/fixtures/vulkaninfo/two-gpus.txt", "utf8"));
  fuzz(fc.oneof(damagedJson(JSON.stringify(REPORT)), ...[page, CONFIGURATOR_JSON].map(damagedLines)), checkPlatforms);
});

test("damaged platform files give usable platforms or an error", () => {
  const files = [stringifyPlatforms([presets.android]), '{ "version": 1, "extends": "macos", "maxImageCount": 4 }'];
  fuzz(fc.oneof(...files.map(damagedJson), fc.json()), checkPlatforms);
});

test("damaged scenario files give a valid scenario or an error", () => {
  const files = [scenarios["out-of-memory"], randomScenario(1)].map(stringifyScenario);
  fuzz(fc.oneof(...files.map(damagedJson), fc.json(), fc.uint8Array()), checkScenario);
});
