/** The common scenarios. They start early and are brief, so that even a short program meets all of their events. */
import type { Extent } from "../api/geometry.ts";
import type { Platform } from "../api/platform.ts";
import { descriptorOf } from "./actions/table.ts";
import { randomScenario } from "./random.ts";
import type { Scenario, ScenarioEvent } from "./scenario.ts";
import type { Step } from "./step.ts";

/** The name of a scenario that ships with the package. */
export type ScenarioName =
  | "steady"
  | "resize"
  | "resize-race"
  | "drag-resize"
  | "minimize"
  | "hide"
  | "rotate"
  | "refresh-change"
  | "surface-lost"
  | "device-lost"
  | "full-screen-lost"
  | "out-of-memory"
  | "first-acquire"
  | "first-present"
  | "long-hide"
  | "drag-flat"
  | "recreate-resize"
  | "recreate-lost";

const RESIZE: ScenarioEvent = { atFrame: 10, action: "resize", width: 800, height: 600 };

/** From frame 10, this leaves a program of 60 frames the time to recover, however fast it draws. */
const BRIEF = { maxDurationFrames: 25 };

const EVENTS: Record<ScenarioName, readonly ScenarioEvent[]> = {
  "steady": [],
  "resize": [RESIZE],
  "resize-race": [RESIZE, { beforeCall: "vkCreateSwapchainKHR", action: "resize", width: 500, height: 400 }],
  "drag-resize": [{ atFrame: 10, action: "drag-resize", width: 400, height: 300, durationMs: 200, ...BRIEF }],
  "minimize": [{ atFrame: 10, action: "minimize", durationMs: 250, ...BRIEF }],
  "hide": [{ atFrame: 10, action: "hide", durationMs: 250, ...BRIEF }],
  "rotate": [
    { atFrame: 10, action: "rotate", transform: "rotate-90" },
    // A half turn changes the transform and leaves the size alone.
    { afterFrames: 10, action: "rotate", transform: "rotate-270" },
  ],
  "refresh-change": [
    { atFrame: 10, action: "change-refresh", refreshHz: 144 },
    { afterFrames: 10, action: "change-refresh", refreshHz: 30 },
  ],
  "surface-lost": [{ atFrame: 10, action: "lose-surface" }],
  "device-lost": [{ atFrame: 10, action: "lose-device" }],
  "full-screen-lost": [{ atFrame: 10, action: "lose-full-screen-exclusive" }],
  "out-of-memory": [RESIZE, { beforeCall: "vkCreateSwapchainKHR", action: "fail-allocation", memory: "device" }],
  // A window manager places a window as it appears.
  "first-acquire": [{ beforeCall: "vkAcquireNextImageKHR", action: "resize", width: 800, height: 600 }],
  "first-present": [{ beforeCall: "vkQueuePresentKHR", action: "resize", width: 800, height: 600 }],
  // Longer than the timeouts of 1, 5 and 10 seconds that programs take for "never".
  "long-hide": [{ atFrame: 10, action: "hide", durationMs: 12_000, ...BRIEF }],
  "drag-flat": [
    { atFrame: 10, action: "resize", width: 120, height: 0 },
    { afterMs: 250, maxDelayFrames: BRIEF.maxDurationFrames, action: "resize", width: 640, height: 480 },
  ],
  "recreate-resize": [RESIZE, { beforeCall: "vkGetSwapchainImagesKHR", action: "resize", width: 500, height: 400 }],
  "recreate-lost": [RESIZE, { beforeCall: "vkCreateSwapchainKHR", action: "lose-surface" }],
};

/** The scenarios that ship with the package, apart from the sweep and the random one. */
export const scenarios: Readonly<Record<ScenarioName, Scenario>> = /* @__PURE__ */ Object.fromEntries(
  Object.entries(EVENTS).map(([name, events]) => [name, { name, events }]),
) as Record<ScenarioName, Scenario>;

/** The seed of the random scenario unless another is given. It is fixed so that a run can be repeated. */
export const DEFAULT_SEED = 1;

/** Stands for a sweep, which has no events until it has seen the program's calls. Its list of none marks it. */
export const SWEEP: Scenario = { name: "sweep", events: [] };

/** Whether `events` are those of a named scenario, which are to be fitted to the window with `fitStep`. */
export const isBuiltIn = (events: readonly ScenarioEvent[]): boolean => Object.values(EVENTS).includes(events);

/** A step of a named scenario, as it is to happen to a window of `extent` on `platform`. */
export function fitStep(step: Step, extent: Extent, platform: Required<Platform>): Step {
  return descriptorOf(step).fit?.(step, extent, platform) ?? step;
}

/** What "all" scenarios means. */
export function allScenarios(seed: number): Scenario[] {
  return [...Object.values(scenarios), SWEEP, randomScenario(seed)];
}
