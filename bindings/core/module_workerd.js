// workerd cannot compile WebAssembly from bytes, but it can import a module. The build puts this one beside it.
import compiled from "./core.wasm";

/** The core's module. */
export function coreModule() {
  return compiled;
}
