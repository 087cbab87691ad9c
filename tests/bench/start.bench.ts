// Start-up time in a new process, and the sizes of the modules and of a bundle.
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { median, printResult } from "./measure.ts";

const FIRST_PRESENT = `
  const start = performance.now();
  const { createInstance } = await import("${pathToFileURL(resolve("dist/mod.js"))}");
  const imported = performance.now();
  const instance = createInstance();
  instance.createDevice().createSwapchain({ surface: instance.createSurface() }).acquireSync().present();
  console.log(JSON.stringify([performance.now() - start, imported - start]));
`;
const runs = Array.from(
  { length: 21 },
  () => JSON.parse(execFileSync("node", ["--input-type=module", "--eval", FIRST_PRESENT])),
);
const [totalMs, importMs] = [0, 1].map((column) => median(runs.map((run) => run[column])));
printResult(
  "Import to first present",
  `${totalMs.toFixed(1)} ms, of which the import is ${importMs.toFixed(1)}`,
);

for (const name of ["core.wasm", "whole_device.wasm"]) {
  printResult(name, `${statSync(`bindings/core/generated/${name}`).size} bytes`);
}

const [bundle] =
  buildSync({ entryPoints: ["dist/mod.js"], bundle: true, minify: true, format: "esm", write: false }).outputFiles;
const bundleBytes = gzipSync(bundle.contents, { level: 9 }).length;
printResult("A bundle of the main entry", `${bundleBytes} bytes gzipped`);
