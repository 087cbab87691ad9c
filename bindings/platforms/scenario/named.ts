/** The common scenarios. They start early and are brief, so that even a short program meets all of their events. */
import { randomScenario } from "./random.ts";
import type { Scenario, ScenarioEvent } from "./scenario.ts";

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
  | "out-of-memory";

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
};

/** The scenarios that ship with the package, apart from the random one. */
export const scenarios: Readonly<Record<ScenarioName, Scenario>> = /* @__PURE__ */ Object.fromEntries(
  Object.entries(EVENTS).map(([name, events]) => [name, { name, events }]),
) as Record<ScenarioName, Scenario>;

/** The seed of the random scenario unless another is given. It is fixed so that a run can be repeated. */
export const DEFAULT_SEED = 1;

/** What "all" scenarios means. */
export function allScenarios(seed: number): Scenario[] {
  return [...Object.values(scenarios), randomScenario(seed)];
}
