/** A scenario as data: what happens to a program's window and device, and when. */
import type { PointerButton } from "../api/input.ts";
import type { Reaction, SurfaceFormat } from "../api/platform.ts";
import type { ForcedResult, SwapchainCommand } from "../core/generated/whole_device/commands.ts";
import type { Transform } from "../core/generated/unions.ts";

/**
 * When an event happens. Give at most one of the first five; with none, it follows the previous event at once. Events
 * happen in order, so each also waits for the one before it.
 */
export interface Trigger {
  /** At this virtual time, even in the middle of a wait. */
  readonly atMs?: number;
  /** Once the program has presented this many frames. */
  readonly atFrame?: number;
  /** This long after the previous event ended. */
  readonly afterMs?: number;
  /** This many frames after the previous event ended. */
  readonly afterFrames?: number;
  /** Just before the next call of this command, such as `"vkCreateSwapchainKHR"`. */
  readonly beforeCall?: string;
  /** With `beforeCall`: which call, counted from 1 since the previous event. */
  readonly occurrence?: number;
  /** With `afterMs`: it comes sooner if the program has tried to draw this many frames since the previous event. */
  readonly maxDelayFrames?: number;
  /** With `resize`, `rotate` or `change-scale`: how long the window's surfaces go on reporting what was before. */
  readonly lagMs?: number;
  /** Which of the program's open windows it happens to, counted from 1 in the order of opening. Default 1. */
  readonly window?: number;
}

/**
 * What happens. A `minimize` or `hide` with a duration restores the window after it. `maxDurationFrames` cuts a
 * duration short once the program has tried to draw that many frames in it.
 */
export type Action =
  | { readonly action: "resize"; readonly width: number; readonly height: number }
  | {
    readonly action: "drag-resize";
    readonly width: number;
    readonly height: number;
    readonly durationMs: number;
    readonly maxDurationFrames?: number;
  }
  | { readonly action: "minimize" | "hide"; readonly durationMs?: number; readonly maxDurationFrames?: number }
  | { readonly action: "rotate"; readonly transform: Transform }
  | { readonly action: "change-refresh"; readonly refreshHz: number }
  | { readonly action: "fail-allocation"; readonly memory: "host" | "device"; readonly skipCount?: number }
  | { readonly action: "change-scale"; readonly scaleFactor: number }
  | {
    readonly action: "change-formats";
    /** The new list. Give this or `hdr`. */
    readonly formats?: readonly SurfaceFormat[];
    /** Adds scRGB and HDR10 to the platform's formats, or takes every HDR colour space from them. */
    readonly hdr?: boolean;
    /** What a swapchain whose format is still offered returns. Default `"suboptimal"`. */
    readonly reaction?: Reaction;
  }
  | {
    readonly action: "force-result";
    readonly command: SwapchainCommand;
    readonly result: ForcedResult;
    /** How many calls get the result. Default 1. */
    readonly count?: number;
    /** Whether the program may take the result as the end. By default it must recover from the routine ones. */
    readonly mayGiveUp?: boolean;
  }
  | { readonly action: "stall"; readonly durationMs: number; readonly part?: "gpu" | "display" }
  | { readonly action: "restore" | "lose-surface" | "lose-device" | "lose-full-screen-exclusive" }
  | {
    readonly action: "key";
    /** The key, named as in `KeyboardEvent.code`, such as `"KeyV"`. */
    readonly key: string;
    /** Keys that are held meanwhile, such as `"AltLeft"`. */
    readonly modifiers?: readonly string[];
    /** Only presses the key, or only lets it go. Without it, the key is tapped. */
    readonly isDown?: boolean;
  }
  | {
    readonly action: "click";
    readonly x: number;
    readonly y: number;
    /** Default `"left"`. */
    readonly button?: PointerButton;
    /** Only presses the button, or only lets it go. */
    readonly isDown?: boolean;
  }
  | { readonly action: "move-pointer"; readonly x: number; readonly y: number; readonly count?: number }
  | { readonly action: "flood-pointer"; readonly durationMs: number; readonly maxDurationFrames?: number }
  | { readonly action: "focus"; readonly hasFocus: boolean }
  | { readonly action: "full-screen"; readonly isOn: boolean }
  | { readonly action: "hold-border"; readonly isHeld: boolean }
  | { readonly action: "close" };

/** One thing that happens, and when. */
export type ScenarioEvent = Trigger & Action;

/** A list of events to put a program through. */
export interface Scenario {
  /** A short name, for reports. */
  readonly name: string;
  /** The seed that a random scenario came from. When one with a seed fails, its events are shrunk. */
  readonly seed?: number;
  /** The events, in order; at most 4096. */
  readonly events: readonly ScenarioEvent[];
}
