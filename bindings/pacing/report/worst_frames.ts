/** The list of a run's worst frames. */
import { blameLateness, explainFrameTime, rounded } from "../causes.ts";
import type { PacingRun } from "../run.ts";
import { WORST_FRAME_COUNT } from "../summarizer.ts";
import { type Markup, markup } from "./markup.ts";

/** A frame must be this many times the median to be worth naming. */
const LEAST_RATIO = 1.05;

/** The frames of the whole run that came longest after the picture before, or after the present if it has no pictures. */
export function drawWorstFrames(run: PacingRun): Markup | false {
  const key = run.summary.displayIntervalMs.p50 === null ? "frameTimeMs" : "displayIntervalMs";
  const medianMs = run.summary[key].p50;
  if (medianMs === null || !run.worstFrames.length) return false;
  const worst = run.worstFrames.filter((frame) => (frame[key] ?? 0) > medianMs * LEAST_RATIO)
    .sort((a, b) => b[key]! - a[key]!).slice(0, WORST_FRAME_COUNT);
  const items = worst.map((frame) =>
    key === "frameTimeMs"
      ? `Frame ${frame.index} took ${rounded(frame[key]!)} ms: ${explainFrameTime(frame, run)}`
      : blameLateness(frame, `came ${rounded(frame[key]!)} ms after the previous picture`, run)
  );
  return items.length > 0 && markup`<p><b>The worst frames,</b> against a median of ${medianMs} ms:</p>
    <ol>${items.map((item) => markup`<li>${item}.</li>`)}</ol>`;
}
