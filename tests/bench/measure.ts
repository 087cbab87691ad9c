// What the benchmarks share: timing side by side, and one format for results.
import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { runCli } from "../support/environment.ts";

/** The `dist` folder of another version, to time beside this one. */
export const BASELINE = process.env.BASELINE_DIST;

/** This version's `dist` folder, and then the baseline's. */
export const DISTS = ["dist", ...BASELINE ? [BASELINE] : []];

export const importFrom = (dist, entry) => import(pathToFileURL(resolve(dist, entry)).href);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Times each `work(repeats)` in turns, so that a busy machine slows them alike.
 * Returns the median nanoseconds per repeat of each, after two rounds of warm-up.
 */
export function timeSideBySide(works, repeats, rounds = 15) {
  const samples = works.map(() => []);
  for (let round = -2; round < rounds; round++) {
    works.forEach((work, index) => {
      const start = performance.now();
      work(repeats);
      if (round >= 0) samples[index].push((performance.now() - start) * 1e6 / repeats);
    });
  }
  return samples.map(median);
}

export function formatNs(ns) {
  const [divisor, unit] = ns >= 1e5 ? [1e6, "ms"] : ns >= 1e3 ? [1e3, "µs"] : [1, "ns"];
  return `${Number((ns / divisor).toPrecision(3))} ${unit}`;
}

/** Prints a figure, which names its baseline. */
export function printResult(work, result) {
  console.log(`${work}: ${result}`);
}

/** Runs the command line, and returns its wall time and its peak memory. */
export function measureCli(args) {
  const hook = "process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${hook}` };
  const start = performance.now();
  const { status, stderr } = runCli(args, { env });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(stderr.trimEnd().split("\n").at(-1)) / 1024 };
}

export const formatCost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB`;
