import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { exampleCells, toCsv } from "../captures/example.ts";
import { needsShared, runCli, scratchFolder, sharedPath } from "../support/environment.ts";

const folder = scratchFolder();
const csv = toCsv(exampleCells());
const capture = join(folder, "capture.csv");
writeFileSync(capture, csv);

test("analyze --json prints an object for each swapchain, the busiest first", () => {
  const { status, stdout } = runCli(["analyze", capture, "--json"]);
  assert.equal(status, 0);
  const found = JSON.parse(stdout).map((one) => [one.application, one.frames, one.frameTimeMs.p50, one.missedVblanks]);
  assert.deepEqual(found, [["dwm.exe", 20, 15, undefined], ["game.exe", 12, 10, undefined]]);
});

test("analyze reads standard input, and keeps a name's control codes from the terminal", () => {
  const { stdout } = runCli(["analyze", "-", "--app", "40"], { input: csv.replaceAll("game", "\x1b[2Jgame") });
  assert.match(stdout, /\ufffd\[2Jgame\.exe +40 +0x1A2B +12 +10\.00 +10\.00 +66\.67 +100\.00/);
  assert.doesNotMatch(stdout, /dwm/);
});

test("analyze says which columns it used, and lines up names of wide letters", () => {
  const { stdout, stderr } = runCli(["analyze", "-"], {
    input: "Application,MsBetweenPresents\n游戏.exe,16\ngame.exe,16\n",
  });
  assert.match(stderr, /using Application, MsBetweenPresents\./);
  const [wide, narrow] = stdout.trimEnd().split("\n").slice(2);
  assert.equal(wide.replace("游戏", "game"), narrow);
});

test("analyze exits with 1 for a broken budget, and with 2 for bad input", () => {
  assert.equal(runCli(["analyze", capture, "--app", "game", "--max-dropped-frames", "4"]).status, 0);
  const over = runCli(["analyze", capture, "--app", "game", "--max-dropped-frames", "3"]);
  assert.equal(over.status, 1);
  assert.match(over.stderr, /dropped frames is 4; it must be at most 3\.\n {2}Frame 2 was dropped/);
  for (const [path, message] of [[join(folder, "none.csv"), /no such file/], [folder, /a folder/]]) {
    const { status, stderr } = runCli(["analyze", path]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test("analyze draws pictures, but never over the capture", () => {
  const [report, trace] = [join(folder, "report.html"), join(folder, "trace.json")];
  assert.equal(runCli(["analyze", capture, "--report", report, "--trace", trace]).status, 0);
  assert.match(readFileSync(report, "utf8"), /game\.exe 40 0x1A2B/);
  const pictures = JSON.parse(readFileSync(trace, "utf8")).traceEvents.filter((event) => event.cat === "screen");
  assert.equal(pictures.length, 20 + 8);
  assert.equal(runCli(["analyze", capture, "--report", capture]).status, 2);
  assert.equal(readFileSync(capture, "utf8"), csv);
});

test("analyze finds the same swapchains in each layout of a real capture", needsShared("samples/presentmon"), () => {
  // The counts of rows are from `cut -d, -f1-3 | sort | uniq -c`; the 1.x file has one more for each swapchain.
  for (const [suffix, extra] of [["", 0], ["_v1", 1], ["_v2", 0]]) {
    const { stdout } = runCli(["analyze", sharedPath(`samples/presentmon/test_case_5${suffix}.csv`), "--json"]);
    assert.deepEqual(JSON.parse(stdout).map((one) => one.frames - extra), [258, 174, 174, 24, 7, 5, 5]);
  }
});
