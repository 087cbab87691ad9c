/** In the built command, this takes the place of `core/whole_module.ts`. */
import { readFileSync } from "node:fs";

/** From `dist/cli`, to the copy that the build for workerd imports. */
const PATH = "../workerd/whole_device.wasm";

let compiled: WebAssembly.Module | undefined;

/** The whole device's module, compiled on first use. */
export function wholeModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(readFileSync(new URL(PATH, import.meta.url)));
}
