/** Picks the events that tell of frames out of a trace in Chrome's JSON format, which may be of any size. */
import { describe } from "../../core/options.ts";
import { CaptureError } from "../source.ts";

/** What `page --real-time` writes with `console.timeStamp`. The animation's time in milliseconds follows `animation`. */
export const MARKS = { start: "swapchain-core start", end: "swapchain-core end", animation: "swapchain-core at " };

/** The `ChromeFrameReporter` of Chromium's tracing protocol. */
export interface ReporterArguments {
  readonly state?: string;
  readonly layer_tree_host_id?: number;
  readonly affects_smoothness?: boolean;
  readonly has_compositor_animation?: boolean;
  readonly scroll_state?: string;
}

/** A frame of a page, as DevTools' events describe it. */
export interface FrameArguments {
  readonly frame?: string;
  readonly parent?: string;
  readonly url?: string;
  readonly processId?: number;
  readonly isInPrimaryMainFrame?: boolean;
}

/** The parts of an event that are read. Times are microseconds. */
export interface TraceEvent {
  readonly name: string;
  readonly ph?: string;
  readonly pid: number;
  readonly ts: number;
  readonly id?: string | number;
  readonly id2?: { readonly local?: string; readonly global?: string };
  readonly args?: {
    readonly name?: string;
    readonly frame_reporter?: ReporterArguments;
    readonly chrome_frame_reporter?: ReporterArguments;
    readonly data?: FrameArguments & { frames?: readonly FrameArguments[]; layerTreeId?: number; message?: string };
  };
}

export const REPORTER = "PipelineReporter";
/** The stages of a reporter that bring new content from the main thread, and that take the frame to the screen. */
export const MAIN_STAGE = "EndCommitToActivation";
export const COMMIT_STAGE = "Commit";
export const SCREEN_STAGE = "SubmitCompositorFrameToPresentationCompositorFrame";

const NAMES = [
  ...[REPORTER, MAIN_STAGE, COMMIT_STAGE, SCREEN_STAGE],
  ...["TracingStartedInBrowser", "FrameCommittedInBrowser", "SetLayerTreeId", "TimeStamp", "process_name"],
];
const IS_WANTED = /* @__PURE__ */ new RegExp(`"(${NAMES.join("|")})"`);
const MAX_DEPTH = 1000;
const MAX_EVENT_LENGTH = 1 << 26;

/** Whether a file that starts with `head` is a trace: an object around its events, or a bare array of them. */
export const looksLikeTrace = (head: string): boolean =>
  /^\s*\{\s*"(traceEvents|metadata|otherData|displayTimeUnit|systemTraceEvents)"/.test(head) ||
  /^\s*\[\s*\{\s*"(args|cat|name|ph|pid|tid|ts)"/.test(head) && /"(ph|cat|args)"\s*:/.test(head);

/** The text of each object in the file's outermost arrays. The format allows the array's end to be missing. */
function* splitObjects(pieces: Iterable<string>, onCut: () => void): Generator<string> {
  const open: string[] = [];
  let [isInString, isEscaped, objectDepth, held] = [false, false, -1, ""];
  for (const piece of pieces) {
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece[at];
      if (isEscaped) isEscaped = false;
      else if (character === '"') isInString = !isInString;
      else if (isInString) isEscaped = character === "\\";
      else if (character === "{" || character === "[") {
        if (objectDepth < 0 && open.length <= 2 && open.at(-1) === "[") [objectDepth, start] = [open.length, at];
        if (open.push(character) > MAX_DEPTH) throw new CaptureError(`it nests deeper than ${MAX_DEPTH} levels.`);
      } else if ((character === "}" || character === "]") && open.pop() && open.length === objectDepth) {
        yield held + piece.slice(start, at + 1);
        [objectDepth, held] = [-1, ""];
      }
    }
    if (objectDepth >= 0) held += piece.slice(start);
    if (held.length > MAX_EVENT_LENGTH) {
      throw new CaptureError(`an event has more than ${MAX_EVENT_LENGTH} characters.`);
    }
  }
  if (open[0] === "{" || objectDepth >= 0) onCut();
}

/** The events that are of use, in order of time. */
export function readEvents(pieces: Iterable<string>, warn: (message: string) => void): TraceEvent[] {
  const events: TraceEvent[] = [];
  for (const text of splitObjects(pieces, () => warn("it is cut short, and was read as far as it goes."))) {
    if (!IS_WANTED.test(text)) continue;
    let event: TraceEvent;
    try {
      event = JSON.parse(text);
    } catch (error) {
      throw new CaptureError(`an event is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
    }
    if (!NAMES.includes(event.name)) continue;
    const ts = event.ph === "M" ? 0 : event.ts;
    if (!Number.isFinite(ts)) {
      throw new CaptureError(`the ts of a ${event.name} is ${describe(ts)}; it must be a number.`);
    }
    events.push({ ...event, ts });
  }
  return events.sort((a, b) => a.ts - b.ts);
}
