// workerd cannot compile WebAssembly from bytes, but it can import a module.
import compiled from "./generated/core.wasm";

/** The core's module. */
export function coreModule() {
  return compiled;
}
