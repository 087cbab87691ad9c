// Set FUZZ_RUNS for a longer search.
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { Cells, DELIMITERS } from "../../bindings/captures/cells.ts";
import { CaptureError, fitCapture, replayCapture } from "../../bindings/captures/mod.ts";
import { NumberReader } from "../../bindings/captures/numbers.ts";
import { formatReport } from "../../bindings/pacing/report/page.ts";
import { readWorkload } from "../../bindings/pacing/workload.ts";
import { analyze, chunksOf, exampleCells, LAYOUT_NAMES, toCsv } from "./example.ts";
import { captureOfGame } from "./games.ts";
import { OTHER_FORMATS } from "./other_formats.ts";

const settings = { seed: 8, numRuns: Number(process.env.FUZZ_RUNS ?? 600) };

const SPLINTERS = [
  ...',;\t"\n\r.-e09 #\0\ufeff',
  "NA",
  "1e999",
  "9".repeat(30),
  "Application",
  "0.0000",
  "\n\n",
  "null",
  "[",
  "}",
];
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(6), fc.oneof(fc.constantFrom(...SPLINTERS), fc.string({ unit: "binary", maxLength: 3 }))),
  { minLength: 1, maxLength: 4 },
);
const damaged = (...texts) =>
  fc.tuple(fc.constantFrom(...texts), edits).map(([text, changes]) =>
    changes.reduce(
      (old, [at, cut, added]) => old.slice(0, at % old.length) + added + old.slice(at % old.length + cut),
      text,
    )
  );
const captures = [...LAYOUT_NAMES.map((layout) => toCsv(exampleCells(layout))), ...Object.values(OTHER_FORMATS)];
const replay = (content) => replayCapture(chunksOf(content), { fileName: "file.csv" }).workload;

/** Runs `check` on what `read` accepts, and requires that some inputs are accepted and some refused in words. */
function fuzz(inputs, read, check) {
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.oneof({ arbitrary: inputs, weight: 5 }, fc.uint8Array({ maxLength: 200 })), (content) => {
      let result;
      try {
        result = read(content);
      } catch (error) {
        assert.ok(error instanceof CaptureError && error.message.startsWith("file.csv"), error);
        return void outcomes.add("refused");
      }
      outcomes.add("read");
      check(result);
    }),
    settings,
  );
  assert.equal(outcomes.size, 2);
}

test("a damaged capture gives sound figures or a message", () => {
  fuzz(damaged(...captures), analyze, (found) => {
    for (const run of found) {
      JSON.stringify(run, (key, value) => {
        if (typeof value === "number") assert.ok(Number.isFinite(value), key);
        return value;
      });
      assert.ok(run.summary.frames >= 1 && !(run.summary.frameTimeMs.min < 0));
    }
    assert.doesNotMatch(formatReport({ run: found[0] }), /NaN|Infinity/);
  });
});

test("a damaged workload file gives a valid workload or a message", () => {
  const inputs = damaged(...captures, "16.5\n17\n33.25\n8\n", "[16.5, 17, 33.25]", "cpu;gpu\n7,5;12\n8;13\n9;14\n");
  fuzz(inputs, (content) => replay(content), ({ cpuMs, gpuMs }) => {
    assert.ok([0, cpuMs.length].includes(gpuMs.length ?? 0));
    readWorkload({ cpuMs, gpuMs }, "workload");
  });
});

test("a capture with wild times gives a fit whose figures are numbers, or a message", () => {
  const rows = captureOfGame({ mode: "mailbox", delayMs: 8, count: 18 }).split("\n").map((line) => line.split(","));
  const wild = fc.tuple(
    fc.integer({ min: 5, max: 9 }),
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom("0", "NA", "-5", "1e-6", "8e7"),
  );
  const property = fc.property(fc.array(wild, { minLength: 1, maxLength: 3 }), (changes) => {
    const cellAt = (row, column) => changes.find(([at, every]) => at === column && row && row % every === 0)?.[2];
    const text = toCsv(rows.map((cells, row) => cells.map((cell, column) => cellAt(row, column) ?? cell)));
    try {
      const { settings, secondHalf } = fitCapture(text);
      JSON.stringify(
        [settings, secondHalf],
        (key, value) => (assert.ok(typeof value !== "number" || Number.isFinite(value), key), value),
      );
    } catch (error) {
      if (!(error instanceof CaptureError)) throw error;
    }
  });
  fc.assert(property, { ...settings, numRuns: settings.numRuns / 50 });
});

test("cells are split as csv-parse splits them", () => {
  const cell = fc.tuple(fc.string({ unit: fc.constantFrom(...'ab1 ,;|\t"é') }), fc.boolean());
  const property = fc.property(fc.array(cell, { minLength: 2 }), fc.constantFrom(...DELIMITERS), (row, delimiter) => {
    const line = row.map(([text, isQuoted]) =>
      isQuoted || text.includes('"') || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text
    ).join(delimiter);
    assert.deepEqual(
      new Cells(delimiter).split(line).from(0),
      parse(line, { delimiter })[0].map((text) => text.trim()),
    );
  });
  fc.assert(property, settings);
});

test("numbers are read as Number reads them, with either decimal mark", () => {
  const values = fc.double({ min: -1e7, max: 1e7, noNaN: true });
  const property = fc.property(values, fc.nat(16), fc.constantFrom(".", ","), (value, digits, mark) => {
    for (const text of [value.toFixed(digits), value.toExponential(digits)]) {
      const actual = new NumberReader().read(text.replace(".", mark), "column");
      assert.ok(Math.abs(actual - Number(text)) <= Math.abs(Number(text)) * 1e-14, `${actual} from ${text}`);
    }
  });
  fc.assert(property, settings);
});

test("long lines of one kind of character are dealt with, not searched without end", () => {
  for (const unit of ['"', '",', '" ', " ", ",", "1", "1,", "1.", "a", "#", "1 ", " ms"]) {
    const line = unit.repeat(200_000 / unit.length);
    for (const content of [`${line}x\nx`, `1\n1${line}x`, `${captures[0]}${line}x\n`]) {
      if (unit === "#" && content.length > line.length + 3) continue;
      assert.throws(() => replay(content), CaptureError);
    }
  }
});
