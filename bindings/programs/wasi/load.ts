/** A program that was built for WASI. */
import { ENTRY_POINTS } from "../../core/generated/commands.ts";
import { ENTRY_POINTS as WHOLE_ENTRY_POINTS } from "../../core/generated/whole_device/commands.ts";
import { compileEngine, importedFunctions } from "../wasm/engine_module.ts";
import { runEngine } from "./run.ts";
import { libraryOf } from "../../windowing/libraries.ts";
import type { Program, ProgramFile } from "../program.ts";
import { realFolder } from "../wasm/real_folder.ts";
import { SpareMemory } from "../wasm/spare_memory.ts";

const isOfWholeDevice = (name: string): boolean =>
  Object.hasOwn(WHOLE_ENTRY_POINTS, name) && !Object.hasOwn(ENTRY_POINTS, name);

export function loadWasi({ bytes }: ProgramFile): Program {
  const module = compileEngine(bytes);
  const imported = importedFunctions(module);
  const spare = new SpareMemory(module);
  return {
    canSeeWindow: imported.names().includes("scGetWindowState"),
    get mayExpectRefusals(): boolean {
      return !imported.names().some((name) => libraryOf(name, imported)) && !namesWholeDevice(bytes);
    },
    run: ({ dir, ...options }) =>
      runEngine(module, { ...options, ...spare.lend(options.onLink), folder: realFolder(dir) }),
  };
}
