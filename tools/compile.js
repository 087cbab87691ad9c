// Compiles both builds in one process, which starts the compiler only once. The targets are those of asconfig.json.
import asc from "assemblyscript/asc";
import process from "node:process";

// Pages download the core, so its size counts. The whole device may be inlined freely.
const BUILDS = {
  core: ["small", "assembly/index.ts"],
  whole_device: ["fast", "assembly/whole_device.ts", "--use", "ASC_WHOLE_DEVICE=1"],
};

for (const [name, [target, ...options]] of Object.entries(BUILDS)) {
  options.push("--target", process.argv.includes("--quick") ? "quick" : target);
  options.push("--outFile", `bindings/core/generated/${name}.wasm`);
  const { error } = await asc.main(options, { stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
}
