// Compiles both builds in one process, which starts the compiler only once. The argument is a target of asconfig.json.
import asc from "assemblyscript/asc";
import process from "node:process";

const BUILDS = {
  core: ["assembly/index.ts"],
  whole_device: ["assembly/whole_device.ts", "--use", "ASC_WHOLE_DEVICE=1"],
};

for (const [name, options] of Object.entries(BUILDS)) {
  const output = ["--target", process.argv[2], "--outFile", `bindings/core/generated/${name}.wasm`];
  const { error } = await asc.main([...options, ...output], { stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
}
