// Traces in the form of Chromium's cc/metrics/compositor_frame_reporter.cc, on a display with 20 ms refreshes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { analyzeCapture } from "../../bindings/captures/mod.ts";
import { judgePacing } from "../../bindings/pacing/mod.ts";
import { chunksOf } from "./example.ts";

const SCREEN = "SubmitCompositorFrameToPresentationCompositorFrame";
const us = (ms) => 1e9 + ms * 1000;

/** A reporter of the refresh at `beginMs`. Its stages are given by when they begin. */
function reporter(state, beginMs, endMs, stages = {}, { pid = 7, track = "0x1", ...about } = {}) {
  const event = (name, ph, ms, args = {}) => ({ args, cat: "cc", id2: { local: track }, name, ph, pid, ts: us(ms) });
  const frame_reporter = { state: `STATE_${state}`, layer_tree_host_id: 2, affects_smoothness: false, ...about };
  return [
    event("PipelineReporter", "b", beginMs, { frame_reporter }),
    ...Object.entries(stages).map(([name, ms]) => event(name, "b", ms)),
    event("PipelineReporter", "e", endMs),
  ];
}
const onTime = (ms, about) => reporter("PRESENTED_ALL", ms, ms + 20, { Commit: ms + 3, [SCREEN]: ms + 4 }, about);
const instant = (name, data, ms = 0, pid = 7) => ({ args: { data }, name, ph: "I", pid, ts: us(ms) });

const EVENTS = [
  instant(
    "TracingStartedInBrowser",
    {
      frames: [{ frame: "A", processId: 7, url: 'http://game.test/"}]' }, {
        frame: "B",
        parent: "A",
        processId: 8,
        url: "http://ad.test/",
      }],
    },
    0,
    1,
  ),
  instant("SetLayerTreeId", { frame: "A", layerTreeId: 2 }),
  ...[0, 20, 40].flatMap((ms) => onTime(ms)),
  // The main thread takes 45 ms. Meanwhile the compositor presents the old picture once, and then gives two frames up.
  ...reporter("PRESENTED_ALL", 60, 120, { Commit: 105, [SCREEN]: 106 }),
  ...reporter("PRESENTED_PARTIAL", 60, 80, { [SCREEN]: 75 }, { track: "0x2", frame_type: "FORKED" }),
  ...reporter("DROPPED", 80, 99, {}, { track: "0x2", affects_smoothness: true }),
  ...reporter("DROPPED", 100, 119, {}, { track: "0x2", affects_smoothness: true }),
  ...[120, 140].flatMap((ms) => onTime(ms)),
  ...reporter("NO_UPDATE_DESIRED", 160, 161),
  // A frame from another site, another tab in the page's process, and the browser's own window.
  ...[0, 20, 40].flatMap((ms) => onTime(ms, { pid: 8 })),
  ...[0, 20].flatMap((ms) => onTime(ms, { track: "0x9", layer_tree_host_id: 3 })),
  ...[0, 20].flatMap((ms) => onTime(ms, { pid: 1 })),
];
const TRACE = JSON.stringify({ traceEvents: EVENTS });

test("a trace gives the presented and dropped frames of the page's own compositor", () => {
  const { format, notes, swapchains: [{ application, figures, run }, ...others] } = analyzeCapture(TRACE);
  assert.deepEqual([format, application, others], ["chrome", 'http://game.test/"}]', []]);
  assert.deepEqual([figures.shownFrames, figures.droppedFrames, figures.missedVblanks], [6, 2, 2]);
  assert.deepEqual([run.display.refreshHz, figures.displayedFps], [50, 5000 / 140]);
  assert.deepEqual([figures.latencyMs.p50, figures.latencyMs.max, figures.tears], [20, 60, undefined]);
  assert.match(judgePacing(run, { maxMissedVblanks: 0 })[0].message, /Frame 5 missed 2: 46 ms in the program/);
  assert.match(notes[0], /also has frames of process 8 \(http:\/\/ad.test\/\)/);
  assert.equal(analyzeCapture(TRACE, { app: "ad.test" }).swapchains[0].figures.frames, 3);
});

test("the forms in which tools save a trace give the same figures", () => {
  const { figures } = analyzeCapture(TRACE).swapchains[0];
  for (
    const content of [
      JSON.stringify({ metadata: { source: "DevTools", maps: [{ url: "a" }] }, traceEvents: EVENTS }, null, 2),
      JSON.stringify({ version: 1, traceEvents: EVENTS }),
      JSON.stringify(EVENTS).replace(/]$/, ","),
      TRACE.replaceAll('"frame_reporter"', '"chrome_frame_reporter"'),
      chunksOf(TRACE, 7),
    ]
  ) assert.deepEqual(analyzeCapture(content).swapchains[0].figures, figures);
});

test("the marks of a recording give the animation's speed, and a freeze at its end", () => {
  const mark = (message, ms) => instant("TimeStamp", { message: `swapchain-core ${message}` }, ms);
  const times = [0, 20, 40, 60, 80];
  const events = [mark("start", 10), ...times.flatMap((ms) => [mark(`at ${ms * 2}`, ms + 1), ...onTime(ms)])];
  const runUntil = (endMs) => analyzeCapture(JSON.stringify([...events, mark("end", endMs)])).swapchains[0].run;
  assert.deepEqual([runUntil(100).summary.frames, runUntil(100).summary.animationSpeed], [4, 2]);
  assert.deepEqual(runUntil(600).freezes, [{ at: "end", durationMs: 500 }]);
});

test("a faulty trace is refused with the cause", () => {
  assert.throws(() => analyzeCapture('{"traceEvents":[]}'), /no presented frame.*devtools.timeline.frame/);
  assert.throws(() => analyzeCapture(TRACE.replace(/"ts":\d+/, '"ts":"x"')), /ts of a TracingStartedInBrowser is "x"/);
  assert.throws(() => analyzeCapture(TRACE, { app: "9" }), /no frames of 9; it has .*process 7/);
  assert.match(analyzeCapture(TRACE.slice(0, -50)).notes.join(), /cut short/);
});
