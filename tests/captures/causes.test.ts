// What is said of a capture's slow frames must follow from the file.
import assert from "node:assert/strict";
import { test } from "node:test";
import { analyzeCapture } from "../../bindings/captures/mod.ts";
import { formatReport, judgePacing } from "../../bindings/pacing/mod.ts";

const read = (lines) => analyzeCapture(lines.join("\n") + "\n").swapchains[0];
const repeat = (count, ...rows) => Array(count).fill(rows).flat();
const firstCause = (run, budget) => judgePacing(run, budget)[0].message.split("\n")[1].trim();

test("FrameView's multiplier says how many rows each rendered frame has", () => {
  const header = "Application,MsBetweenPresents,MsUntilDisplayed,Frame Gen Multiplier";
  const tripled = repeat(4, "a.exe,19,10,3", "a.exe,0.5,16,3", "a.exe,0.5,22,3");
  for (
    const [rows, generated] of [[repeat(8, "a.exe,10,10,2"), 4], [repeat(4, "a.exe,20,10,NA", "a.exe,20,10,0"), 0]]
  ) {
    const { generatedFrames, figures } = read([header, ...tripled, ...rows]);
    assert.deepEqual([generatedFrames, figures.renderedFps], [8 + generated, 50]);
  }
});

test("a hitch is put down to the largest part of the time for which the picture stayed", () => {
  const header = "Application,MsBetweenPresents,MsInPresentAPI,MsUntilRenderComplete,MsUntilDisplayed";
  const withHitch = (row) => read([header, ...repeat(9, "a.exe,20,1,4,10"), row]).run;
  // The picture before appears 10 ms before the last present.
  const inProgram = "10 ms in the program (the file cannot tell work from sleep)";
  const head = "Frame 9 came 80 ms after the previous picture:";
  const budget = { minOnePercentLowFps: 40 };
  const slowGpu = withHitch("a.exe,20,1,64,70");
  assert.equal(
    firstCause(slowGpu, budget),
    `${head} 64 ms until the GPU finished, ${inProgram}, 6 ms queued for the screen.`,
  );
  assert.equal(
    firstCause(withHitch("a.exe,20,1,4,70"), budget),
    `${head} 66 ms queued for the screen, ${inProgram}, 4 ms until the GPU finished.`,
  );
  assert.doesNotMatch(formatReport({ slowGpu }), /could start|ms of CPU work/);
});

test("a report of frame times alone names the worst frames, and no cause", () => {
  const report = formatReport({ list: read([...repeat(20, "10"), "70", "10", "30"]).run });
  assert.deepEqual(report.match(/(?<=<li>)[^<]*/g), [
    "Frame 20 took 70 ms: the file cannot tell why.",
    "Frame 22 took 30 ms: the file cannot tell why.",
  ]);
});

test("MangoHud's samples lie where they were taken, and the report says that they are samples", () => {
  const { run } = read([
    "fps,frametime,cpu_load,elapsed",
    ...Array.from({ length: 31 }, (_, at) => `250,4,9,${at + 1}00000000`),
  ]);
  assert.deepEqual([run.timeline[30].presentedMs - run.timeline[0].presentedMs, run.summary.renderedFps], [3000, 250]);
  assert.match(formatReport({ run }), /31 rows are samples, one each 100 ms/);
});
