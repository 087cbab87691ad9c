/** A program that was built for WASI. */
import { compileEngine, importedFunctions } from "../wasm/engine_module.ts";
import { mayExpectRefusals } from "./refusals.ts";
import { runEngine } from "./run.ts";
import type { Program, ProgramFile } from "../program.ts";
import { realFolder } from "../wasm/real_folder.ts";
import { SpareMemory } from "../wasm/spare_memory.ts";

export function loadWasi({ bytes }: ProgramFile): Program {
  const module = compileEngine(bytes);
  const spare = new SpareMemory(module);
  return {
    canSeeWindow: importedFunctions(module).names().includes("scGetWindowState"),
    mayExpectRefusals: mayExpectRefusals(module),
    run: ({ dir, root, windows: _, ...options }) =>
      runEngine(module, { ...options, ...spare.lend(options.onLink), folder: realFolder(dir, root) }),
  };
}
