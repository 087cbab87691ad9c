/** Follows whether a program has a right-sized frame on screen, and whether it has had a fair chance to. */
import type { Extent } from "../../api/geometry.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { SC_FRAME_OUTCOME_DISCARDED } from "../../core/generated/constants.ts";
import { ScFrameEvent } from "../../core/generated/structs.ts";
import type { Step } from "../scenario/timeline.ts";

/** How many frames a program may take to recover: several times what a full queue and a recreation need. */
export const GRACE_FRAMES = 20;

/** How long a program that goes on is given before it is taken never to recover. */
const PATIENCE_NS = 10e9;

export class Recovery {
  /** Whether a right-sized frame has been presented and shown since the last event. */
  isComplete: boolean = false;
  /** Whether the scenario has changed the size of a window whose size the program has no way to learn. */
  isSizeUnknowable: boolean = false;
  readonly #window: SimulatedWindow;
  #canSeeWindow: boolean;
  #isSizeJudged: boolean;
  #isHidden = false;
  #hasNoArea = false;
  #sinceNs = -1;
  /** Acquires, presents and failed calls since the last event. */
  #attemptCount = 0;
  #lastExtent: Extent | undefined;

  /** `canSeeWindow` says whether the program can ask the window for its size. */
  constructor(window: SimulatedWindow, canSeeWindow: boolean) {
    this.#window = window;
    this.#canSeeWindow = canSeeWindow;
    // Where the swapchain sets the window's size, any size is right until the user changes it.
    this.#isSizeJudged = window.platform.extent !== "swapchain";
  }

  /** Whether nothing can be shown at the moment. */
  get isOutOfSight(): boolean {
    return this.#isHidden || this.#hasNoArea;
  }

  /** Whether it has tried for long enough that it should have recovered. */
  get isOverdue(): boolean {
    return !this.isComplete && !this.isOutOfSight && this.#attemptCount >= 2 * GRACE_FRAMES;
  }

  /** Whether there is no point in waiting any longer. */
  isHopeless(nowNs: number): boolean {
    return this.isOverdue && nowNs - this.#sinceNs >= PATIENCE_NS;
  }

  /** Something happened from which the program must recover anew. */
  restart(nowNs: number): void {
    this.isComplete = false;
    this.#sinceNs = nowNs;
    this.#attemptCount = 0;
  }

  noteStep(step: Step, nowNs: number): void {
    this.restart(nowNs);
    if (step.action === "minimize" || step.action === "hide") this.#isHidden = true;
    if (step.action === "restore") this.#isHidden = false;
    if (step.action === "resize") this.#hasNoArea = !step.width || !step.height;
    if (this.#isSizeJudged || (step.action !== "resize" && step.action !== "rotate")) return;
    this.#isSizeJudged = this.#canSeeWindow;
    this.isSizeUnknowable = !this.#canSeeWindow;
  }

  /** The program has called a window library, which tells it the window's size. */
  noteWindowLibrary(): void {
    this.#canSeeWindow = true;
  }

  noteAttempt(): void {
    this.#attemptCount++;
  }

  /** Notes the `ScFrameEvent` at `address`. A dropped frame counts, since only a newer one kept it off the screen. */
  noteFrame(address: number): void {
    if (this.isComplete || this.isOutOfSight) return;
    const { outcome, presentedNs, extent } = this.#window.core.memory.read(ScFrameEvent, address);
    if (outcome === SC_FRAME_OUTCOME_DISCARDED || presentedNs <= this.#sinceNs) return;
    const wanted = this.#window.rawState().extent;
    this.#lastExtent = extent;
    this.isComplete = !this.#isSizeJudged || (extent.width === wanted.width && extent.height === wanted.height);
  }

  /** What is wrong with the screen. */
  describe(): string {
    const size = ({ width, height }: Extent): string => `${width}x${height}`;
    const missing = `No frame of the window's size, ${size(this.#window.rawState().extent)}, reached the screen`;
    if (!this.#lastExtent) return `${missing}, nor did any other.`;
    return `${missing}${this.#sinceNs < 0 ? "" : " after the last event"}; the last frame was ${
      size(this.#lastExtent)
    }.`;
  }
}
