// workerd cannot compile WebAssembly from bytes, but it can import a module.
import compiled from "./whole_device.wasm";

/** The whole device's module. */
export function wholeModule() {
  return compiled;
}
