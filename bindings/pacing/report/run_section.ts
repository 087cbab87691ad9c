/** The part of the report that shows one run. */
import { blameLateness, explainLatency, hasTimeAlone, rounded } from "../causes.ts";
import { framesOf, type PacingRun } from "../run.ts";
import { findSpans, findVblanks, framesAround } from "../spans.ts";
import type { TimelineFrame } from "../timeline.ts";
import { drawLanes, LANES_WIDTH, type LaneView } from "./lanes.ts";
import { type Markup, markup } from "./markup.ts";
import { drawCourse, QUANTITIES } from "./plots.ts";

/** A display interval this many times the median is a hitch. */
const HITCH_RATIO = 1.4;
const FRAMES_IN_CLOSE_UP = 12;
const FRAMES_IN_OPENING = 90;
/** A phone gets a close-up of its own, with fewer frames. */
const NARROW_WIDTH = 360;
const MAX_SPANS_IN_VIEW = 1500;

/** The scales that all runs share, so that they can be compared by eye. */
export interface SharedScales {
  /** The top of each plot, in the order of `QUANTITIES`. */
  readonly mostMs: readonly number[];
  /** The time across a close-up. */
  readonly closeUpMs: number;
}

/** Scales that suit all of `runs`. */
export function shareScales(runs: readonly PacingRun[]): SharedScales {
  const most = (read: (run: PacingRun) => number | null): number => Math.max(...runs.map((run) => read(run) ?? 0));
  const mostMs = QUANTITIES.map(() => 0);
  for (const run of runs) {
    for (const frame of framesOf(run)) {
      QUANTITIES.forEach(({ key }, at) => mostMs[at] = Math.max(mostMs[at], frame[key] ?? 0));
    }
  }
  return {
    mostMs,
    closeUpMs: FRAMES_IN_CLOSE_UP * most((run) => run.summary.frameTimeMs.p50) || 200,
  };
}

/** The frame that ends the worst hitch, or else one from the middle, with a caption. */
function chooseFocus(run: PacingRun): { focus: TimelineFrame; caption: Markup } {
  const { summary } = run;
  const timeline = framesOf(run);
  const intervalOf = (frame: TimelineFrame): number => frame.displayIntervalMs ?? 0;
  // Intervals that differ only by the rounding of vblanks to nanoseconds count as equal.
  let worst = timeline.at(0)!;
  for (const frame of timeline) if (intervalOf(frame) > intervalOf(worst) + 0.001) worst = frame;
  if (intervalOf(worst) > HITCH_RATIO * (summary.displayIntervalMs.p50 ?? Infinity)) {
    const effect = `came ${rounded(intervalOf(worst))} ms after the previous picture`;
    const caption = markup`<b>The worst hitch.</b> ${blameLateness(worst, effect, run)}.`;
    return { focus: worst, caption };
  }
  const middle = timeline.length >> 1;
  let at = middle;
  while (timeline.at(at)?.latencyMs === null) at++;
  const focus = timeline.at(at) ?? timeline.at(middle)!;
  const story = focus.latencyMs !== null &&
    `took ${rounded(focus.latencyMs)} ms to the screen: ${explainLatency(focus)}.`;
  return { focus, caption: markup`<b>The middle of the run.</b> ${story && `Frame ${focus.index} ${story}`}` };
}

/** What to draw of a stretch of time. It is cut short where a fast run would fill the page with slivers. */
function chooseView(run: PacingRun, fromMs: number, wantedMs: number): Omit<LaneView, "width"> {
  const frames = framesAround(run, fromMs, wantedMs, MAX_SPANS_IN_VIEW);
  const spans = [...findSpans(frames)];
  const untilMs = Math.min(
    wantedMs,
    spans.filter((span) => span.startMs >= fromMs)[MAX_SPANS_IN_VIEW]?.startMs ?? Infinity,
  );
  return { spans, vblanks: findVblanks(run, frames), fromMs, untilMs, isWebLoop: run.isWebLoop };
}

/** Frame times alone do not say what the CPU, the GPU or the screen did. */
export const hasLanes = (run: PacingRun): boolean =>
  run.summary.latencyMs.max !== null || !hasTimeAlone(framesOf(run).at(0)!);

/** The timeline and plots of a run that has frames. */
export function drawRun(run: PacingRun, { mostMs, closeUpMs }: SharedScales): Markup {
  const { summary } = run;
  const timeline = framesOf(run);
  const extent = timeline.length < summary.frames &&
    markup`<p class="soft">These pictures cover the first ${timeline.length} of ${summary.frames} frames.</p>`;
  const plots = markup`<div class="plots">${
    QUANTITIES.map((quantity, at) => summary[quantity.key].max !== null && drawCourse(quantity, timeline, mostMs[at]))
  }</div>`;
  return markup`${extent}${hasLanes(run) ? drawTimeline(run, closeUpMs, plots) : plots}`;
}

/** A close-up above `plots`, and the run's opening below them. */
function drawTimeline(run: PacingRun, closeUpMs: number, plots: Markup): Markup {
  const { summary } = run;
  const timeline = framesOf(run);
  const { focus, caption } = chooseFocus(run);
  const startMs = timeline.at(0)!.cpuStartMs;
  const ownMs = Math.min(closeUpMs, 5 * FRAMES_IN_CLOSE_UP * (summary.frameTimeMs.mean || Infinity));
  const hitchMs = Math.max(focus.displayIntervalMs ?? 0, focus.latencyMs ?? 0);
  const widthMs = Math.max(ownMs, 1.6 * hitchMs);
  const fromMs = Math.max(startMs, focus.endedMs - widthMs * 0.75);
  const closeUp = { ...chooseView(run, fromMs, fromMs + widthMs), width: LANES_WIDTH, focus: focus.index };

  const narrowFromMs = Math.max(startMs, focus.endedMs - Math.max(ownMs / 4, 1.2 * hitchMs));
  const narrow = { ...closeUp, ...chooseView(run, narrowFromMs, focus.endedMs + ownMs / 12), width: NARROW_WIDTH };

  const openingMs = Math.min(
    ownMs / FRAMES_IN_CLOSE_UP * FRAMES_IN_OPENING,
    timeline.at(timeline.length - 1)!.endedMs - startMs,
  );
  const opening = chooseView(run, startMs, startMs + openingMs);
  const { untilMs } = opening;

  return markup`<p>${caption}</p><div class="scroll">${drawLanes(closeUp)}</div><div class="narrow">${
    drawLanes(narrow)
  }</div>
    ${plots}
    <details><summary>The first ${Math.round(untilMs - startMs)} ms, frame by frame</summary>
    <div class="scroll">${
    drawLanes({ ...opening, width: Math.max(1, (untilMs - startMs) / ownMs) * LANES_WIDTH })
  }</div></details>`;
}
