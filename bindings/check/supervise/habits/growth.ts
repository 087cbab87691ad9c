/** Notices objects and memory that grow with each swapchain, even if the program frees them as it ends. */
import type { Core } from "../../../core/core.ts";
import type { Note } from "./note.ts";

/** Growth at so many recreations, with no fall in between, is no coincidence. */
const LEAST_RECREATIONS = 8;
/** What is still alive so many frames after the last recreation is not waiting for its frames to end. */
export const SETTLING_FRAMES = 40;

type Counts = Readonly<Record<string, number>>;

export class Growth {
  readonly #core: Core;
  readonly #note: Note;
  /** The live objects at the latest creation of a swapchain, and its frame. */
  #latest: { readonly counts: Counts; readonly frame: number } | undefined;
  /** For each type that has grown and not fallen since: from what count and frame, and how many times. */
  readonly #streaks = new Map<string, { readonly from: number; readonly frame: number; length: number }>();
  /** The live objects halfway through the settling. */
  #halfway: Counts | undefined;

  constructor(core: Core, note: Note) {
    this.#core = core;
    this.#note = note;
  }

  /** Whether some growth is yet to be confirmed. */
  get isWatching(): boolean {
    return this.#streaks.size > 0 && [...this.#streaks.values()].some(({ length }) => length >= LEAST_RECREATIONS);
  }

  noteSwapchain(frame: number): void {
    const counts = this.#core.statistics().objects;
    const before = this.#latest ?? { counts, frame };
    this.#latest = { counts, frame };
    this.#halfway = undefined;
    for (const type of Object.keys({ ...before.counts, ...counts })) {
      const [from, count] = [before.counts[type] ?? 0, counts[type] ?? 0];
      const streak = this.#streaks.get(type) ?? { from, frame: before.frame, length: 0 };
      if (count > from) this.#streaks.set(type, { ...streak, length: streak.length + 1 });
      else if (count < from && streak.length < LEAST_RECREATIONS) this.#streaks.delete(type);
    }
  }

  noteFrame(frame: number): void {
    if (!this.isWatching) return;
    const age = frame - this.#latest!.frame;
    if (age >= SETTLING_FRAMES / 2) this.#halfway ??= this.#core.statistics().objects;
    if (age < SETTLING_FRAMES) return;
    const { objects } = this.#core.statistics();
    const kept = [...this.#streaks].filter(([type, streak]) => {
      const count = objects[type] ?? 0;
      // What comes with each frame, as when a level streams in, is not the swapchains' doing.
      const perFrame = Math.max(count - (this.#halfway![type] ?? 0), 0) / (SETTLING_FRAMES / 2);
      const excess = count - streak.from - perFrame * (frame - streak.frame);
      return streak.length >= LEAST_RECREATIONS && excess >= streak.length;
    }).map(([type]) => type);
    this.#streaks.clear();
    if (kept.includes("VkSwapchainKHR")) {
      const message = "kept its replaced swapchains long after their last frames, so its memory grows with each resize";
      this.#note("swapchains-kept", message);
    } else if (kept.length) {
      this.#note(
        "objects-pile-up",
        `has more of these after each new swapchain, so its memory grows with each resize: ${kept.join(", ")}`,
      );
    }
  }
}
