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
  "a row of totals": csv + `Total,${cells[0].slice(1).map(() => "4800.5").join()}\n`,
  "a row of averages with no label": csv + `,,,,${cells[0].slice(4).map(() => "12.5").join()}\n`,
  "a row of units": toCsv(cells.toSpliced(1, 0, cells[0].map((name) => name.startsWith("Ms") ? "ms" : ""))),
  "a unit in a header": toCsv(cells.map((row, at) => row.with(4, at ? row[4] * 1000 : "MsBetweenPresents (µs)"))),
  "OCAT's system columns in the first row alone": toCsv(
    cells.map((row, at) => [...row, ...[["Motherboard", "OS"], ["Board Co., Ltd.", "Windows"]][at] ?? []]),
  ),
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
  "has no header that names a frame time": "a,b\nc,d\n",
  "line 101: so far the file has no header": "words\n".repeat(200),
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

test("times between pictures give a displayed rate, even with no time until display", () => {
  const [{ figures }] = analyze(
    "Application,MsBetweenPresents,MsBetweenDisplayChange\n" + "a,10,20\na,10,0\n".repeat(3),
  );
  assert.deepEqual([figures.renderedFps, figures.displayedFps, figures.latencyMs.mean], [100, 50, null]);
});

test("the 2.0 layout, which has no FrameTime and no GPUTime, gives the same result", () => {
  const v2 = exampleCells("v2");
  const older = v2.map((row, at) => [
    ...row.filter((_, column) => !["FrameTime", "GPUTime"].includes(v2[0][column])),
    at ? "0" : "GPUWait",
  ]);
  assert.deepEqual(analyze(toCsv(older)), analyze(toCsv(v2)));
});

test("a wrapped counter costs its cell and a note", () => {
  for (const column of ["MsBetweenDisplayChange", "MsAnimationError", "MsBetweenPresents", "MsUntilDisplayed"]) {
    const notes = [];
    const [{ summary }] = analyze(withCell(column, "1844674407370954.000"), { warn: (note) => notes.push(note) });
    assert.deepEqual([summary.frames, summary.shownFrames, summary.renderedFps], [12, 8, 100], column);
    assert.deepEqual([summary.displayIntervalMs.max, summary.latencyMs.max], [15, 25], column);
    assert.match(notes.join(), new RegExp(`^${column} on line 4 is .* wrapped`));
  }
});

test("a picture that is dated before the one it replaced does not lower the displayed rate", () => {
  // Pictures at 20, 40, 30, 60 and 70 ms: four intervals in 50 ms.
  const rows = [[20, 10], [30, 20], [10, 0], [30, 30], [30, 10]].map((times) => `a.exe,10,${times}\n`);
  const [{ summary }] = analyze(
    `Application,MsBetweenPresents,MsUntilDisplayed,MsBetweenDisplayChange\n${rows.join("")}`,
  );
  assert.equal(summary.displayedFps, 80);
});

test("frames that --exclude_dropped left out keep their time, and are not counted as none", () => {
  const clocks = {
    v1: ["TimeInSeconds", (ms) => (ms + 9.5) / 1000],
    v2: ["CPUStartQPC", (ms) => 5e10 + ms * 1e4],
    current: ["TimeInDateTime", (ms) => `2025-1-1 10:00:${((59_950 + ms) % 60_000 / 1000).toFixed(9)}`],
  };
  for (const [layout, [name, clock]] of Object.entries(clocks)) {
    const [names, ...rows] = exampleCells(layout);
    const game = rows.filter(([application]) => application === "game.exe").map((row, at) => [...row, clock(at * 10)]);
    const [{ figures, timeline }] = analyze(toCsv([[...names, name], ...game.filter((_, at) => at % 3 !== 2)]));
    assert.deepEqual(timeline.map((frame) => frame.cpuStartMs), [0, 10, 30, 40, 60, 70, 90, 100], layout);
    assert.deepEqual([figures.droppedFrames, figures.renderedFps, figures.animationErrorMs.max], [null, 100, 5]);
  }
});

test("generated frames are displayed but not rendered, whether or not they have a present of their own", () => {
  const current = "Application,FrameType,MsBetweenPresents,MsInPresentAPI,MsUntilDisplayed,MsCPUBusy";
  const forms = [
    [current, "a.exe,AMD AFMF,20,1,8,0", "a.exe,Application,20,1,18,19"],
    [current, "a.exe,Intel XeSS-FG,9,1,17,0", "a.exe,Application,11,1,16,19"],
    [
      "Application,FrameType,FrameTime,CPUBusy,CPUWait,DisplayLatency",
      "a.exe,AMD_AFMF,0,0,0,27",
      "a.exe,Application,20,19,1,37",
    ],
  ];
  for (const [names, ...pair] of forms) {
    const [{ figures, generatedFrames, timeline }] = analyze(
      [names, pair[1], ...Array(9).fill(pair).flat()].join("\n"),
    );
    assert.deepEqual([generatedFrames, figures.displayedFps, figures.frameTimeMs.p50], [9, 100, 20], pair[0]);
    assert.deepEqual([figures.cpuMs.mean, figures.animationErrorMs.max], [19, 0]);
    assert.equal(timeline.at(-1).presentedMs - timeline[0].presentedMs, 180);
  }
});

test("names in a code page are read, in 1252 with a note or in the one that is given", () => {
  const named = (bytes) => Buffer.from(csv.replaceAll("game", Buffer.from(bytes).toString("latin1")), "latin1");
  const notes = [];
  const [western] = analyze(named([0x4d, 0xfc, 0x68, 0x6c, 0x65]), { size: 37, warn: (note) => notes.push(note) });
  assert.deepEqual([western.application, western.summary.frames], ["Mühle.exe", 12]);
  assert.match(notes.join(), /code page 1252.*--encoding/);
  assert.equal(analyze(named([0xc8, 0xe3, 0xf0, 0xe0]), { encoding: "cp1251" })[0].application, "Игра.exe");
  assert.equal(analyze(named([0x83, 0x7c]), { encoding: "932", size: 37 })[0].application, "ポ.exe");
  assert.equal(analyze(csv.replaceAll("game", "游戏"), { size: 1 })[0].application, "游戏.exe");
  assert.throws(() => analyze(csv, { encoding: "klingon" }), /encoding is "klingon"; it must be a code page/);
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
