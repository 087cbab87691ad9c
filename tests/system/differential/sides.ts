// Builds the cases for both sides, and runs one case at a time, each in a new process or a new core.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { HEADLESS_PLATFORM } from "../../../bindings/programs/options.ts";
import { buildWasm } from "../../support/clang.ts";
import { buildNative, nativeEnvironment } from "../../support/native.ts";

const FOLDER = "tests/system/differential";
const FLAGS = ["-O0", "-Wall", "-Werror"];
/** Only there to end a hang: a case takes some milliseconds. */
const TIMEOUT_MS = 60_000;

const WIDE_AND_PACKED = [
  "a2b10g10r10-unorm-pack32",
  "a2r10g10b10-unorm-pack32",
  "r5g6b5-unorm-pack16",
  "r16g16b16a16-sfloat",
].map((format) => ({ format, colorSpace: "srgb-nonlinear" }));
const MORE_FORMATS = { ...HEADLESS_PLATFORM, formats: [...HEADLESS_PLATFORM.formats, ...WIDE_AND_PACKED] };

const sources = () =>
  readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".c")).sort()
    .map((name) => join(FOLDER, name));

const splitTable = (text) => text.split("\n").filter(Boolean).map((line) => line.split("\t"));

/** A case's steps (see harness/steps.h), and the full text of its reports. */
function readRun({ stdout, stderr }) {
  return { steps: splitTable(stdout).map(([source, expected, observed]) => ({ source, expected, observed })), stderr };
}

export function buildNativeSide() {
  const executable = buildNative(sources(), FLAGS);
  const withLayer = nativeEnvironment("swiftshader", { hasLayer: true, checksHazards: true });
  function start(args, env) {
    const child = spawnSync(executable, args, { env, encoding: "utf8", timeout: TIMEOUT_MS });
    assert.equal(child.status, 0, `natively: ${child.error ?? child.signal}\n${child.stdout}${child.stderr}`);
    return child;
  }
  return {
    cases: splitTable(start([], {}).stdout).map(([file, name]) => ({ file, name })),
    run: (name, env = withLayer) => readRun(start([name], env)),
    environment: withLayer,
  };
}

/** Cases wait for idleness often, to keep their steps apart, and present images that they have not drawn in. */
const isAdvice = ({ vuid }) => /^SWAPCHAIN-CORE-(idle-each|blank|undefined)-frame$/.test(vuid);

export function buildCoreSide() {
  const module = new WebAssembly.Module(readFileSync(buildWasm(sources(), { flags: FLAGS })));
  return {
    run(file, name, more = {}) {
      const options = file === "clear.c" ? { platform: MORE_FORMATS } : {};
      const start = () => runEngine(module, { args: [name], ...options, ...more });
      // A test's own timeout cannot interrupt WebAssembly, but a script's can.
      const { stdout, stderr, ...run } = runInNewContext("start()", { start }, { timeout: TIMEOUT_MS });
      const isQuiet = run.exitCode === 0 && !run.violations.length && run.warnings.every(isAdvice);
      assert.ok(isQuiet, `on the core: ${JSON.stringify(run)}\n${stdout}${stderr}`);
      return readRun({ stdout, stderr });
    },
  };
}
