/** A frame as stretches of time on lanes, for the report and the trace alike. */
import { gpuStartMs, queuedMs } from "./causes.ts";
import { framesOf, type PacingRun } from "./run.ts";
import { nameWait, type TimelineFrame, type WaitReason } from "./timeline.ts";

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

const earliestMs = (frame: TimelineFrame): number => Math.min(frame.cpuStartMs, frame.waits[0]?.startMs ?? Infinity);

/** A long run has millions of spans, so they are sorted a few frames at a time. */
const FRAMES_PER_SORT = 256;

/** Every span of `frames`, by start time. The last picture stays for as long as the one before it. */
export function* findSpans(frames: Iterable<TimelineFrame>): Generator<Span> {
  const rowEnds: Record<Span["lane"], number[]> = { CPU: [], GPU: [], Queue: [], Screen: [] };
  let pending: Omit<Span, "row">[] = [];
  let picture: TimelineFrame | undefined;
  let count = 0;

  function* release(untilMs: number): Generator<Span> {
    const spans = pending.filter((span) => span.endMs - span.startMs > TOUCH_MS).sort((a, b) => a.startMs - b.startMs);
    pending = spans.filter((span) => span.startMs >= untilMs);
    for (const { lane, startMs, endMs, frame, wait } of spans.slice(0, spans.length - pending.length)) {
      const ends = rowEnds[lane];
      const free = ends.findIndex((rowEndMs) => rowEndMs <= startMs + TOUCH_MS);
      const row = free < 0 ? ends.length : free;
      ends[row] = endMs;
      yield { lane, row, startMs, endMs, frame, wait };
    }
  }

  for (const frame of frames) {
    if (++count % FRAMES_PER_SORT === 0) yield* release(earliestMs(frame));
    pending.push(
      ...cpuSpans(frame),
      { lane: "GPU", startMs: gpuStartMs(frame), endMs: frame.gpuDoneMs, frame },
      { lane: "Queue", startMs: queuedMs(frame), endMs: frame.endedMs, frame },
    );
    if (frame.latencyMs === null) continue;
    if (picture) pending.push({ lane: "Screen", startMs: picture.endedMs, endMs: frame.endedMs, frame: picture });
    picture = frame;
  }
  if (picture) {
    const endMs = picture.endedMs + (picture.displayIntervalMs ?? 0);
    pending.push({ lane: "Screen", startMs: picture.endedMs, endMs, frame: picture });
  }
  yield* release(Infinity);
}

/** The frames of `run` that have a span from `fromMs` to `untilMs`, up to `most`, and the picture on either side. */
export function framesAround(run: PacingRun, fromMs: number, untilMs: number, most: number): TimelineFrame[] {
  const found: TimelineFrame[] = [];
  let before: TimelineFrame | undefined;
  for (const frame of framesOf(run)) {
    const isPicture = frame.latencyMs !== null;
    const isPast = earliestMs(frame) > untilMs || found.length >= most;
    if (Math.max(frame.endedMs, frame.waits.at(-1)?.endMs ?? 0) < fromMs) before = isPicture ? frame : before;
    else if (!isPast || isPicture) found.push(frame);
    if (isPast && isPicture) break;
  }
  return before ? [before, ...found] : found;
}

/** What a span stands for. */
export function nameSpan({ frame, wait }: Span, isWebLoop?: boolean): string {
  return wait ? `Waiting for ${nameWait(wait, isWebLoop)}` : `Frame ${frame.index}`;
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
export function* findVblanks({ display, summary }: PacingRun, frames: Iterable<TimelineFrame>): Generator<Vblank> {
  if (!display) return;
  const startOf = ({ endedMs, tearLine }: TimelineFrame): number =>
    endedMs - (tearLine ?? 0) / (display.height || 1) * 1000 / display.refreshHz;
  let last: TimelineFrame | undefined;
  for (const frame of frames) {
    // The first picture has nothing to tear against, so where others tear it may have come at any time.
    if ((summary.tears ? frame.displayIntervalMs : frame.vblank) === null) continue;
    const previous = last;
    last = frame;
    if (previous?.vblank === frame.vblank) continue;
    const stepMs = previous ? (startOf(frame) - startOf(previous)) / (frame.missedVblanks + 1) : 0;
    const missedCount = previous ? Math.min(frame.missedVblanks, MAX_VBLANKS_PER_GAP) : 0;
    for (let back = missedCount; back >= 0; back--) {
      yield { timeMs: startOf(frame) - back * stepMs, isMissed: back > 0 };
    }
  }
}
