/** The result of a run. */
import { refuse } from "../core/options.ts";
import type { DurationStatistics } from "./distribution.ts";
import type { Frames, PackedTimeline } from "./packed_timeline.ts";
import type { TimelineFrame, WaitReason } from "./timeline.ts";

/** The figures of a run. A rate is null when there are too few frames to have one. */
export interface PacingSummary {
  /** Frames presented, after the warm-up. */
  readonly frames: number;
  /** Those that reached the screen. */
  readonly shownFrames: number;
  /** Those that a newer frame replaced. Any others were discarded with their swapchain. */
  readonly droppedFrames: number;
  /** Those that tore. */
  readonly tears: number;
  /** Whole refreshes that showed nothing new, from the first picture to the last, and in any `freezes`. */
  readonly missedVblanks: number;
  /** Presents per second. */
  readonly renderedFps: number | null;
  /** New pictures per second. */
  readonly displayedFps: number | null;
  /** The displayed rate over the longest 1 % of the display intervals. */
  readonly onePercentLowFps: number | null;
  /** From the start of a frame's CPU work to the screen. */
  readonly latencyMs: DurationStatistics;
  /** From one present to the next. */
  readonly frameTimeMs: DurationStatistics;
  /** From one picture to the next. */
  readonly displayIntervalMs: DurationStatistics;
  /** Judder: the size of the animation error, without its sign. */
  readonly animationErrorMs: DurationStatistics;
  /** CPU work per frame. */
  readonly cpuMs: DurationStatistics;
  /** GPU work per frame. */
  readonly gpuMs: DurationStatistics;
  /** The mean time per frame that the CPU waited for each reason. */
  readonly waitMs: Readonly<Record<WaitReason, number>>;
  /** Animation time for each second on screen, so that 1 is right. Only if the loop gave animation times. */
  readonly animationSpeed?: number;
  /** How far the animation moves from one picture to the next. Only if the loop gave animation times. */
  readonly animationStepMs?: DurationStatistics;
}

/** A long time with no new picture, before the first one or after the last. It counts as a display interval. */
export interface Freeze {
  /** Which end of the run it is at. */
  readonly at: "start" | "end";
  /** How long it lasted. */
  readonly durationMs: number;
}

/** Pictures that each came after the same number of missed vblanks. */
export interface Repeat {
  /** The display's rate at the time, to the nearest whole number. */
  readonly refreshHz: number;
  /** How many vblanks were missed before each. */
  readonly missedVblanks: number;
  /** How many such pictures there were. */
  readonly pictures: number;
}

/**
 * Why a web loop cannot be judged: it neither asked for a frame nor drew (`"no-loop"`), it had frames in which its
 * reader never changed (`"nothing-drawn"`), it ran on timers that it may not have chosen (`"no-animation-frame"`), or
 * it seems to go by the real time (`"real-clock"`). A whole page that draws nothing is a `"still-page"`.
 */
export type Doubt = "no-loop" | "nothing-drawn" | "no-animation-frame" | "real-clock" | "still-page";

/** A finished run, as plain data that survives JSON. */
export interface PacingRun {
  /** The display at the start of the run: its highest rate, and its number of scanlines (0 in a trace). Null if unknown. */
  readonly display: { readonly refreshHz: number; readonly height: number } | null;
  /** The figures, over every frame after the warm-up. */
  readonly summary: PacingSummary;
  /** The first frames after the warm-up, in order; see `timelineFrames`. */
  readonly timeline: readonly TimelineFrame[];
  /** The five worst frames of the whole run by each measure, in order. Failed assertions name these. */
  readonly worstFrames: readonly TimelineFrame[];
  /** Left out if there are none. */
  readonly freezes?: readonly Freeze[];
  /** The missed vblanks in groups, from which a budget's `targetFps` takes those that were meant. */
  readonly repeats?: readonly Repeat[];
  /** Set for a web loop, whose `"limiter"` waits are for the browser's next callback. */
  readonly isWebLoop?: boolean;
  /** Set for a web loop that never asked for an animation frame. */
  readonly isOnTimers?: boolean;
  /** Why the run says nothing about the loop's pacing. Such a run keeps no budget. */
  readonly doubt?: Doubt;
  /** What limits the meaning of the figures, such as a capture's rows being samples. A report shows these. */
  readonly notes?: readonly string[];
}

/** What is known of a run beside its frames. */
export type RunMarks = Pick<PacingRun, "isWebLoop" | "doubt" | "notes">;

const packedTimelines = /* @__PURE__ */ new WeakMap<object, PackedTimeline>();

/** A run whose `timeline` becomes objects only when it is read. */
export function withTimeline(rest: Omit<PacingRun, "timeline">, packed: PackedTimeline): PacingRun {
  const { display, summary, ...others } = rest;
  let frames: readonly TimelineFrame[] | undefined;
  const run = {
    display,
    summary,
    get timeline(): readonly TimelineFrame[] {
      return frames ??= [...packed];
    },
    set timeline(given: readonly TimelineFrame[]) {
      frames = given;
      packedTimelines.delete(run);
    },
    ...others,
  };
  packedTimelines.set(run, packed);
  return run;
}

/** The timeline of `run`, for code that must not hold all of it as objects. */
export const framesOf = (run: PacingRun): Frames => packedTimelines.get(run) ?? run.timeline;

/** What to record. */
export interface RecordingOptions {
  /** How many frames to leave out at the start, while the queue fills. Default 0. */
  readonly warmupFrames?: number;
  /** The most frames that the timeline keeps, up to a million. Default 10,000. */
  readonly timelineFrames?: number;
}

/** Refuses anything but a run, such as its summary or a promise that was not awaited. */
export function readRun(value: unknown, path: string): PacingRun {
  const run = value as Partial<PacingRun> | null | undefined;
  const hasTimeline = packedTimelines.has(run!) || Array.isArray(run?.timeline);
  if (run?.summary && hasTimeline && Array.isArray(run.worstFrames)) return run as PacingRun;
  return refuse(path, value, "what simulate or measurePacing returns, awaited if it is a promise");
}

/** Runs to compare, by the names that they are shown under. */
export type NamedRuns = Readonly<Record<string, PacingRun>>;

/** Reads `NamedRuns` as a list. */
export function readNamedRuns(value: unknown, path: string): [name: string, run: PacingRun][] {
  const entries = typeof value === "object" && value !== null && !("worstFrames" in value) ? Object.entries(value) : [];
  if (!entries.length) refuse(path, value, "an object that names each run, such as { fifo: run }");
  return entries.map(([name, run]) => [name, readRun(run, `${path}[${JSON.stringify(name)}]`)]);
}
