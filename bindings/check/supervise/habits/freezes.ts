/** Notices a program that is held up while its window is in sight, or answers its user late. */
import { NS_PER_MS } from "../../../api/time.ts";
import type { Command } from "../../commands.ts";
import type { Note } from "./note.ts";

/** A player takes a program for hung once it has neither drawn nor handled events for so long. */
export const FREEZE_NS = 1000 * NS_PER_MS;
/** A shorter hold-up is seen in a drag, or when its cause is another window, and is a fault only there. */
export const HITCH_NS = 150 * NS_PER_MS;
/** Until it has drawn so many frames, it may be showing a splash screen. */
export const SPLASH_FRAMES = 8;
/** Input backs up if so many frames are drawn without the program getting to the end of it. */
const BACKLOG_FRAMES = 10;

/** How things stand at a call or an event. */
export interface Instant {
  readonly timeNs: number;
  readonly frame: number;
}

export class Freezes {
  readonly #note: Note;
  /** The last time at which the program was known to be at work, or had an excuse. */
  #last: Instant = { timeNs: 0, frame: 0 };
  /** The frame at which input began to wait. */
  #backlogFrame: number | undefined;

  constructor(note: Note) {
    this.#note = note;
  }

  /** The time until `now` is not held against the program: it waited for events, or its window changed sight. */
  excuse(now: Instant): void {
    this.#last = now;
  }

  /** Notes a call that has returned while the window was in sight. */
  noteCall({ name, isOfLibrary }: Command, startNs: number, now: Instant, isAnotherHidden: boolean): void {
    const last = this.#last;
    this.#last = now;
    const blockedNs = now.timeNs - Math.max(startNs, last.timeNs);
    if (isAnotherHidden && !isOfLibrary && blockedNs >= HITCH_NS) {
      const message = `${name} blocked for a window that was out of sight, which froze one in sight ` +
        "(skip a hidden window, or give its calls a timeout)";
      return this.#note("frozen-by-other-window", message);
    }
    // Routine calls go by unseen, so several frames may lie in between.
    if (last.frame < SPLASH_FRAMES || now.timeNs - last.timeNs < FREEZE_NS * (now.frame - last.frame || 1)) return;
    const cause = blockedNs >= FREEZE_NS ? `${name} blocked` : "it neither drew nor handled events";
    this.#note("frozen", `froze for over a second while its window was in sight: ${cause}`);
  }

  /** Notes that the program has taken an input event, and that `unreadCount` more wait. */
  noteInputRead(unreadCount: number, waitedNs: number, frame: number): void {
    const since = this.#backlogFrame ?? frame;
    this.#backlogFrame = unreadCount ? since : undefined;
    if (frame - since < BACKLOG_FRAMES || waitedNs < HITCH_NS) return;
    this.#note(
      "input-backlog",
      "lets input back up, so it answers ever later (handle all waiting events, then draw once)",
    );
  }
}
