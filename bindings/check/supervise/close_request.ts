/** Decides when the person at the window closes it, so that an endless loop leaves through its own clean-up. */
import type { Player, PlaySettings } from "./player.ts";
import { GRACE_FRAMES } from "./recovery.ts";
import type { Silence } from "./silence.ts";
import type { Witness } from "./witness.ts";

/** The fewest frames that a program gets to try. */
const LEAST_FRAMES = 120;
/** How many a brief run gets after it has recovered: enough for each frame in flight to come round again. */
export const BRIEF_FRAMES = 10;
/** An event that waits for a call is taken never to come after so many frames. */
const AWAITED_FRAMES = 60;

/** For how long the person watches. */
export interface CloseSettings extends Pick<PlaySettings, "events"> {
  /** They close it soon after the program has recovered from the last event, however few frames that makes. */
  readonly isBrief?: boolean;
  /** Whoever gives a number of frames wants that many, so they close only a window that gets no more. */
  readonly frames?: number;
}

export class CloseRequest {
  /** The frames that had been tried when the window was closed, if it was. */
  madeAtFrame: number | undefined;
  /** Whether it was put off beyond the fewest frames. */
  wasPutOff: boolean = false;
  #eventFrame = 0;

  /** `onLegEnd` hears that one of several scenarios has ended, before the next starts. */
  constructor(
    private readonly witness: Witness,
    private readonly player: Player,
    private readonly silence: Silence,
    private readonly settings: CloseSettings,
    private readonly onLegEnd: () => void,
  ) {}

  /** Whether the program has been given a reason to end: the close of its first window, or just now of another. */
  get allowsEnd(): boolean {
    const isFresh = this.witness.triedFrameCount - this.#eventFrame < GRACE_FRAMES;
    return this.madeAtFrame !== undefined || (this.player.hasClosedAnother && isFresh);
  }

  noteEvent(): void {
    this.#eventFrame = this.witness.triedFrameCount;
    if (this.player.hasClosed) this.madeAtFrame ??= this.#eventFrame;
  }

  /** Whether the window has been closed by now. */
  update(): boolean {
    const frame = this.witness.triedFrameCount;
    if (this.madeAtFrame !== undefined) return true;
    const mayMoveOn = this.player.hasLaterLegs && this.witness.isUnscathed;
    if (!this.silence.isOver && !this.#hasSeenEnough(frame, mayMoveOn)) return false;
    if (mayMoveOn) {
      // A habit that is yet to be confirmed would be put down to the next scenario.
      if (!this.silence.isOver && this.witness.habits.isWatching && frame - this.#eventFrame < AWAITED_FRAMES) {
        return false;
      }
      this.onLegEnd();
      this.#eventFrame = frame;
      this.silence.restart();
      this.player.startNextLeg();
      return false;
    }
    this.madeAtFrame = frame;
    return true;
  }

  /** Of several scenarios, only the first is ever brief. */
  get isBrief(): boolean {
    return !!this.settings.isBrief && !this.player.isOnLaterLeg;
  }

  #hasSeenEnough(frame: number, mayMoveOn: boolean): boolean {
    const { dueNs, start } = this.player;
    if (!start.hasCome || dueNs !== Infinity) return false;
    const isTooSoon = this.settings.frames !== undefined || (!this.isBrief && frame - start.frame < LEAST_FRAMES);
    // A first leg without events is there to be watched for as long as a whole run.
    const isSteady = !this.settings.events.length && !this.player.isOnLaterLeg;
    if (isTooSoon && (!mayMoveOn || isSteady)) return false;
    const isOver = this.#isScenarioOver(frame - Math.max(this.#eventFrame, start.frame));
    this.wasPutOff ||= !isOver;
    return isOver;
  }

  #isScenarioOver(sinceEvent: number): boolean {
    const { witness: { recovery }, player: { next }, isBrief } = this;
    // Frames that will never be presented, or a call that is never made, hold up the rest of the scenario.
    if (next) return sinceEvent >= AWAITED_FRAMES && (next.beforeCall !== undefined || recovery.isOverdue);
    if (recovery.isOutOfSight) return sinceEvent >= GRACE_FRAMES;
    return recovery.isOverdue || (recovery.isAbreast && sinceEvent >= (isBrief ? BRIEF_FRAMES : GRACE_FRAMES));
  }
}
