/** The options of a web loop's run. */
import {
  allOptional,
  arrayOf,
  boolean,
  callable,
  object,
  oneOf,
  optional,
  type Reader,
  real,
  refuse,
  uint32,
} from "../../core/options.ts";
import type { RecordingOptions } from "../run.ts";
import { RECORDING_READERS } from "../summarizer.ts";
import { readWorkload, type Workload } from "../workload.ts";

/** The tab goes out of sight for a while. */
export interface HiddenTab {
  /** When, from the start of the run. */
  readonly atMs: number;
  /** For how long. */
  readonly hideForMs: number;
  /** Whether animation frames stop meanwhile, or come once a second as timers do. Default `"paused"`. */
  readonly frames?: "paused" | "throttled";
}

/** The window moves to another display. */
export interface DisplayMove {
  /** When, from the start of the run. */
  readonly atMs: number;
  /** The new display's rate. */
  readonly refreshHz: number;
}

/**
 * What happens to the page. Each name stands for one event, 2 seconds into the run: 5 seconds hidden with frames
 * paused, the same with frames throttled, or a move to a 144 Hz display.
 */
export type WebScenario = "hidden-tab" | "throttled-tab" | "move-to-144hz" | readonly (HiddenTab | DisplayMove)[];

/** How to run a web loop, and how to read it. `Game` is what the function that starts it returns. */
export interface WebLoopOptions<Game = unknown> extends RecordingOptions {
  /** Reads the game's own time as it was last drawn. Speed, judder and steps are measured from it. */
  readonly animationTimeMs?: (game: Game) => number;
  /** In place of `animationTimeMs`, reads where something that moves steadily was last drawn. */
  readonly position?: (game: Game) => number;
  /** How fast `position` is meant to change. */
  readonly unitsPerSecond?: number;
  /** Reads how many times the game has drawn. By default it counts as having drawn when its animation has moved. */
  readonly drawCount?: (game: Game) => number;
  /** Awaited before virtual time starts, for a game that goes on loading real files after it was started. */
  readonly ready?: (game: Game) => unknown;
  /** Stops the game at the end of a run, while the virtual clock is still in place. */
  readonly stop?: (game: Game) => unknown;
  /** How long to run, in virtual time. Default 10,000. */
  readonly durationMs?: number;
  /** What happens meanwhile. Default nothing. */
  readonly scenario?: WebScenario;
  /** What each frame that is drawn costs. Default 1 ms of CPU and 1 ms of GPU. */
  readonly workload?: Workload;
  /** More CPU time for a frame that moves the animation by `stepMs`, as a game's fixed updates take. */
  readonly stepCostMs?: (stepMs: number) => number;
  /** Clocks and timestamps are rounded down to this. Default 0.1, as in Chromium; 0 is exact. */
  readonly timerResolutionMs?: number;
  /** Timers and animation frames, with their timestamps, come up to this much late. Default 0.1. */
  readonly timerJitterMs?: number;
  /** Seeds that jitter. A 32-bit whole number; default 1. */
  readonly seed?: number;
  /** Says that the loop is meant to run on timers, and so never to ask for an animation frame. Default false. */
  readonly timerLoop?: boolean;
  /** With false no global is replaced, and the game must use the `Page` that it is given. Default true. */
  readonly globals?: boolean;
}

/** The refresh rates of a sweep of `"common"` ones. */
export const COMMON_REFRESH_RATES: readonly number[] = [59.94, 60, 75, 90, 120, 144, 165, 240];

/** Options that have been checked, with the scenario as events in order. */
export interface WebSettings extends Omit<WebLoopOptions, "scenario"> {
  readonly refreshHz?: number | readonly number[];
  readonly durationMs: number;
  readonly events: readonly (HiddenTab | DisplayMove)[];
}

export const hasReader = ({ animationTimeMs, position, drawCount }: WebSettings): boolean =>
  !!(animationTimeMs ?? position ?? drawCount);

export const DEFAULT_DURATION_MS = 10_000;
export const MAX_DURATION_MS = 3_600_000;

export const SCENARIOS = {
  "hidden-tab": [{ atMs: 2000, hideForMs: 5000 }],
  "throttled-tab": [{ atMs: 2000, hideForMs: 5000, frames: "throttled" }],
  "move-to-144hz": [{ atMs: 2000, refreshHz: 144 }],
} as const;

const readTime = /* @__PURE__ */ real(0, MAX_DURATION_MS);
const readRate = /* @__PURE__ */ real(1, 1000);

const readEvent: Reader<HiddenTab | DisplayMove> = (value, path) =>
  (value as Partial<DisplayMove> | null)?.refreshHz === undefined
    ? object<HiddenTab>({
      atMs: readTime,
      hideForMs: real(1, MAX_DURATION_MS),
      frames: optional(oneOf(["paused", "throttled"])),
    })(value, path)
    : object<DisplayMove>({ atMs: readTime, refreshHz: readRate })(value, path);

const readScenario: Reader<WebSettings["events"]> = (value, path) =>
  Array.isArray(value)
    ? arrayOf(readEvent)(value, path)
    : SCENARIOS[oneOf(Object.keys(SCENARIOS) as (keyof typeof SCENARIOS)[])(value, path)];

const readRates: Reader<number | readonly number[]> = (value, path) => {
  if (value === "common") return COMMON_REFRESH_RATES;
  if (typeof value === "number") return readRate(value, path);
  if (!Array.isArray(value) || !value.length) refuse(path, value, 'a rate, a list of one or more, or "common"');
  return [...new Set(arrayOf(readRate, 1000)(value, path))];
};

const readOptions = /* @__PURE__ */ object<
  Omit<WebSettings, "durationMs" | "events"> & { durationMs?: number; scenario?: WebSettings["events"] }
>({
  ...RECORDING_READERS,
  ...allOptional({
    animationTimeMs: callable<(game: unknown) => number>(),
    position: callable<(game: unknown) => number>(),
    unitsPerSecond: real(-1e12, 1e12),
    drawCount: callable<(game: unknown) => number>(),
    ready: callable<(game: unknown) => unknown>(),
    stop: callable<(game: unknown) => unknown>(),
    refreshHz: readRates,
    durationMs: real(1, MAX_DURATION_MS),
    scenario: readScenario,
    workload: readWorkload,
    stepCostMs: callable<(stepMs: number) => number>(),
    timerResolutionMs: real(0, 1000),
    timerJitterMs: real(0, 100),
    seed: uint32,
    timerLoop: boolean,
    globals: boolean,
  }),
});

export function readWebOptions(value: unknown, path: string): WebSettings {
  const { scenario = [], durationMs = DEFAULT_DURATION_MS, ...rest } = readOptions(value, path);
  const { animationTimeMs, position, unitsPerSecond, stepCostMs } = rest;
  if (position && animationTimeMs) refuse(`${path}.position`, position, "left out when animationTimeMs is given");
  if (position && !unitsPerSecond) {
    refuse(`${path}.unitsPerSecond`, unitsPerSecond, "the speed that position is meant to have, and not 0");
  }
  if (!position && unitsPerSecond !== undefined) {
    refuse(`${path}.position`, position, "a function when unitsPerSecond is given");
  }
  if (stepCostMs && !position && !animationTimeMs) {
    refuse(`${path}.animationTimeMs`, animationTimeMs, "a function when stepCostMs is given without position");
  }
  const events = [...scenario].sort((a, b) => a.atMs - b.atMs);
  let shownMs = 0;
  for (const event of events) {
    const endMs = event.atMs + ("hideForMs" in event ? event.hideForMs : 0);
    // A run that ended first would pass without having been through it.
    if (endMs >= durationMs) {
      refuse(`${path}.durationMs`, durationMs, `above ${endMs}, when an event of the scenario ends`, true);
    }
    if (!("hideForMs" in event)) continue;
    if (event.atMs < shownMs) {
      refuse(`An atMs of ${path}.scenario`, event.atMs, `at least ${shownMs}, when the tab is back`, true);
    }
    shownMs = endMs;
  }
  return { ...rest, durationMs, events };
}
