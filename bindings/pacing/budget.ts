/** Holds a run against a budget, and words the verdicts. */
import { object, optional, type Readers, real } from "../core/options.ts";
import { culpritOf, rounded } from "./causes.ts";
import { diagnose, type PacingBug } from "./diagnosis.ts";
import { MEASURES, type PacingBudget, TARGET_TOLERANCE } from "./measures.ts";
import { type Doubt, type Freeze, type NamedRuns, type PacingRun, readNamedRuns, readRun } from "./run.ts";
import { WORST_FRAME_COUNT } from "./summarizer.ts";
import type { TimelineFrame } from "./timeline.ts";

export const MIN_TARGET_FPS = 0.01;
export const MAX_LIMIT = 1e9;

export const readBudget = /* @__PURE__ */ object<PacingBudget>(
  Object.fromEntries(
    Object.keys(MEASURES).map((key) => [key, optional(real(key === "targetFps" ? MIN_TARGET_FPS : 0, MAX_LIMIT))]),
  ) as Readers<PacingBudget>,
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
  /** The classic mistake that the run shows the marks of, if any. */
  readonly bug?: PacingBug;
  /** The run's name, if several were checked. */
  readonly run?: string;
}

/** How a run did against one limit. One that was kept names no frames. */
export interface BudgetVerdict extends BudgetFailure {
  /** Whether the limit was kept. */
  readonly ok: boolean;
}

const asShown = (value: number): number => Number(rounded(value, COMPARED_DIGITS));

/** Whether a figure is too low (negative), too high (positive) or within its limit, and a sentence that says so. */
function compare(
  run: PacingRun,
  key: keyof PacingBudget,
  actual: number,
  limit: number,
): [side: number, words: string] {
  const { title, unit } = MEASURES[key];
  const suffix = unit && ` ${unit}`;
  const figure = asShown(actual);
  if (key === "maxSpeedError") {
    const range = `from ${asShown(Math.max(1 - limit, 0))} to ${asShown(1 + limit)}`;
    const speed = asShown(run.summary.animationSpeed!);
    return [
      Number(figure > asShown(limit)),
      `The animation runs at ${speed} times its right speed; it must be ${range}.`,
    ];
  }
  const say = (bound: string): string => `The ${title} is ${figure}${suffix}; it must be ${bound}${suffix}.`;
  if (key === "targetFps") {
    const least = asShown(Math.min(limit, run.display?.refreshHz ?? limit) * (1 - TARGET_TOLERANCE));
    const most = asShown(limit * (1 + TARGET_TOLERANCE));
    return [
      Number(figure > most) - Number(figure < least),
      `${say(`from ${least} to ${most}`).slice(0, -1)}, for a target of ${limit}.`,
    ];
  }
  if (key.startsWith("min")) return [-Number(figure < asShown(limit)), say(`at least ${limit}`)];
  return [Number(figure > asShown(limit)), say(`at most ${limit}`)];
}

function describeFreeze({ at, durationMs }: Freeze): string {
  return at === "end"
    ? `The picture stood still for the last ${rounded(durationMs)} ms of the run`
    : `Nothing was presented for the first ${rounded(durationMs)} ms; warmupFrames: 1 leaves a loop's start out`;
}

const IMPORTED_EARLY = "A library that is imported before measureWebLoop starts keeps the real timing functions, so " +
  "import it inside the start function";

/** Why such a run cannot be judged, and what to do. */
export const DOUBTS: Readonly<Record<Doubt, string>> = {
  "no-loop": `the loop never asked for an animation frame, and drew nothing. See that it is started. ${IMPORTED_EARLY}`,
  "nothing-drawn": "the loop had animation frames, but drew in none: what is read of it never changed",
  "no-animation-frame": `the loop never asked for an animation frame, and ran on timers. ${IMPORTED_EARLY}. If the ` +
    "loop is meant to run on timers, set timerLoop: true",
  "still-page": "the page drew nothing. If it waits for a click, start it with a ready expression",
  "real-clock": `the loop never read the virtual clock, and crept on as if by the real one. ${IMPORTED_EARLY}`,
};

function explainUnknown({ doubt, summary }: PacingRun, needsAnimation?: boolean): string {
  if (doubt) return DOUBTS[doubt];
  if (!summary.frames) return "the run has no frames, since none was presented or all fell in the warm-up";
  return needsAnimation && summary.shownFrames > 1 ? "the loop gives no animation time" : "too few frames have one";
}

function judgeLimit(run: PacingRun, budget: keyof PacingBudget, limit: number, all: PacingBudget): BudgetVerdict {
  const { title, read, blame, suspects = [], needsAnimation } = MEASURES[budget];
  const actual = run.summary.frames && !run.doubt ? read(run, all) ?? null : null;
  if (actual === null) {
    const reason = explainUnknown(run, needsAnimation);
    return { budget, limit, actual, ok: false, frames: [], message: `The ${title} is unknown: ${reason}.` };
  }
  const [side, headline] = compare(run, budget, actual, limit);
  if (!side) return { budget, limit, actual, ok: true, frames: [], message: headline };

  const isTooFast = budget === "targetFps" && side > 0;
  const score = (frame: TimelineFrame): number => blame.score(frame, all) ?? 0;
  const freezes = blame.countsFreezes && !isTooFast ? run.freezes ?? [] : [];
  // Beside a freeze, frames that are barely over the limit are not what broke it.
  const tolerated = blame.tolerated(limit) * (freezes.length ? 1.5 : 1);
  const worst = run.worstFrames.filter((frame) => !isTooFast && score(frame) > tolerated)
    .sort((a, b) => score(b) - score(a)).slice(0, WORST_FRAME_COUNT);
  const diagnosis = diagnose(run, suspects, limit, all.targetFps);
  const details = [
    ...diagnosis ? [`This looks like ${diagnosis.words}`] : [],
    ...run.isOnTimers ? ["The loop runs on timers, which do not keep time with the display"] : [],
    ...freezes.map(describeFreeze),
    ...worst.map((frame) => blame.describe(frame, rounded(score(frame)), run)),
  ];
  const frames = worst.map((frame) => blame.isLateness ? culpritOf(frame) : frame.index);
  const message = [headline, ...details.map((line) => `  ${line}.`)].join("\n");
  return { budget, limit, actual, ok: false, frames, message, ...diagnosis && { bug: diagnosis.bug } };
}

/**
 * How `run` does against each limit of `budget`, for those who want verdicts in place of an error.
 *
 * @example
 * ```ts
 * import { judgePacing, simulate } from "swapchain-core/pacing";
 *
 * for (const { ok, message } of judgePacing(simulate({ limitFps: 30 }), { targetFps: 30 })) console.log(ok, message);
 * ```
 */
export function judgePacing(run: PacingRun, budget: PacingBudget): BudgetVerdict[] {
  readRun(run, "run");
  const all = readBudget(budget, "budget");
  return (Object.entries(all) as [keyof PacingBudget, number][]).map(([key, limit]) =>
    judgeLimit(run, key, limit, all)
  );
}

function findFailures(run: PacingRun, budget: PacingBudget): BudgetFailure[] {
  return judgePacing(run, budget).filter(({ ok }) => !ok).map(({ ok: _, ...failure }) => failure);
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
export function assertPacing(run: PacingRun, budget: PacingBudget): void;
/** Throws unless each of `runs`, such as those of a sweep of refresh rates, keeps every limit of `budget`. */
export function assertPacing(runs: NamedRuns, budget: PacingBudget): void;
export function assertPacing(given: PacingRun | NamedRuns, budget: PacingBudget): void {
  const isSeveral = !!(given as NamedRuns | undefined)?.[Object.keys(given ?? {})[0]]?.worstFrames;
  const failures = isSeveral
    ? readNamedRuns(given, "runs").flatMap(([name, run]) =>
      findFailures(run, budget).map((failure) => ({ ...failure, run: name, message: `${name}: ${failure.message}` }))
    )
    : findFailures(given as PacingRun, budget);
  if (failures.length) throw new PacingError(failures);
  if (Object.values(budget).every((limit) => limit === undefined)) {
    throw new TypeError(`budget sets no limit; it must have one of ${Object.keys(MEASURES).join(", ")}.`);
  }
}
