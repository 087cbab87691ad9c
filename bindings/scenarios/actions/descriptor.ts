/** What there is to know of one kind of action. Each has one descriptor, and `table.ts` lists them. */
import type { Extent } from "../../api/geometry.ts";
import type { Platform } from "../../api/platform.ts";
import { DAY_MS } from "../../api/time.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import type { SwapchainCommand } from "../../core/generated/whole_device/commands.ts";
import { allOptional, integer, type Reader, real } from "../../core/options.ts";
import type { Action, ScenarioEvent, Trigger } from "../scenario.ts";

/** The event of the action called `Name`. */
export type EventOf<Name extends Action["action"]> = ScenarioEvent & { readonly action: Name };

/** An event that takes no time. */
export type Step = Exclude<ScenarioEvent, { action: "drag-resize" | "flood-pointer" }>;

/** What a step means for whoever watches a program. */
export interface StepTraits {
  /** It may change the window's size. */
  readonly changesSize: boolean;
  /** The size in pixels that the user asks for, to which the window's own limits apply. */
  readonly wantedSize?: Extent;
  /** Whether the window has an area afterwards, if the step decides that. */
  readonly hasArea?: boolean;
  /** Whether the window is covered or minimised afterwards, if the step decides that. */
  readonly isHidden?: boolean;
  /** Even a program that draws only on demand owes a frame, if the size did change. */
  readonly needsNewFrame: boolean;
  /** It only tells the program what its user does, and leaves nothing to recover from. */
  readonly isInput: boolean;
  /** It only accompanies other steps, and tests nothing without them. */
  readonly isIncidental: boolean;
  /** Whether the window has the keyboard afterwards, if the step decides that. A program may pause while it has not. */
  readonly hasFocus?: boolean;
  /** It asks the program to close the window. */
  readonly closes: boolean;
  /** For so long a blocked call, or a missing or ill-fitting frame, is not the program's fault. */
  readonly settlingMs: number;
  /** The `VkResult`s that it brings about, and that a program may take as the end. */
  readonly fatalResults: readonly number[];
  /** It makes a later allocation fail. */
  readonly failsAllocation: boolean;
  /** The command whose later calls it gives a result. */
  readonly forcedCommand?: SwapchainCommand;
}

/** What a program has asked of one of its windows. */
export interface WindowWishes {
  readonly isResizable: boolean;
  /** Whether a change of the scale factor changes its size in pixels even if it cannot be resized. */
  readonly followsScale: boolean;
  readonly isFullScreen?: boolean;
  /** The limits of its size. A number that is 0 is no limit. */
  readonly minSize?: Extent;
  readonly maxSize?: Extent;
  readonly aspect?: { readonly min: number; readonly max: number };
}

/** Why a step cannot happen to a program. */
export interface Obstacle {
  readonly cause: "no-such-window" | "fixed-size" | "not-exclusive" | "no-input";
  /** Words that follow "The program", such as "has no window 2". */
  readonly reason: string;
}

/** How an action is written in a file. */
export interface ActionFormat<Event> {
  /** The version of scenario files that brought it. */
  readonly version: number;
  /** A reader for each of its own fields. */
  readonly fields: Readonly<Record<string, Reader<unknown>>>;
  /** The versions of those fields that came later than the action did. */
  readonly fieldVersions?: Readonly<Record<string, number>>;
  /** Throws unless its fields agree with each other. */
  check?(event: Event, path: string): void;
  /** A plainer event, which is tried in its place when a failing scenario is shrunk. */
  simplify?(event: Event): ScenarioEvent;
  /** The steps that it is made of, if it lasts. `measure` gives its window's size at the moment. */
  split?(event: Event, measure: () => Extent): Iterable<Step>;
}

/** An action that is a step itself. */
export interface ActionDescriptor<Event> extends ActionFormat<Event> {
  /** The words that follow its name, such as "to 800x600". */
  detail?(step: Event): string;
  /** The traits in which it differs from a step that means nothing. */
  traits?(step: Event): Partial<StepTraits>;
  /** A step of a built-in scenario, as it is to happen to a window of `extent` on `platform`. */
  fit?(step: Event, extent: Extent, platform: Required<Platform>): Step;
  /** What keeps it from happening to `window`. `wishes` are known only of a window that a library opened. */
  obstacle?(step: Event, window: SimulatedWindow, wishes?: WindowWishes): Obstacle | undefined;
  apply(step: Event, window: SimulatedWindow): void;
}

export const readTime: Reader<number> = real(0, DAY_MS);
export const readCount: Reader<number> = integer(1, 0xffffffff);
export const DURATION_FIELDS = allOptional({ durationMs: readTime, maxDurationFrames: readCount });

/** The field that makes a later step happen to the window of `event`. */
export const sameWindowAs = ({ window }: ScenarioEvent): Pick<Step, "window"> => window ? { window } : {};

/** How often a moving hand is heard of: a mouse's usual 125 Hz, which is faster than most displays. */
const INTERVAL_MS = 8;

/** One of the instants over which an event is spread. */
interface Instant {
  readonly when: Trigger;
  readonly index: number;
  /** The share of the whole movement that is done with it. */
  readonly progress: number;
  readonly gapMs: number;
}

/** Spreads `event` evenly over its duration, in no more instants than its limit in frames allows. */
export function* spreadOver(event: EventOf<"drag-resize" | "flood-pointer">): Generator<Instant> {
  const { durationMs, maxDurationFrames, ...trigger } = event;
  const gaps = Math.min(Math.ceil(durationMs / INTERVAL_MS), maxDurationFrames ?? Infinity);
  const maxDelayFrames = maxDurationFrames && Math.floor(maxDurationFrames / gaps);
  const gapMs = gaps && durationMs / gaps;
  for (let index = 0; index <= gaps; index++) {
    const when = index ? { afterMs: gapMs, maxDelayFrames, ...sameWindowAs(event) } : trigger;
    yield { when, index, progress: (index + 1) / (gaps + 1), gapMs };
  }
}

/** Throws if the core refused the call that returned `result`. */
export const checkPlayed = (window: SimulatedWindow, result: number): void =>
  void window.core.check("Playing a scenario", result);
