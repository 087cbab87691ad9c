import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { analyzeCapture, replayCapture } from "../../bindings/captures/mod.ts";
import { needsShared, sharedPath } from "../support/environment.ts";
import { OTHER_FORMATS } from "./other_formats.ts";

const frameTimes = (content) => analyzeCapture(content).swapchains[0].run.timeline.map((frame) => frame.frameTimeMs);

for (const [format, content] of Object.entries(OTHER_FORMATS)) {
  test(`${format} is recognised, and gives its frame times`, () => {
    assert.equal(analyzeCapture(content).format, format);
    assert.deepEqual(frameTimes(content), [10, 20, 30]);
    assert.equal(replayCapture(content).workload.cpuMs.length, 3);
  });
}

test("CapFrameX's arrays of zeros stand for columns that it did not capture", () => {
  const { columns, notes, swapchains: [{ application, presentModes, figures }] } = analyzeCapture(
    OTHER_FORMATS.capframex,
  );
  assert.deepEqual([application, presentModes], ["game.exe", ["Composed: Flip"]]);
  assert.deepEqual([figures.cpuMs.mean, figures.gpuMs.mean, figures.droppedFrames], [19, 4, 1]);
  assert.ok(columns.includes("GpuActive") && !columns.includes("CpuActive"));
  assert.match(notes.join(), /2 runs/);
});

test("CapFrameX's display times are told apart from those of PresentMon 2.x, which it stores under the same names", () => {
  // Frames start at 0, 10 and 30 ms, and are shown at 25, 40 and 70.
  const data = { MsBetweenPresents: [10, 20, 30], MsUntilDisplayed: [25, 30, 40], MsBetweenDisplayChange: [15, 30, 9] };
  const { run } = analyzeCapture(JSON.stringify({ Runs: [{ CaptureData: data }] })).swapchains[0];
  assert.deepEqual(run.timeline.map((frame) => [frame.latencyMs, frame.displayIntervalMs]), [[25, null], [30, 15], [
    40,
    30,
  ]]);
});

test("MangoHud's older logs are read, and samples are called samples", () => {
  assert.deepEqual(frameTimes("fps,frametime,cpu_load,elapsed\n100,10000,5,1\n50,20000,5,2\n"), [10, 20]);
  assert.deepEqual(frameTimes("fps,cpu_load,elapsed\n100,5,1\n50,5,2\n"), [10, 20]);
  assert.deepEqual(analyzeCapture(OTHER_FORMATS.mangohud).notes, []);
  const sampled = "fps,frametime,cpu_load,elapsed\n100,10,5,100000000\n100,10,5,200000000\n";
  assert.match(analyzeCapture(sampled).notes.join(), /2 rows are samples, one each 100 ms/);
});

test("SurfaceFlinger's dumps give display times, and a gap between two is no slow frame", () => {
  const { figures } = analyzeCapture(OTHER_FORMATS.surfaceflinger).swapchains[0];
  assert.deepEqual([figures.displayedFps, figures.latencyMs.mean, figures.droppedFrames], [50, 20 + 15, null]);
  const dump = (
    startNs,
  ) => [
    "10000000",
    ...Array.from({ length: 127 }, (_, at) => [0, 9e6, 4e6].map((ns) => startNs + at * 1e7 + ns).join(" ")),
  ];
  const { notes, swapchains } = analyzeCapture([...dump(1e12), ...dump(1.005e12)].join("\n"));
  assert.deepEqual([swapchains[0].figures.frames, swapchains[0].figures.frameTimeMs.max], [252, 10]);
  assert.match(notes.join(), /do not overlap/);
});

test("the wrong file of a tool is refused for the right reason", () => {
  const cases = [
    ["16666666\n\n", /exact name of a layer/],
    ["Frames, Time (ms), Min, Max, Avg\n600, 10000, 55, 62, 60.0\n", /is a summary/],
    ["0.1% Min FPS,1% Min FPS,Average FPS,GPU Load,CPU Load\n30,40,60,90,20\n", /is a summary/],
    ['{"Runs":[{"CaptureData":{"MsBetweenPresents":[7,8],"GpuActive":[1]}}]}', /run 1: GpuActive has 1 values/],
    ['{"Runs":[{"CaptureData":{"MsBetweenPresents":[7,null]}}]}', /run 1, frame 2: MsBetweenPresents is "null"/],
    ['{"Runs":[{"CaptureData":{"MsBetweenPresents":[7,', /not valid JSON/],
    ['{"frames":[]}', /no "Runs"/],
  ];
  for (const [content, message] of cases) assert.throws(() => analyzeCapture(content), message);
});

test("real captures give the values that their sources state", needsShared("samples/captures"), () => {
  const expected = {
    "ocat-metro": [600, 9.4899, 0],
    "capframex-re2": [600, 3.4943, 349],
    "frameview-alanwake-60fps": [300, 16.6661, 2],
    "presentmon2-gui-apex": [300, 5.2667, 73],
    "mangohud-run1": [298, 4.146, null],
    "fraps-planetside": [599, 8.367, null],
    "presentmon1-csgo-d3d9": [600, 8.4601, 296],
    "presentmon1-farcry": [600, 13.5305, 0],
  };
  for (const [name, [frames, meanMs, dropped]] of Object.entries(expected)) {
    const { figures } = analyzeCapture(readFileSync(sharedPath(`samples/captures/${name}.csv`))).swapchains[0];
    assert.deepEqual([figures.frames, figures.droppedFrames], [frames, dropped], name);
    assert.ok(Math.abs(figures.frameTimeMs.mean - meanMs) < 0.0006, name);
  }
});
