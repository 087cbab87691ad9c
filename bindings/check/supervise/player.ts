/** Plays a scenario on a program's windows, as far as its events can happen to them. */
import { type Extent, isSameExtent } from "../../api/geometry.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { LIMITED_SIZE } from "../../scenarios/actions/size.ts";
import { applyStep, findObstacle, findWindow, type Obstacle } from "../../scenarios/apply.ts";
import { fitStep, FREE_DRAG } from "../../scenarios/named.ts";
import type { ScenarioEvent } from "../../scenarios/scenario.ts";
import { type Step, traitsOf } from "../../scenarios/step.ts";
import { Timeline } from "../../scenarios/timeline.ts";
import { fitSize, type WindowTraits } from "../../windowing/user.ts";
import { type StartSettings, TestStart } from "./start.ts";
import type { Witness } from "./witness.ts";

/** What is to be played. */
export interface PlaySettings {
  readonly events: readonly ScenarioEvent[];
  /** Further scenarios, each of which starts once the program has come through the one before. */
  readonly laterLegs?: readonly (readonly ScenarioEvent[])[];
  /** The events are those of a named scenario, and are fitted to the window. */
  readonly isBuiltIn?: boolean;
  /** The events wait for the start. Those of a user's file do not, since they may be what brings it about. */
  readonly waitsForStart?: boolean;
  readonly startAt?: StartSettings;
}

/** By how many pixels a window is resized to see whether its program still draws. */
const NUDGE_PIXELS = 16;

/** A compositor sizes a window in points, so no user can give it a size that its buffer scale does not divide. */
function inWholePoints(size: Extent, { platform, scaleFactor }: SimulatedWindow, traits: WindowTraits): Extent {
  if (!platform.usesBufferScale || !traits.followsScale || !Number.isInteger(scaleFactor)) return size;
  const round = (side: number): number => Math.ceil(side / scaleFactor) * scaleFactor;
  return { width: round(size.width), height: round(size.height) };
}

export class Player {
  readonly start: TestStart;
  /** How many of the scenario's steps have happened. */
  playedCount: number = 0;
  /** Whether the scenario has ended by closing the first window. After an earlier close it expects the program to stay. */
  hasClosed: boolean = false;
  /** Whether it has ended by closing a further window. The program may take that as the end, or go on without it. */
  hasClosedAnother: boolean = false;
  /** Whether it has gone on to one of the later legs. */
  isOnLaterLeg: boolean = false;
  /** Why the others could not, by the reason's words. */
  readonly obstacles: Map<string, Obstacle> = new Map();
  readonly #witness: Witness;
  readonly #settings: PlaySettings;
  readonly #laterLegs: (readonly ScenarioEvent[])[];
  #events: readonly ScenarioEvent[];
  #timeline: Timeline;
  readonly #onStep: () => void;
  readonly #isUnderstudy: boolean;
  /** What the scenario adds to the count of frames, such as those that the program saw no need to draw. */
  #creditedFrames = 0;
  #isApplying = false;
  /** How many frames had been tried when the user took hold of the border. */
  #heldAtFrame = 0;

  /** `onStep` hears of each step that has happened. An understudy of `lead` only tells when one would have. */
  constructor(witness: Witness, settings: PlaySettings, onStep: () => void, lead?: Player) {
    this.#witness = witness;
    this.#settings = settings;
    this.#onStep = onStep;
    this.#isUnderstudy = !!lead;
    this.start = lead?.start ?? new TestStart(settings.startAt ?? {});
    this.#laterLegs = [...settings.laterLegs ?? []];
    this.#timeline = this.#createTimeline(this.#events = settings.events);
  }

  #createTimeline(events: readonly ScenarioEvent[]): Timeline {
    const { window } = this.#witness;
    return new Timeline(events, (at) => (findWindow(window, at) ?? window).rawState().extent);
  }

  get hasLaterLegs(): boolean {
    return this.#laterLegs.length > 0;
  }

  /** Starts the next scenario, whose first event waits for one frame at most. */
  startNextLeg(): void {
    this.#timeline = this.#createTimeline(this.#events = this.#laterLegs.shift()!);
    this.#creditedFrames += (this.next?.atFrame ?? 1) - 1 - this.#frame;
    this.isOnLaterLeg = true;
    this.playedCount = 0;
    this.hasClosedAnother = false;
    this.obstacles.clear();
    this.playDue(true);
  }

  /** The step that happens next, if any is left. */
  get next(): Step | undefined {
    return this.#timeline.next;
  }

  get #isHeld(): boolean {
    return !this.start.hasCome && !!this.#settings.waitsForStart;
  }

  /** When the next step is due, or Infinity if time alone does not bring it. */
  get dueNs(): number {
    return this.#isHeld ? Infinity : this.#timeline.dueNs;
  }

  get #frame(): number {
    const startFrame = this.#settings.waitsForStart ? this.start.frame : 0;
    return this.#witness.log.frameCount - startFrame + this.#creditedFrames;
  }

  /** Notes that the program is about to call `command`. */
  countCall(command: string): void {
    if (!this.#isHeld) this.#timeline.countCall(command);
  }

  countTriedFrame(): void {
    if (!this.#isHeld) this.#timeline.countTriedFrame();
  }

  /** Lets time pass after the program's end with no more events. */
  dropEvents(): void {
    this.#timeline.end();
  }

  /** Makes the steps that are due happen, and sets the core's alarm for the next. */
  playDue(needsAlarm: boolean = false): void {
    const { now, log, window } = this.#witness;
    const hasJustStarted = !this.start.hasCome && this.start.update(now(), log.frameCount);
    const before = this.next;
    // Reading a hidden window takes a little time, in which the alarm for the very same step may ring.
    if (!before || this.#isApplying || this.#isHeld) return;
    this.#isApplying = true;
    this.#timeline.applyDue(now(), this.#frame, this.#playFitted);
    this.#isApplying = false;
    if (this.#isUnderstudy) return;
    if (needsAlarm || hasJustStarted || this.next !== before) window.core.exports.scSetAlarm(this.dueNs);
  }

  /** Plays the next step now if it only waits for frames, and says whether it did. */
  hurry(): boolean {
    const { atFrame, afterFrames } = this.next ?? {};
    if ((atFrame ?? afterFrames) === undefined) return false;
    this.#creditedFrames += afterFrames ?? atFrame! - this.#frame;
    this.playDue();
    return true;
  }

  /** Gives the program a reason to draw, and says whether that was a resize, which every program must answer. */
  nudge(): boolean {
    const { width, height } = this.#witness.window.rawState().extent;
    const resize = [NUDGE_PIXELS, -NUDGE_PIXELS]
      .map((by) => this.#fit({ action: "resize", width: Math.max(width + by, 1), height: Math.max(height + by, 1) }))
      .find((step) => "action" in step);
    const steps: Step[] = resize ? [resize] : [{ action: "hide" }, { action: "restore" }];
    // A program may pause while it has not the focus.
    if (!this.#witness.habits.hasFocus) steps.unshift({ action: "focus", hasFocus: true });
    for (const step of steps) this.#play(step, ", to see whether the program still draws");
    return resize !== undefined;
  }

  /** `step` as it can happen to its window, or else why it cannot. */
  #fit(step: Step): Step | Obstacle {
    const first = this.#witness.window;
    const window = findWindow(first, step.window) ?? first;
    const traits = this.#witness.traits.get(window);
    const obstacle = findObstacle(step, first, traits);
    const { wantedSize } = traitsOf(step);
    if (obstacle || !traits || !wantedSize) return obstacle ?? step;
    const size = inWholePoints(fitSize(wantedSize, traits, window.scaleFactor)!, window, traits);
    const isHeld = !isSameExtent(size, wantedSize) && isSameExtent(size, window.rawState().extent);
    return isHeld ? LIMITED_SIZE : { ...step, ...size };
  }

  readonly #playFitted = (given: Step): void => {
    const { window } = this.#witness;
    const isBuiltIn = this.#settings.isBuiltIn || this.isOnLaterLeg;
    const { extent } = (findWindow(window, given.window) ?? window).rawState();
    const step = this.#fit(isBuiltIn ? fitStep(given, extent, window.platform) : given);
    if (!("action" in step)) {
      this.obstacles.set(step.reason, step);
      // Later steps count on the input, and a named scenario is about one window throughout.
      if (step.cause === "no-input" || (step.cause === "no-such-window" && isBuiltIn)) this.dropEvents();
      if (!this.#isUnderstudy) this.#witness.noteSkipped(given);
      return;
    }
    if (this.#isUnderstudy) return this.#onStep();
    if (!traitsOf(step).isIncidental) this.playedCount++;
    this.#play(step);
    if (step.action === "hold-border" && isBuiltIn) this.#noteBorder(step.isHeld);
  };

  /** A program that Windows held in its event call has met the whole drag as one resize, so it gets the steps again. */
  #noteBorder(isHeld: boolean): void {
    const { triedFrameCount, window } = this.#witness;
    if (isHeld) this.#heldAtFrame = triedFrameCount;
    // It may have finished a frame before it next handled events.
    else if (window.platform.windowSystem === "win32" && triedFrameCount - this.#heldAtFrame <= 1) {
      this.#timeline.add(FREE_DRAG);
    }
  }

  #play(step: Step, purpose: string = ""): void {
    // The witness goes first, since a step may end frames that are then no proof of recovery.
    this.#witness.noteStep(step, purpose);
    applyStep(step, this.#witness.window);
    const isLastClose = traitsOf(step).closes && step === this.#events.at(-1);
    if ((step.window ?? 1) === 1) this.hasClosed = isLastClose;
    else this.hasClosedAnother = isLastClose;
    this.#onStep();
  }
}
