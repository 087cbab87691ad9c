/** Tells a program that runs on with a frozen picture from one that has no reason to draw. */
import { FREEZE_NS, type Instant, SPLASH_FRAMES } from "./freezes.ts";
import type { Note } from "./note.ts";

/** A frame that comes so soon after an event is the answer to it. */
const ANSWER_NS = 150e6;
/** A program that draws so many frames in less time than a freeze takes is animating. */
const BURST_FRAMES = 8;

export class Pauses {
  readonly #note: Note;
  /** Until then the program had a reason not to draw. */
  #excusedNs = 0;
  #eventNs = -Infinity;
  #windowEventNs = -Infinity;
  /** Since when its window has needed a frame. */
  #owedNs = Infinity;
  /** The first frame after a pause that no event ended. */
  #resumption: Instant | undefined;

  constructor(note: Note) {
    this.#note = note;
  }

  /** Whether it has yet to see how a program goes on after a pause. */
  get isWatching(): boolean {
    return this.#resumption !== undefined;
  }

  /** No frame is due before `timeNs`, since the window is out of sight or has not the focus. */
  excuse(timeNs: number): void {
    this.#excusedNs = timeNs;
    this.#owedNs = Infinity;
  }

  /** To wait for events is to be idle, unless one has come for the window since its last frame at `frameNs`. */
  noteIdleness(timeNs: number, frameNs: number): void {
    if (this.#windowEventNs < frameNs) this.#excusedNs = timeNs;
  }

  noteEvent(timeNs: number, isInput: boolean): void {
    this.#eventNs = timeNs;
    if (!isInput) this.#windowEventNs = timeNs;
  }

  /** Notes whether the window needs a frame, however the program draws. */
  noteDebt(timeNs: number, isOwed: boolean): void {
    this.#owedNs = isOwed ? Math.min(this.#owedNs, timeNs) : Infinity;
  }

  /** Notes a present. The one before it was at `frameNs`. */
  noteFrame(now: Instant, frameNs: number): void {
    const { timeNs, frame } = now;
    const wasOwed = this.#owedNs >= frameNs && timeNs - this.#owedNs >= FREEZE_NS;
    this.#owedNs = Infinity;
    if (frame <= SPLASH_FRAMES) return;
    if (wasOwed) return this.#tell();
    const resumption = this.#resumption;
    if (timeNs - Math.max(frameNs, this.#excusedNs) >= FREEZE_NS) {
      this.#resumption = timeNs - this.#eventNs > ANSWER_NS ? now : undefined;
    } else if (resumption && frame - resumption.frame >= BURST_FRAMES) {
      this.#resumption = undefined;
      if (timeNs - resumption.timeNs < FREEZE_NS) this.#tell();
    }
  }

  #tell(): void {
    this.#note("frozen", "froze for over a second while its window was in sight: it ran on, and showed no frame");
  }
}
