/** What can be read off a capture's times without simulating it. */
import { mean, median, quantile, stepsOf } from "../statistics.ts";
import { rounded } from "./settings.ts";
import type { Track } from "./track.ts";

const PERIOD_RANGE_MS = [1.9, 101];
const COMMON_RATES_HZ = [60, 75, 120, 144, 165, 240, 360, 500];

/** How far a vblank's timestamp may stray. */
const slackOf = (periodMs: number): number => Math.min(0.3, periodMs * 0.04);

/** The period near `guessMs` of which the intervals are multiples, and the share of them that are. */
function fitPeriod(intervalsMs: readonly number[], guessMs: number): { periodMs: number; share: number } {
  const inStep = (periodMs: number): number[] =>
    intervalsMs.filter((timeMs) =>
      Math.abs(timeMs - Math.max(Math.round(timeMs / periodMs), 1) * periodMs) < slackOf(periodMs)
    );
  const refine = (periodMs: number, timesMs: readonly number[]): number =>
    mean(timesMs) / mean(timesMs.map((timeMs) => Math.round(timeMs / periodMs)));
  const roughMs = refine(guessMs, inStep(guessMs));
  const members = inStep(roughMs);
  return { periodMs: refine(roughMs, members), share: members.length / intervalsMs.length };
}

/** The slowest fixed refresh rate that explains the times between pictures, if one does. */
export function findRefreshHz(displayIntervalsMs: readonly number[]): number | undefined {
  const intervalsMs = displayIntervalsMs.filter((timeMs) => timeMs > 0);
  const fits = [0.05, 0.2, 0.5, 0.8]
    .flatMap((share) => [1, 2, 3, 4, 5, 6].map((parts) => quantile(intervalsMs, share) / parts))
    .filter((guessMs) => guessMs > PERIOD_RANGE_MS[0] && guessMs < PERIOD_RANGE_MS[1])
    .map((guessMs) => fitPeriod(intervalsMs, guessMs));
  const bestShare = Math.max(...fits.map(({ share }) => share));
  const good = fits.filter(({ share }) => share > 0.6 && share > bestShare - 0.05);
  const slowestMs = Math.max(...good.map(({ periodMs }) => periodMs));
  const [best] = good.filter(({ periodMs }) => periodMs > 0.9 * slowestMs).sort((a, b) => b.share - a.share);
  return best && rounded(1000 / best.periodMs);
}

/** The lowest common top rate of a variable-refresh display that could show the pictures as fast as they came. */
export function findTopRateHz(displayIntervalsMs: readonly number[]): number | undefined {
  const fastestHz = 1000 / quantile(displayIntervalsMs.filter((timeMs) => timeMs > 0), 0.02);
  return COMMON_RATES_HZ.find((rateHz) => rateHz * 1.01 > fastestHz);
}

/** Limiters correct one frame's error in the next, so they show in the mean of a few frames. */
const LIMITER_WINDOW = 8;

/** The rate at which most of the frames come, if that is too steady to be the pace of real work. */
export function findSteadyFps(frameTimesMs: readonly number[]): number | undefined {
  const meansMs = Array.from(
    { length: Math.floor(frameTimesMs.length / LIMITER_WINDOW) },
    (_, at) => mean(frameTimesMs.slice(at * LIMITER_WINDOW, (at + 1) * LIMITER_WINDOW)),
  );
  const usualMs = median(meansMs);
  const steady = meansMs.filter((timeMs) => Math.abs(timeMs / usualMs - 1) < 0.005);
  if (steady.length < 3 || steady.length < 0.7 * meansMs.length || !(usualMs > 0.1 && usualMs < 1000)) return undefined;
  const fps = 1000 / mean(steady);
  return Math.abs(fps / Math.round(fps) - 1) < 0.0005 ? Math.round(fps) : rounded(fps);
}

/** How much the time that a finished frame waits for the screen changes between frames. Without vsync it is 0. */
export function holdJitterMs({ latencyMs, renderMs }: Track): number {
  const holdsMs = latencyMs.map((timeMs, at) => timeMs - renderMs[at]).filter(Number.isFinite);
  return median(stepsOf(holdsMs).map(Math.abs));
}
