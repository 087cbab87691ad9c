/** Follows whether a program has a right-sized frame on screen, and whether it has had a fair chance to. */
import { type Extent, isSameExtent } from "../../api/geometry.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { SC_FRAME_OUTCOME_DISCARDED } from "../../core/generated/constants.ts";
import { ScFrameEvent } from "../../core/generated/structs.ts";
import { NS_PER_MS } from "../../api/time.ts";
import { type Step, traitsOf } from "../../scenarios/step.ts";
import { seenExtent, type SwapchainHistory } from "./swapchain_history.ts";

/** How many frames a program may take to recover: several times what a full queue and a recreation need. */
export const GRACE_FRAMES = 20;

/** How long a program that goes on is given before it is taken never to recover. */
const PATIENCE_NS = 10e9;
/** Far more than a program that counts its retries is likely to make. */
const FUTILE_ATTEMPTS = 1000;
/** A picture is far smaller than its window if it covers less than this share of it. */
const SMALL_SHARE = 1 / 4;
/** No program means to draw so few pixels, whether or not it knows the window's size. */
const SPECK_PIXELS = 16;

const areaOf = ({ width, height }: Extent): number => width * height;

export class Recovery {
  /** Whether a right-sized frame has been presented and shown since the last event. */
  isComplete: boolean = false;
  /** Whether the program can ask the window for its size. */
  canSeeWindow: boolean;
  /** How many steps have changed the window's size. */
  resizeCount: number = 0;
  /** Whether the program had recovered from the last event, and has since changed its window's size itself. */
  isOwnDoing: boolean = false;
  /** Whether the latest swapchain was made while the surface still lagged behind the window. */
  isSwapchainHasty: boolean = false;
  /** Whether the program presents only to something other than its first window, such as a display. */
  isElsewhere: boolean = false;
  /** The size of the latest frame that was presented after the last event, and has left the queue. */
  lastExtent: Extent | undefined;
  readonly #window: SimulatedWindow;
  readonly #swapchains: SwapchainHistory;
  /** The size of the window when it last had a right frame. */
  #shownExtent: Extent | undefined;
  /** Whether the latest swapchain was made since the last event, and was right then. */
  #hasRebuilt = false;
  #isHidden = false;
  #hasNoArea = false;
  #sinceNs = 0;
  /** Until then a stall or a lag keeps even a right program from recovering. */
  #settledNs = 0;
  /** The number of the first present after the last event. */
  #firstSerial = 0;
  /** Acquires, presents and failed calls since the last event. */
  #attemptCount = 0;
  /** Whether the latest of those returned an error. */
  #isFailing = false;

  constructor(window: SimulatedWindow, swapchains: SwapchainHistory, canSeeWindow: boolean) {
    this.#window = window;
    this.#swapchains = swapchains;
    this.canSeeWindow = canSeeWindow;
  }

  get isResized(): boolean {
    return this.resizeCount > 0;
  }

  /** Whether even a program that draws only on demand has a frame to show: it tried one, or its window is another size. */
  get owesFrame(): boolean {
    if (this.isComplete || this.isOutOfSight) return false;
    if (this.#attemptCount || !this.#shownExtent) return true;
    return !this.#swapchains.latest?.isScaled && !isSameExtent(this.#shownExtent, this.#window.rawState().extent);
  }

  /** Whether it has recovered, or had until it resized its own window a frame ago. One that animates it gets no further. */
  get isAbreast(): boolean {
    return this.isComplete || (this.isOwnDoing && this.#attemptCount <= 2);
  }

  /** Whether nothing can be shown at the moment. */
  get isOutOfSight(): boolean {
    return this.#isHidden || this.#hasNoArea;
  }

  /** Whether it has tried for long enough that it should have recovered. */
  get isOverdue(): boolean {
    if (this.isComplete || this.isOutOfSight || this.#attemptCount < 2 * GRACE_FRAMES) return false;
    // Where nothing holds a program back, its right frames may all be waiting in the queue.
    const { latest } = this.#swapchains;
    return !(latest && !this.#isFailing && this.#window.rawState().queuedCount && this.#isRight(seenExtent(latest)));
  }

  /** Whether it has failed so often that only time could still change its mind. */
  get isFutile(): boolean {
    return this.#isFailing && this.#attemptCount > FUTILE_ATTEMPTS && this.isOverdue;
  }

  /** Whether neither Vulkan nor anything else tells the program its window's size. */
  get isSizeUnknowable(): boolean {
    return this.#window.platform.extent === "swapchain" && !this.canSeeWindow;
  }

  /** Whether there is no point in waiting any longer. */
  isHopeless(nowNs: number): boolean {
    return !this.isComplete && nowNs - this.#sinceNs >= PATIENCE_NS && this.isOverdue;
  }

  /** Whether a picture of `extent` leaves most of the window empty. */
  isFarTooSmall(extent: Extent): boolean {
    return areaOf(extent) < areaOf(this.#window.rawState().extent) * SMALL_SHARE;
  }

  #isRight(extent: Extent): boolean {
    if (this.#swapchains.latest?.isScaled || isSameExtent(extent, this.#window.rawState().extent)) return true;
    if (this.#window.platform.extent !== "swapchain") return false;
    if (!this.canSeeWindow) return areaOf(extent) > SPECK_PIXELS || !this.isFarTooSmall(extent);
    // Where the swapchain sets the window's size, any sensible size is right until the user chooses one.
    return !this.isResized && !this.isFarTooSmall(extent);
  }

  /** Something happened from which the program must recover anew. */
  restart(nowNs: number): void {
    const { extent, presentCount } = this.#window.rawState();
    if (this.isComplete) this.#shownExtent = extent;
    this.isComplete = this.isOwnDoing = this.#hasRebuilt = false;
    this.lastExtent = undefined;
    this.#sinceNs = nowNs;
    this.#firstSerial = presentCount;
    this.#attemptCount = 0;
  }

  /** Notes a step that is about to be applied. */
  noteStep(step: Step, nowNs: number): void {
    const { settlingMs, isHidden = this.#isHidden, hasArea = !this.#hasNoArea, changesSize } = traitsOf(step);
    this.restart(nowNs);
    if (settlingMs) this.#settledNs = Math.max(this.#settledNs, nowNs + settlingMs * NS_PER_MS);
    if ((step.window ?? 1) > 1) return;
    this.#isHidden = isHidden;
    this.#hasNoArea = !hasArea;
    this.resizeCount += Number(changesSize);
  }

  /** A program that changes its window's size must draw to suit that too. */
  noteOwnResize(nowNs: number, isFullScreen: boolean): void {
    const { latest } = this.#swapchains;
    if (!latest) return;
    // The screen's size is no more the swapchain's to choose than one that the user gives.
    this.resizeCount += Number(isFullScreen);
    // While it animates its window, every frame is overtaken on its way to the screen.
    const hasKeptUp = this.#hasRebuilt && this.#window.rawState().presentCount > this.#firstSerial;
    if (!(this.isComplete || hasKeptUp) || this.#isRight(seenExtent(latest))) return;
    this.restart(nowNs);
    this.isOwnDoing = true;
  }

  /** A program that had recovered can spoil that with a later swapchain. */
  noteSwapchain(nowNs: number): void {
    const { latest } = this.#swapchains;
    this.isSwapchainHasty = this.isSettling(nowNs);
    if (!latest) return;
    if (this.isElsewhere || (this.isComplete && !this.#isRight(seenExtent(latest)))) this.restart(nowNs);
    this.isElsewhere = false;
    this.#hasRebuilt = this.#isRight(seenExtent(latest));
  }

  /** Notes a present that was accepted. One that went elsewhere leaves nothing to wait for in this window. */
  notePresent(): void {
    if (this.isComplete) return;
    this.isElsewhere = !this.#swapchains.latest && !this.#window.rawState().presentCount;
    this.isComplete = this.isElsewhere;
  }

  /** Whether a stall or a lag is still going on. */
  isSettling(nowNs: number): boolean {
    return nowNs < this.#settledNs;
  }

  /** Returns whether that was the last attempt that the program is granted. */
  noteAttempt(hasFailed: boolean, isExcused: boolean): boolean {
    this.#isFailing = hasFailed;
    return !isExcused && ++this.#attemptCount === 2 * GRACE_FRAMES && !this.isComplete;
  }

  /** Notes the `ScFrameEvent` at `address`. A dropped frame counts, since only a newer one kept it off the screen. */
  noteFrame(address: number): void {
    if (this.isComplete || this.isOutOfSight) return;
    const { outcome, serial, extent } = this.#window.core.memory.read(ScFrameEvent, address);
    if (outcome === SC_FRAME_OUTCOME_DISCARDED || serial < this.#firstSerial) return;
    this.lastExtent = extent;
    this.isComplete = this.#isRight(extent);
  }
}
