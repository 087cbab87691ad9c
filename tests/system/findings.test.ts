// Puts each mistake of docs/findings.md into the example that the page quotes, and looks for the output that it shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { buildWasm, needsClang, sourceFile } from "../support/clang.ts";
import { runCli } from "../support/environment.ts";
import { readManual } from "../support/manual.ts";
import { compileText, needsNative } from "./native/programs.ts";

const EXAMPLE = readFileSync("examples/glfw/app.c", "utf8");
// The example has one window, so verdicts/habits.test.ts has the mistake that takes two.
const sections = readManual("findings", "Common findings").split(/^### /m).slice(1)
  .filter((section) => !section.includes("run two-windows.wasm"));

/** One side of a diff: its lines without those that start with `sign`. */
const without = (diff, sign) =>
  diff.split("\n").filter((line) => line[0] !== sign).map((line) => line.slice(1)).join("\n");
const oneLine = (text) => text.replace(/\s+/g, " ").trim();

function withMistake(section) {
  let source = EXAMPLE;
  for (const [, diff] of section.matchAll(/^```diff\n([^]*?)^```/gm)) {
    assert.equal(source.split(without(diff, "-")).length, 2, `The example does not hold this once:\n${diff}`);
    source = source.replace(without(diff, "-"), () => without(diff, "+"));
  }
  return source;
}

/** By the name that the page gives the program. */
const BUILDS = {
  "app.wasm": [needsClang, (source) => buildWasm(sourceFile(source), { flags: ["-O0"] })],
  "./app": [needsNative, (source) => compileText("app", source, "-lglfw", "-lvulkan", "-lm")],
};

for (const section of sections) {
  const [, name, flags, shown] = /^```console\n\$ swapchain-core run (\S+) (.*)\n([^]*?)^```/m.exec(section);
  const [needs, build] = BUILDS[name];
  test(`the guide's finding shows: ${section.split("\n")[0]}`, needs(), () => {
    const program = build(withMistake(section));
    const { status, stdout, stderr } = runCli(["run", program, ...flags.split(" ")]);
    assert.equal(status, /This is (advice|a note)/.test(section) ? 0 : 1, stderr);
    assert.ok(shown.trim(), stderr);
    const output = stderr + stdout;
    for (const piece of shown.split("...")) assert.ok(oneLine(output).includes(oneLine(piece)), `${piece}\n${output}`);
  });
}
