/** A program that was built for WASI. */
import { Buffer } from "node:buffer";
import { ENTRY_POINTS } from "../../core/generated/commands.ts";
import { ENTRY_POINTS as WHOLE_ENTRY_POINTS } from "../../core/generated/whole_device/commands.ts";
import { compileEngine, importedFunctions } from "../wasm/engine_module.ts";
import { runEngine } from "./run.ts";
import { libraryOf } from "../../windowing/libraries.ts";
import type { Program, ProgramFile } from "../program.ts";
import { realFolder } from "../wasm/real_folder.ts";
import { SpareMemory } from "../wasm/spare_memory.ts";

/** A command that is looked up is no import, but its name is in the file all the same. */
function namesWholeDevice(bytes: Uint8Array): boolean {
  const names = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1").match(/vk[A-Z]\w+/g) ?? [];
  return names.some((name) => name in WHOLE_ENTRY_POINTS && !(name in ENTRY_POINTS));
}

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
