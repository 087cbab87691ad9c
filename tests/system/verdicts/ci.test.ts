// What a team's CI uses: a baseline, a settings file, SARIF and JUnit.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { XMLParser } from "fast-xml-parser";
import { buildWasm, sourceFile } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";
import { needsStyles, program, run } from "./styles.ts";

const folder = scratchFolder();
const FENCE_RULE = "VUID-vkQueueSubmit-fence-00063";
const TWO_CELLS = "--platform macos --scenario steady --scenario resize";

test("a baseline accepts what it recorded, fails what is new, and names what is gone", needsStyles(), () => {
  const baseline = `--baseline ${join(folder, "known.json")}`;
  assert.match(run(`${TWO_CELLS} ${baseline}`, "misuses").stderr, /no such file. Add --update-baseline/);
  assert.equal(run(`${TWO_CELLS} ${baseline} --update-baseline`, "misuses").status, 0);
  assert.equal(run(`${TWO_CELLS} ${baseline}`, "misuses").status, 0);
  assert.equal(run(`${TWO_CELLS} --scenario hide ${baseline}`, "misuses").status, 1);
  const mended = run(`${TWO_CELLS} ${baseline}`, "game");
  assert.deepEqual([mended.status, new RegExp(`${FENCE_RULE}.* no longer occurs`).test(mended.stderr)], [0, true]);
});

test("a known exit or abort survives another checkout and lines that move", needsStyles(), () => {
  const path = buildWasm(sourceFile(`#include <stdio.h>
#include <stdlib.h>
int main(int count, char **words) { puts(words[1]); fflush(stdout); if (count > 2) abort(); return 3; }`));
  for (const more of [[], ["abort"]]) {
    const notes = (words, ...flags) =>
      runCli(["run", path, "--baseline", join(folder, "moved.json"), ...flags, "--", words, ...more]).stderr;
    notes("/home/ann/game/draw.c:12: no luck", "--update-baseline");
    assert.match(notes("/ci/work/draw.c:15: no luck"), /the baseline has/);
    assert.doesNotMatch(notes("/ci/work/draw.c:15: other words"), /the baseline has/);
  }
});

test("a bare run takes its settings from the file, and a flag goes before them", needsStyles(), () => {
  const cwd = join(folder, "project");
  mkdirSync(cwd);
  copyFileSync(program(), join(cwd, "game.wasm"));
  const write = (settings) =>
    writeFileSync(join(cwd, "swapchain-core.json"), JSON.stringify({ version: 1, ...settings }));
  const summary = (words, options = { cwd }) =>
    JSON.parse(runCli(["run", "--json", ...words], options).stdout).cells.map((one) =>
      `${one.platform} ${one.frames} ${one.outcome}`
    );
  write({ program: "game.wasm", args: ["misuses"], platform: ["macos", "wayland"], frames: 30 });
  assert.deepEqual(summary([]), ["macos 30 failed", "wayland 30 failed"]);
  assert.deepEqual(summary(["--platform", "android", "--", "game"]), ["android 30 passed"]);
  assert.deepEqual(summary(["--settings", join(cwd, "swapchain-core.json"), "--frames", "9"], {})[0], "macos 9 failed");
  mkdirSync(join(cwd, "android"));
  write({ program: "game.wasm", platform: "android", frames: 9, allow: [], junit: "out.xml" });
  assert.deepEqual(summary(["--settings", join(cwd, "swapchain-core.json"), "--", "misuses"], {}), [
    "android 9 failed",
  ]);
  assert.match(readFileSync(join(cwd, "out.xml"), "utf8"), /--scenario steady --frames 9 -- misuses/);
  for (
    const [settings, words] of [
      [{ frames: -1 }, /settings.frames is "-1". It must be a whole/],
      [{ platfrom: "all" }, /"platfrom".*"platform"/],
      [{ failFast: "no" }, /true or false/],
      [{ debugger: "gdb" }, /"debugger"/],
      [{}, /Name the program/],
    ]
  ) {
    write(settings);
    const { status, stderr } = runCli(["run"], { cwd });
    assert.deepEqual([status, words.test(stderr)], [2, true], stderr);
  }
});

test("the files keep every flag that matters for repeating a finding, and no value of --env", needsStyles(), () => {
  const paths = ["out.sarif", "out.xml", "out.html"].map((name) => join(folder, name));
  const flags = `--env TOKEN=hunter2 --timeout-ms 90000 --start-at-frame 2 --sarif ${paths[0]} --junit ${
    paths[1]
  } --report ${paths[2]}`;
  run(`${TWO_CELLS} ${flags}`, "misuses");
  const [sarif, xml, page] = paths.map((path) => readFileSync(path, "utf8"));
  for (const text of [sarif, xml, page]) {
    assert.doesNotMatch(text, /hunter2/);
    assert.match(text, /--platform macos --scenario steady --start-at-frame 2 --timeout-ms 90000 --env TOKEN=/);
  }
  run(`--platform macos ${flags}`, "misuses");
  assert.doesNotMatch(readFileSync(paths[2], "utf8"), /hunter2/);

  const { version, runs: [{ tool, results }] } = JSON.parse(sarif);
  const errors = results.filter(({ level }) => level === "error");
  assert.deepEqual([version, errors.map(({ ruleId }) => ruleId)], ["2.1.0", [FENCE_RULE]]);
  assert.match(tool.driver.rules[0].helpUri, /^https:.*#VUID-vkQueueSubmit-fence-00063$/);

  // Jenkins' junit-10.xsd allows no other attribute on the root, and at most three decimals in a time.
  const { testsuites: { testsuite, ...root } } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" })
    .parse(xml);
  assert.deepEqual(Object.keys(root).sort(), ["errors", "failures", "name", "tests", "time"]);
  for (const { time } of [root, testsuite, ...testsuite.testcase]) assert.match(time, /^\d+\.\d{3}$/);
});
