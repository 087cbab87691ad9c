/** Tells the kinds of program apart. */
import type { Program, ProgramFile } from "./program.ts";
import { loadWasi } from "./wasi.ts";

/** Prepares `file` to be run. Throws if it is no program that can be. */
export function loadProgram(file: ProgramFile): Program | Promise<Program> {
  return loadWasi(file);
}
