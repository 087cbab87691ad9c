/** Measures a user's own frame loop. */
import { Surface } from "../api/surface.ts";
import { callable, instanceOf, object } from "../core/options.ts";
import { Recorder } from "./recorder.ts";
import type { PacingRun, RecordingOptions } from "./run.ts";
import { RECORDING_READERS } from "./summarizer.ts";

/**
 * Runs an async frame loop, and returns the pacing of what it presents to `surface`'s window.
 *
 * The loop spends CPU time with `clock.advance`, GPU time with `gpuMs`, and limits its rate with `clock.sleep`.
 * Afterwards virtual time passes until the frames that are still queued have been shown.
 *
 * @example
 * ```ts
 * import { createInstance } from "swapchain-core";
 * import { assertPacing, measurePacing } from "swapchain-core/pacing";
 *
 * using instance = createInstance();
 * const surface = instance.createSurface({ refreshHz: 60 });
 * const swapchain = instance.createDevice().createSwapchain({ surface, minImageCount: 2 });
 *
 * const run = await measurePacing(surface, async () => {
 *   for (let i = 0; i < 600; i++) {
 *     const frame = await swapchain.acquire();
 *     instance.clock.advance(4);
 *     if (frame.ok) frame.present({ gpuMs: 6 });
 *   }
 * });
 * assertPacing(run, { maxP99LatencyMs: 35, maxMissedVblanks: 0 });
 * ```
 */
export function measurePacing(
  surface: Surface,
  loop: () => PromiseLike<unknown>,
  options?: RecordingOptions,
): Promise<PacingRun>;
/** Runs a frame loop that is not async, and returns its pacing at once. */
export function measurePacing(surface: Surface, loop: () => void, options?: RecordingOptions): PacingRun;
export function measurePacing(
  surface: Surface,
  loop: () => PromiseLike<unknown> | void,
  options: RecordingOptions = {},
): PacingRun | Promise<PacingRun> {
  instanceOf(Surface, "Surface")(surface, "surface");
  callable()(loop, "loop");
  const recorder = new Recorder(surface.window, object(RECORDING_READERS)(options, "options"));
  const abandon = (error: unknown): never => {
    recorder.finish();
    throw error;
  };
  const conclude = (): PacingRun => {
    if (!surface.context.clock.driver) recorder.drain();
    return recorder.finish();
  };
  try {
    const result = loop();
    return typeof result?.then === "function" ? Promise.resolve(result).then(conclude).catch(abandon) : conclude();
  } catch (error) {
    return abandon(error);
  }
}
