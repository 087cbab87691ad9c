/** Judges what a program does while its window cannot be seen. None of it breaks a rule, so it makes notes. */
import { NS_PER_MS } from "../../../api/time.ts";
import { VK_ERROR_SURFACE_LOST_KHR } from "../../../core/generated/constants.ts";
import type { Command } from "../../commands.ts";
import type { Note } from "./note.ts";

/** A shorter spell says little about a call that lasted through it. */
const MIN_BLOCKED_NS = 100 * NS_PER_MS;
/** A loop spins if it takes this many turns, and on average lets less than this time pass in each. */
const SPIN_TURNS = 20;
const SPIN_TURN_NS = 0.1 * NS_PER_MS;
/** A loop that the display held back runs away if it now draws this many frames for each refresh. */
const RUNAWAY_RATIO = 4;

/** A stretch of time out of sight. */
interface Spell {
  readonly startNs: number;
  readonly startFrame: number;
  readonly callCounts: Map<Command, number>;
  /** The time that its calls were charged, and that the program did not mean to let pass. */
  chargedNs: number;
  /** Whether a call has told the program that its surface is lost. */
  isSurfaceLost?: boolean;
}

/** The state of things as a window goes or comes back. */
export interface Sighting {
  readonly timeNs: number;
  readonly frame: number;
  /** The display's period, if the present mode ties the program to it. */
  readonly pacedNs: number | undefined;
}

export class OutOfSight {
  readonly #note: Note;
  #spell: Spell | undefined;
  /** The spell that ended during the call under way, if one did. */
  #ended: { startNs: number; endNs: number } | undefined;

  constructor(note: Note) {
    this.#note = note;
  }

  /** Notes whether the window can be seen after an event. */
  noteWindow(isOutOfSight: boolean, now: Sighting): void {
    if (isOutOfSight) {
      this.#spell ??= { startNs: now.timeNs, startFrame: now.frame, callCounts: new Map(), chargedNs: 0 };
    } else if (this.#spell) {
      this.#judgePace(this.#spell, now);
      this.#ended = { startNs: this.#spell.startNs, endNs: now.timeNs };
      this.#spell = undefined;
    }
  }

  /** Notes a call that has returned. */
  noteCall(command: Command, result: number, startNs: number): void {
    if (this.#spell && result === VK_ERROR_SURFACE_LOST_KHR) this.#spell.isSurfaceLost = true;
    const counts = this.#spell?.callCounts;
    if (counts && command.role !== "other") counts.set(command, (counts.get(command) ?? 0) + 1);
    const ended = this.#ended;
    this.#ended = undefined;
    if (!ended || !command.name.startsWith("vk")) return;
    // The queue takes a few frames to fill, so the call that blocks need not be the spell's first.
    if (ended.endNs - startNs < Math.max((ended.endNs - ended.startNs) / 2, MIN_BLOCKED_NS)) return;
    this.#note(
      "blocked-while-hidden",
      `${command.name} blocked for as long as the window was out of sight, which freezes a thread that also ` +
        "handles events (stop drawing while hidden)",
    );
  }

  /** Notes a new surface, on a platform that takes the native window away in the background. */
  noteSurface(): void {
    // Without that news, the window may have gone just after the program had looked.
    if (!this.#spell?.isSurfaceLost) return;
    this.#note(
      "surface-in-background",
      "made a surface in the background, where Android has no native window to make one for (wait until the " +
        "window is back)",
    );
  }

  noteCharge(durationNs: number): void {
    if (this.#spell) this.#spell.chargedNs += durationNs;
  }

  #judgePace({ startNs, startFrame, callCounts, chargedNs }: Spell, { timeNs, frame, pacedNs }: Sighting): void {
    const ownNs = timeNs - startNs - chargedNs;
    const turns = Math.max(...callCounts.values());
    const frames = frame - startFrame;
    if (turns >= SPIN_TURNS && ownNs < turns * SPIN_TURN_NS) {
      this.#note(
        "spun-while-hidden",
        "spun with no sleep while the window was out of sight (sleep, or wait for an event)",
      );
    } else if (pacedNs && frames >= SPIN_TURNS && ownNs * RUNAWAY_RATIO < frames * pacedNs) {
      this.#note(
        "raced-while-hidden",
        "drew at full speed, with no sleep, while the window was out of sight (stop drawing, or sleep)",
      );
    }
  }
}
