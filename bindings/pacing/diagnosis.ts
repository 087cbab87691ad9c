/** Recognises the classic mistakes of a frame loop by the marks that they leave in a run. */
import { rounded } from "./causes.ts";
import { framesOf, type PacingRun } from "./run.ts";
import type { TimelineFrame } from "./timeline.ts";

/** A mistake that a broken budget can be put down to. */
export type PacingBug =
  | "speed-tied-to-refresh-rate"
  | "cap-ignored"
  | "cap-counts-refreshes"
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
  // A loop that limits its step looks the same once every frame is longer than that limit.
  const advice = run.summary.animationSpeed! < 1
    ? "Each step must follow the time that has passed, under no limit as low as that"
    : "Move it by the time that has passed";
  return !isAtSpeed(run) && shareOf(pictures, (frame) => Math.abs(stepOf(frame) - stepMs) < SAME_MS) > 0.9 &&
    `speed tied to the refresh rate. Every frame moves the animation by ${rounded(stepMs)} ms, however long it ` +
      `took, which is right only at ${rounded(1000 / stepMs)} fps. ${advice}`;
}

function capIgnored({ run, pictures, targetFps = Infinity }: Evidence): string | false {
  return !run.isOnTimers &&
    shareOf(pictures, (frame) => !frame.missedVblanks && 1000 / refreshMs(frame) > targetFps * 1.02) > 0.45 &&
    shareOf(pictures, (frame) => frame.missedVblanks > 0) < 0.01 &&
    `a cap that is ignored. The loop draws at every refresh, and not at ${targetFps} fps`;
}

/** A cap that goes by time holds each picture for one of the two whole numbers of refreshes around its period. */
function capCountsRefreshes({ run, pictures, targetFps = NaN }: Evidence): string | false {
  const middle = pictures[pictures.length >> 1];
  if (run.isOnTimers || !middle?.idleRefreshes) return false;
  const held = middle.idleRefreshes + 1;
  const wanted = 1000 / refreshMs(middle) / targetFps;
  return shareOf(pictures, (frame) => frame.idleRefreshes === middle.idleRefreshes) > 0.99 &&
    (held < wanted * 0.98 || held > wanted * 1.02 + 1) &&
    `a cap that counts refreshes, or that is set to another rate. The loop draws once in ${held} refreshes, which ` +
      `gives ${targetFps} fps only at ${rounded(held * targetFps)} Hz. The cap must go by time, and let a frame ` +
      `through every ${rounded(1000 / targetFps)} ms`;
}

/** Leaves out what the loop is seen to do already. */
function adviseOnCap({ pictures, targetFps, run }: Evidence): string {
  const fps = run.summary.displayedFps ?? NaN;
  const refreshHz = 1000 / refreshMs(pictures[0]);
  const wanted = refreshHz / (targetFps ?? fps);
  const divides = Math.abs(wanted - Math.round(wanted)) < 0.02 * wanted;
  if (divides) return "A frame that comes a hair too early is skipped, so let the cap allow a millisecond or two";
  const even = `even pictures need a whole fraction of the refresh rate, such as ${
    rounded(refreshHz / Math.max(Math.round(wanted), 1))
  } fps`;
  return fps < (targetFps ?? NaN) * 0.98
    ? `To reach ${targetFps} fps, carry the time left over to the next frame; but ${even}`
    : `On this display, ${even}`;
}

function capBeats(evidence: Evidence): string | false {
  const { pictures, targetFps, run } = evidence;
  const counts = pictures.map((frame) => frame.idleRefreshes ?? 0);
  const isUneven = shareOf(pictures, (_, at) => at > 0 && counts[at] !== counts[at - 1]) > 0.01;
  const isSlow = shareOf(pictures, (_, at) => counts[at] > 0) > 0.9 &&
    (run.summary.displayedFps ?? NaN) < (targetFps ?? NaN) * 0.98;
  if (run.isOnTimers || (!isUneven && !isSlow)) return false;
  const held = [...new Set(counts)].sort((a, b) => a - b).slice(0, 4).map((count) => count + 1).join(" or ");
  return `a cap that beats against the refresh rate. The loop draws once in ${held} refreshes. ${
    adviseOnCap(evidence)
  }`;
}

function noInterpolation({ run, pictures }: Evidence): string | false {
  const sizes = pictures.map(stepOf).filter((stepMs) => stepMs > SAME_MS);
  const unitMs = sizes.reduce((least, stepMs) => Math.min(least, stepMs), Infinity);
  const isWhole = (frame: TimelineFrame): boolean =>
    Math.abs(stepOf(frame) - Math.round(stepOf(frame) / unitMs) * unitMs) < SAME_MS;
  const isUneven = (frame: TimelineFrame): boolean =>
    !!frame.idleRefreshes || Math.abs(frame.animationErrorMs ?? 0) > Math.min(unitMs / 3, 2);
  // Steps that are as long as the pictures stay are those of a cap, under a clock with no jitter.
  const followsScreen = shareOf(pictures, (frame) => Math.abs(stepOf(frame) - frame.displayIntervalMs!) < 0.2) > 0.99;
  if (followsScreen && new Set(sizes.map(Math.round)).size > 1) return false;
  return isAtSpeed(run) && unitMs > 1.5 && shareOf(pictures, isWhole) > 0.99 && shareOf(pictures, isUneven) > 0.01 &&
    shareOf(pictures, (frame) => frame.cpuMs > refreshMs(frame) || frame.gpuMs > refreshMs(frame)) < 0.005 &&
    `a fixed step with no interpolation. The animation moves only in whole steps of ${rounded(unitMs)} ms, which ` +
      "do not keep time with the screen. Draw between the last two steps, by the time that is left over";
}

function stepAfterHiding({ run, limit }: Evidence): string | false {
  const frame = run.worstFrames.find((one) => one.hiddenMs && Math.abs(stepOf(one)) > limit);
  if (!frame) return false;
  // A throttled tab has a frame each second.
  const stepMs = Math.abs(stepOf(frame));
  const isLimited = stepMs < frame.hiddenMs! * 0.95 && Math.abs(stepMs - 1000) > 50;
  const advice = isLimited
    ? `The loop limits a step, but to ${rounded(stepMs)} ms. Lower that limit`
    : "Limit the time that one frame may take in";
  return `a huge step after a hidden tab. ${advice}, or start the clock again at visibilitychange`;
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
      const isLimited = pictures.slice(1).some((next, at) =>
        stepOf(next) < pictures[at].displayIntervalMs! * 0.8 && next.index > frame.index
      );
      const advice = isLimited
        ? "The loop's limit on the updates in one frame is too high to stop that; lower it"
        : "Limit the updates in one frame, and drop the rest of the time";
      return `a catch-up spiral. From frame ${first.index} to ${frame.index} the step grew from ` +
        `${rounded(stepOf(first))} to ${rounded(stepOf(frame))} ms, and each took longer to compute than the ` +
        `time that it covered. ${advice}`;
    }
  }
  return false;
}

const SIGNS: Readonly<Record<PacingBug, (evidence: Evidence) => string | false>> = {
  "speed-tied-to-refresh-rate": tiedToRefresh,
  "cap-ignored": capIgnored,
  "cap-counts-refreshes": capCountsRefreshes,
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
