// What a user waits for, through the built command: a frame of a long run, and a cell of a matrix.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWasm, engineSources, needsClang, needsHeader, sourceFile } from "../support/clang.ts";
import { scratchFolder } from "../support/environment.ts";
import { buildNative, needsNativeVulkan } from "../support/native.ts";
import { linkReactor, nativeSampler } from "./c_program.ts";
import { BASELINE, DISTS, formatNs, median, printResult, timeSideBySide } from "./measure.ts";

const CLI = "dist/cli/main.js";
const ROUNDS = 5;
const [FEW_FRAMES, MANY_FRAMES] = [200_000, 2_200_000];
const ROOMY_BYTES = 48 << 20;
const OLD_PLATFORMS = "windows-nvidia windows-amd windows-intel x11-mesa x11-nvidia wayland android macos strict";
const OLD_SCENARIOS = "steady resize resize-race drag-resize minimize hide rotate refresh-change surface-lost " +
  "device-lost full-screen-lost out-of-memory random";

function timeCommand(cli, args) {
  const start = performance.now();
  const { status, stderr } = spawnSync("node", [cli, "run", ...args], { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  return (performance.now() - start) * 1e6;
}

/** Two lengths of run are subtracted, which leaves out the start of Node. */
async function measureFrames() {
  const cores = await Promise.all(DISTS.map((dist) => linkReactor("tests/bench/c_frame.c", ["run_frames"], dist)));
  const program = buildWasm("tests/bench/c_frame.c");
  const onLayer = nativeSampler(buildNative(["tests/bench/c_frame.c"], ["-O2"]), "swiftshader", true, [2000, 4]);
  const perFrame = (dist, flags) => {
    const [few, many] = [FEW_FRAMES, MANY_FRAMES].map((count) =>
      timeCommand(`${dist}/cli/main.js`, [program, ...flags, "--frames", String(count), "--", "2000000000", "1"])
    );
    return (many - few) / (MANY_FRAMES - FEW_FRAMES);
  };
  // With --json a cell measures no pacing.
  const kinds = { "a plain run, with its pacing": [], "a cell": ["--scenario", "steady", "--json"] };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    layer: onLayer().frameNs,
    versions: DISTS.map((dist, side) => [
      timeSideBySide([cores[side].run_frames], 200_000, 3)[0],
      ...Object.values(kinds).map((flags) => perFrame(dist, flags)),
    ]),
  }));
  const layer = median(rounds.map((round) => round.layer));
  const againstLayer = (ns) =>
    `${(layer / ns).toFixed(0)} times as fast as SwiftShader with the layer at ${formatNs(layer)}`;
  Object.keys(kinds).forEach((kind, at) =>
    DISTS.forEach((_, side) => {
      const [bare, ns] = [0, at + 1].map((column) => median(rounds.map((round) => round.versions[side][column])));
      const againstCore = `${(ns / bare).toFixed(2)} times the bare core's ${formatNs(bare)}`;
      const work = `A C frame in ${kind}${side ? ", in the baseline" : ""}`;
      printResult(work, `${formatNs(ns)}, ${againstCore}, and ${againstLayer(ns)}`);
    })
  );
}

function measureCells() {
  const program = buildWasm(engineSources());
  const each = (flag, names) => names.split(" ").flatMap((name) => [flag, name]);
  const common = [program, ...each("--platform", OLD_PLATFORMS), ...each("--scenario", OLD_SCENARIOS)];
  const clis = DISTS.map((dist) => `${dist}/cli/main.js`);
  const rounds = Array.from({ length: 3 }, () => clis.map((cli) => timeCommand(cli, common)));
  const [own, baseline] = clis.map((_, side) => median(rounds.map((round) => round[side])));
  const result = `${formatNs(own)}, or ${formatNs(own / 117)} each`;
  const work = "117 cells of the example engine";
  printResult(work, baseline ? `${result}; the baseline takes ${formatNs(baseline)}` : result);
  const roomy = buildWasm(engineSources(), { flags: [`-Wl,--initial-memory=${ROOMY_BYTES}`] });
  const reusing = median([0, 1, 2].map(() => timeCommand(CLI, [roomy, ...common.slice(1)])));
  printResult("The same, linked with a memory that need not grow", formatNs(reusing));
}

/** The GLFW example as a Linux program, which counts its own starts in a file. Each release has its own "all". */
function measureStarts() {
  const tally = join(scratchFolder(), "starts");
  const counter = sourceFile(`#include <stdio.h>
    __attribute__((constructor)) static void count_start(void) {
      FILE *file = fopen(${JSON.stringify(tally)}, "a");
      fputc('.', file);
      fclose(file);
    }`);
  const program = buildNative(["examples/glfw/app.c", counter, "-lglfw"], ["-O2"]);
  const sides = [
    ["The whole matrix of the GLFW example", CLI, []],
    ["The same with --quick", CLI, ["--quick"]],
    ...BASELINE ? [["The baseline's whole matrix", `${BASELINE}/cli/main.js`, []]] : [],
  ];
  // A release builds its libraries at its first run.
  for (const [, cli] of sides) timeCommand(cli, [program]);
  const rounds = Array.from({ length: 3 }, () =>
    sides.map(([, cli, flags]) => {
      writeFileSync(tally, "");
      const ns = timeCommand(cli, [program, "--platform", "all", "--scenario", "all", ...flags]);
      return { ns, starts: statSync(tally).size };
    }));
  sides.forEach(([work], side) =>
    printResult(work, `${rounds[0][side].starts} starts in ${formatNs(median(rounds.map((round) => round[side].ns)))}`)
  );
}

const { skip } = { ...needsClang(), ...needsNativeVulkan(), ...needsHeader("GLFW/glfw3.h", "libglfw3-dev") };
if (skip) console.log(`skipped run: ${skip}`);
else {
  await measureFrames();
  measureCells();
  measureStarts();
}
