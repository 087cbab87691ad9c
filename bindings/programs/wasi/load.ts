/** A program that was built for WASI. */
import { needsWholeDevice } from "../../core/whole_build.ts";
import { compileEngine, importedFunctions } from "../wasm/engine_module.ts";
import { runEngine } from "./run.ts";
import { type ImportedFunctions, libraryOf } from "../../windowing/libraries.ts";
import type { Program, ProgramFile } from "../program.ts";
import { realFolder } from "../wasm/real_folder.ts";
import { isLinkedByRust } from "../wasm/rust_module.ts";
import { SpareMemory } from "../wasm/spare_memory.ts";

/**
 * Whether it imports what a program of the first release did: commands of the small build, and no window library.
 * One that looks up even `vkCreateInstance` has a loader such as volk, and may use any command.
 */
function importsSmallBuild(imported: ImportedFunctions): boolean {
  const names = imported.names();
  return names.includes("vkCreateInstance") &&
    !names.some((name) => needsWholeDevice(name) || libraryOf(name, imported));
}

export function loadWasi({ bytes }: ProgramFile): Program {
  const module = compileEngine(bytes);
  const imported = importedFunctions(module);
  const spare = new SpareMemory(module);
  return {
    canSeeWindow: imported.names().includes("scGetWindowState"),
    mayExpectRefusals: !isLinkedByRust(module) && importsSmallBuild(imported),
    run: ({ dir, root, windows: _, ...options }) =>
      runEngine(module, { ...options, ...spare.lend(options.onLink), folder: realFolder(dir, root) }),
  };
}
