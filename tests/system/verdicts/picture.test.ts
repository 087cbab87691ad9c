// What a player would see wrong in the picture, and the right programs that look most like it.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildWasm } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";
import { namesOf, needsStyles } from "./styles.ts";

// The window opens at 640x480, so a quarter of this has its first size.
const doubling = join(scratchFolder(), "doubling.json");
const events = [{ atFrame: 8, action: "resize", width: 1280, height: 960 }, { afterFrames: 12, action: "restore" }];
writeFileSync(doubling, JSON.stringify({ version: 1, name: "doubling", events }));

let program;

// The words for the fixture, then the findings and the advice.
for (
  const [words, findings, advice] of [
    ["old", ["stale-viewport"], []],
    ["old-scissor", ["stale-viewport"], []],
    ["built-in", ["stale-viewport"], []],
    ["old secondary", ["stale-viewport"], []],
    ["old dynamic", ["stale-viewport"], []],
    ["old blit", ["stale-viewport"], []],
    ["dynamic blank", ["blank-frame"], []],
    ["dynamic", [], []],
    ["blit", [], []],
    ["offscreen blit", [], []],
    ["offscreen blit old", ["stale-viewport"], []],
    ["offscreen blit old-scissor", ["stale-viewport"], []],
    ["offscreen blit reads-old", ["stale-viewport"], []],
    ["offscreen blit old reads-old", [], []],
    ["offscreen blit old overlay", [], []],
    ["offscreen blit unready", [], ["undefined-frame"]],
    ["dynamic drops", [], ["undefined-frame"]],
    ["old overlay", [], ["partly-old-size"]],
    ["old centred", [], []],
    ["quarters secondary", [], []],
    ["late", [], []],
    ["on-demand old", ["stale-viewport"], []],
    ["on-demand late", ["stale-viewport"], []],
    ["on-demand old overlay", [], ["partly-old-size"]],
    ["on-demand late twice", [], []],
    ["on-demand", [], []],
    ["blank", ["blank-frame"], []],
    ["opens-blank", [], ["undefined-frame"]],
    ["discards", [], ["undefined-frame"]],
    ["keeps", [], []],
    ["never", [], []],
    ["blended half-alpha", [], ["see-through"]],
    ["blended half-alpha transparent", [], []],
    ["blended half-alpha transparent beside-opaque", [], []],
    ["blended half-alpha beside-opaque", [], ["see-through"]],
    ["blended", [], []],
    ["half-alpha", [], []],
  ]
) {
  test(`"${words}" gets ${[...findings, ...advice].join() || "nothing"}`, needsStyles(), () => {
    program ??= buildWasm("tests/fixtures/platforms/picture.c");
    const flags = ["--platform", "wayland", "--scenario", doubling, "--json"];
    const { stdout, stderr } = runCli(["run", program, ...flags, "--", ...words.split(" ")]);
    assert.ok(stdout, stderr);
    const [cell] = JSON.parse(stdout).cells;
    assert.deepEqual(
      [cell.outcome, namesOf(cell.findings), namesOf(cell.warnings)],
      [findings.length ? "failed" : "passed", findings, advice],
    );
  });
}
