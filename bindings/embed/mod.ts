/**
 * Links C and C++ Vulkan programs, compiled to WebAssembly, with the core in their own memory.
 * `docs/embedding.md` is the guide.
 *
 * @module
 */
export type { EmscriptenBuild } from "../programs/emscripten/build.ts";
export { type EmscriptenLink, linkEmscripten } from "../programs/emscripten/link.ts";
export { runEmscripten } from "../programs/emscripten/run.ts";
export type { Engine } from "../host/engine.ts";
export type { EngineSource } from "../programs/wasm/engine_module.ts";
export { type LinkedEngine, linkEngine } from "../programs/wasi/link.ts";
export type { EngineOptions } from "../programs/options.ts";
export type { LinkOptions, ProcessOptions } from "../programs/program_options.ts";
export { runEngine } from "../programs/wasi/run.ts";
export type { EngineRun } from "../programs/run_record.ts";
