/** Puts the functions of this folder together as the text that a page runs. */
import { FREE_READS, SPIN_NS } from "../../../pacing/web/browser.ts";
import { TIME_ORIGIN_MS } from "../../../pacing/web/virtual_page.ts";
import { LONGEST_LOAD_MS } from "../tab.ts";
import { type ClockReport, type ClockSettings, type ClockStep, installClock } from "./clock.ts";
import { watchDraws } from "./draws.ts";
import { watchLoads } from "./loads.ts";

/** What a reader gave: a finite number, or else words for what it did. */
export type ReaderResult = number | string;

/** A frame's answer to a step. */
export interface FrameReport extends ClockReport {
  readonly drawCount: number;
  readonly readings: readonly ReaderResult[];
}

const AGENT = 'globalThis[Symbol.for("swapchain-core")]';

function read(reader: () => unknown): ReaderResult {
  try {
    const value = reader();
    if (Number.isFinite(value)) return value as number;
    return `gave ${typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value).slice(0, 40)}`;
  } catch (error) {
    return `threw ${error}`;
  }
}

/** Code that gives the `ReaderResult` of a user's expression. The expression sees no name of ours. */
export const readingCode = (expression: string): string => `(${read})(() => (${expression}\n))`;

/** Says what is wrong with a reader's expression. */
export function describeReading(expression: string, reading: ReaderResult): string {
  const hint = /ReferenceError/.test(`${reading}`)
    ? " A module's variables cannot be seen from outside it; assign the one to read to window."
    : "";
  return `${expression} ${reading}; it must give a finite number.${hint}`;
}

/** The script that comes before the page's own in each frame. */
export function agentScript(seed: number): string {
  const settings: ClockSettings = { originMs: TIME_ORIGIN_MS, seed, freeReads: FREE_READS, spinMs: SPIN_NS / 1e6 };
  return `${AGENT} ??= {
    awaitLoads: (${watchLoads})(${LONGEST_LOAD_MS}),
    countDraws: (${watchDraws})(),
    clock: (${installClock})(${JSON.stringify(settings)}),
  };`;
}

/** Code that takes `step`, and gives a `FrameReport`. */
export function stepCode(step: ClockStep, expressions: readonly string[]): string {
  return `(async () => {
    ${AGENT}.clock.step(${JSON.stringify(step)});
    await ${AGENT}.awaitLoads();
    return { readings: [${
    expressions.map(readingCode)
  }], drawCount: ${AGENT}.countDraws(), ...${AGENT}.clock.report() };
  })()`;
}
