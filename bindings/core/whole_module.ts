/** The compiled whole device. The build for workerd swaps this file for `whole_module_workerd.js`. */
import { decodeBytes } from "./byte_text.ts";
import { ALPHABET, SIZE, TEXT } from "./generated/whole_device_text.ts";

let compiled: WebAssembly.Module | undefined;

/** The whole device's module, compiled on first use. */
export function wholeModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(decodeBytes(ALPHABET, TEXT, SIZE));
}
