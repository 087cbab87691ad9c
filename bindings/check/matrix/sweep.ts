/** Puts one event before each swapchain call of a frame, and of a recreation, in turn: that is where the races are. */
import type { Action, ScenarioEvent } from "../../scenarios/scenario.ts";
import type { Finding, Remark } from "../cell.ts";
import { isSwapchainCommand } from "../commands.ts";
import { Findings } from "../findings.ts";
import { asAside, remark } from "../ids.ts";
import type { Moment, Observation, Testimony } from "../observation.ts";
import type { RunPlan } from "./runner_pool.ts";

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

/** What succeeds in the same way, and changes nothing in the window, whichever of those actions has come before it. */
const BLIND_TO_ALL = /^vk(GetSwapchainImages|DestroySwapchain)KHR$/;
const BLIND_TO_SIZE = /^vkGetPhysicalDeviceSurface(Formats2?|PresentModes|Support)KHR$/;

export const sweptRun = (events: readonly ScenarioEvent[]): RunPlan => ({ events, isBrief: true, waitsForStart: true });

/** The run whose trace tells which calls the program makes. */
export const PROBE: RunPlan = { ...sweptRun([RESIZE]), traces: true };

/** A call, as a trigger names it. */
interface Point {
  readonly beforeCall: string;
  readonly occurrence: number;
  readonly followsAtOnce?: boolean;
}

const isPresent = ({ beforeCall }: Point): boolean => beforeCall === "vkQueuePresentKHR";
const isFrameCall = (point: Point): boolean => isPresent(point) || point.beforeCall.startsWith("vkAcquireNextImage");

function numberCalls(moments: readonly Moment[]): Point[] {
  const counts = new Map<string, number>();
  return moments.filter(({ type, name }) => type === "call" && isSwapchainCommand(name)).map(
    ({ name, followsAtOnce }) => {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return { beforeCall: name, occurrence: counts.get(name)!, followsAtOnce };
    },
  );
}

/** From the end of the frames that met the resize, to the first present of the new swapchain. */
function recreationOf(points: readonly Point[]): Point[] {
  const createdAt = points.findIndex(({ beforeCall }) => /^vkCreate\w*Swapchain/.test(beforeCall));
  if (createdAt < 0) return [];
  const start = points.findLastIndex((point, at) => at < createdAt && isFrameCall(point)) + 1;
  const end = points.findIndex((point, at) => at > createdAt && isPresent(point));
  return points.slice(start, end < 0 ? undefined : end + 1);
}

/** Each action before each of `points`, after the events of `lead`. */
function sweep(lead: readonly ScenarioEvent[], points: readonly Point[]): ScenarioEvent[][] {
  const runs: ScenarioEvent[][] = [];
  for (const [at, { followsAtOnce, ...trigger }] of points.slice(0, MAX_CALLS).entries()) {
    const before = followsAtOnce && at ? points[at - 1].beforeCall : "";
    for (const action of ACTIONS) {
      // It is all one on which side of a call an event comes, if that call cannot tell.
      const isSame = BLIND_TO_ALL.test(before) || (action.action === "resize" && BLIND_TO_SIZE.test(before));
      runs.push(isSame ? runs.at(-ACTIONS.length)! : [...lead, { ...trigger, ...action }]);
    }
  }
  return runs;
}

/** The runs of a sweep. */
export interface SweepPlan {
  /** One that cannot differ from an earlier one is that very list again. */
  readonly runs: readonly (readonly ScenarioEvent[])[];
  /** What could not be swept. */
  readonly remarks: readonly Remark[];
}

/** Plans a sweep from the trace of `PROBE`. */
export function planSweep(trace: readonly Moment[]): SweepPlan {
  const resizedAt = trace.findIndex(({ type }) => type === "event");
  if (resizedAt < 0) {
    return {
      runs: [],
      remarks: [remark("event-missed", `nothing was swept, since it presented fewer than ${FRAME + 1} frames`)],
    };
  }
  const before = numberCalls(trace.slice(0, resizedAt));
  // A program that draws on demand may have drawn only one frame, and its set-up is no part of that.
  const frameStart = Math.max(before.slice(0, -1).findLastIndex(isPresent) + 1, before.findIndex(isFrameCall));
  const frame = before.slice(frameStart);
  const recreation = recreationOf(numberCalls(trace.slice(resizedAt)));
  const notes = recreation.length ? [] : ["only a frame was swept, since a resize brought no new swapchain"];
  if (Math.max(frame.length, recreation.length) > MAX_CALLS) {
    notes.push(`only the first ${MAX_CALLS} calls of a frame or a recreation were swept`);
  }
  return {
    runs: [...sweep([], frame), ...sweep(PROBE.events, recreation)],
    remarks: notes.map((note) => remark("swept-in-part", note)),
  };
}

/** Adds up the runs of a sweep, the probe first. */
export class SweepTally {
  readonly #findings = new Findings();
  readonly #warnings = new Findings();
  readonly #remarks: Remark[];
  #probe: Observation | undefined;
  #stop: Finding | undefined;
  #frames = 0;
  /** The first time that the program gave up at a lost surface, and the commands at which it did in other words. */
  #givingUp: { readonly signature: string; readonly others: Set<string> } | undefined;

  constructor(remarks: readonly Remark[]) {
    this.#remarks = [...remarks];
  }

  add(seen: Observation): void {
    const isProbe = !this.#probe;
    this.#probe ??= seen;
    this.#stop ??= seen.stop;
    this.#frames += seen.frames;
    for (const finding of seen.findings) this.#addFinding(finding, finding.endsRun ? seen.gaveUpAt : undefined);
    for (const warning of seen.warnings) this.#warnings.add(warning);
    // That one of many events could not happen leaves the others tested.
    this.#remarks.push(...seen.remarks.map((one) => isProbe && one.effect === "inconclusive" ? one : asAside(one)));
  }

  /** A program that has no answer to a lost surface gives up at each call in turn. That is one mistake. */
  #addFinding(finding: Finding, gaveUpAt: string | undefined): void {
    if (!gaveUpAt) return this.#findings.add(finding);
    const { signature, others } = this.#givingUp ??= { signature: finding.signature, others: new Set() };
    if (signature !== finding.signature) others.add(gaveUpAt);
    this.#findings.add({ ...finding, signature });
  }

  get testimony(): Testimony {
    const others = [...this.#givingUp?.others ?? []].join(", ");
    const also = others ? [remark("also-gave-up", `also gave up when a lost surface was reported by ${others}`)] : [];
    return {
      frames: this.#frames,
      findings: this.#findings.list(),
      warnings: this.#warnings.list(),
      remarks: [...this.#remarks, ...also],
      stop: this.#stop,
      windowSystems: this.#probe?.windowSystems,
      formatChoice: this.#probe?.formatChoice,
    };
  }
}
