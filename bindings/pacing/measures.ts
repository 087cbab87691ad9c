/** The figures that a budget can limit, and how single frames add to each. */
import * as causes from "./causes.ts";
import type { PacingBug } from "./diagnosis.ts";
import { countMissedAtTarget, missedAtTarget } from "./repeats.ts";
import type { PacingRun } from "./run.ts";
import type { TimelineFrame } from "./timeline.ts";

/** Limits that a run must keep. A figure that equals its limit passes. */
export interface PacingBudget {
  /**
   * The rate that the loop aims at. The displayed rate must be within 2 % of it, or of the refresh rate if that is
   * lower, and refreshes that this rate leaves out do not count as missed.
   */
  readonly targetFps?: number;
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
  /** How far the animation's speed may be from right, as a fraction: 0.02 allows 0.98 to 1.02 times. */
  readonly maxSpeedError?: number;
  /** The furthest that the animation may move at once. */
  readonly maxAnimationStepMs?: number;
}

/** How single frames add to a figure. */
interface Blame {
  /** Higher is worse. */
  score(frame: TimelineFrame, budget: PacingBudget): number | null | undefined;
  /** The score above which a frame is at fault. */
  tolerated(limit: number): number;
  /** A sentence with no full stop. */
  describe(frame: TimelineFrame, score: string, run: PacingRun): string;
  /** Whether an earlier, unseen frame may be the one at fault. */
  readonly isLateness?: boolean;
  /** Whether a freeze at either end of the run adds to it. */
  readonly countsFreezes?: boolean;
}

/** A figure that a budget can limit. */
export interface Measure {
  readonly title: string;
  readonly unit: "fps" | "ms" | "";
  read(run: PacingRun, budget: PacingBudget): number | null | undefined;
  readonly blame: Blame;
  /** The mistakes that can break it, the most telling first. */
  readonly suspects?: readonly PacingBug[];
  /** Whether only a loop that gives its animation time has it. */
  readonly needsAnimation?: boolean;
}

/** How far from its target a rate may be. */
export const TARGET_TOLERANCE = 0.02;

const LATENCY: Blame = {
  score: (frame) => frame.latencyMs,
  tolerated: (limit) => limit,
  describe: (frame, score) => `Frame ${frame.index} took ${score} ms: ${causes.explainLatency(frame)}`,
};
const RATE: Blame = {
  score: (frame) => frame.displayIntervalMs,
  tolerated: (limit) => 1000 / limit,
  describe: (frame, score, run) => causes.blameLateness(frame, `came ${score} ms after the previous picture`, run),
  isLateness: true,
  countsFreezes: true,
};
const FRAME_TIME: Blame = {
  score: (frame) => frame.frameTimeMs,
  tolerated: (limit) => limit,
  describe: (frame, score, run) => `Frame ${frame.index} took ${score} ms: ${causes.explainFrameTime(frame, run)}`,
  countsFreezes: true,
};
const JUDDER: Blame = {
  score: (frame) => Math.abs(frame.animationErrorMs ?? 0),
  tolerated: (limit) => limit,
  describe: (frame, score, run) => `Frame ${frame.index} was off by ${score} ms: ${causes.explainJudder(frame, run)}`,
};
const MISSES: Blame = {
  score: ({ missedVblanks, displayIntervalMs }, { targetFps }) =>
    targetFps && displayIntervalMs
      ? missedAtTarget(missedVblanks, Math.round(1000 * (missedVblanks + 1) / displayIntervalMs), targetFps)
      : missedVblanks,
  tolerated: () => 0,
  describe: (frame, score, run) => causes.blameLateness(frame, `missed ${score}`, run),
  isLateness: true,
  countsFreezes: true,
};
const DROPS: Blame = {
  score: (frame) => Number(frame.outcome === "dropped"),
  tolerated: () => 0,
  describe: ({ index }, _, { display }) =>
    `Frame ${index} was dropped: ${
      display?.height === 0
        ? "the browser had nothing new in time for its refresh"
        : "a newer frame was ready before a vblank took it"
    }`,
};
const TEARS: Blame = {
  score: (frame) => Number(frame.tearLine !== null),
  tolerated: () => 0,
  describe: (frame) => `Frame ${frame.index} tore: it was shown between vblanks, at scanline ${frame.tearLine}`,
};
const STEP: Blame = {
  score: (frame) => Math.abs(frame.animationStepMs ?? 0),
  tolerated: (limit) => limit,
  describe: ({ index, hiddenMs }, score) =>
    `Frame ${index} moved the animation by ${score} ms${
      hiddenMs ? `, after ${causes.rounded(hiddenMs)} ms in a hidden tab` : ""
    }`,
};
/** Speed belongs to the whole run. */
const NO_FRAME: Blame = { score: () => 0, tolerated: () => 0, describe: () => "", countsFreezes: true };

const SLOW: readonly PacingBug[] = ["catch-up-spiral", "no-interpolation", "cap-beats-against-refresh-rate"];

/** What each key of a budget limits. The command line makes its flags from this. */
export const MEASURES: Readonly<Record<keyof PacingBudget, Measure>> = {
  targetFps: {
    title: "displayed rate",
    unit: "fps",
    read: (run) => run.summary.displayedFps,
    blame: RATE,
    suspects: ["cap-ignored", "cap-counts-refreshes", ...SLOW],
  },
  minDisplayedFps: {
    title: "displayed rate",
    unit: "fps",
    read: (run) => run.summary.displayedFps,
    blame: RATE,
    suspects: SLOW,
  },
  minOnePercentLowFps: {
    title: "1 % low",
    unit: "fps",
    read: (run) => run.summary.onePercentLowFps,
    blame: RATE,
    suspects: SLOW,
  },
  maxMeanLatencyMs: { title: "mean latency", unit: "ms", read: (run) => run.summary.latencyMs.mean, blame: LATENCY },
  maxP99LatencyMs: { title: "p99 latency", unit: "ms", read: (run) => run.summary.latencyMs.p99, blame: LATENCY },
  maxLatencyMs: { title: "highest latency", unit: "ms", read: (run) => run.summary.latencyMs.max, blame: LATENCY },
  maxP99FrameTimeMs: {
    title: "p99 frame time",
    unit: "ms",
    read: (run) => run.summary.frameTimeMs.p99,
    blame: FRAME_TIME,
    suspects: SLOW,
  },
  maxP99AnimationErrorMs: {
    title: "p99 animation error",
    unit: "ms",
    read: (run) => run.summary.animationErrorMs.p99,
    blame: JUDDER,
    suspects: ["speed-tied-to-refresh-rate", ...SLOW],
  },
  maxMissedVblanks: {
    title: "count of missed vblanks",
    unit: "",
    read: (run, { targetFps }) => targetFps ? countMissedAtTarget(run, targetFps) : run.summary.missedVblanks,
    blame: MISSES,
    suspects: SLOW,
  },
  maxDroppedFrames: {
    title: "count of dropped frames",
    unit: "",
    read: (run) => run.summary.droppedFrames,
    blame: DROPS,
  },
  maxTears: { title: "count of tears", unit: "", read: (run) => run.summary.tears, blame: TEARS },
  maxSpeedError: {
    title: "animation's speed",
    unit: "",
    read: ({ summary: { animationSpeed } }) => animationSpeed === undefined ? null : Math.abs(animationSpeed - 1),
    blame: NO_FRAME,
    suspects: ["catch-up-spiral", "speed-tied-to-refresh-rate"],
    needsAnimation: true,
  },
  maxAnimationStepMs: {
    title: "largest animation step",
    unit: "ms",
    read: (run) => run.summary.animationStepMs?.max,
    blame: STEP,
    suspects: ["step-after-hidden-tab", "catch-up-spiral"],
    needsAnimation: true,
  },
};
