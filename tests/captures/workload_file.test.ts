import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { replayCapture } from "../../bindings/captures/mod.ts";
import { chunksOf, exampleCells, LAYOUT_NAMES, toCsv } from "./example.ts";

function read(content, options = {}) {
  const { workload: { cpuMs, gpuMs }, notes } = replayCapture(chunksOf(content), options);
  return { cpuMs, gpuMs: gpuMs || [], remarks: notes.join() };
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
    "```json\n// run 2\n[16.5,17,33.25]\n```\n",
    "frame,frametime（us）\n-,-\n0,16500\n1,17000\n2,33250\n",
    "[16.5,17,\n33.25,]",
    "time (s)\n0.0165\n0.017\n0.03325\n",
    "frametime_us\n16500\n17000\n33250\n",
    "Frame time [ns]\n16500000\n17000000\n33250000\n",
    "timestamp (ms)\n100\n116.5\n133.5\n166.75\n",
    "16.5\n17\n33.25\nAverage: 22.25\n",
    "frame,frametime\n,us\n0,16500\n1,17000\n2,33250\nTotal,66750\n",
    "fps,frametime\n60,16500\n59,17000\n30,33250\n",
    "Frametime (ms),CPU (%),GPU (%)\n16.5,3,9\n17,3,9\n33.25,3,9\n",
    "frametime,cpu,gpu\n16.5,35,98\n17,36,99\n33.25,34,97\n",
    "frametime,gpu\n16.5,Radeon\n17,Radeon\n33.25,Radeon\n",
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
  assert.throws(() => read("FPS\n60\n59\n"), /headed "FPS"; it must hold the time of each frame/);
  assert.throws(() => read("CPU (%)\n35\n"), /must hold the time of each frame/);
  assert.throws(() => read("[16.6, null, 17.0]"), /element 2: a frame time is null/);
  assert.throws(() => read("[16.6, None]"), /a frame time is "None"/);
  assert.throws(() => read("cpuMs,gpuMs\n7,\n"), /line 2: gpuMs is ""/);
  assert.throws(() => read(""), /is empty/);
  assert.throws(() => read("16\n", { app: "game" }), /not a PresentMon capture/);
});

test("in a JSON array a comma separates, and the array may be long", () => {
  assert.deepEqual(read("[16,17]").cpuMs, [16, 17]);
  assert.equal(read(JSON.stringify(Array(60_000).fill(1000 / 60))).cpuMs.length, 60_000);
});

test("no column is guessed or ignored in silence", () => {
  assert.deepEqual(read("cpu_ms,gpu_frame_ms\n4,20\n").gpuMs, [20]);
  assert.match(read("cpu_ms,render_ms\n4,20\n").remarks, /not used: "render_ms"/);
  assert.match(read("frametime,cpu\n7,35\n").remarks, /"cpu" looks like a load/);
  assert.match(read("frame,frametime\n1,0.016\n").remarks, /read as milliseconds, though 0.016 is unusual/);
  assert.match(read("1\n2\n3\n4\n5\n6\n7\n8\n").remarks, /only rise/);
  assert.match(read("9\n8\n9\n8\n9\n8\n51\n").remarks, /51, is the total/);
  assert.throws(() => read("Frame\n1\n2\n3\n"), /no column of times/);
  assert.throws(() => read("fps,frametime\n60,500\n"), /agrees with the fps column in none/);
  assert.throws(() => read("frame,time\n1,0\n2,16\n"), /"time" names no unit/);
  assert.throws(() => read("frame,time (ms)\n1,17\n2,16\n"), /goes back from 17 to 16 at frame 2/);
});

test("GPU times follow from the moments of completion, and time in present is replayed up to a limit", () => {
  // Presents at 0, 10 and 20 ms; the GPU is done at 4, 25 and 28.
  const csv = "Application,MsBetweenPresents,MsInPresentAPI,MsUntilRenderComplete\na,10,1,4\na,10,3,15\na,10,1,8\n";
  assert.deepEqual(
    replayCapture(csv, { gpuFrom: "completion", replayPresentMs: 2, hiddenWaitMs: 8 }).workload,
    { cpuMs: [1, 1, 0], gpuMs: [4, 15, 3], presentMs: [1, 2, 1] },
  );
  assert.throws(() => replayCapture("16\n", { gpuFrom: "completion" }), /does not say when GPU work ended/);
});
