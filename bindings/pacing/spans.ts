/** A frame as stretches of time on lanes, for the report and the trace alike. */
import { gpuStartMs, queuedMs } from "./causes.ts";
import type { PacingRun } from "./run.ts";
import { type TimelineFrame, WAIT_WORDS, type WaitReason } from "./timeline.ts";

/** A stretch of time that a frame spent on one lane. */
export interface Span {
  readonly lane: "CPU" | "GPU" | "Queue" | "Screen";
  /** Frames that share the queue, or overlap in a capture, go on different rows of a lane. */
  readonly row: number;
  readonly startMs: number;
  readonly endMs: number;
  readonly frame: TimelineFrame;
  /** Set if the CPU was blocked. */
  readonly wait?: WaitReason;
}

export const LANES: readonly Span["lane"][] = ["CPU", "GPU", "Queue", "Screen"];

/** Neighbours that overlap by less than this are taken to touch: their ends went through different roundings. */
const TOUCH_MS = 1e-6;

function cpuSpans(frame: TimelineFrame): Omit<Span, "row">[] {
  const spans: Omit<Span, "row">[] = [];
  let workStartMs = frame.cpuStartMs;
  for (const { reason, startMs, endMs } of frame.waits) {
    spans.push({ lane: "CPU", startMs: workStartMs, endMs: Math.min(startMs, frame.presentedMs), frame });
    spans.push({ lane: "CPU", startMs, endMs, frame, wait: reason });
    workStartMs = Math.max(workStartMs, endMs);
  }
  return [...spans, { lane: "CPU", startMs: workStartMs, endMs: frame.presentedMs, frame }];
}

/** Every span of `timeline`, by start time. The last picture stays for as long as the one before it. */
export function findSpans(timeline: readonly TimelineFrame[]): Span[] {
  const pictures = timeline.filter((frame) => frame.latencyMs !== null);
  const spans = timeline.flatMap((frame): Omit<Span, "row">[] => [
    ...cpuSpans(frame),
    { lane: "GPU", startMs: gpuStartMs(frame), endMs: frame.gpuDoneMs, frame },
    { lane: "Queue", startMs: queuedMs(frame), endMs: frame.endedMs, frame },
  ]).concat(pictures.map((frame, at) => {
    const endMs = pictures[at + 1]?.endedMs ?? frame.endedMs + (frame.displayIntervalMs ?? 0);
    return { lane: "Screen", startMs: frame.endedMs, endMs, frame };
  }));

  const rowEnds: Record<Span["lane"], number[]> = { CPU: [], GPU: [], Queue: [], Screen: [] };
  return spans.filter((span) => span.endMs - span.startMs > TOUCH_MS).sort((a, b) => a.startMs - b.startMs)
    .map((span) => {
      const ends = rowEnds[span.lane];
      const free = ends.findIndex((endMs) => endMs <= span.startMs + TOUCH_MS);
      const row = free < 0 ? ends.length : free;
      ends[row] = span.endMs;
      // A literal, since a spread copy takes several times the memory.
      return { lane: span.lane, row, startMs: span.startMs, endMs: span.endMs, frame: span.frame, wait: span.wait };
    });
}

/** What a span stands for. */
export function nameSpan({ frame, wait }: Span): string {
  return wait ? `Waiting for ${WAIT_WORDS[wait]}` : `Frame ${frame.index}`;
}

/** A vblank, and whether the refresh that it began showed nothing new. */
export interface Vblank {
  readonly timeMs: number;
  readonly isMissed: boolean;
}

/** A stall of hours must not make a picture of millions of lines. */
const MAX_VBLANKS_PER_GAP = 64;

/**
 * The vblanks as the viewer meets them, compositor latency included. A picture that did not tear marks one, and the
 * others are spaced evenly between such marks. A tear's scanline says how long ago its vblank was. A slow run has
 * millions, so they come one at a time.
 */
export function* findVblanks({ timeline, display, summary }: PacingRun): Generator<Vblank> {
  if (!display) return;
  // The first picture has nothing to tear against, so where others tear it may have come at any time.
  const pictures = timeline.filter((frame) => (summary.tears ? frame.displayIntervalMs : frame.vblank) !== null);
  const startOf = ({ endedMs, tearLine }: TimelineFrame): number =>
    endedMs - (tearLine ?? 0) / (display.height || 1) * 1000 / display.refreshHz;
  for (const [at, frame] of pictures.entries()) {
    const previous = pictures[at - 1];
    if (previous?.vblank === frame.vblank) continue;
    const stepMs = previous ? (startOf(frame) - startOf(previous)) / (frame.missedVblanks + 1) : 0;
    const missedCount = previous ? Math.min(frame.missedVblanks, MAX_VBLANKS_PER_GAP) : 0;
    for (let back = missedCount; back >= 0; back--) {
      yield { timeMs: startOf(frame) - back * stepMs, isMissed: back > 0 };
    }
  }
}
