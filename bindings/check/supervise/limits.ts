/** When a program that does not end is stopped. */
import { type CallLog, Slot } from "../call_log.ts";
import type { Policy } from "../policy.ts";
import type { TestStart } from "./start.ts";

export const DEFAULT_TIMEOUT_MS = 60_000;

/** Calls with no present among them after which a program is taken to be spinning. */
const MAX_IDLE_CALLS = 5_000_000;
/** Reading the real clock costs more than a call, so it is read only this often. */
const CALLS_BETWEEN_READINGS = 16;

/** The limits of one run. */
export interface Limits {
  readonly policy: Policy;
  /** Ends the run after this many presents, which is no failure. It takes the place of the policy's `maxFrames`. */
  readonly frames?: number;
  readonly timeoutMs: number;
  /** Whether `timeoutMs` is used up. Default: by the real clock. */
  readonly isOvertime?: () => boolean;
}

/** What is said of a run that takes too long. */
export const describeTimeout = (timeoutMs: number): string =>
  `The program had not ended after ${timeoutMs / 1000} s, and was stopped. If it is slow, raise the timeout: ` +
  "--timeout-ms, or `timeoutMs` in code.";

export class RunLimits {
  readonly #limits: Limits;
  readonly #start: TestStart;
  readonly #isOvertime: () => boolean;
  /** The frame at which the latest of several scenarios started. */
  #legFrame = 0;
  readonly #lastFrame = { frameCount: 0, callCount: 0 };
  #nextReading = 0;

  constructor(limits: Limits, start: TestStart) {
    const deadlineMs = Date.now() + limits.timeoutMs;
    this.#limits = limits;
    this.#start = start;
    this.#isOvertime = limits.isOvertime ?? (() => Date.now() > deadlineMs);
  }

  /** The frame count at which the run ends, one way or the other. A loading screen may take any number. */
  get lastFrame(): number {
    const { frames, policy } = this.#limits;
    if (frames !== undefined) return this.#legFrame + frames;
    return this.#start.hasCome ? Math.max(this.#start.frame, this.#legFrame) + policy.maxFrames + 1 : Infinity;
  }

  /** Each scenario of a run gets the limits of a whole one. */
  noteLeg(log: CallLog): void {
    this.#legFrame = log.frameCount;
    log.numbers[Slot.LegCount]++;
  }

  /** Why the program must be stopped, if it must. */
  check({ frameCount, callCount }: CallLog): string | undefined {
    const { frames, policy, timeoutMs } = this.#limits;
    const last = this.#lastFrame;
    if (frameCount !== last.frameCount) {
      last.frameCount = frameCount;
      last.callCount = callCount;
    }
    if (callCount - last.callCount >= MAX_IDLE_CALLS) {
      return `The program made ${MAX_IDLE_CALLS} calls without presenting a frame, and was stopped as spinning. ` +
        "Its last calls show what it waits for.";
    }
    if (frames === undefined && frameCount >= this.lastFrame) {
      return `The program had not ended after ${policy.maxFrames} frames, and was stopped. If it is meant to run for ` +
        "ever, or for longer, give the number of frames to run: --frames, or `frames` in code.";
    }
    if (callCount < this.#nextReading) return undefined;
    this.#nextReading = callCount + CALLS_BETWEEN_READINGS;
    return this.#isOvertime() ? describeTimeout(timeoutMs) : undefined;
  }
}
