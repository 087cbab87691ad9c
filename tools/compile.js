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

const CORE = ["assembly/index.ts", "--target", isQuick ? "quick" : "small"];
const WHOLE_DEVICE = ["assembly/whole_device.ts", "--use", "ASC_WHOLE_DEVICE=1", "--target", "quick"];

// `--debug` keeps the functions' names, which `inlineFrames` goes by.
writeFileSync("bindings/core/generated/core.wasm", await compile(keepsNames ? [...CORE, "--debug"] : CORE));
const whole = await compile([...WHOLE_DEVICE, "--debug"]);
writeFileSync("bindings/core/generated/whole_device.wasm", isQuick ? whole : inlineFrames(whole, { keepsNames }));
