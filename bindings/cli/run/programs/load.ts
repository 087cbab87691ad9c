/** Tells the kinds of program apart. */
import { isNativeProgram } from "../../../native/binary.ts";
import { isEmscripten, loadEmscripten } from "./emscripten.ts";
import { loadNative } from "./native.ts";
import type { Program, ProgramFile } from "./program.ts";
import { loadWasi } from "./wasi.ts";

/** Prepares `file` to be run. Throws if it is no program that can be. */
export function loadProgram(file: ProgramFile): Program | Promise<Program> {
  if (isNativeProgram(file.bytes)) return loadNative(file);
  if (isEmscripten(file)) return loadEmscripten(file);
  return loadWasi(file);
}
