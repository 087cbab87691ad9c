// The loops of mainloop.js, PixiJS, three.js and Phaser, unchanged, under measureWebLoop in three runtimes.
import { buildSync } from "esbuild";
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import workerd from "workerd";
import { assertPacing, judgePacing } from "../../../bindings/pacing/mod.ts";
import { DENO, scratchFolder } from "../../support/environment.ts";

const folder = scratchFolder();

function bundle(name, code, conditions = []) {
  const stdin = {
    contents: `import { measureLibraries } from "./tests/system/web/library_loops.js"; ${code}`,
    resolveDir: ".",
  };
  buildSync({ stdin, conditions, bundle: true, format: "esm", external: ["*.wasm"], outfile: join(folder, name) });
}

const print = (command, ...args) =>
  execFileSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 }).trimEnd();
const digest = (text) => createHash("sha256").update(text).digest("hex");

bundle("print.mjs", "console.log(await measureLibraries());");
const inNode = print(process.execPath, "print.mjs");
const runs = JSON.parse(inNode);

const SMOOTH = { maxSpeedError: 0.01, maxP99AnimationErrorMs: 1, maxAnimationStepMs: 100 };
const bugs = (run, budget) => [...new Set(judgePacing(run, budget).filter(({ ok }) => !ok).map(({ bug }) => bug))];

test("each library, used as its manual says, is smooth at every common rate", () => {
  for (const name of ["mainloop", "pixi", "three", "phaser"]) {
    assert.equal(Object.keys(runs[name]).length, 8);
    assertPacing(runs[name], { ...SMOOTH, maxMissedVblanks: 0 });
  }
  assertPacing(runs["phaser, capped"], { ...SMOOTH, targetFps: 30, maxMissedVblanks: 0 });
  assertPacing(runs["phaser, on timers"], { maxSpeedError: 0.02, minDisplayedFps: 60 });
});

test("a hidden tab makes a huge step in the loops that do not guard against it", () => {
  for (const name of ["pixi", "three", "phaser"]) assertPacing(runs[`${name}, hidden`], SMOOTH);
  // PixiJS limits a step to a tenth of a second, and mainloop.js to 240 updates, which it then draws beyond.
  assert.equal(runs["pixi, hidden"].summary.animationStepMs.max, 100);
  for (const name of ["mainloop, hidden", "three, hidden, not connected"]) {
    assert.deepEqual(bugs(runs[name], SMOOTH), ["step-after-hidden-tab"]);
  }
});

test("the other mistakes are named", () => {
  assert.deepEqual(bugs(runs["pixi, no delta"], SMOOTH), ["speed-tied-to-refresh-rate"]);
  assert.deepEqual(bugs(runs["mainloop, no interpolation"], SMOOTH), ["no-interpolation"]);
  assert.deepEqual(bugs(runs["mainloop, slow updates"], SMOOTH), ["catch-up-spiral"]);
  // Phaser's `target` only seeds its smoothing; `limit` is the cap.
  assert.deepEqual(bugs(runs["phaser, target only"], { targetFps: 30 }), ["cap-ignored"]);
  for (const run of [...Object.values(runs["mainloop, capped"]), runs["pixi, capped"]["60 Hz"]]) {
    assert.deepEqual(bugs(run, { targetFps: 60, maxMissedVblanks: 0 }), ["cap-beats-against-refresh-rate"]);
  }
});

test("Deno gives the same bytes as Node, with no permission", () => {
  assert.equal(digest(print(DENO, "run", "--no-prompt", "--no-config", "print.mjs")), digest(inNode));
});

test("workerd gives the same bytes as Node", () => {
  bundle(
    "worker.js",
    `export default { async test() {
    const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(await measureLibraries()));
    console.log([...new Uint8Array(hash)].map((byte) => byte.toString(16).padStart(2, "0")).join(""));
  } };`,
    ["workerd"],
  );
  copyFileSync("dist/workerd/core.wasm", join(folder, "core.wasm"));
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (compatibilityDate = "2025-01-01", modules = [
      (name = "worker.js", esModule = embed "worker.js"), (name = "core.wasm", wasm = embed "core.wasm")]))]);`,
  );
  const { stdout, stderr } = spawnSync(workerd.default, ["test", "config.capnp"], { cwd: folder, encoding: "utf8" });
  assert.ok((stdout + stderr).includes(digest(inNode)), stdout + stderr);
});
