/** The actions that change a window's size. */
import type { Extent } from "../../api/geometry.ts";
import { readTransform } from "../../api/platform.ts";
import { readScaleFactor } from "../../api/window_info.ts";
import { integer, optional, refuse } from "../../core/options.ts";
import { MAX_SIDE } from "../../platforms/platform_check.ts";
import {
  type ActionDescriptor,
  type ActionFormat,
  DURATION_FIELDS,
  type EventOf,
  type Obstacle,
  readTime,
  spreadOver,
  type WindowWishes,
} from "./descriptor.ts";

const SIZE_NUDGE = 100;

const SIZE_FIELDS = { width: integer(0, MAX_SIDE), height: integer(0, MAX_SIDE) };
const LAG_FIELD = { lagMs: optional(readTime) };
const NEW_SIZE = { changesSize: true, needsNewFrame: true };
const FIXED_SIZE: Obstacle = { cause: "fixed-size", reason: "made its window unresizable, so it was not resized" };
export const LIMITED_SIZE: Obstacle = {
  cause: "fixed-size",
  reason: "limits the size of its window, so it was not resized",
};
const FULL_SCREEN: Obstacle = { cause: "fixed-size", reason: "filled the screen, so its window was not resized" };

/** What keeps the user from resizing a window. */
export function sizeObstacle(wishes?: WindowWishes): Obstacle | undefined {
  if (wishes?.isFullScreen) return FULL_SCREEN;
  return wishes && !wishes.isResizable ? FIXED_SIZE : undefined;
}

/** What keeps a display from changing a window's size, which it does with no regard for limits. */
function displayObstacle(wishes: WindowWishes | undefined, ...limits: (object | undefined)[]): Obstacle | undefined {
  return sizeObstacle(wishes) ??
    (limits.some((limit) => Object.values(limit ?? {}).some(Boolean)) ? LIMITED_SIZE : undefined);
}

export const resize: ActionDescriptor<EventOf<"resize">> = {
  version: 1,
  fields: { ...SIZE_FIELDS, ...LAG_FIELD },
  detail: ({ width, height }) => `to ${width}x${height}`,
  traits({ width, height }) {
    const hasArea = width > 0 && height > 0;
    return { changesSize: true, wantedSize: { width, height }, hasArea, needsNewFrame: hasArea };
  },
  fit(step, extent, platform) {
    // Many programs open their window at 800x600, and a resize to that would test nothing.
    if (step.width === extent.width && step.height === extent.height) {
      return { ...step, width: step.width + SIZE_NUDGE, height: step.height + SIZE_NUDGE };
    }
    // Only where a window can have no area is it dragged quite flat; elsewhere the window system keeps one row of it.
    return platform.zeroExtentWhenMinimized ? step : { ...step, height: step.height || 1 };
  },
  obstacle: (_step, _window, wishes) => sizeObstacle(wishes),
  apply: ({ width, height }, window) => window.resize(width, height),
};

export const dragResize: ActionFormat<EventOf<"drag-resize">> = {
  version: 1,
  fields: { ...SIZE_FIELDS, ...DURATION_FIELDS, durationMs: readTime },
  simplify: ({ durationMs: _ms, maxDurationFrames: _frames, ...rest }) => ({ ...rest, action: "resize" }),
  *split(event, measure) {
    const { width, height } = event;
    // The window may not be open until the first step is due, so it is measured when a size is first asked for.
    let from: Extent | undefined;
    for (const { when, progress } of spreadOver(event)) {
      const between = (start: number, end: number): number => Math.round(start + (end - start) * progress);
      yield {
        ...when,
        action: "resize",
        get width(): number {
          return between((from ??= measure()).width, width);
        },
        get height(): number {
          return between((from ??= measure()).height, height);
        },
      };
    }
  },
};

function readRotation(value: unknown, path: string): string {
  return value === "inherit"
    ? refuse(path, value, "a transform that a window can have", true)
    : readTransform(value, path);
}

export const rotate: ActionDescriptor<EventOf<"rotate">> = {
  version: 1,
  fields: { transform: readRotation, ...LAG_FIELD },
  detail: ({ transform }) => `to ${transform}`,
  traits: () => NEW_SIZE,
  // A phone turns its windows whatever they say. A desktop's turned monitor leaves them as they are.
  obstacle: (_step, { platform }, wishes) =>
    platform.transforms.length === 1
      ? displayObstacle(wishes, wishes?.minSize, wishes?.maxSize, wishes?.aspect)
      : undefined,
  apply: ({ transform }, window) => window.rotate(transform),
};

export const changeScale: ActionDescriptor<EventOf<"change-scale">> = {
  version: 2,
  fields: { scaleFactor: readScaleFactor, ...LAG_FIELD },
  detail: ({ scaleFactor }) => `to ${scaleFactor}`,
  traits: () => NEW_SIZE,
  obstacle: ({ scaleFactor }, _window, wishes) =>
    wishes?.followsScale
      ? undefined
      : displayObstacle(wishes, wishes?.maxSize, scaleFactor < 1 ? wishes?.minSize : undefined),
  apply: ({ scaleFactor }, window) => window.setScaleFactor(scaleFactor),
};
