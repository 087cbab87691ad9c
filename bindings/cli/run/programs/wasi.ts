/** A program that was built for WASI. */
import { compileEngine } from "../../../embed/engine_module.ts";
import { runEngine } from "../../../embed/run.ts";
import type { Program, ProgramFile } from "./program.ts";

export function loadWasi({ bytes }: ProgramFile): Program {
  const module = compileEngine(bytes);
  return {
    canSeeWindow: WebAssembly.Module.imports(module).some(({ name }) => name === "scGetWindowState"),
    run: ({ dir: _dir, user: _user, onProcess: _onProcess, ...options }) => runEngine(module, options),
  };
}
