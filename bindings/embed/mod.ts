/**
 * Links C and C++ Vulkan programs, compiled to WebAssembly, with the core in their own memory.
 * `docs/embedding.md` is the guide.
 *
 * @module
 */
export type { EmscriptenBuild } from "./emscripten/build.ts";
export { type EmscriptenLink, linkEmscripten } from "./emscripten/link.ts";
export { runEmscripten } from "./emscripten/run.ts";
export type { Engine } from "./engine.ts";
export type { EngineSource } from "./engine_module.ts";
export { type LinkedEngine, linkEngine } from "./link.ts";
export type { EngineOptions } from "./options.ts";
export type { LinkOptions, ProcessOptions } from "./program_options.ts";
export { runEngine } from "./run.ts";
export type { EngineRun } from "./run_record.ts";
