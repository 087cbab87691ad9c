// Start-up time in a new process, and the sizes of the modules and of a bundle.
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { BASELINE, median, printResult } from "./measure.ts";

/** Returns the milliseconds to the first present, and those of the import alone. */
function timeStart(entry) {
  const script = `
    const start = performance.now();
    const { createInstance } = await import("${pathToFileURL(entry)}");
    const imported = performance.now();
    const instance = createInstance();
    instance.createDevice().createSwapchain({ surface: instance.createSurface() }).acquireSync().present();
    console.log(JSON.stringify([performance.now() - start, imported - start]));
  `;
  return JSON.parse(execFileSync("node", ["--input-type=module", "--eval", script]));
}

function bundleBytes(entry) {
  const { outputFiles } = buildSync({ entryPoints: [entry], bundle: true, minify: true, format: "esm", write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

const entries = ["dist", ...BASELINE ? [BASELINE] : []].map((folder) => resolve(folder, "mod.js"));
const rounds = Array.from({ length: 21 }, () => entries.map(timeStart));
entries.forEach((entry, side) => {
  const whose = side ? ", in the baseline" : "";
  const [totalMs, importMs] = [0, 1].map((column) => median(rounds.map((round) => round[side][column])).toFixed(1));
  printResult(`Import to first present${whose}`, `${totalMs} ms, of which the import is ${importMs}`);
  printResult(`A bundle of the main entry${whose}`, `${bundleBytes(entry)} bytes gzipped`);
});

for (const name of ["core.wasm", "whole_device.wasm"]) {
  printResult(name, `${statSync(`dist/workerd/${name}`).size} bytes`);
}
