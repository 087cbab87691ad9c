/** Runs as the command line prints them with `--json`: writing that form, and reading it back. */
import { OUTCOMES } from "../api/frame_event.ts";
import { arrayOf, boolean, oneOf, optional, type Reader, real, refuse, text } from "../core/options.ts";
import { printable } from "../core/plain_text.ts";
import { type BudgetVerdict, DOUBTS, judgePacing, readBudget } from "./budget.ts";
import type { PacingBudget } from "./measures.ts";
import { NUMBER_FIELDS } from "./packed_timeline.ts";
import type { PacingRun, PacingSummary } from "./run.ts";
import { MAX_TIMELINE_FRAMES } from "./summarizer.ts";
import { type TimelineFrame, WAIT_REASONS } from "./timeline.ts";

/** What is printed of a run beside its summary. */
export type PrintedExtras = Partial<Omit<PacingRun, "summary">> & { readonly budgets?: readonly BudgetVerdict[] };

/** The verdicts if there is a budget, and with `withTimeline` all else that a report needs. */
export function printedExtras(run: PacingRun, budget: PacingBudget, withTimeline: boolean = false): PrintedExtras {
  const budgets = judgePacing(run, budget);
  const { summary: _, ...rest } = withTimeline ? run : { summary: run.summary };
  return { ...budgets.length && { budgets }, ...rest };
}

/** Reads the properties that it knows, and passes over those of later versions. */
function fields<T>(readers: Readonly<Record<string, Reader<unknown>>>): Reader<T> {
  return (value, path) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) refuse(path, value, "an object");
    const read = Object.entries(readers).map((
      [key, reader],
    ) => [key, reader(Reflect.get(value, key), `${path}.${key}`)]);
    return Object.fromEntries(read.filter(([, property]) => property !== undefined));
  };
}

const each = (keys: readonly string[], reader: Reader<unknown>): Record<string, Reader<unknown>> =>
  Object.fromEntries(keys.map((key) => [key, reader]));
const nullable = <T>(reader: Reader<T>): Reader<T | null> => (value, path) =>
  value === null ? null : reader(value, path);

/** Finds each run's name, its figures and the budget that it was held to; nothing if `value` is not printed JSON. */
export function readPrintedRuns(
  value: unknown,
  path: string,
): { name: string; run: PacingRun; budget: PacingBudget }[] | undefined {
  const parsed = typeof value === "string" ? parse(value, path) : value;
  if (!Array.isArray(parsed)) return undefined;
  if (!parsed.length) refuse(`${path}.length`, 0, "at least 1", true);
  const read = makeReaders();
  const labels = arrayOf(read.labels, MAX_RUNS)(parsed, path);
  const isMixed = labels.some(({ platform }) => platform !== labels[0].platform);
  return labels.map(({ name, mode, platform, application, swapchain, budgets = [] }, at) => {
    const here = `${path}[${at}]`;
    const { timeline = [], worstFrames = timeline, display, ...rest } = read.extras(parsed[at], here);
    const summary = read.summary(parsed[at], here);
    const limits = Object.fromEntries(budgets.map(({ budget, limit }) => [budget, limit]));
    return {
      name: [name, isMixed && platform, mode, application, swapchain].filter(Boolean).join(" ") || `run ${at + 1}`,
      run: {
        ...rest,
        display: display === undefined ? inferDisplay(timeline) : display,
        summary,
        timeline,
        worstFrames,
      },
      budget: readBudget(limits, `${here}.budgets`),
    };
  });
}

const MAX_RUNS = 1000;
/** Past the end of the clock in milliseconds, and past any count. */
const LARGEST = 1e13;
/** That of `simulate`'s window. */
const DEFAULT_HEIGHT = 720;

function parse(json: string, path: string): unknown {
  let problem = "";
  try {
    const parsed = JSON.parse(json.replace(/^\ufeff/, ""));
    if (Array.isArray(parsed)) return parsed;
  } catch (error) {
    problem = json.includes("\0")
      ? " (this looks like UTF-16 that was read as UTF-8)"
      : ` (${printable((error as Error).message)})`;
  }
  return refuse(path, json, `the JSON array that --json --timeline printed${problem}`, true);
}

/** Earlier versions printed no display, but two pictures that did not tear give its rate. */
function inferDisplay(timeline: readonly TimelineFrame[]): PacingRun["display"] {
  const pictures = timeline.filter(({ vblank, displayIntervalMs }) => vblank !== null && displayIntervalMs);
  const whole = pictures.filter(({ tearLine }) => tearLine === null);
  const used = whole.length > 1 ? whole : pictures;
  const [first, last] = [used[0], used.at(-1)];
  const refreshHz = last ? 1000 * (last.vblank! - first.vblank!) / (last.endedMs - first.endedMs) : NaN;
  return refreshHz > 0 && refreshHz < Infinity ? { refreshHz, height: DEFAULT_HEIGHT } : null;
}

interface Labels {
  readonly name?: string;
  readonly mode?: string;
  readonly platform?: string;
  readonly application?: string;
  readonly swapchain?: string | null;
  readonly budgets?: readonly BudgetVerdict[];
}

function makeReaders(): { labels: Reader<Labels>; summary: Reader<PacingSummary>; extras: Reader<PrintedExtras> } {
  const [size, number, rate] = [real(0, LARGEST), real(-LARGEST, LARGEST), real(1e-6, LARGEST)];
  const statistics = fields(each(["mean", "min", "p50", "p95", "p99", "max"], nullable(size)));
  const waits = arrayOf(fields({ reason: oneOf(WAIT_REASONS), startMs: number, endMs: number }));
  const frame = fields({
    index: size,
    outcome: oneOf(OUTCOMES),
    ...each(NUMBER_FIELDS, number),
    ...each(["frameTimeMs", "latencyMs", "displayIntervalMs", "vblank", "tearLine", "imageIndex"], nullable(size)),
    animationErrorMs: nullable(number),
    waits,
    ...each(["delayedBy", "makesUpFor"], optional(fields({ index: size, cpuMs: number, gpuMs: number, waits }))),
  });
  return {
    labels: fields({
      ...each(["name", "mode", "platform", "application", "swapchain"], optional(nullable(text))),
      budgets: optional(arrayOf(fields({ budget: text, limit: size }))),
    }),
    summary: fields({
      frames: size,
      ...each(["shownFrames", "droppedFrames", "tears", "missedVblanks"], optional(nullable(size))),
      ...each(["renderedFps", "displayedFps", "onePercentLowFps"], nullable(size)),
      ...each(["latencyMs", "frameTimeMs", "displayIntervalMs", "animationErrorMs", "cpuMs", "gpuMs"], statistics),
      animationSpeed: optional(number),
      animationStepMs: optional(statistics),
    }),
    extras: fields({
      display: optional(nullable(fields({ refreshHz: rate, height: size }))),
      ...each(["timeline", "worstFrames"], optional(arrayOf(frame, MAX_TIMELINE_FRAMES))),
      doubt: optional(oneOf(Object.keys(DOUBTS))),
      notes: optional(arrayOf(text)),
      ...each(["isWebLoop", "isOnTimers"], optional(boolean)),
      freezes: optional(arrayOf(fields({ at: oneOf(["start", "end"]), durationMs: size }))),
      repeats: optional(arrayOf(fields(each(["refreshHz", "missedVblanks", "pictures"], size)), MAX_TIMELINE_FRAMES)),
    }),
  };
}
