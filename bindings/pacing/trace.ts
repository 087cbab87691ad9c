/** Runs as Chrome trace events. */
import { type NamedRuns, type PacingRun, readNamedRuns } from "./run.ts";
import { findSpans, findVblanks, LANES, nameSpan, type Span } from "./spans.ts";

/** Each row of a lane is a thread, because the slices of one thread must not overlap. */
const THREADS_PER_LANE = 1000;
const VBLANK_THREAD = (LANES.length + 1) * THREADS_PER_LANE;

const threadOf = ({ lane, row }: Span): number => (LANES.indexOf(lane) + 1) * THREADS_PER_LANE + row;
const toNs = (timeMs: number): number => Math.round(timeMs * 1e6);
const toMicroseconds = (timeMs: number): number => toNs(timeMs) / 1000;

function sliceEvent(span: Span): object {
  const { index, outcome, latencyMs, tearLine, imageIndex } = span.frame;
  return {
    ph: "X",
    tid: threadOf(span),
    name: span.lane === "Queue" && outcome !== "shown" ? `${nameSpan(span)} (${outcome})` : nameSpan(span),
    cat: span.wait ? "wait" : span.lane.toLowerCase(),
    ts: toMicroseconds(span.startMs),
    dur: (toNs(span.endMs) - toNs(span.startMs)) / 1000,
    args: span.lane === "Screen" ? { frame: index, imageIndex, latencyMs, tearLine } : { frame: index },
  };
}

function counterEvents({ timeline }: PacingRun): object[] {
  const counter = (name: string, timeMs: number, ms: number | null): object[] =>
    ms === null ? [] : [{ ph: "C", name, ts: toMicroseconds(timeMs), args: { ms } }];
  return timeline.flatMap((frame) => [
    ...counter("Frame time", frame.presentedMs, frame.frameTimeMs),
    ...counter("Latency", frame.endedMs, frame.latencyMs),
  ]);
}

function runEvents(name: string, run: PacingRun): object[] {
  const spans = findSpans(run.timeline);
  const threads = new Map(spans.map((span) => [threadOf(span), span.row ? `${span.lane} ${span.row + 1}` : span.lane]));
  const vblanks = findVblanks(run).map(({ timeMs, isMissed }) => {
    const title = isMissed ? "Missed vblank" : "Vblank";
    return { ph: "i", s: "t", tid: VBLANK_THREAD, name: title, cat: "vblank", ts: toMicroseconds(timeMs) };
  });
  if (vblanks.length) threads.set(VBLANK_THREAD, "Vblanks");
  return [
    { ph: "M", name: "process_name", args: { name } },
    ...[...threads].flatMap(([tid, title]) => [
      { ph: "M", tid, name: "thread_name", args: { name: title } },
      { ph: "M", tid, name: "thread_sort_index", args: { sort_index: tid } },
    ]),
    ...spans.map((span) => sliceEvent(span)),
    ...vblanks,
    ...counterEvents(run),
  ];
}

/** Thread ids are global to a trace, so each process gets its own range. */
function formatEvent(event: { tid?: number }, pid: number): string {
  return JSON.stringify({ pid, ...event, tid: pid * 10 * THREADS_PER_LANE + (event.tid ?? 0) });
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
  const processes = readNamedRuns(runs, "runs").map(([name, run], at) =>
    runEvents(name, run).map((event) => formatEvent(event, at + 1)).join(",\n")
  );
  return `{"displayTimeUnit":"ms","traceEvents":[\n${processes.join(",\n")}\n]}\n`;
}
