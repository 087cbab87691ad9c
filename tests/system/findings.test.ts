// Puts each mistake of docs/findings.md into the example that the page quotes, and looks for the output that it shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { buildWasm, needsClang, sourceFile } from "../support/clang.ts";
import { runCli } from "../support/environment.ts";
import { readManual } from "../support/manual.ts";

const EXAMPLE = readFileSync("examples/glfw/app.c", "utf8");
// The example is built for WASI and has one window, so verdicts/habits.test.ts has the mistakes that take more.
const sections = readManual("findings", "Common findings").split(/^### /m).slice(1)
  .filter((section) => !/run (two-windows\.wasm|\.\/app)/.test(section));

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

for (const section of sections) {
  test(`the guide's finding shows: ${section.split("\n")[0]}`, needsClang(), () => {
    const [, flags, shown] = /^```console\n\$ swapchain-core run app\.wasm (.*)\n([^]*?)^```/m.exec(section);
    const program = buildWasm(sourceFile(withMistake(section)), { flags: ["-O0"] });
    const { status, stdout, stderr } = runCli(["run", program, ...flags.split(" ")]);
    assert.equal(status, /This is (advice|a note)/.test(section) ? 0 : 1, stderr);
    assert.ok(shown.trim(), stderr);
    const output = stderr + stdout;
    for (const piece of shown.split("...")) assert.ok(oneLine(output).includes(oneLine(piece)), `${piece}\n${output}`);
  });
}
