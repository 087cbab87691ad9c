/** An Emscripten program whose first window is a canvas. */
import { checkKeys } from "../../core/options.ts";
import { createLink, type EmscriptenLink, readEngineOptions } from "../emscripten/link.ts";
import type { EngineOptions } from "../options.ts";
import type { BuiltIn } from "../../canvas/built_in.ts";
import { readCanvas } from "../../canvas/canvas_screen.ts";
import { prepareCanvas } from "./engine_screen.ts";
import { suspendingOptions } from "./suspension.ts";

/** A canvas that is ready for an Emscripten program. */
export interface CanvasEmscripten extends Disposable {
  /** The value of the program's `swapchainCore` setting. */
  readonly swapchainCore: EmscriptenLink;
  /** Stops the program's clock and lets the canvas go. What is on it stays. */
  destroy(): void;
}

/**
 * Links an Emscripten program as `linkEmscripten` does, in real time, with its first window on a canvas. The program
 * must be built with `-sJSPI`, which lets a plain loop in `main` block, or draw from `emscripten_set_main_loop`, where a
 * Vulkan command that would block times out.
 *
 * @example
 * ```ts ignore
 * import { linkCanvasEmscripten } from "swapchain-core/canvas";
 * import createApp from "./app.mjs";
 *
 * const { swapchainCore } = await linkCanvasEmscripten(document.querySelector("canvas")!);
 * await createApp({ swapchainCore });
 * ```
 */
export async function linkCanvasEmscripten(
  canvas: BuiltIn<"HTMLCanvasElement"> | BuiltIn<"OffscreenCanvas">,
  options: Pick<EngineOptions, "onViolation"> = {},
): Promise<CanvasEmscripten> {
  readCanvas(canvas, "canvas");
  checkKeys(options, "options", { onViolation: true });
  const { options: onCanvas, clock, host, signal, destroy } = await prepareCanvas(canvas, true);
  try {
    const checked = readEngineOptions({ ...options, ...onCanvas }, "options");
    const swapchainCore = createLink(checked, undefined, () => suspendingOptions(clock, host, signal));
    return { swapchainCore, destroy, [Symbol.dispose]: destroy };
  } catch (error) {
    destroy();
    throw error;
  }
}
