// Small C programs on top of tests/fixtures/embed/setup.h.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { buildWasm, compileC } from "../../support/clang.ts";

const HEADERS = [
  "errno.h",
  "string.h",
  "time.h",
  "unistd.h",
  "swapchain_core.h",
  resolve("tests/fixtures/embed/setup.h"),
];

/** Builds C text, after the usual includes. */
export const build = (text, options = {}) =>
  compileC(HEADERS.map((name) => `#include "${name}"\n`).join("") + text, options);

export const buildFixture = (name, options = {}) => readFileSync(buildWasm(`tests/fixtures/embed/${name}`, options));

/** What a program prints, which must end well. */
export function outputOf(source, options = {}) {
  const run = runEngine(source, options);
  assert.deepEqual([run.exitCode, run.violations], [0, []], JSON.stringify(run));
  return run.stdout;
}
