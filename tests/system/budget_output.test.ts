// Budget verdicts in JSON, JUnit and the report, and a report made from printed JSON.
import { XMLParser } from "fast-xml-parser";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { formatReport } from "../../bindings/pacing/mod.ts";
import { runCli, scratchFolder } from "../support/environment.ts";

const folder = scratchFolder();
const [junit, report] = ["results.xml", "report.html"].map((name) => join(folder, name));
// FIFO shows 50 frames a second, and IMMEDIATE the 100 that the GPU makes.
const flags =
  "simulate --mode fifo,immediate --refresh-hz 50 --gpu-ms 10 --frames 300 --target-fps 50 --max-dropped-frames 0";
const { status, stdout } = runCli([...flags.split(" "), "--timeline", "--junit", junit, "--report", report]);
const belowTitle = (html) => html.slice(html.indexOf("<table>"));

test("--json and --junit give a verdict for each limit of each run", () => {
  const verdicts = JSON.parse(stdout).map(({ budgets }) =>
    budgets.map(({ budget, actual, ok }) => [budget, Math.round(actual), ok])
  );
  assert.deepEqual(verdicts, [
    [["targetFps", 50, true], ["maxDroppedFrames", 0, true]],
    [["targetFps", 100, false], ["maxDroppedFrames", 0, true]],
  ]);
  assert.equal(status, 1);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(readFileSync(junit));
  const [tooFast] = testsuites.testsuite[1].testcase;
  assert.deepEqual([testsuites.tests, testsuites.failures, tooFast.classname, tooFast.name], [
    "4",
    "1",
    "immediate",
    "--target-fps 50",
  ]);
  assert.match(tooFast.failure.message, /is 100 fps; it must be from 49 to 51 fps/);
  assert.match(runCli(["simulate", "--junit", report, "--report", report]).stderr, /would be overwritten/);
});

test("what --json --timeline printed gives the same report as --report, verdicts included", () => {
  const written = readFileSync(report, "utf8");
  assert.deepEqual(written.match(/(within|over) budget/g), ["within budget", "over budget"]);
  for (const printed of [stdout, JSON.parse(stdout)]) {
    assert.ok(belowTitle(formatReport(printed)) === belowTitle(written));
  }
});

test("JSON with a timeline alone, as earlier versions printed it, still gets its vblanks and its frames at fault", () => {
  const older = JSON.parse(stdout).map(({ display: _, worstFrames: __, repeats: ___, budgets: ____, ...rest }) => rest);
  const html = formatReport(older, { budget: { maxTears: 0 } });
  assert.match(html, /Frame 1 tore/);
  assert.ok(html.match(/class="vblank"/g).length > 100);
});

test("damaged JSON is refused by its field", () => {
  const damaged = JSON.parse(stdout);
  damaged[1].timeline[7].endedMs = "<b>";
  assert.throws(() => formatReport(damaged), /runs\[1\]\.timeline\[7\]\.endedMs is "<b>"; it must be a number/);
  assert.throws(() => formatReport(stdout.slice(0, 900)), /it must be the JSON array that --json --timeline printed/);
  assert.throws(() => formatReport([]), /runs.length is 0/);
});

test("a report and a trace of 40,000 frames are made in a heap that could not hold the frames", () => {
  const trace = join(folder, "trace.json");
  const args = `--max-old-space-size=24 dist/cli/main.js simulate --mode fifo --frames 40000 --timeline-frames 40000`;
  const { status, stderr } = spawnSync("node", [...args.split(" "), "--report", report, "--trace", trace], {
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
  assert.ok(statSync(trace).size > 30e6);
});

test("a report that is made from JSON keeps a run's notes", () => {
  const noted = JSON.parse(stdout).map((run) => ({ ...run, notes: ["ball.png did not load."] }));
  assert.match(formatReport(noted), /Note:<\/b> ball.png did not load/);
});
