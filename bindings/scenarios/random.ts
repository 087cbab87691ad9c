/** Scenarios made from a seed. */
import { uint32 } from "../core/options.ts";
import { GOLDEN_STEP, scramble } from "../core/scramble.ts";
import type { Action, Scenario, ScenarioEvent, Trigger } from "./scenario.ts";

const EVENT_COUNT = 12;
/** Bounds each delay and duration, so that all the events fit in 120 frames at any frame rate. */
const MAX_TIMED_FRAMES = 4;
const TURNS = ["identity", "rotate-90", "rotate-180", "rotate-270"] as const;
const RATES_HZ = [30, 59.94, 60, 90, 144];

/** Gives a whole number from `least` to `most`. */
type Draw = (least: number, most: number) => number;

function drawAction(draw: Draw): Action {
  const pick = <T>(choices: readonly T[]): T => choices[draw(0, choices.length - 1)];
  const size = { width: draw(1, 1000), height: draw(1, 1000) };
  const duration = { durationMs: draw(1, 120), maxDurationFrames: MAX_TIMED_FRAMES };
  return pick<Action>([
    { action: "resize", ...size },
    { action: "resize", ...size },
    { action: "drag-resize", ...size, ...duration },
    { action: "minimize", ...duration },
    { action: "hide", ...duration },
    { action: "rotate", transform: pick(TURNS) },
    { action: "change-refresh", refreshHz: pick(RATES_HZ) },
    { action: "lose-surface" },
    { action: "lose-full-screen-exclusive" },
  ]);
}

/** Only triggers that every frame loop is sure to reach, so that no event holds up the rest. */
function drawTrigger(draw: Draw): Trigger {
  const kind = draw(0, 4);
  if (kind < 2) return { afterFrames: draw(1, 5) };
  return kind < 4 ? { afterMs: draw(0, 60), maxDelayFrames: MAX_TIMED_FRAMES } : { beforeCall: "vkQueuePresentKHR" };
}

/**
 * A dozen window events at odd moments, the same for the same seed. A correct program can recover from them all.
 *
 * @param seed A whole number from 0 to 2^32 - 1.
 * @example
 * ```ts
 * import { randomScenario, stringifyScenario } from "swapchain-core/platforms";
 *
 * console.log(stringifyScenario(randomScenario(7)));
 * ```
 */
export function randomScenario(seed: number): Scenario {
  let state = scramble(uint32(seed, "seed"));
  const draw: Draw = (least, most) => least + (scramble(state = (state + GOLDEN_STEP) | 0) >>> 0) % (most - least + 1);
  const events = Array.from(
    { length: EVENT_COUNT },
    (): ScenarioEvent => ({ ...drawTrigger(draw), ...drawAction(draw) }),
  );
  return { name: "random", seed, events };
}
