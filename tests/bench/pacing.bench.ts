// How fast `simulate` and `analyze` are.
import { parse } from "csv-parse";
import { execFileSync } from "node:child_process";
import { appendFileSync, createReadStream, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { finished } from "node:stream/promises";
import { simulate } from "../../bindings/pacing/mod.ts";
import { SimulatedLoop } from "../../bindings/pacing/simulated_loop.ts";
import { createInstance } from "../../mod.ts";
import { exampleCells, toCsv } from "../captures/example.ts";
import { scratchFolder } from "../support/environment.ts";
import { formatCost, formatNs, measureCli, printResult, timeSideBySide } from "./measure.ts";

/** The same calls into the core, with nothing recorded. */
function runCoreAlone(frames) {
  const instance = createInstance();
  const swapchain = instance.createDevice().createSwapchain({ surface: instance.createSurface(), minImageCount: 3 });
  const loop = new SimulatedLoop(swapchain, { workload: {}, framesInFlight: 2 }, { add() {} });
  while (loop.frameCount < frames) loop.runTo(loop.frameCount + 250);
}

const CASES = {
  "FIFO": {},
  "FIFO with jitter": { workload: { jitterMs: 5 } },
  "MAILBOX": { presentMode: "mailbox" },
};
const runs = Object.values(CASES).map((options) => (frames) => simulate({ ...options, frames, timelineFrames: 0 }));
const times = timeSideBySide(runs, 500_000, 7);
const [coreNs] = timeSideBySide([runCoreAlone], 500_000, 7);
Object.keys(CASES).forEach((name, at) => {
  const share = at ? "" : `, of which the core's calls take ${formatNs(coreNs)}`;
  const result = `${(1000 / times[at]).toFixed(2)} million frames a second (${formatNs(times[at])} each${share})`;
  printResult(`simulate, ${name}`, result);
});

const pictures = ["--report", join(scratchFolder(), "report.html"), "--trace", join(scratchFolder(), "trace.json")];
const longest = measureCli([
  "simulate",
  "--mode",
  "fifo",
  "--frames",
  "320000",
  "--timeline-frames",
  "320000",
  ...pictures,
]);
printResult("A report and a trace at the limit of 320,000 frames", formatCost(longest));

// VSYNC_SIMULATOR names a build of darksylinc/vsync_simulator, which runs one frame in 16 ticks.
if (process.env.VSYNC_SIMULATOR) {
  const theirs = (frames) =>
    execFileSync(process.env.VSYNC_SIMULATOR, ["--num_ticks", frames * 16], { stdio: "ignore" });
  const ours = (frames) => measureCli(["simulate", "--mode", "fifo", "--frames", frames]);
  const [oursNs, theirsNs] = timeSideBySide([ours, theirs], 3e6, 3);
  const result = `${formatNs(oursNs)} a frame; vsync_simulator takes ${formatNs(theirsNs)}`;
  printResult("simulate, the command", result);
}

// Rows as long as those of a real capture in the current layout: 32 columns and about 270 bytes.
const [header, ...rows] = exampleCells();
const padding = Array.from({ length: 32 - header.length }, (_, at) => `Other${at}`);
const block = toCsv(rows.map((row) => [...row, ...padding.map(() => "1234.5678")])).repeat(1e4 / rows.length + 1);
const capture = join(scratchFolder(), "capture.csv");
writeFileSync(capture, toCsv([[...header, ...padding]]));
for (let written = 0; written < 100; written++) appendFileSync(capture, block);

const analysis = measureCli(["analyze", capture]);
const start = performance.now();
await finished(createReadStream(capture).pipe(parse()).resume());
printResult(
  `analyze, a million rows (${(statSync(capture).size / 1e6).toFixed(0)} MB)`,
  `${formatCost(analysis)}; csv-parse takes ${((performance.now() - start) / 1000).toFixed(2)} s only to split them`,
);
