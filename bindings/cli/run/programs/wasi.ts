/** A program that was built for WASI. */
import { compileEngine } from "../../../embed/engine_module.ts";
import { runEngine } from "../../../embed/run.ts";
import type { Program, ProgramFile } from "./program.ts";
import { realFolder } from "./real_folder.ts";

export function loadWasi({ bytes }: ProgramFile): Program {
  const module = compileEngine(bytes);
  return {
    canSeeWindow: WebAssembly.Module.imports(module).some(({ name }) => name === "scGetWindowState"),
    run: ({ dir, ...options }) => runEngine(module, { ...options, folder: realFolder(dir) }),
  };
}
