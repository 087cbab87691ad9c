/** Recognises the classic mistakes of a frame loop by the marks that they leave in a run. */
import { rounded } from "./causes.ts";
import { framesOf, type PacingRun } from "./run.ts";
import type { TimelineFrame } from "./timeline.ts";

/** A mistake that a broken budget can be put down to. */
export type PacingBug =
  | "speed-tied-to-refresh-rate"
  | "cap-ignored"
  | "cap-beats-against-refresh-rate"
  | "no-interpolation"
  | "step-after-hidden-tab"
  | "catch-up-spiral";

/** The mistake that the pictures point to. */
export interface Diagnosis {
  readonly bug: PacingBug;
  readonly words: string;
}

interface Evidence {
  readonly run: PacingRun;
  /** The first pictures that followed another. */
  readonly pictures: readonly TimelineFrame[];
  readonly limit: number;
  readonly targetFps: number | undefined;
}

const MAX_PICTURES = 10_000;
const FEWEST_PICTURES = 8;
/** Steps that a clock gives differ by far more than this. */
const SAME_MS = 1e-4;
const SPIRAL_LENGTH = 3;
const SPIRAL_GROWTH = 1.05;

const stepOf = (frame: TimelineFrame): number => frame.animationStepMs ?? NaN;
const refreshMs = (frame: TimelineFrame): number => frame.displayIntervalMs! / (frame.missedVblanks + 1);
const isAtSpeed = ({ summary }: PacingRun): boolean => Math.abs((summary.animationSpeed ?? NaN) - 1) < 0.02;

function shareOf(pictures: readonly TimelineFrame[], test: (frame: TimelineFrame, at: number) => boolean): number {
  return pictures.length < FEWEST_PICTURES ? 0 : pictures.filter(test).length / pictures.length;
}

function tiedToRefresh({ run, pictures }: Evidence): string | false {
  const stepMs = run.summary.animationStepMs?.p50 ?? NaN;
  return !isAtSpeed(run) && shareOf(pictures, (frame) => Math.abs(stepOf(frame) - stepMs) < SAME_MS) > 0.9 &&
    `speed tied to the refresh rate. Every frame moves the animation by ${rounded(stepMs)} ms, however long it ` +
      `took, which is right only at ${rounded(1000 / stepMs)} fps. Move it by the time that has passed`;
}

function capIgnored({ pictures, targetFps = Infinity }: Evidence): string | false {
  return shareOf(pictures, (frame) => !frame.missedVblanks && 1000 / refreshMs(frame) > targetFps * 1.02) > 0.45 &&
    shareOf(pictures, (frame) => frame.missedVblanks > 0) < 0.01 &&
    `a cap that is ignored. The loop draws at every refresh, and not at ${targetFps} fps`;
}

function capBeats({ pictures, targetFps, run }: Evidence): string | false {
  const counts = pictures.map((frame) => frame.idleRefreshes ?? 0);
  const isUneven = shareOf(pictures, (_, at) => at > 0 && counts[at] !== counts[at - 1]) > 0.01;
  const isSlow = shareOf(pictures, (_, at) => counts[at] > 0) > 0.9 &&
    (run.summary.displayedFps ?? NaN) < (targetFps ?? NaN) * 0.98;
  if (!isUneven && !isSlow) return false;
  const held = [...new Set(counts)].sort((a, b) => a - b).slice(0, 4).map((count) => count + 1).join(" or ");
  return `a cap that beats against the refresh rate. The loop draws once in ${held} refreshes. Carry the time ` +
    "left over to the next frame, allow for timer rounding, and cap at a whole fraction of the refresh rate";
}

function noInterpolation({ run, pictures }: Evidence): string | false {
  const sizes = pictures.map(stepOf).filter((stepMs) => stepMs > SAME_MS);
  const unitMs = sizes.reduce((least, stepMs) => Math.min(least, stepMs), Infinity);
  const isWhole = (frame: TimelineFrame): boolean =>
    Math.abs(stepOf(frame) - Math.round(stepOf(frame) / unitMs) * unitMs) < SAME_MS;
  const isUneven = (frame: TimelineFrame): boolean =>
    !!frame.idleRefreshes || Math.abs(frame.animationErrorMs ?? 0) > Math.min(unitMs / 3, 2);
  return isAtSpeed(run) && unitMs > 1.5 && shareOf(pictures, isWhole) > 0.99 && shareOf(pictures, isUneven) > 0.01 &&
    shareOf(pictures, (frame) => frame.cpuMs > refreshMs(frame) || frame.gpuMs > refreshMs(frame)) < 0.005 &&
    `a fixed step with no interpolation. The animation moves only in whole steps of ${rounded(unitMs)} ms, which ` +
      "do not keep time with the screen. Draw between the last two steps, by the time that is left over";
}

function stepAfterHiding({ run, limit }: Evidence): string | false {
  const frame = run.worstFrames.find((one) => one.hiddenMs && Math.abs(stepOf(one)) > limit);
  return !!frame && "a huge step after a hidden tab. Limit the time that one frame may take in, or start the " +
      "clock again at visibilitychange";
}

function spiral({ pictures }: Evidence): string | false {
  // Steps come in whole refreshes, so a spiral may stand still for a frame or two, but it never falls back.
  let first = pictures[0];
  let last = first;
  let rises = 0;
  for (const frame of pictures) {
    if (frame.cpuMs * SPIRAL_GROWTH < last.cpuMs) [first, last, rises] = [frame, frame, 0];
    if (!(frame.cpuMs > last.cpuMs * SPIRAL_GROWTH && stepOf(frame) > stepOf(last) * SPIRAL_GROWTH)) continue;
    last = frame;
    if (++rises >= SPIRAL_LENGTH && frame.cpuMs > Math.max(stepOf(frame) * 0.95, 3 * refreshMs(frame))) {
      return `a catch-up spiral. From frame ${first.index} to ${frame.index} the step grew from ` +
        `${rounded(stepOf(first))} to ${rounded(stepOf(frame))} ms, and each took longer to compute than the ` +
        "time that it covered. Limit the updates in one frame, and drop the rest of the time";
    }
  }
  return false;
}

const SIGNS: Readonly<Record<PacingBug, (evidence: Evidence) => string | false>> = {
  "speed-tied-to-refresh-rate": tiedToRefresh,
  "cap-ignored": capIgnored,
  "cap-beats-against-refresh-rate": capBeats,
  "no-interpolation": noInterpolation,
  "step-after-hidden-tab": stepAfterHiding,
  "catch-up-spiral": spiral,
};

/** The first of `suspects` whose marks are in `run`, which broke `limit`. */
export function diagnose(
  run: PacingRun,
  suspects: readonly PacingBug[],
  limit: number,
  targetFps: number | undefined,
): Diagnosis | undefined {
  const pictures: TimelineFrame[] = [];
  for (const frame of suspects.length ? framesOf(run) : []) {
    if (frame.displayIntervalMs !== null && !frame.hiddenMs && pictures.push(frame) === MAX_PICTURES) break;
  }
  for (const bug of suspects) {
    const words = SIGNS[bug]({ run, pictures, limit, targetFps });
    if (words) return { bug, words };
  }
}
