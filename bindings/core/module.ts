/** The compiled core. The build for workerd swaps this file for `module_workerd.js`. */
import { decodeBytes } from "./byte_text.ts";
import { ALPHABET, SIZE, TEXT } from "./generated/core_text.ts";

let compiled: WebAssembly.Module | undefined;

/** The core's module, compiled on first use. */
export function coreModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(decodeBytes(ALPHABET, TEXT, SIZE));
}
