/** A C or C++ engine whose headless surface is a canvas. */
import { checkKeys } from "../../core/options.ts";
import type { Engine } from "../../host/engine.ts";
import { compileEngine, type EngineSource } from "../wasm/engine_module.ts";
import { type LinkedEngine, linkEngine } from "../wasi/link.ts";
import { mayExpectRefusals } from "../wasi/refusals.ts";
import { type LinkOptions, readLinkOptions } from "../program_options.ts";
import type { BuiltIn } from "../../canvas/built_in.ts";
import { readCanvas } from "../../canvas/canvas_screen.ts";
import { prepareCanvas } from "./engine_screen.ts";
import { obstacleToSuspending, runSuspendable, suspendingOptions } from "./suspension.ts";

/** Options of {@linkcode linkCanvasEngine}: those of `linkEngine` that the canvas does not decide. */
export type CanvasEngineOptions = Pick<
  LinkOptions,
  "args" | "env" | "seed" | "files" | "imports" | "onStdout" | "onStderr" | "onViolation"
>;

const OPTION_KEYS: Record<keyof CanvasEngineOptions, true> = {
  args: true,
  env: true,
  seed: true,
  files: true,
  imports: true,
  onStdout: true,
  onStderr: true,
  onViolation: true,
};

/** An engine on a canvas. */
export interface CanvasEngine extends Disposable {
  /** The engine's memory, clock and statistics. Its first window is the canvas. */
  readonly engine: Engine;
  /** What its module exports. Called from an animation frame, a Vulkan command that would block times out. */
  readonly exports: WebAssembly.Exports;
  /**
   * Runs `main` as a plain blocking loop, which needs JSPI, and then lets the canvas go.
   * @returns The exit code. It rejects with an `AbortError` if `destroy` comes first.
   */
  main(): Promise<number>;
  /** Stops the engine's clock and lets the canvas go. What is on it stays. */
  destroy(): void;
}

/**
 * Links an engine as `linkEngine` does, in real time, with its first surface on a canvas.
 *
 * @example
 * ```ts ignore
 * import { linkCanvasEngine } from "swapchain-core/canvas";
 *
 * const module = await WebAssembly.compileStreaming(fetch("engine.wasm"));
 * const engine = await linkCanvasEngine(module, document.querySelector("canvas")!);
 * console.log(`exit code ${await engine.main()}`);
 * ```
 */
export async function linkCanvasEngine(
  source: EngineSource,
  canvas: BuiltIn<"HTMLCanvasElement"> | BuiltIn<"OffscreenCanvas">,
  options: CanvasEngineOptions = {},
): Promise<CanvasEngine> {
  readCanvas(canvas, "canvas");
  checkKeys(options, "options", OPTION_KEYS);
  const checked = readLinkOptions(options, "options");
  const module = compileEngine(source);
  const obstacle = obstacleToSuspending(module);
  const { clock, signal, host, destroy, options: onCanvas } = await prepareCanvas(canvas, !mayExpectRefusals(module));
  let engine: LinkedEngine;
  try {
    const suspending = obstacle ? {} : suspendingOptions(clock, host, signal, checked.imports);
    engine = linkEngine(module, { ...checked, ...suspending, ...onCanvas });
  } catch (error) {
    destroy();
    throw error;
  }
  let running: Promise<number> | undefined;
  const main = (): Promise<number> =>
    obstacle ? Promise.reject(new TypeError(obstacle)) : running ??= runSuspendable(engine).finally(destroy);
  return { engine, exports: engine.exports, main, destroy, [Symbol.dispose]: destroy };
}
