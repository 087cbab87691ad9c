/** Notices a window that stands still while it is resized, and tells whether the program did not try, or tried in vain. */
import { NS_PER_MS } from "../../../api/time.ts";
import { HITCH_NS, type Instant } from "./freezes.ts";
import type { Note } from "./note.ts";

/** Resizes that follow each other so closely are one drag. */
const DRAG_GAP_NS = 50 * NS_PER_MS;
/** A resize can overtake any new swapchain. One that overtakes so many in a row meets a gap in the program's loop. */
const STARVED_SWAPCHAINS = 4;

export class Drags {
  readonly #note: Note;
  /** The part of a drag that has gone by with no frame and no new swapchain that was tried. */
  #still: { readonly start: Instant; lastNs: number } | undefined;
  /** The latest swapchain, until a frame of it has failed. */
  #fresh: { readonly frame: number; isOvertaken: boolean } | undefined;
  /** How many swapchains have been overtaken since that frame. */
  #wasted = { frame: 0, count: 0 };

  constructor(note: Note) {
    this.#note = note;
  }

  noteResize(now: Instant): void {
    if (this.#fresh) this.#fresh.isOvertaken = true;
    if (!this.#still || now.timeNs - this.#still.lastNs > DRAG_GAP_NS || now.frame !== this.#still.start.frame) {
      this.#still = { start: now, lastNs: now.timeNs };
    }
    this.#still.lastNs = now.timeNs;
    if (now.timeNs - this.#still.start.timeNs < HITCH_NS) return;
    const message = "showed no frame while its window was being dragged (go on drawing, and on Windows do so from " +
      "the refresh callback)";
    this.#note("frozen-in-drag", message);
  }

  noteSwapchain(frame: number): void {
    this.#fresh = { frame, isOvertaken: false };
  }

  /** Notes an acquire or a present that was out of date, after `frame` frames. */
  noteOutOfDate(frame: number): void {
    const fresh = this.#fresh;
    this.#fresh = undefined;
    if (!fresh?.isOvertaken || fresh.frame !== frame) return;
    this.#still = undefined;
    this.#wasted = { frame, count: this.#wasted.frame === frame ? this.#wasted.count + 1 : 1 };
    if (this.#wasted.count < STARVED_SWAPCHAINS) return;
    const message = "showed no frame while its window was being resized, since each new swapchain was out of date " +
      "before its first present (do the frame's slow work first, then recreate, acquire and present)";
    this.#note("starved-in-drag", message);
  }
}
