// Builds and runs the native programs of these tests. Each is compiled once, when a test first asks for it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { openBinary } from "../../../bindings/programs/native/binary.ts";
import { planRuns } from "../../../bindings/programs/native/plan.ts";
import { runNative } from "../../../bindings/programs/native/run.ts";
import { Toolkit } from "../../../bindings/programs/native/toolkit.ts";
import { isOnPath, needs, runCli, scratchFolder } from "../../support/environment.ts";

export const folder = scratchFolder();
export const fixture = (name) => resolve("tests/fixtures/native", name);

/** Test options that skip where a compiler, or one of `files`, is missing. */
export function needsNative(packages = "", ...files) {
  if (process.platform !== "linux") return { skip: "native programs run only on Linux" };
  const wanted = ["/usr/include/vulkan/vulkan.h", "/usr/include/GLFW/glfw3.h", ...files];
  const isPresent = isOnPath("cc") && wanted.every(existsSync);
  return needs(`One of cc, ${wanted.join(", ")}`, isPresent, `gcc libvulkan-dev libglfw3-dev ${packages}`);
}

/** The path of the file called `name`, which the compiler makes from `args` unless it has done so. */
export function compile(name, args, { compiler = "cc", input } = {}) {
  const path = join(folder, name);
  if (!existsSync(path)) execFileSync(compiler, ["-w", ...args, "-o", path], { input });
  return path;
}

export const compileText = (name, input, ...flags) =>
  compile(name, ["-x", "c", "-", "-x", "none", ...flags], { input });

export const build = (name) => compile(name, [fixture(`${name}.c`), "-lglfw", "-lvulkan", "-pthread"]);

/** `swapchain-core run`, with limits that a busy machine does not reach. */
export function run(program, flags = [], args = [], options = {}) {
  return runCli([
    "run",
    program,
    ...flags.includes("--spin-timeout-ms") ? [] : ["--spin-timeout-ms", "60000"],
    ...flags,
    "--",
    ...args,
  ], options);
}

let toolkit;

/** A run of 20 frames on the stand-ins in this thread, which is much quicker than starting the command. */
export function runHere(program, args = [], options = {}) {
  const plan = planRuns(openBinary(program, readFileSync(program)), toolkit ??= new Toolkit(), { windows: "stand-in" });
  let engine;
  const onLink = (linked) => engine = linked;
  const result = runNative(plan, { args, closeAfterFrames: 20, onViolation() {}, onLink, ...options });
  return { ...result, presentCounts: engine.windows.map((window) => window.rawState().presentCount) };
}

/** The cells of a matrix, by "platform / scenario". */
export function cellsOf(program, platforms, scenarios, args = [], flags = []) {
  const chosen = [
    ...platforms.flatMap((name) => ["--platform", name]),
    ...scenarios.flatMap((name) => ["--scenario", name]),
  ];
  const { stdout, stderr } = run(program, [...chosen, ...flags, "--json"], args);
  assert.ok(stdout.startsWith("{"), stderr);
  return Object.fromEntries(JSON.parse(stdout).cells.map((cell) => [`${cell.platform} / ${cell.scenario}`, cell]));
}

export const idsOf = (cell) => (cell.findings ?? []).map(({ id }) => id);
