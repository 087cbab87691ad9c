/** Runs as Chrome trace events. */
import { framesOf, type NamedRuns, type PacingRun, readNamedRuns } from "./run.ts";
import { findSpans, findVblanks, LANES, nameSpan, type Span } from "./spans.ts";
import type { TimelineFrame } from "./timeline.ts";

/** Of the lanes, names and arguments within Chrome's format. */
const VERSION = 1;
/** Each row of a lane is a thread, because the slices of one thread must not overlap. */
const THREADS_PER_LANE = 1000;
const VBLANK_THREAD = (LANES.length + 1) * THREADS_PER_LANE;

const threadOf = ({ lane, row }: Span): number => (LANES.indexOf(lane) + 1) * THREADS_PER_LANE + row;
const toNs = (timeMs: number): number => Math.round(timeMs * 1e6);
const toMicroseconds = (timeMs: number): number => toNs(timeMs) / 1000;

function sliceEvent(span: Span, isWebLoop?: boolean): object {
  const { index, outcome, latencyMs, tearLine, imageIndex } = span.frame;
  return {
    ph: "X",
    tid: threadOf(span),
    name: span.lane === "Queue" && outcome !== "shown" ? `${nameSpan(span)} (${outcome})` : nameSpan(span, isWebLoop),
    cat: span.wait ? "wait" : span.lane.toLowerCase(),
    ts: toMicroseconds(span.startMs),
    dur: (toNs(span.endMs) - toNs(span.startMs)) / 1000,
    args: span.lane === "Screen" ? { frame: index, imageIndex, latencyMs, tearLine } : { frame: index },
  };
}

function* counterEvents(timeline: Iterable<TimelineFrame>): Generator<object> {
  const counter = (name: string, timeMs: number, ms: number): object => (
    { ph: "C", name, ts: toMicroseconds(timeMs), args: { ms } }
  );
  for (const { presentedMs, frameTimeMs, endedMs, latencyMs } of timeline) {
    if (frameTimeMs !== null) yield counter("Frame time", presentedMs, frameTimeMs);
    if (latencyMs !== null) yield counter("Latency", endedMs, latencyMs);
  }
}

function* runEvents(name: string, run: PacingRun): Generator<object> {
  const frames = framesOf(run);
  const threads = new Map<number, string>();
  for (const span of findSpans(frames)) {
    threads.set(threadOf(span), span.row ? `${span.lane} ${span.row + 1}` : span.lane);
  }
  if (!findVblanks(run, frames).next().done) threads.set(VBLANK_THREAD, "Vblanks");
  yield { ph: "M", name: "process_name", args: { name } };
  for (const [tid, title] of threads) {
    yield { ph: "M", tid, name: "thread_name", args: { name: title } };
    yield { ph: "M", tid, name: "thread_sort_index", args: { sort_index: tid } };
  }
  for (const span of findSpans(frames)) yield sliceEvent(span, run.isWebLoop);
  for (const { timeMs, isMissed } of findVblanks(run, frames)) {
    const title = isMissed ? "Missed vblank" : "Vblank";
    yield { ph: "i", s: "t", tid: VBLANK_THREAD, name: title, cat: "vblank", ts: toMicroseconds(timeMs) };
  }
  yield* counterEvents(frames);
}

/** Thread ids are global to a trace, so each process gets its own range. */
function formatEvent(event: { tid?: number }, pid: number): string {
  return JSON.stringify({ pid, ...event, tid: pid * 10 * THREADS_PER_LANE + (event.tid ?? 0) });
}

/** The text of `formatTrace`, an event at a time, so that a long one need not be held in memory. */
export function* tracePieces(runs: NamedRuns): Generator<string> {
  let separator = `{"otherData":{"version":"swapchain-core trace ${VERSION}"},"displayTimeUnit":"ms","traceEvents":[\n`;
  for (const [at, [name, run]] of readNamedRuns(runs, "runs").entries()) {
    for (const event of runEvents(name, run)) {
      yield separator + formatEvent(event, at + 1);
      separator = ",\n";
    }
  }
  yield "\n]}\n";
}

/**
 * The timelines of `runs` as JSON in Chrome's trace event format, which Perfetto opens. Each run is a process.
 *
 * @example
 * ```ts
 * import { formatTrace, simulate } from "swapchain-core/pacing";
 *
 * const json = formatTrace({ fifo: simulate({ frames: 120 }) });
 * ```
 */
export function formatTrace(runs: NamedRuns): string {
  return [...tracePieces(runs)].join("");
}
