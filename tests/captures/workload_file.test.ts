import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { readWorkloadFile } from "../../bindings/cli/captures/workload_file.ts";
import { exampleCells, LAYOUT_NAMES, sourceOf, toCsv } from "./example.ts";

function read(content, options = {}) {
  const remarks = [];
  const { cpuMs, gpuMs } = readWorkloadFile(sourceOf(content), { warn: (text) => remarks.push(text), ...options });
  return { cpuMs, gpuMs, remarks: remarks.join() };
}

test("a capture replays its busiest application, not the compositor, and says so", () => {
  for (const layout of LAYOUT_NAMES) {
    const { cpuMs, gpuMs, remarks } = read(toCsv(exampleCells(layout)));
    assert.deepEqual([cpuMs, gpuMs], [Array(12).fill(9.5), Array(12).fill(4.25)]);
    assert.match(remarks, /0x1A2B of game\.exe .* is replayed/);
  }
  assert.deepEqual(read(toCsv(exampleCells()), { app: "dwm" }).cpuMs, Array(20).fill(14.5));
});

test("a plain list is read however it was typed or saved", () => {
  const forms = [
    "16.5\n17\n33.25\n",
    "16.5\r\n\r\n17\r\n33.25",
    "Run 3\nFrame time (ms)\n16.5\n17\n33.25\n",
    "# comment\n16.5 # warm\n17 ms\n33.25ms\n",
    "16,5\n17\n33,25\n",
    '"16,5";;\n"17";;\n;;\n"33,25";;\n',
    "16.5,17,33.25",
    "16.5, 17, 33.25\n",
    "16,5 17 33,25\n",
    "[16.5,17,33.25]",
    JSON.stringify([16.5, 17, 33.25], null, 2),
    Buffer.from("\ufeff16.5\n17\n33.25\n", "utf16le"),
    "frame,frameTimeMs\n0,16.5\n1,17\n2,33.25\n",
  ];
  for (const form of forms) {
    const { cpuMs, gpuMs } = read(form);
    assert.deepEqual([cpuMs, gpuMs], [[16.5, 17, 33.25], []], String(form));
  }
});

test("a header names CPU and GPU columns", () => {
  assert.deepEqual(read("GPU (ms);CPU (ms)\n12,5;7\n3;4\n"), { cpuMs: [7, 4], gpuMs: [12.5, 3], remarks: "" });
});

test("what may be pairs is not read in silence", () => {
  assert.match(read("7,12\n8,13\n").remarks, /commas were read as decimal marks.*cpuMs,gpuMs/);
  assert.throws(() => read("7.5,12.5\n8.5,13.5\n"), /line 2: a list must have one frame time on each line/);
});

test("a bad first value does not pass for a title in silence", () => {
  assert.deepEqual(read("Frame time (ms)\n1,250.5\n17\n"), { cpuMs: [1250.5, 17], gpuMs: [], remarks: "" });
  assert.match(read("Frame time (ms)\nNaN\n17\n").remarks, /"NaN" was taken for a title/);
});

test("a bad list is refused with its line", () => {
  assert.throws(() => read("16\n#DIV/0!\n"), /line 2: a frame time is "#DIV\/0!"/);
  assert.throws(() => read("16\nslow\n"), /line 2: a frame time is "slow"; it must be a number/);
  assert.throws(() => read("16\n-1\n"), /line 2: a frame time is "-1"; it must be from 0/);
  assert.throws(() => read("16\nNaN\n"), /line 2: a frame time is "NaN"/);
  assert.throws(() => read("FPS\n60\n59\n"), /headed "FPS"; it must hold times in milliseconds/);
  assert.throws(() => read("time (s)\n0.016\n"), /must hold times in milliseconds/);
  assert.throws(() => read("cpuMs,gpuMs\n7,\n"), /line 2: gpuMs is ""/);
  assert.throws(() => read(""), /no PresentMon header and no frame times/);
  assert.throws(() => read("16\n", { app: "game" }), /not a PresentMon capture/);
});
