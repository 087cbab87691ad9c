/** Runs each `tests/bench/*.bench.ts` under Node, one after another. Arguments select files by part of their name. */
import { build, stop } from "esbuild";
import { readdirSync } from "node:fs";
import process from "node:process";
import { run } from "./run.ts";

const filters = process.argv.slice(2);
const names = readdirSync("tests/bench").sort()
  .filter((name) => name.endsWith(".bench.ts") && (!filters.length || filters.some((part) => name.includes(part))));
await build({
  entryPoints: names.map((name) => `tests/bench/${name}`),
  outdir: "build/bench",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
await stop();
for (const name of names) run("node", "--expose-gc", `build/bench/${name.replace(/\.ts$/, ".js")}`);
