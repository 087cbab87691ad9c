/** Collects what is found in a run, each thing once. */
import { toMs } from "../api/time.ts";
import { type Reader, refuse, text } from "../core/options.ts";
import type { CallLog } from "./call_log.ts";
import type { Finding } from "./cell.ts";
import { FINDING_KINDS, type FindingName, ownId, type StopName } from "./ids.ts";

/** A finding, before it has a time and a place. Its signature is its id, unless more tells it from others. */
export type Verdict =
  & Pick<Finding, "kind" | "id" | "message" | "vuid" | "subject" | "title" | "url" | "stack">
  & Partial<Pick<Finding, "signature">>;

/** A mistake that no rule of Vulkan names. `subject` tells it from others of its id. */
export function blame(name: FindingName, message: string, subject?: string): Verdict {
  const id = ownId(name);
  return { kind: FINDING_KINDS[name], id, message, ...subject && { subject, signature: `${id} ${subject}` } };
}

/** The form of a finding's id, and that in words. */
export const ID_PATTERN = /^[A-Za-z]+(-[\w:.]+)+$/;
export const ID_FORM = "a whole id as a report prints it, such as VUID-vkQueueSubmit-pSignalSemaphores-00067";

export const readFindingId: Reader<string> = (value, path) =>
  ID_PATTERN.test(text(value, path)) ? value as string : refuse(path, value, ID_FORM, true);

/** When something happened, and after what. */
export type Circumstances = Pick<Finding, "timeMs" | "frame" | "events" | "calls">;

export function describeMoment(log: CallLog, timeNs: number): Circumstances {
  return { timeMs: toMs(timeNs), frame: log.frameCount, events: [...log.events], calls: log.describeCalls() };
}

/** `verdict` as a finding at `timeNs`, after the calls and events in `log`. */
export function placeVerdict(verdict: Verdict, log: CallLog, timeNs: number): Finding {
  const output = verdict.kind === "violation" || verdict.kind === "leak" ? [] : log.output.lines;
  const printed = output.length > 0 && { output };
  return { signature: verdict.id, ...verdict, count: 1, ...describeMoment(log, timeNs), ...printed };
}

/** The end of a run at a limit or a gap of ours, in the form of a finding. */
export function placeStop(name: StopName, message: string, log: CallLog, timeNs: number): Finding {
  return placeVerdict({ kind: "stopped", id: ownId(name), message }, log, timeNs);
}

/** How many frames tell stacks apart. That reaches past any wrapper, and keeps a recursion from making thousands. */
const TELLING_FRAMES = 12;

/** What tells findings apart during a run, when it is not yet known which frame is the program's own. */
export function keyOf({ id, signature = id, stack = [] }: Pick<Verdict, "id" | "signature" | "stack">): string {
  return signature +
    stack.slice(0, TELLING_FRAMES).map(({ offset, file, line }) => ` ${offset ?? `${file}:${line}`}`).join("");
}

export class Findings {
  onNew: ((finding: Finding) => void) | undefined;
  readonly #byKey = new Map<string, { first: Finding; count: number }>();

  constructor(private readonly identify: (finding: Finding) => string = ({ signature }) => signature) {}

  /** Counts `key` again, if it is known. This spares the wording of a mistake that is made in every frame. */
  repeat(key: string, count: number = 1): boolean {
    const known = this.#byKey.get(key);
    if (known) known.count += count;
    return known !== undefined;
  }

  add(finding: Finding): void {
    const [key, { count }] = [this.identify(finding), finding];
    if (this.repeat(key, count)) return;
    this.#byKey.set(key, { first: finding, count });
    this.onNew?.(finding);
  }

  /** In the order in which they were first found. */
  list(): Finding[] {
    return [...this.#byKey.values()].map(({ first, count }) => ({ ...first, count }));
  }
}
