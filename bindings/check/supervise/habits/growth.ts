/** Notices objects and memory that grow with each swapchain, even if the program frees them as it ends. */
import type { Core } from "../../../core/core.ts";
import type { Note } from "./note.ts";

/** Growth over so many recreations in a row is no coincidence. */
const LEAST_RECREATIONS = 8;
/** What is still alive so many frames after the last recreation is not waiting for its frames to end. */
const SETTLING_FRAMES = 40;

type Counts = Readonly<Record<string, number>>;

export class Growth {
  readonly #core: Core;
  readonly #note: Note;
  /** The live objects at the latest creation of a swapchain, and its frame. */
  #latest: { readonly counts: Counts; readonly frame: number } | undefined;
  /** For each type that has grown at every recreation so far: from what count, and how many times. */
  readonly #streaks = new Map<string, { readonly from: number; length: number }>();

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
    const before = this.#latest?.counts ?? counts;
    this.#latest = { counts, frame };
    for (const [type, count] of Object.entries(counts)) {
      const streak = this.#streaks.get(type) ?? { from: before[type] ?? 0, length: 0 };
      if (count > (before[type] ?? 0)) this.#streaks.set(type, { ...streak, length: streak.length + 1 });
      else if (streak.length < LEAST_RECREATIONS) this.#streaks.delete(type);
    }
  }

  noteFrame(frame: number): void {
    if (!this.isWatching || frame - this.#latest!.frame < SETTLING_FRAMES) return;
    const { objects } = this.#core.statistics();
    const kept = [...this.#streaks].filter(([type, { from, length }]) =>
      length >= LEAST_RECREATIONS && (objects[type] ?? 0) - from >= length
    ).map(([type]) => type);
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
