/** Decides when the person at the window closes it, so that an endless loop leaves through its own clean-up. */
import type { Timeline } from "../../scenarios/timeline.ts";
import { GRACE_FRAMES } from "./recovery.ts";
import type { Witness } from "./witness.ts";

/** The fewest frames that a program gets to try. */
const LEAST_FRAMES = 120;
/** How many a brief run gets after it has recovered: enough for each frame in flight to come round again. */
export const BRIEF_FRAMES = 10;
/** An event that waits for a call is taken never to come after so many frames. */
const AWAITED_FRAMES = 60;
/** A program that draws nothing for so long, with no event on its way, is waiting for its user. */
const IDLE_NS = 30e9;

export class CloseRequest {
  /** The frames that had been tried when the window was closed, if it was. */
  madeAtFrame: number | undefined;
  /** Whether that was because the program had long drawn nothing. */
  isForIdleness: boolean = false;
  readonly #witness: Witness;
  readonly #timeline: Timeline;
  readonly #isBrief: boolean;
  #eventFrame = 0;
  #activity = { frame: 0, timeNs: 0 };

  /** A brief run ends soon after its last event, however few frames that makes. */
  constructor(witness: Witness, timeline: Timeline, isBrief: boolean) {
    this.#witness = witness;
    this.#timeline = timeline;
    this.#isBrief = isBrief;
  }

  /** When a program that goes on drawing nothing is asked to close. */
  get idleDeadlineNs(): number {
    return this.#timeline.dueNs === Infinity ? this.#activity.timeNs + IDLE_NS : Infinity;
  }

  noteEvent(): void {
    this.#eventFrame = this.#witness.triedFrameCount;
    this.#activity = { frame: this.#eventFrame, timeNs: this.#witness.now() };
  }

  /** Whether the window has been closed by now. */
  update(): boolean {
    const frame = this.#witness.triedFrameCount;
    if (this.madeAtFrame !== undefined) return true;
    this.isForIdleness = this.#isIdle(frame);
    if (this.isForIdleness || this.#hasSeenEnough(frame)) this.madeAtFrame = frame;
    return this.madeAtFrame !== undefined;
  }

  #hasSeenEnough(frame: number): boolean {
    const { recovery } = this.#witness;
    const { next, dueNs } = this.#timeline;
    const sinceEvent = frame - this.#eventFrame;
    if (dueNs !== Infinity || (!this.#isBrief && frame < LEAST_FRAMES)) return false;
    // Frames that will never be presented, or a call that is never made, hold up the rest of the scenario.
    if (next) return sinceEvent >= AWAITED_FRAMES && (next.beforeCall !== undefined || recovery.isOverdue);
    if (recovery.isOutOfSight) return sinceEvent >= GRACE_FRAMES;
    return recovery.isOverdue || (recovery.isComplete && sinceEvent >= (this.#isBrief ? BRIEF_FRAMES : GRACE_FRAMES));
  }

  #isIdle(frame: number): boolean {
    const timeNs = this.#witness.now();
    if (frame !== this.#activity.frame) this.#activity = { frame, timeNs };
    return timeNs >= this.idleDeadlineNs;
  }
}
