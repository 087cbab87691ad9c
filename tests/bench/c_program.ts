// Runs the benchmarks' C programs: on the core, where the host times their functions, or on a native driver.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { buildWasm } from "../support/clang.ts";
import { nativeEnvironment } from "../support/native.ts";
import { importFrom } from "./measure.ts";

/** Builds a program that exports `names` and `count_reports`, and sets it up on the version in `dist`. */
export async function linkReactor(sources, names, dist = "dist") {
  const { linkEngine } = await importFrom(dist, "embed.js");
  const exported = ["set_up", "count_reports", ...names].map((name) => `-Wl,--export=${name}`);
  const { exports } = linkEngine(readFileSync(buildWasm(sources, { flags: ["-mexec-model=reactor", ...exported] })));
  exports.set_up();
  return exports;
}

/** Each call of the result runs the executable, and returns the figures that it prints. */
export function nativeSampler(executable, driver, hasLayer, args) {
  const env = nativeEnvironment(driver, { hasLayer });
  return () => {
    const sample = JSON.parse(execFileSync(executable, args, { env, encoding: "utf8" }));
    assert.equal(sample.reportCount, Number(hasLayer), `reports on ${driver}`);
    return sample;
  };
}
