import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";

const ALPHA = "VUID-VkSwapchainCreateInfoKHR-compositeAlpha-01280";
const SEMAPHORE = "VUID-vkQueueSubmit-pSignalSemaphores-00067";
const folder = scratchFolder();

const built = {};
const program = (name) => built[name] ??= buildWasm(`tests/fixtures/platforms/${name}.c`);
const run = (name, flags, ...args) => runCli(["run", program(name), ...flags.split(" "), "--", ...args]);
const cellsOf = (name, flags, ...args) => JSON.parse(run(name, `${flags} --json`, ...args).stdout).cells;
const idsOf = ({ findings }) => findings.map(({ id }) => id.replace("SWAPCHAIN-CORE-", ""));

test("a cell goes on after a mistake, and lists each finding once with its count", needsClang(), () => {
  const mistakes = ["assume-opaque", "semaphore-per-frame"];
  const [cell] = cellsOf("mistakes", "--platform android --scenario resize", ...mistakes);
  assert.deepEqual([idsOf(cell), cell.failure.vuid, cell.frames], [[ALPHA, SEMAPHORE], ALPHA, 90]);
  // One swapchain before the resize, and one after.
  assert.equal(cell.findings[0].count, 2);
  const { status, stdout, stderr } = run(
    "mistakes",
    `--platform android --platform android-handheld --allow ${ALPHA} --allow [${SEMAPHORE}] --allow VUID-misspelt`,
    ...mistakes,
  );
  assert.match(stdout, /steady +known +known/);
  assert.deepEqual([status, stderr], [0, "note: --allow VUID-misspelt excused no failure.\n"]);
  assert.match(run("mistakes", "--allow 00067").stderr, /must be a whole id/);
});

test("a plain run takes --allow too", needsClang(), () => {
  assert.equal(run("endings", "--allow VUID-VkFenceCreateInfo-sType-sType", "violation").status, 0);
});

test("a fence that was reset before a failed acquire is named as the cause of its deadlock", needsClang(), () => {
  const [cell] = cellsOf("mistakes", "--platform strict --scenario resize", "early-fence-reset");
  assert.deepEqual(idsOf(cell), ["deadlock"]);
  assert.match(cell.failure.message, /reset a fence before an acquire/);
});

test("different assertions stay apart, each with its text", needsClang(), () => {
  const { stdout } = run(
    "endings",
    "--platform wayland --platform x11-mesa --scenario steady --scenario random",
    "asserts",
  );
  assert.match(stdout, /wayland \/ steady: crash.*\n +Assertion failed: .*width != UINT32_MAX/);
  assert.match(stdout, /x11-mesa \/ steady: crash.*\n +Assertion failed: .*minImageCount == 2/);
  assert.match(stdout, /fails as steady does.*\n +wayland, x11-mesa \/ random/);
});

test("an abort at a lost device passes, and a stray write does not", needsClang(), () => {
  const lose = (flags, ending) => cellsOf("endings", `--platform macos --scenario device-lost${flags}`, ending)[0];
  assert.match(lose("", "abort-at-loss").notes.join(), /^gave up after .*DEVICE_LOST/);
  assert.deepEqual(idsOf(lose(" --require-recovery", "abort-at-loss")), ["crash-at-device-lost"]);
  assert.match(lose("", "fault-at-loss").failure.message, /out of bounds/);
});

test("neither a messenger's abort nor a spin hides the mistake before it", needsClang(), () => {
  const mistake = "VUID-VkFenceCreateInfo-sType-sType";
  assert.deepEqual(idsOf(cellsOf("endings", "--platform macos", "strict-messenger")[0]), [mistake]);
  const [spun] = cellsOf("endings", "--platform macos --scenario resize --spin-timeout-ms 1000", "misuse-and-spin");
  assert.deepEqual([spun.outcome, idsOf(spun), spun.remarks[0].id], ["failed", [mistake], "SWAPCHAIN-CORE-spin"]);
  const [{ failure }] = cellsOf(
    "endings",
    `--platform macos --scenario resize --spin-timeout-ms 1000 --allow ${mistake}`,
    "misuse-and-spin",
  );
  assert.match(failure.events[0], /resize to 800x600/);
  assert.deepEqual(failure.output, ["drew with nothing"]);
});

test("an endless loop is asked to close after 120 frames and its scenario, and checked for leaks", needsClang(), () => {
  const plain = JSON.parse(run("endings", "--json", "window").stdout);
  assert.deepEqual([plain.ok, plain.frames], [true, 120]);
  const late = JSON.stringify({ version: 1, events: [{ atFrame: 300, action: "resize", width: 90, height: 70 }] });
  const { stdout } = runCli(["run", program("endings"), "--scenario", "-", "--json", "window-leak"], { input: late });
  const [cell] = JSON.parse(stdout).cells;
  assert.deepEqual([idsOf(cell), cell.frames > 300, cell.frames < 360], [["leak"], true, true]);
  assert.equal(JSON.parse(run("endings", "--json --frames 200", "window").stdout).frames, 200);
  assert.match(cellsOf("endings", "--platform macos", "window-deaf")[0].failure.message, /asked to close/);
  assert.match(cellsOf("endings", "--platform macos", "window-idle")[0].notes[0], /^presented no frame/);
  const [paused] = cellsOf("endings", "--platform windows-amd --scenario minimize", "window-paused");
  assert.deepEqual(idsOf(paused), ["stopped-drawing"]);
});

test("on Wayland a program with a window library must follow a resize, unless it forbade one", needsClang(), () => {
  const flags = "--platform wayland --scenario steady --scenario resize";
  assert.deepEqual(cellsOf("endings", flags, "window").map(idsOf), [[], ["resize-ignored"]]);
  assert.match(cellsOf("endings", flags, "window-fixed")[1].notes.join(), /^made its window unresizable/);
});

test("JUnit has a case for each cell, and a program's output stays text there and on the page", needsClang(), () => {
  const [xmlPath, pagePath] = [join(folder, "out.xml"), join(folder, "out.html")];
  const flags = `--platform macos --platform wayland --scenario steady --scenario hide --junit ${xmlPath}`;
  run("endings", `${flags} --report ${pagePath}`, "markup");
  const [xml, page] = [xmlPath, pagePath].map((path) => readFileSync(path, "utf8"));
  assert.equal(XMLValidator.validate(xml), true);
  const { testsuites } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(xml);
  const cases = testsuites.testsuite.flatMap(({ testcase }) => testcase);
  assert.deepEqual([testsuites.tests, testsuites.failures], ["4", "4"]);
  assert.deepEqual(
    cases.map(({ classname, name }) => `${classname} ${name}`),
    ["macos steady", "macos hide", "wayland steady", "wayland hide"],
  );
  assert.match(cases[0].failure["#text"], /exited with code 9[^]*<script>&"\]\]>/);
  assert.deepEqual([page.match(/<section id=/g).length, page.includes("<script")], [1, false]);
  assert.match(page, /In 4 cells[^]*<svg[^]*vkQueuePresentKHR[^]*&#60;script&#62;/);
});

test("a single run's JUnit has its budgets", needsClang(), () => {
  const path = join(folder, "plain.xml");
  run("endings", `--junit ${path} --min-displayed-fps 61`, "0");
  assert.match(readFileSync(path, "utf8"), /tests="2" failures="1"[^]*name="run"[^]*name="--min-displayed-fps 61"/);
});

test("the command on the page repeats a finding of the sweep", needsClang(), () => {
  const path = join(folder, "sweep.html");
  run("mistakes", `--platform strict --scenario sweep --width 300 --report ${path}`, "early-fence-reset", "it's $HOME");
  const command = /class="command" readonly value="(.*?)"/.exec(readFileSync(path, "utf8"))[1]
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  assert.match(command, /^printf %s '\{.* --width 300 -- early-fence-reset 'it'\\''s \$HOME'$/);
  const script = `${command.replace("swapchain-core run", `node ${resolve("dist/cli/main.js")} run`)} 2>&1 || true`;
  assert.match(execFileSync("sh", ["-c", script], { encoding: "utf8" }), /strict \/ replay: deadlock/);
});

test("a loop that spins on the clock while minimised is noted, and gets through in few turns", needsClang(), () => {
  // Each reading takes a microsecond, so unaided it would need 250,000 turns. The program fails after 1,000.
  const [{ failure, notes }] = cellsOf("endings", "--platform windows-amd --scenario minimize", "window-spinning");
  assert.deepEqual([failure, /^spun with no sleep/.test(notes[0])], [undefined, true]);
});
