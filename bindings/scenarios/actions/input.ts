/** What a person does at a window with the keyboard, the mouse and the window manager. */
import { POINTER_BUTTONS, sendInput, takesInput } from "../../api/input.ts";
import { KEY_NAMES } from "../../api/keys.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { arrayOf, boolean, integer, oneOf, optional } from "../../core/options.ts";
import { MAX_SIDE } from "../../platforms/platform_check.ts";
import {
  type ActionDescriptor,
  type ActionFormat,
  DURATION_FIELDS,
  type EventOf,
  type Obstacle,
  readTime,
  sameWindowAs,
  spreadOver,
  type Step,
} from "./descriptor.ts";
import { sizeObstacle } from "./size.ts";

/** A press lasts long enough for a program that reads the state once a frame, and takes no events, to see it. */
const TAP = { afterMs: 50, maxDelayFrames: 3 };
/** A gaming mouse reports 1000 times a second. */
const MOTIONS_PER_MS = 1;
const MAX_MOTION_COUNT = 1000;

const INPUT = { isInput: true };
const readKey = oneOf(KEY_NAMES);
const readPlace = integer(0, MAX_SIDE);

/** Where each window's pointer is, once a step has moved it. */
const POINTERS = new WeakMap<SimulatedWindow, { readonly x: number; readonly y: number }>();

const inputObstacle = (_step: Step, window: SimulatedWindow): Obstacle | undefined =>
  takesInput(window) ? undefined : { cause: "no-input", reason: "uses no window library, so no input could reach it" };

const describePress = (isDown?: boolean): string => isDown ? "down" : "up";

/** What presses `keys` in order, and then lets them go in the opposite order. The first step has `event`'s trigger. */
function* tap(event: EventOf<"key">): Generator<Step> {
  const { key, modifiers = [], ...trigger } = event;
  const keys = [...modifiers, key];
  const others = { action: "key", ...sameWindowAs(event) } as const;
  yield* keys.map((key, index) => ({ ...index ? others : trigger, key, isDown: true }));
  yield* keys.reverse().map((key, index) => ({ ...others, ...index ? {} : TAP, key, isDown: false }));
}

export const key: ActionDescriptor<EventOf<"key">> = {
  version: 3,
  fields: { key: readKey, modifiers: optional(arrayOf(readKey, 8)), isDown: optional(boolean) },
  check(event, path) {
    if ("modifiers" in event && "isDown" in event) {
      throw new TypeError(`${path} has modifiers and isDown; it must have only one of them.`);
    }
  },
  split: (event) => event.isDown === undefined ? tap(event) : [event],
  detail: ({ key, isDown }) => `${key} ${describePress(isDown)}`,
  traits: () => INPUT,
  obstacle: inputObstacle,
  apply: ({ key, isDown = true }, window) => sendInput(window, { kind: "key", key: readKey(key, "key"), isDown }),
};

function movePointerTo(window: SimulatedWindow, x: number, y: number, count: number): void {
  const from = POINTERS.get(window) ?? { x: 0, y: 0 };
  for (let step = 1; step <= count; step++) {
    const between = (start: number, end: number): number => Math.round(start + (end - start) * step / count);
    sendInput(window, { kind: "pointer", x: between(from.x, x), y: between(from.y, y) });
  }
  POINTERS.set(window, { x, y });
}

export const click: ActionDescriptor<EventOf<"click">> = {
  version: 3,
  fields: { x: readPlace, y: readPlace, button: optional(oneOf(POINTER_BUTTONS)), isDown: optional(boolean) },
  split(event) {
    if (event.isDown !== undefined) return [event];
    const { action, x, y, button } = event;
    return [{ ...event, isDown: true }, { ...TAP, ...sameWindowAs(event), action, x, y, button, isDown: false }];
  },
  detail: ({ x, y, button = "left", isDown }) => `at ${x},${y}: ${button} button ${describePress(isDown)}`,
  traits: () => INPUT,
  obstacle: inputObstacle,
  apply({ x, y, button = "left", isDown = true }, window) {
    const pointer = POINTERS.get(window);
    if (pointer?.x !== x || pointer.y !== y) movePointerTo(window, x, y, 1);
    sendInput(window, { kind: "button", button, isDown });
  },
};

export const movePointer: ActionDescriptor<EventOf<"move-pointer">> = {
  version: 3,
  fields: { x: readPlace, y: readPlace, count: optional(integer(1, MAX_MOTION_COUNT)) },
  detail: ({ x, y, count = 1 }) => `to ${x},${y}${count > 1 ? `, in ${count} motions` : ""}`,
  traits: () => INPUT,
  obstacle: inputObstacle,
  apply: ({ x, y, count = 1 }, window) => movePointerTo(window, x, y, count),
};

export const floodPointer: ActionFormat<EventOf<"flood-pointer">> = {
  version: 3,
  fields: { ...DURATION_FIELDS, durationMs: readTime },
  *split(event, measure) {
    // The motions come in bursts, which is how a program that polls once a frame finds them anyway.
    for (const { when, index, gapMs } of spreadOver(event)) {
      const share = index % 2 ? 1 / 4 : 3 / 4;
      yield {
        ...when,
        action: "move-pointer",
        count: Math.min(Math.max(Math.round(gapMs * MOTIONS_PER_MS), 1), MAX_MOTION_COUNT),
        get x(): number {
          return Math.floor(measure().width * share);
        },
        get y(): number {
          return Math.floor(measure().height * share);
        },
      };
    }
  },
};

export const focus: ActionDescriptor<EventOf<"focus">> = {
  version: 3,
  fields: { hasFocus: boolean },
  detail: ({ hasFocus }) => hasFocus ? "gained" : "lost",
  traits: ({ hasFocus }) => ({ ...INPUT, hasFocus }),
  obstacle: inputObstacle,
  apply(step, window) {
    if (!step.hasFocus) window.loseFullScreenExclusive();
    sendInput(window, { kind: "focus", hasFocus: step.hasFocus });
  },
};

export const fullScreen: ActionDescriptor<EventOf<"full-screen">> = {
  version: 3,
  fields: { isOn: boolean },
  detail: ({ isOn }) => isOn ? "on" : "off",
  traits: () => ({ changesSize: true, needsNewFrame: true }),
  obstacle: inputObstacle,
  apply: ({ isOn }, window) => sendInput(window, { kind: "full-screen", isOn }),
};

/** A program that takes no input has no event call to be held in, so the step happens to it and changes nothing. */
export const holdBorder: ActionDescriptor<EventOf<"hold-border">> = {
  version: 3,
  fields: { isHeld: boolean },
  detail: ({ isHeld }) => isHeld ? "begins" : "ends",
  traits: () => ({ ...INPUT, isIncidental: true }),
  obstacle: (_step, _window, wishes) => sizeObstacle(wishes),
  apply: ({ isHeld }, window) => sendInput(window, { kind: "border", isHeld }),
};

export const close: ActionDescriptor<EventOf<"close">> = {
  version: 3,
  fields: {},
  traits: () => ({ ...INPUT, closes: true }),
  obstacle: inputObstacle,
  apply: (_step, window) => sendInput(window, { kind: "close" }),
};
