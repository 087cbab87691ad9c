/** Puts one event before each swapchain call of a frame, and of a recreation, in turn: that is where the races are. */
import type { Action, ScenarioEvent } from "../../scenarios/scenario.ts";
import type { Finding, Moment } from "../cell.ts";
import { isSwapchainCommand } from "../commands.ts";
import { isAccident } from "../judge/ending.ts";

/** The frame whose calls are swept, counted from 0. It comes early, so that each run is short. */
const FRAME = 3;
/** A program that makes more calls than this in a frame, or in a recreation, is repeating itself. */
const MAX_CALLS = 24;

/** The sizes are odd, so that no program starts with one of them. */
const RESIZE: ScenarioEvent = { atFrame: FRAME + 1, action: "resize", width: 811, height: 607 };

const ACTIONS: readonly Action[] = [
  { action: "resize", width: 509, height: 401 },
  { action: "minimize", durationMs: 100, maxDurationFrames: 5 },
  { action: "lose-surface" },
];

/** The events of the run whose trace tells which calls the program makes. */
export const PROBE_EVENTS: readonly ScenarioEvent[] = [RESIZE];

/** A call, as a trigger names it. */
interface Point {
  readonly beforeCall: string;
  readonly occurrence: number;
}

const isPresent = ({ beforeCall }: Point): boolean => beforeCall === "vkQueuePresentKHR";
const isFrameCall = (point: Point): boolean => isPresent(point) || point.beforeCall.startsWith("vkAcquireNextImage");

function numberCalls(moments: readonly Moment[]): Point[] {
  const counts = new Map<string, number>();
  return moments.filter(({ type, name }) => type === "call" && isSwapchainCommand(name)).map(({ name }) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return { beforeCall: name, occurrence: counts.get(name)! };
  });
}

/** From the end of the frames that met the resize, to the first present of the new swapchain. */
function recreationOf(points: readonly Point[]): Point[] {
  const createdAt = points.findIndex(({ beforeCall }) => /^vkCreate\w*Swapchain/.test(beforeCall));
  if (createdAt < 0) return [];
  const start = points.findLastIndex((point, at) => at < createdAt && isFrameCall(point)) + 1;
  const end = points.findIndex((point, at) => at > createdAt && isPresent(point));
  return points.slice(start, end < 0 ? undefined : end + 1);
}

/** The runs of a sweep. */
export interface SweepPlan {
  readonly runs: readonly (readonly ScenarioEvent[])[];
  /** What could not be swept. */
  readonly notes: readonly string[];
}

/** Plans a sweep from the trace of a run through `PROBE_EVENTS`. */
export function planSweep(trace: readonly Moment[]): SweepPlan {
  const resizedAt = trace.findIndex(({ type }) => type === "event");
  if (resizedAt < 0) {
    return { runs: [], notes: [`nothing was swept, since it presented fewer than ${FRAME + 1} frames`] };
  }
  const before = numberCalls(trace.slice(0, resizedAt));
  const frame = before.slice(before.slice(0, -1).findLastIndex(isPresent) + 1);
  const recreation = recreationOf(numberCalls(trace.slice(resizedAt)));
  const sweep = (lead: readonly ScenarioEvent[], points: readonly Point[]): ScenarioEvent[][] =>
    points.slice(0, MAX_CALLS).flatMap((point) => ACTIONS.map((action) => [...lead, { ...point, ...action }]));
  const notes = recreation.length ? [] : ["only a frame was swept, since a resize brought no new swapchain"];
  if (Math.max(frame.length, recreation.length) > MAX_CALLS) {
    notes.push(`only the first ${MAX_CALLS} calls of a frame or a recreation were swept`);
  }
  return { runs: [...sweep([], frame), ...sweep(PROBE_EVENTS, recreation)], notes };
}

/**
 * A program that has no answer to a lost surface gives up at each call in turn, with other words each time. That is one
 * mistake, so the first stands for the rest. A crash that the program did not mean is always its own finding.
 */
export function mergeLostSurfaces(found: readonly Finding[]): { findings: Finding[]; notes: string[] } {
  const [first, ...rest] = found.filter(({ id, message }) => id.endsWith("-at-surface-lost") && !isAccident(message));
  if (!rest.length) return { findings: [...found], notes: [] };
  const count = rest.reduce((sum, other) => sum + other.count, first.count);
  const commands = new Set(
    rest.flatMap(({ message }) => /(vk\w+) returned VK_ERROR_SURFACE_LOST/.exec(message)?.[1] ?? []),
  );
  return {
    findings: found.filter((one) => !rest.includes(one)).map((one) => one === first ? { ...first, count } : one),
    notes: [`also gave up when a lost surface was reported by ${[...commands].join(", ")}`],
  };
}
