/** A C or C++ engine whose headless surface is a canvas. */
import type { Core } from "../core/core.ts";
import { checkKeys } from "../core/options.ts";
import type { Engine } from "../embed/engine.ts";
import { compileEngine, type EngineSource } from "../embed/engine_module.ts";
import { type LinkedEngine, linkEngine } from "../embed/link.ts";
import { type LinkOptions, readLinkOptions } from "../embed/program_options.ts";
import { BitmapPainter } from "./bitmap_painter.ts";
import type { BuiltIn } from "./built_in.ts";
import { CanvasScreen, readCanvas } from "./canvas_screen.ts";
import type { ScreenImage } from "./painter.ts";
import type { PixelPlace } from "./pixel_memory.ts";
import { RealTimeClock } from "./real_time_clock.ts";
import { obstacleToSuspending, runSuspendable, suspendingOptions } from "./suspension.ts";

/** Options of {@linkcode linkCanvasEngine}: those of `linkEngine` that the canvas does not decide. */
export type CanvasEngineOptions = Pick<
  LinkOptions,
  "args" | "env" | "seed" | "imports" | "onStdout" | "onStderr" | "onViolation"
>;

const OPTION_KEYS: Record<keyof CanvasEngineOptions, true> = {
  args: true,
  env: true,
  seed: true,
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

/** An engine calls the core directly, so this clock moves the core only between the engine's calls. */
class EngineClock extends RealTimeClock {
  override attach(core: Core): void {
    this.follow(core);
    core.intercept((name, call) => name === "scGetTime" ? () => Math.max(call() as number, this.nowNs) : call);
  }
}

/** Images stay in the engine's memory, and are converted into one block of its heap. */
function pixelLocator(core: () => Core): (image: ScreenImage) => PixelPlace | undefined {
  let target = 0;
  let targetBytes = 0;
  return ({ pPixels, imageExtent }) => {
    if (!pPixels) return undefined;
    const { backend, exports } = core();
    const bytes = imageExtent.width * imageExtent.height * 4;
    if (bytes > targetBytes) {
      if (target) backend.free(target, targetBytes);
      target = backend.allocate(bytes);
      targetBytes = target ? bytes : 0;
      if (!target) throw new RangeError(`The engine's heap has no room for the ${bytes} bytes that the canvas needs.`);
    }
    return { commands: exports, buffer: backend.memory.buffer, source: pPixels, target };
  };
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
  const clock = new EngineClock();
  const stopping = new AbortController();
  let core: Core;
  const painter = new BitmapPainter(canvas, "srgb-nonlinear", pixelLocator(() => core));
  const screen = new CanvasScreen(canvas, painter, clock);
  const destroy = (): void => {
    stopping.abort();
    screen.stop();
    clock.detach();
  };
  await screen.measured;

  let engine: LinkedEngine;
  try {
    engine = linkEngine(module, {
      ...checked,
      ...screen.windowOptions,
      ...obstacle ? {} : suspendingOptions(clock, () => core, stopping.signal, checked.imports),
      // Transfers are done when the core has run them, and no other GPU work exists.
      gpuMs: 0,
      windowHooks: { hostSignalsVblank: true, afterDestroy: destroy },
      onLink(linked): void {
        core = linked.core;
        linked.clock.drive(clock);
        screen.attach(linked.windows[0]);
        screen.takeCanvas();
      },
    });
  } catch (error) {
    destroy();
    throw error;
  }
  let running: Promise<number> | undefined;
  const main = (): Promise<number> =>
    obstacle ? Promise.reject(new TypeError(obstacle)) : running ??= runSuspendable(engine).finally(destroy);
  return { engine, exports: engine.exports, main, destroy, [Symbol.dispose]: destroy };
}
