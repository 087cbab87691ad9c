/**
 * Real screens and real time: a surface on a canvas, with images in memory or on a WebGPU device, engines in the
 * browser, and a real-time clock for any runtime.
 *
 * @module
 */
export type { BuiltIn } from "./built_in.ts";
export { type CanvasEmscripten, linkCanvasEmscripten } from "../programs/canvas/canvas_emscripten.ts";
export { type CanvasEngine, type CanvasEngineOptions, linkCanvasEngine } from "../programs/canvas/canvas_engine.ts";
export { type CanvasSurfaceOptions, createCanvasSurface, getTexture } from "./canvas_surface.ts";
export { drawFrame } from "./draw_frame.ts";
export { realTimeClock } from "./real_time_clock.ts";
