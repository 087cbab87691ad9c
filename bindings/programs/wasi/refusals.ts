/** Tells the programs that may make wrong calls on purpose, to see them refused. */
import { needsWholeDevice } from "../../core/whole_build.ts";
import { libraryOf } from "../../windowing/libraries.ts";
import { importedFunctions } from "../wasm/engine_module.ts";
import { isLinkedByRust } from "../wasm/rust_module.ts";

/**
 * Whether it imports what a program of the first release did: commands of the small build, and no window library.
 * One that looks up even `vkCreateInstance` has a loader such as volk, and may use any command.
 */
export function mayExpectRefusals(module: WebAssembly.Module): boolean {
  const imported = importedFunctions(module);
  const names = imported.names();
  return !isLinkedByRust(module) && names.includes("vkCreateInstance") &&
    !names.some((name) => needsWholeDevice(name) || libraryOf(name, imported));
}
