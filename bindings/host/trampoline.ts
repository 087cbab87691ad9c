/** Makes a JavaScript function fit for a function table, which holds only WebAssembly's own functions. */
import type { CoreFunction } from "../core/core.ts";
import { writeModule } from "./wasm_writer.ts";

const modules = new Map<string, WebAssembly.Module>();
const makers = new WeakMap<CoreFunction, WebAssembly.Module>();

/** A module that imports one function, with an empty name, and exports it again. */
function compile(signature: string): WebAssembly.Module {
  return new WebAssembly.Module(writeModule({ from: "", imports: [{ name: "", signature }], exportsImports: true }));
}

/** `call` as a WebAssembly function. `signature` has a letter for the result, then one for each parameter. */
export function trampoline(call: CoreFunction, signature: string): CoreFunction {
  if (!modules.has(signature)) modules.set(signature, compile(signature));
  const made = new WebAssembly.Instance(modules.get(signature)!, { "": { "": call } }).exports[""] as CoreFunction;
  makers.set(made, modules.get(signature)!);
  return made;
}

/** The module that made a trampoline, with which another thread can make one of the same type. */
export const moduleOfTrampoline = (made: CoreFunction): WebAssembly.Module | undefined => makers.get(made);
