/** When a program that does not end is stopped. */
import type { CallLog } from "../call_log.ts";

/** Presents after which a program in a matrix is taken never to end. */
export const MAX_CELL_FRAMES = 10_000;
export const DEFAULT_TIMEOUT_MS = 60_000;

/** Calls with no present among them after which a program is taken to be spinning. */
const MAX_IDLE_CALLS = 5_000_000;
/** Reading the real clock costs more than a call, so it is read only this often. */
const CALLS_BETWEEN_READINGS = 16;

/** The limits of one run. */
export interface Limits {
  /** Ends the run after this many presents, which is no failure. It takes the place of `maxFrames`. */
  readonly frames?: number;
  readonly maxFrames: number;
  /** In real time. */
  readonly timeoutMs: number;
}

/** What is said of a run that takes too long. */
export const describeTimeout = (timeoutMs: number): string =>
  `The program had not ended after ${
    timeoutMs / 1000
  } s of real time, and was stopped. Raise the timeout if it is slow.`;

export class RunLimits {
  readonly #limits: Limits;
  readonly #deadlineMs: number;
  readonly #lastFrame = { frameCount: 0, callCount: 0 };
  #nextReading = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#deadlineMs = Date.now() + limits.timeoutMs;
  }

  /** The frame count at which the run ends, one way or the other. */
  get lastFrame(): number {
    return this.#limits.frames ?? this.#limits.maxFrames + 1;
  }

  /** Why the program must be stopped, if it must. */
  check({ frameCount, callCount }: CallLog): string | undefined {
    const limits = this.#limits;
    const last = this.#lastFrame;
    if (frameCount !== last.frameCount) {
      last.frameCount = frameCount;
      last.callCount = callCount;
    }
    if (callCount - last.callCount >= MAX_IDLE_CALLS) {
      return `The program made ${MAX_IDLE_CALLS} calls without presenting a frame, and was stopped as spinning.`;
    }
    if (limits.frames === undefined && frameCount > limits.maxFrames) {
      return `The program had not ended after ${limits.maxFrames} frames, and was stopped. If it is meant to run for ` +
        "ever, or for longer, give the number of frames to run: --frames, or `frames` in code.";
    }
    if (callCount < this.#nextReading) return undefined;
    this.#nextReading = callCount + CALLS_BETWEEN_READINGS;
    return Date.now() > this.#deadlineMs ? describeTimeout(limits.timeoutMs) : undefined;
  }
}
