/** The compiled whole device. The builds for workerd and for the command line each swap this file for another. */
import { decodeBytes } from "./byte_text.ts";
import { ALPHABET, SIZE, TEXT } from "./generated/whole_device_text.ts";

let compiled: WebAssembly.Module | undefined;

/** The whole device's module, compiled on first use. */
export function wholeModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(decodeBytes(ALPHABET, TEXT, SIZE));
}
