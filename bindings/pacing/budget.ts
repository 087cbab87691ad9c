/** Limits on a run's figures, and the words for breaking one. */
import { object, optional, type Readers, real } from "../core/options.ts";
import * as causes from "./causes.ts";
import { type PacingRun, type PacingSummary, readRun } from "./run.ts";
import { WORST_FRAME_COUNT } from "./summarizer.ts";
import type { TimelineFrame } from "./timeline.ts";

/** Limits that a run must keep. A figure that equals its limit passes. */
export interface PacingBudget {
  /** The lowest rate of new pictures. */
  readonly minDisplayedFps?: number;
  /** The lowest 1 % low. */
  readonly minOnePercentLowFps?: number;
  /** The highest mean latency. */
  readonly maxMeanLatencyMs?: number;
  /** The highest 99th percentile of latency. */
  readonly maxP99LatencyMs?: number;
  /** The highest latency of any frame. */
  readonly maxLatencyMs?: number;
  /** The highest 99th percentile of the time between presents. */
  readonly maxP99FrameTimeMs?: number;
  /** The highest 99th percentile of animation error, without its sign. */
  readonly maxP99AnimationErrorMs?: number;
  /** The most refreshes that may show nothing new. */
  readonly maxMissedVblanks?: number;
  /** The most frames that may go unseen. */
  readonly maxDroppedFrames?: number;
  /** The most frames that may tear. */
  readonly maxTears?: number;
}

/** How single frames add to a figure. */
interface Blame {
  /** Higher is worse. */
  score(frame: TimelineFrame): number | null;
  /** The score above which a frame is at fault. */
  tolerated(limit: number): number;
  describe(frame: TimelineFrame, score: string, run: PacingRun): string;
}

/** A figure that a budget can limit. */
export interface Measure {
  readonly title: string;
  readonly unit: "fps" | "ms" | "";
  read(summary: PacingSummary): number | null;
  readonly blame: Blame;
}

const LATENCY: Blame = {
  score: (frame) => frame.latencyMs,
  tolerated: (limit) => limit,
  describe: (frame, score) => `took ${score} ms: ${causes.explainLatency(frame)}`,
};
const RATE: Blame = {
  score: (frame) => frame.displayIntervalMs,
  tolerated: (limit) => 1000 / limit,
  describe: (frame, score, run) => `came ${score} ms after the previous picture: ${causes.explainLateness(frame, run)}`,
};
const FRAME_TIME: Blame = {
  score: (frame) => frame.frameTimeMs,
  tolerated: (limit) => limit,
  describe: (frame, score) => `took ${score} ms: ${causes.explainFrameTime(frame)}`,
};
const JUDDER: Blame = {
  score: (frame) => Math.abs(frame.animationErrorMs ?? 0),
  tolerated: (limit) => limit,
  describe: (frame, score, run) => `was off by ${score} ms: ${causes.explainJudder(frame, run)}`,
};
const MISSES: Blame = {
  score: (frame) => frame.missedVblanks,
  tolerated: () => 0,
  describe: (frame, score, run) => `missed ${score}: ${causes.explainLateness(frame, run)}`,
};
const DROPS: Blame = {
  score: (frame) => Number(frame.outcome === "dropped"),
  tolerated: () => 0,
  describe: () => "was dropped: a newer frame was ready before a vblank took it",
};
const TEARS: Blame = {
  score: (frame) => Number(frame.tearLine !== null),
  tolerated: () => 0,
  describe: (frame) => `tore: it was shown between vblanks, at scanline ${frame.tearLine}`,
};

/** What each key of a budget limits. The command line makes its flags from this. */
export const MEASURES: Readonly<Record<keyof PacingBudget, Measure>> = {
  minDisplayedFps: { title: "displayed rate", unit: "fps", read: (all) => all.displayedFps, blame: RATE },
  minOnePercentLowFps: { title: "1 % low", unit: "fps", read: (all) => all.onePercentLowFps, blame: RATE },
  maxMeanLatencyMs: { title: "mean latency", unit: "ms", read: (all) => all.latencyMs.mean, blame: LATENCY },
  maxP99LatencyMs: { title: "p99 latency", unit: "ms", read: (all) => all.latencyMs.p99, blame: LATENCY },
  maxLatencyMs: { title: "highest latency", unit: "ms", read: (all) => all.latencyMs.max, blame: LATENCY },
  maxP99FrameTimeMs: { title: "p99 frame time", unit: "ms", read: (all) => all.frameTimeMs.p99, blame: FRAME_TIME },
  maxP99AnimationErrorMs: {
    title: "p99 animation error",
    unit: "ms",
    read: (all) => all.animationErrorMs.p99,
    blame: JUDDER,
  },
  maxMissedVblanks: { title: "count of missed vblanks", unit: "", read: (all) => all.missedVblanks, blame: MISSES },
  maxDroppedFrames: { title: "count of dropped frames", unit: "", read: (all) => all.droppedFrames, blame: DROPS },
  maxTears: { title: "count of tears", unit: "", read: (all) => all.tears, blame: TEARS },
};

export const MAX_LIMIT = 1e9;

const readBudget = /* @__PURE__ */ object<PacingBudget>(
  Object.fromEntries(Object.keys(MEASURES).map((key) => [key, optional(real(0, MAX_LIMIT))])) as Readers<PacingBudget>,
);

/** Vblanks fall on whole nanoseconds, so a perfect 60 Hz run may measure 59.999999. Figures are compared as shown. */
const COMPARED_DIGITS = 4;

/** A run that broke its budget. The message names the frames at fault and the cause. */
export class PacingError extends Error {
  /** Always `"PacingError"`. */
  override readonly name = "PacingError";
  /** Each limit that was broken, with the run's figure and the indices of the worst frames. */
  readonly failures: readonly BudgetFailure[];

  /** @ignore @internal */
  constructor(failures: readonly BudgetFailure[]) {
    super(failures.map((failure) => failure.message).join("\n"));
    this.failures = failures;
  }
}

/** One broken limit. */
export interface BudgetFailure {
  /** Which limit. */
  readonly budget: keyof PacingBudget;
  /** Its value. */
  readonly limit: number;
  /** The run's figure; null if it had too few frames to have one. */
  readonly actual: number | null;
  /** The indices of up to five frames at fault, worst first. */
  readonly frames: readonly number[];
  /** The same in words, with a line for each frame and its cause. */
  readonly message: string;
}

function checkLimit(run: PacingRun, budget: keyof PacingBudget, limit: number): BudgetFailure[] {
  const { title, unit, read, blame } = MEASURES[budget];
  const actual = run.summary.frames ? read(run.summary) : null;
  if (actual === null) {
    return [{ budget, limit, actual, frames: [], message: `The ${title} is unknown: too few frames have one.` }];
  }
  const isFloor = budget.startsWith("min");
  const [figure, bound] = [actual, limit].map((value) => Number(causes.rounded(value, COMPARED_DIGITS)));
  if (isFloor ? figure >= bound : figure <= bound) return [];

  const score = (frame: TimelineFrame): number => blame.score(frame) ?? 0;
  const culprits = run.worstFrames.filter((frame) => score(frame) > blame.tolerated(limit))
    .sort((a, b) => score(b) - score(a)).slice(0, WORST_FRAME_COUNT);
  const suffix = unit && ` ${unit}`;
  const message = [
    `The ${title} is ${figure}${suffix}; it must be at ${isFloor ? "least" : "most"} ${limit}${suffix}.`,
    ...culprits.map((frame) => `  Frame ${frame.index} ${blame.describe(frame, causes.rounded(score(frame)), run)}.`),
  ].join("\n");
  return [{ budget, limit, actual, frames: culprits.map((frame) => frame.index), message }];
}

/** The limits of `budget` that `run` breaks. */
export function checkBudget(run: PacingRun, budget: PacingBudget): BudgetFailure[] {
  const limits = Object.entries(readBudget(budget, "budget")) as [keyof PacingBudget, number][];
  return limits.flatMap(([key, limit]) => checkLimit(run, key, limit));
}

/**
 * Throws unless `run` keeps every limit of `budget`. It works in any test runner.
 *
 * @throws {PacingError} If a limit is broken, or the run has too few frames to tell.
 * @example
 * ```ts
 * import { assertPacing, simulate } from "swapchain-core/pacing";
 *
 * const run = simulate({ presentMode: "mailbox", workload: { cpuMs: 4, gpuMs: 6 } });
 * assertPacing(run, { maxP99LatencyMs: 35, maxMissedVblanks: 0 });
 * ```
 */
export function assertPacing(run: PacingRun, budget: PacingBudget): void {
  const failures = checkBudget(readRun(run, "run"), budget);
  if (failures.length) throw new PacingError(failures);
  if (Object.values(budget).every((limit) => limit === undefined)) {
    throw new TypeError(`budget sets no limit; it must have one of ${Object.keys(MEASURES).join(", ")}.`);
  }
}
