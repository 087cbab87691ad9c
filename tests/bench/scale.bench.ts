// How time and memory grow with ten times the frames, objects, commands and cells.
import assert from "node:assert/strict";
import { buildWasm, engineSources, needsClang } from "../support/clang.ts";
import { linkReactor } from "./c_program.ts";
import { formatCost, formatNs, measureCli, printResult, timeSideBySide } from "./measure.ts";

const SCENARIOS = "steady resize resize-race drag-resize minimize hide rotate refresh-change surface-lost random";

function compareCommands(work, fewArgs, manyArgs) {
  const [few, many] = [fewArgs, manyArgs].map(measureCli);
  printResult(work, `${formatCost(few)}; ${formatCost(many)}; ${(many.seconds / few.seconds).toFixed(1)} times`);
}

function compareCalls(work, call, count) {
  const [few, many] = timeSideBySide([() => call(count), () => call(count * 10)], 1);
  printResult(work, `${formatNs(few)}; ${formatNs(many)}; ${(many / few).toFixed(1)} times`);
}

const simulation = (frames) => ["simulate", "--mode", "fifo", "--frames", frames];
compareCommands("simulate, 1 and 10 million frames", simulation("1e6"), simulation("1e7"));

const { skip } = needsClang();
if (skip) console.log(`skipped C programs at ten times the size: ${skip}`);
else {
  const loop = buildWasm("tests/bench/c_frame.c");
  const run = (frames) => ["run", loop, "--frames", frames, "--", "2000000000", "1"];
  compareCommands("run, 500,000 and 5 million frames", run("500000"), run("5000000"));

  const exports = await linkReactor("tests/bench/c_draw.c", ["create_fences", "draw_buffers"]);
  compareCalls("10,000 and 100,000 live fences", exports.create_fences, 10_000);
  compareCalls("2,000 and 20,000 draws in one submission, each with its own buffer", exports.draw_buffers, 2000);
  assert.equal(exports.count_reports(), 1, "reports on the core");

  const engine = ["run", buildWasm(engineSources()), ...SCENARIOS.split(" ").flatMap((name) => ["--scenario", name])];
  compareCommands("10 and 100 cells", [...engine, "--platform", "wayland"], [...engine, "--platform", "all"]);
}
