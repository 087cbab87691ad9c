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
/** Input backs up if the program stops so many times, for a frame or for slow work, without getting to the end of it. */
const BACKLOG_STOPS = 10;
/** An event is slow work if it takes as long as a mouse does to send the next. */
const SLOW_EVENT_NS = NS_PER_MS;

/** How things stand at a call or an event. */
export interface Instant {
  readonly timeNs: number;
  readonly frame: number;
}

export class Freezes {
  readonly #note: Note;
  /** The last time at which the program was known to be at work, or had an excuse. */
  #last: Instant = { timeNs: 0, frame: 0 };
  /** While input waits: when the program last took an event, and how often it has stopped. */
  #backlog: (Instant & { readonly stopCount: number }) | undefined;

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
  noteInputRead(unreadCount: number, waitedNs: number, now: Instant): void {
    const last = this.#backlog ?? { ...now, stopCount: 0 };
    const stopCount = last.stopCount + (now.frame - last.frame || Number(now.timeNs - last.timeNs >= SLOW_EVENT_NS));
    this.#backlog = unreadCount ? { ...now, stopCount } : undefined;
    if (stopCount < BACKLOG_STOPS || waitedNs < HITCH_NS) return;
    this.#note(
      "input-backlog",
      "lets input back up, so it answers ever later (handle all waiting events quickly, then draw once)",
    );
  }
}
