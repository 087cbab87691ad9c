/** Measures a user's own frame loop. */
import type { AnimationListener } from "../api/resource.ts";
import { Surface } from "../api/surface.ts";
import { NS_PER_MS } from "../api/time.ts";
import { callable, instanceOf, object } from "../core/options.ts";
import { hasQueuedFrames } from "./drain.ts";
import { Recorder } from "./recorder.ts";
import type { PacingRun, RecordingOptions } from "./run.ts";
import { RECORDING_READERS } from "./summarizer.ts";

/** Far more events than a full queue needs. */
const MAX_SHARED_STEPS = 1000;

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
  const { window, context: { clock, core, animationListeners } } = surface;
  const recorder = new Recorder(window, object(RECORDING_READERS)(options, "options"));
  recorder.isOwnWait = () => (window.acquiringLoop ?? clock.turns.loop) === clock.turns.loop;
  window.acquiringLoop = undefined;
  const noteAnimation: AnimationListener = (handle, animationTimeMs) => {
    if (handle === window.handle) recorder.note({ animationTimeMs });
  };
  animationListeners.add(noteAnimation);
  const finish = (): PacingRun => {
    animationListeners.delete(noteAnimation);
    return { ...recorder.finish({ countsStart: true }) };
  };
  const abandon = (error: unknown): never => {
    finish();
    throw error;
  };
  const conclude = (): PacingRun => {
    if (!clock.driver) recorder.drain();
    return finish();
  };
  /** The queue empties in turn with any other loops, which would miss their vblanks if the clock jumped. */
  const concludeInTurn = async (): Promise<PacingRun> => {
    recorder.endLoop();
    recorder.isOwnWait = () => false;
    for (let step = 0; step < MAX_SHARED_STEPS && !clock.driver && hasQueuedFrames(window); step++) {
      const leftNs = core.exports.scGetNextEventTime() - core.exports.scGetTime();
      if (leftNs === Infinity) break;
      await clock.sleep(leftNs / NS_PER_MS);
    }
    return conclude();
  };
  try {
    const result = loop();
    return typeof result?.then === "function"
      ? Promise.resolve(result).then(concludeInTurn).catch(abandon)
      : conclude();
  } catch (error) {
    return abandon(error);
  }
}
