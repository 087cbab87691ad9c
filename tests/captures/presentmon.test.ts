import { parse } from "csv-parse/sync";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { knownFigures } from "../../bindings/pacing/summary_table.ts";
import { needsShared, sharedPath } from "../support/environment.ts";
import { analyze, exampleCells, LAYOUT_NAMES, toCsv } from "./example.ts";

const cells = exampleCells();
const csv = toCsv(cells);
const mapCells = (change, rows = cells) => rows.map((row) => row.map(change));
const withCell = (column, text) => toCsv(cells.with(3, cells[3].with(cells[0].indexOf(column), text)));

for (const layout of LAYOUT_NAMES) {
  test(`the ${layout} layout gives the example's figures`, () => {
    const [game, compositor] = analyze(toCsv(exampleCells(layout)));
    assert.deepEqual([game.application, game.processId, game.swapchain], ["game.exe", 40, "0x1A2B"]);
    assert.deepEqual(game.presentModes, ["Composed: Flip"]);
    const { summary } = game;
    assert.deepEqual([summary.frames, summary.shownFrames, summary.droppedFrames], [12, 8, 4]);
    assert.deepEqual([summary.renderedFps, summary.displayedFps], [100, 1000 / 15]);
    assert.deepEqual([summary.frameTimeMs.p50, summary.cpuMs.mean, summary.gpuMs.mean], [10, 9.5, 4.25]);
    assert.deepEqual([summary.latencyMs.min, summary.latencyMs.max, summary.latencyMs.mean], [20, 25, 22.5]);
    assert.deepEqual(game.timeline.slice(0, 5).map((frame) => frame.animationErrorMs), [null, -5, null, 5, -5]);
    assert.deepEqual(game.timeline.slice(0, 2).map((frame) => [frame.gpuDoneMs, frame.endedMs]), [[13.75, 20], [
      23.75,
      35,
    ]]);
    assert.equal(compositor.summary.frames, 20);
  });
}

const decimalCommas = mapCells((cell) => cell.replace(/(\d)\.(\d)/, "$1,$2"));
const SAVED_FORMS = {
  "a byte-order mark and CRLF": "\ufeff" + csv.replaceAll("\n", "\r\n"),
  "carriage returns alone": csv.replaceAll("\n", "\r"),
  "no final line break": csv.trimEnd(),
  "semicolons and decimal commas": "sep=;\n" + toCsv(decimalCommas, ";"),
  "quoted decimal commas": toCsv(mapCells((cell) => `"${cell}"`, decimalCommas)),
  "UTF-16 with tabs": Buffer.from("\ufeff" + toCsv(cells, "\t"), "utf16le"),
  "big-endian UTF-16 with no mark": Buffer.from(csv, "utf16le").swap16(),
  "empty rows": csv.replaceAll("\n", "\n\n,,,,\n"),
  "a title": "Application test, second try\n\n" + csv,
  "other letter case": toCsv([cells[0].map((name) => name.toUpperCase()), ...cells.slice(1)]).replaceAll("NA", "na"),
  "spaces around cells": toCsv(mapCells((cell) => ` ${cell} `)),
  "columns in another order, and empty ones": toCsv(cells.map((row) => ["", ...row.toReversed(), "", ""])),
  "exponents and a true minus": toCsv(
    mapCells((cell) => cell.replace(/^10\.0000$/, "1.00E+01").replace(/^-/, "\u2212")),
  ),
  "a grouped process id": csv.replaceAll(",1200,", ',"1,200",'),
  "a repeated header": toCsv(cells.toSpliced(9, 0, cells[0])),
};

for (const [name, content] of Object.entries(SAVED_FORMS)) {
  test(`a capture with ${name} gives the same result`, () => {
    assert.deepEqual(analyze(content), analyze(csv));
    assert.deepEqual(analyze(content, { size: 37 }), analyze(csv));
  });
}

const header = cells[0].join();
const BROKEN_FORMS = {
  "file.csv is empty": "\n\n",
  "has a header but no frames": header,
  "has no PresentMon header": "a,b\n1,2\n",
  "line 101: there is still no PresentMon header": "words\n".repeat(200),
  "is a workbook": "PK\x03\x04rest",
  'line 4: MsCPUBusy is "#DIV/0!"; it must be a number': withCell("MsCPUBusy", "#DIV/0!"),
  'line 4: MsBetweenPresents is "NA"': withCell("MsBetweenPresents", "NA"),
  'MsBetweenPresents is "-3"; it must be from 0': withCell("MsBetweenPresents", "-3"),
  'MsGPUBusy is "1e400"': withCell("MsGPUBusy", "1e400"),
  '"1,234" can be read in two ways': withCell("MsBetweenPresents", '"1,234"'),
  "taken decimal marks for thousands separators": withCell("MsBetweenAppStart", "1.003.405"),
  "separate the cells with semicolons": toCsv(decimalCommas),
  "line 4: it has 2 cells, but the header has 14": toCsv(cells.with(3, ["game.exe", "40"])),
  "must end on the line where it begins": withCell("PresentMode", '"a\nb"'),
  'two columns are called "MsCPUBusy"': csv.replace("MsCPUWait", "mscpubusy"),
  "a second header has other columns": toCsv([...cells, cells[0].with(5, "Other")]),
  "more than 1048576 characters": "x".repeat(2 << 20),
  "more than 1000 columns": header + ",x".repeat(1000),
  "more than 1000 swapchains": toCsv([cells[0], ...Array.from({ length: 1001 }, (_, at) => cells[1].with(1, at))]),
};

for (const [message, content] of Object.entries(BROKEN_FORMS)) {
  test(`a broken capture is refused: ${message}`, () => {
    assert.throws(() => analyze(content), (error) => error.message.includes(message));
  });
}

test("a last row that was cut short is left out with a remark", () => {
  const remarks = [];
  const [, compositor] = analyze(csv.slice(0, -30), { warn: (text) => remarks.push(text) });
  assert.equal(compositor.summary.frames, 19);
  assert.match(remarks.join(), /cut short/);
});

test("an application is chosen by name in any case, or by process id, and a swapchain by address", () => {
  for (const options of [{ app: "GAME.EXE" }, { app: "game" }, { app: "40" }, { swapchain: "0x001a2b" }]) {
    assert.deepEqual(analyze(csv, options).map((found) => found.application), ["game.exe"]);
  }
  assert.throws(() => analyze(csv, { app: "gam" }), /no frames of "gam"; it has game\.exe, dwm\.exe/);
});

test("a capture that does not follow frames to the screen claims nothing about it", () => {
  const figures = knownFigures(analyze("Application,MsBetweenPresents\na.exe,10\na.exe,30\n")[0]);
  assert.equal(figures.renderedFps, 50);
  assert.deepEqual([figures.displayedFps, figures.droppedFrames, figures.latencyMs.mean], [null, null, null]);
});

const sample = (suffix) => readFileSync(sharedPath(`samples/presentmon/test_case_5${suffix}.csv`));

test("every layout of a real capture agrees with PresentMon's own columns", needsShared("samples/presentmon"), () => {
  const rowsOf = (suffix) =>
    parse(sample(suffix), { bom: true, columns: true }).filter((row) => row.SwapChainAddress === "0x2A70D2CAC00");
  const [current, v2] = [rowsOf(""), rowsOf("_v2")];
  for (const suffix of ["", "_v1", "_v2"]) {
    const [{ timeline }] = analyze(sample(suffix), { swapchain: "0x2A70D2CAC00" });
    // The first row lacks the row before it, from which the older layouts work out some figures.
    for (let at = 1; at < current.length; at++) {
      const expected = {
        frameTimeMs: current[at].MsBetweenPresents,
        cpuMs: current[at].MsCPUBusy,
        gpuMs: current[at].MsGPUBusy,
        latencyMs: v2[at].DisplayLatency,
        animationErrorMs: current[at].MsAnimationError,
      };
      for (const [key, cell] of Object.entries(expected)) {
        const actual = timeline[at][key];
        assert.ok(
          cell === "NA" ? actual === null : Math.abs(actual - cell) < 0.001,
          `${suffix} ${at} ${key} ${actual}`,
        );
      }
    }
  }
});
