/** Tells the kinds of program apart. Only one kind's code is loaded, since all of it slows each garbage collection. */
import { isNativeProgram } from "./native/file_kinds.ts";
import { type Program, type ProgramFile, SCRIPT_ENDING } from "./program.ts";

/** Prepares `file` to be run. Rejects if it is no program that can be. */
export async function loadProgram(file: ProgramFile): Promise<Program> {
  if (isNativeProgram(file.bytes)) return (await import("./native/load.ts")).loadNative(file);
  if (SCRIPT_ENDING.test(file.path)) return (await import("./emscripten/load.ts")).loadEmscripten(file);
  return (await import("./wasi/load.ts")).loadWasi(file);
}
