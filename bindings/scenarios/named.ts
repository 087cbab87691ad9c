/** The common scenarios. They start early and are brief, so that even a short program meets all of their events. */
import type { Extent } from "../api/geometry.ts";
import type { Platform, WindowSystem } from "../api/platform.ts";
import type { ForcedResult, SwapchainCommand } from "../core/generated/whole_device/commands.ts";
import type { EventOf } from "./actions/descriptor.ts";
import { isHdr } from "./actions/display.ts";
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
  | "recreate-lost"
  | "scale-change"
  | "hdr-change"
  | "out-of-date"
  | "create-fails"
  | "unasked-results"
  | "second-window"
  | "pointer-flood"
  | "alt-tab"
  | "close-minimized"
  | "close-resizing"
  | "close-second";

const RESIZE: ScenarioEvent = { atFrame: 10, action: "resize", width: 800, height: 600 };

/** From frame 10, this leaves a program of 60 frames the time to recover, however fast it draws. */
const BRIEF = { maxDurationFrames: 25 };

/** What follows `drag-resize` for a program that the drag held up: steps with no hand on the border, to the same size. */
export const FREE_DRAG: readonly ScenarioEvent[] = [
  { afterFrames: 3, action: "drag-resize", width: 520, height: 390, durationMs: 96, maxDurationFrames: 12 },
  { action: "drag-resize", width: 400, height: 300, durationMs: 96, maxDurationFrames: 12 },
];

type PlatformTest = (platform: Required<Platform>) => boolean;

/** The events that cannot happen on every platform, and where each can. */
const PLACES = new Map<ScenarioEvent, PlatformTest>();

function only(isPossible: PlatformTest, ...events: ScenarioEvent[]): ScenarioEvent[] {
  for (const event of events) PLACES.set(event, isPossible);
  return events;
}

const on = (...systems: WindowSystem[]): PlatformTest => ({ windowSystem }) => systems.includes(windowSystem);

// Android's loader and MoltenVK list the same formats whatever the screen is set to.
const switchesHdr: PlatformTest = ({ formats, windowSystem }) =>
  windowSystem !== "android" && windowSystem !== "macos" && formats.some(isHdr);
const hasWindows = on("win32", "x11", "wayland", "macos", "none");

const force = (command: SwapchainCommand, result: ForcedResult): EventOf<"force-result"> => ({
  action: "force-result",
  command,
  result,
});

const EVENTS: Record<ScenarioName, readonly ScenarioEvent[]> = {
  "steady": [],
  "resize": [RESIZE],
  "resize-race": [RESIZE, { beforeCall: "vkCreateSwapchainKHR", action: "resize", width: 500, height: 400 }],
  "drag-resize": [
    { atFrame: 10, action: "hold-border", isHeld: true },
    { action: "drag-resize", width: 400, height: 300, durationMs: 200, ...BRIEF },
    { action: "hold-border", isHeld: false },
  ],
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
  "scale-change": [
    // With odd sides, a frame of the old size is no whole number of the new display's points.
    { atFrame: 10, action: "resize", width: 501, height: 401 },
    { afterFrames: 6, action: "change-scale", scaleFactor: 2 },
    { afterFrames: 6, action: "change-scale", scaleFactor: 1.25 },
  ],
  "hdr-change": only(
    switchesHdr,
    { atFrame: 10, action: "change-formats", hdr: false },
    { afterFrames: 10, action: "change-formats", hdr: true },
  ),
  "out-of-date": [
    { atFrame: 10, ...force("vkAcquireNextImageKHR", "out-of-date") },
    { afterFrames: 5, ...force("vkQueuePresentKHR", "out-of-date") },
    // A swapchain that was made for a new size may be out of date at once.
    { afterFrames: 5, action: "resize", width: 800, height: 600 },
    { beforeCall: "vkCreateSwapchainKHR", ...force("vkAcquireNextImageKHR", "out-of-date") },
  ],
  "create-fails": only(
    on("x11"),
    { atFrame: 10, action: "drag-resize", width: 500, height: 400, durationMs: 40, maxDurationFrames: 5 },
    force("vkCreateSwapchainKHR", "initialization-failed"),
    { action: "drag-resize", width: 400, height: 300, durationMs: 40, maxDurationFrames: 5 },
  ),
  "unasked-results": [
    ...only(on("x11", "wayland"), { atFrame: 10, ...force("vkAcquireNextImageKHR", "suboptimal") }),
    // The specification allows it only after a program has asked for exclusive full screen.
    ...only(on("win32"), {
      atFrame: 10,
      ...force("vkQueuePresentKHR", "full-screen-exclusive-mode-lost"),
      mayGiveUp: true,
    }),
  ],
  "second-window": [
    ...only(
      hasWindows,
      { atFrame: 10, window: 2, action: "minimize", durationMs: 250, maxDurationFrames: 6 },
      { afterFrames: 3, window: 2, action: "hide", durationMs: 3000, maxDurationFrames: 14 },
      { afterFrames: 2, window: 2, action: "resize", width: 120, height: 0 },
      { afterMs: 100, maxDelayFrames: 3, window: 2, action: "resize", width: 501, height: 401 },
      { afterFrames: 3, window: 2, action: "change-scale", scaleFactor: 2 },
      { window: 2, action: "change-refresh", refreshHz: 144 },
    ),
    ...only(switchesHdr, { window: 2, action: "change-formats", hdr: false }),
    ...only(
      hasWindows,
      { afterFrames: 3, window: 2, action: "lose-surface" },
      // A new surface brings a new swapchain, so a resize that is ignored shows only if it comes last.
      {
        afterFrames: 4,
        window: 2,
        action: "drag-resize",
        width: 500,
        height: 400,
        durationMs: 40,
        maxDurationFrames: 5,
      },
    ),
  ],
  "pointer-flood": [{ atFrame: 10, action: "flood-pointer", durationMs: 200, ...BRIEF }],
  // The window manager takes the Tab, and the program never hears that Alt was let go.
  "alt-tab": [
    { atFrame: 10, action: "key", key: "AltLeft", isDown: true },
    { action: "focus", hasFocus: false },
    { afterMs: 250, maxDelayFrames: BRIEF.maxDurationFrames, action: "focus", hasFocus: true },
  ],
  // These two start with input, so that they end there for a program which could not be told to close.
  "close-minimized": only(
    // Where hiding blocks a present, the program is not told and cannot help it.
    ({ onHide }) => onHide !== "block",
    { atFrame: 10, action: "focus", hasFocus: false },
    { action: "minimize" },
    { afterMs: 250, maxDelayFrames: BRIEF.maxDurationFrames, action: "close" },
  ),
  "close-resizing": [
    { atFrame: 10, action: "move-pointer", x: 0, y: 0 },
    { beforeCall: "vkQueuePresentKHR", action: "resize", width: 800, height: 600 },
    { action: "close" },
  ],
  // Apart from `second-window`, since many programs give up at its lost surface and would never get this far.
  "close-second": only(
    hasWindows,
    { atFrame: 10, window: 2, action: "focus", hasFocus: false },
    { afterMs: 250, maxDelayFrames: 12, window: 2, action: "focus", hasFocus: true },
    { afterFrames: 10, window: 2, action: "close" },
  ),
};

/** The scenarios that ship with the package, apart from the sweep and the random one. */
export const scenarios: Readonly<Record<ScenarioName, Scenario>> = /* @__PURE__ */ Object.fromEntries(
  Object.entries(EVENTS).map(([name, events]) => [name, { name, events }]),
) as Record<ScenarioName, Scenario>;

/** The seed of the random scenario unless another is given. It is fixed so that a run can be repeated. */
export const DEFAULT_SEED = 1;

/** Stands for a sweep, which has no events until it has seen the program's calls. Its list of none marks it. */
export const SWEEP: Scenario = { name: "sweep", events: [] };

/** The events of `scenario` that can happen on `platform`. If it has some and none can, it does not apply there. */
export function eventsOn({ events }: Scenario, platform: Required<Platform>): readonly ScenarioEvent[] {
  return events.filter((event) => PLACES.get(event)?.(platform) ?? true);
}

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
