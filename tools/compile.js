// Compiles both builds in one process, which starts the compiler only once. The targets are those of asconfig.json.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { inlineFrames } from "./inline_frames.js";

const BUILDS = {
  // Pages download the core, so its size counts: only accessors are inlined, and only where every frame passes.
  core: {
    sources: ["assembly/index.ts"],
    target: "small",
    inlining: {
      maxSize: 12,
      rare: /resources|pixels|report|(\/|_|walk)chain|timing|shared_image|refresh_rate|present_wait|recorded|usage/i,
    },
  },
  whole_device: {
    sources: ["assembly/whole_device.ts", "--use", "ASC_WHOLE_DEVICE=1"],
    target: "fast",
    inlining: { maxSize: 200, rare: /pixels|report|(\/|_|walk)chain/i },
  },
};

async function compile(options) {
  let bytes;
  const writeFile = (name, contents) => void (name.endsWith(".wasm") && (bytes = contents));
  const { stdout, stderr } = process;
  const { error } = await asc.main([...options, "--outFile", "module.wasm"], { stdout, stderr, writeFile });
  if (error) process.exit(1);
  return bytes;
}

for (const [name, { sources, target, inlining }] of Object.entries(BUILDS)) {
  const bytes = process.argv.includes("--quick")
    ? await compile([...sources, "--target", "quick"])
    // `--debug` keeps the functions' names.
    : inlineFrames(await compile([...sources, "--target", target, "--debug"]), inlining);
  writeFileSync(`bindings/core/generated/${name}.wasm`, bytes);
}
