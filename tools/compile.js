// Compiles both builds in one process, which starts the compiler only once. The targets are those of asconfig.json.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { inlineFrames } from "./inline_frames.js";

async function compile(options) {
  let bytes;
  const writeFile = (name, contents) => void (name.endsWith(".wasm") && (bytes = contents));
  const { stdout, stderr } = process;
  const { error } = await asc.main([...options, "--outFile", "module.wasm"], { stdout, stderr, writeFile });
  if (error) process.exit(1);
  return bytes;
}

const isQuick = process.argv.includes("--quick");
const keepsNames = process.argv.includes("--names");

// Pages download the core, so it is compiled for size.
async function compileCore() {
  return await compile([
    "assembly/index.ts",
    "--target",
    isQuick ? "quick" : "small",
    ...keepsNames ? ["--debug"] : [],
  ]);
}

async function compileWholeDevice() {
  // `--debug` keeps the functions' names.
  const bytes = await compile([
    "assembly/whole_device.ts",
    "--use",
    "ASC_WHOLE_DEVICE=1",
    "--target",
    "quick",
    "--debug",
  ]);
  return isQuick ? bytes : inlineFrames(bytes, { keepsNames });
}

writeFileSync("bindings/core/generated/core.wasm", await compileCore());
writeFileSync("bindings/core/generated/whole_device.wasm", await compileWholeDevice());
