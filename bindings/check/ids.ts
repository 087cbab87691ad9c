/** Every id that the checking of a program gives, after `SWAPCHAIN-CORE-`. Rules of the core have their own table. */
import type { FailureKind, Remark } from "./cell.ts";

/** The program's mistakes, with their kinds. A crash or an exit may also name the result before it. */
export const FINDING_KINDS = {
  "crash": "crash",
  "exit": "exit",
  "leak": "leak",
  "out-of-date-ignored": "no-frame",
  "suboptimal-ignored": "no-frame",
  "resize-ignored": "no-frame",
  "stale-size": "no-frame",
  "unswapped-rotation": "no-frame",
  "small-picture": "no-frame",
  "stale-viewport": "no-frame",
  "blank-frame": "no-frame",
  "surface-not-replaced": "no-frame",
  "device-lost-ignored": "no-frame",
  "gave-up": "no-frame",
  "stopped-drawing": "no-frame",
  "redraw-missed": "no-frame",
  "no-frame": "no-frame",
  "close-ignored": "deadlock",
  "window-destroyed-first": "violation",
  "rebuild-storm": "stutter",
  "growing-queue": "stutter",
} as const satisfies Record<string, FailureKind>;

/** What is said of a run without blaming the program, with what that does to the outcome. */
export const REMARK_EFFECTS = {
  "never-drew": "inconclusive",
  "never-started": "inconclusive",
  "event-missed": "inconclusive",
  "ended-too-soon": "inconclusive",
  "further-window": "inconclusive",
  "not-served": "inconclusive",
  "stopped": "inconclusive",
  "spin": "inconclusive",
  "interrupted": "inconclusive",
  "cannot-happen": "not-applicable",
  "call-never-made": "not-applicable",
  "size-unknowable": "not-applicable",
  "foreign-platform": "not-applicable",
  "declined": "not-applicable",
  "accepted": undefined,
  "ended-at-fault": undefined,
  "exit-at-close": undefined,
  "went-quiet": undefined,
  "idle-window": undefined,
  "size-never-asked": undefined,
  "fails-as-steady": undefined,
  "only-in-tour": undefined,
  "swept-in-part": undefined,
  "also-gave-up": undefined,
  "blocked-while-hidden": undefined,
  "spun-while-hidden": undefined,
  "raced-while-hidden": undefined,
  "surface-in-background": undefined,
  "frozen": undefined,
  "frozen-in-drag": undefined,
  "starved-in-drag": undefined,
  "frozen-by-other-window": undefined,
  "input-backlog": undefined,
  "swapchains-kept": undefined,
  "objects-pile-up": undefined,
  "memory-grows": undefined,
  "heap-grows": undefined,
  "needless-swapchain": undefined,
  "format-by-position": undefined,
} as const satisfies Record<string, Remark["effect"]>;

export type FindingName = keyof typeof FINDING_KINDS;
export type RemarkName = keyof typeof REMARK_EFFECTS;
/** The remarks for which a run is ended before the program has. */
export type StopName = Extract<RemarkName, "stopped" | "spin" | "not-served" | "interrupted">;

export const ownId = (name: FindingName | RemarkName): string => `SWAPCHAIN-CORE-${name}`;

export function remark(name: RemarkName, message: string): Remark {
  const effect = REMARK_EFFECTS[name];
  return { id: ownId(name), message, ...effect && { effect } };
}

/** `remark` as one that leaves the outcome as it is. */
export const asAside = ({ id, message }: Remark): Remark => ({ id, message });
