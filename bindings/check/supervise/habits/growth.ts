/** Notices objects and memory that grow with each swapchain, even if the program frees them as it ends. */
import type { Extent } from "../../../api/geometry.ts";
import type { Core } from "../../../core/core.ts";
import type { Note } from "./note.ts";

/** Growth at so many recreations, with no fall in between, is no coincidence. */
const LEAST_RECREATIONS = 8;
/** What is still alive so many frames after the last recreation is not waiting for its frames to end. */
export const SETTLING_FRAMES = 40;
/** Between these frames, before any built-in event, a program shows what it adds without a new swapchain. */
const [CALM_START, CALM_END] = [4, 8];
/** The program's heap is counted like a type of object, in blocks that lines of a log or events do not fill. */
const [HEAP, HEAP_BLOCK_BYTES] = ["heap", 32 * 1024];

/** How many there are of each type, after `frame` frames. */
interface Sample {
  readonly counts: Readonly<Record<string, number>>;
  readonly frame: number;
}

/** How many of `type` came with each frame. */
function rateOf(type: string, before?: Sample, after?: Sample): number {
  if (!before || !after) return 0;
  return Math.max((after.counts[type] ?? 0) - (before.counts[type] ?? 0), 0) / (after.frame - before.frame || 1);
}

export class Growth {
  /** That of the latest creation of a swapchain. */
  #latest: Sample | undefined;
  /** For each type that has grown and not fallen since: the first creation that showed it, and how many have. */
  readonly #streaks = new Map<string, { readonly first: Sample; readonly length: number }>();
  /** That of halfway through the settling. */
  #halfway: Sample | undefined;
  readonly #calm: Sample[] = [];
  /** By the core's window, the extent of its latest swapchain. */
  readonly #extents = new Map<number, Extent>();

  constructor(private readonly core: Core, private readonly note: Note, private readonly measureHeap?: () => number) {}

  /** Whether it has yet to see the program calm, or some growth is yet to be confirmed. */
  get isWatching(): boolean {
    return (!!this.#latest && this.#calm.length < 2) || this.#isSuspicious;
  }

  get #isSuspicious(): boolean {
    return this.#streaks.size > 0 && [...this.#streaks.values()].some(({ length }) => length >= LEAST_RECREATIONS);
  }

  #sample(frame: number): Sample {
    const blockCount = Math.floor((this.measureHeap?.() ?? 0) / HEAP_BLOCK_BYTES);
    return { counts: { ...this.core.statistics().objects, [HEAP]: blockCount }, frame };
  }

  /** Notes a swapchain that has been made for the core's window `owner`. */
  noteSwapchain(extent: Extent, owner: number, frame: number): void {
    const now = this.#sample(frame);
    const before = this.#latest ?? now;
    this.#latest = now;
    this.#halfway = undefined;
    for (const type of Object.keys({ ...before.counts, ...now.counts })) {
      const [from, count] = [before.counts[type] ?? 0, now.counts[type] ?? 0];
      const { first = now, length = 0 } = this.#streaks.get(type) ?? {};
      if (count > from) this.#streaks.set(type, { first, length: length + 1 });
      else if (count < from && length < LEAST_RECREATIONS) this.#streaks.delete(type);
    }
    // A larger window is a reason for larger buffers.
    const { width, height } = this.#extents.get(owner) ?? extent;
    if (extent.width > width || extent.height > height) this.#streaks.delete(HEAP);
    this.#extents.set(owner, extent);
  }

  noteFrame(frame: number): void {
    if (frame >= ([CALM_START, CALM_END][this.#calm.length] ?? Infinity)) this.#calm.push(this.#sample(frame));
    if (!this.#isSuspicious) return;
    const age = frame - this.#latest!.frame;
    if (age >= SETTLING_FRAMES / 2) this.#halfway ??= this.#sample(frame);
    if (age >= SETTLING_FRAMES) this.#judge(this.#sample(frame));
  }

  #judge(now: Sample): void {
    const kept = [...this.#streaks].filter(([type, { first, length }]) => {
      // What comes with each frame, as when a level streams in, is not the swapchains' doing.
      const afterwards = rateOf(type, this.#halfway, now) * (now.frame - first.frame);
      const beforehand = rateOf(type, ...this.#calm) * (this.#halfway!.frame - first.frame);
      const excess = (now.counts[type] ?? 0) - first.counts[type] - Math.max(afterwards, beforehand);
      return length >= LEAST_RECREATIONS && excess >= length - 1;
    }).map(([type]) => type);
    this.#streaks.clear();
    const objects = kept.filter((type) => type !== HEAP);
    if (objects.includes("VkSwapchainKHR")) {
      const message = "kept its replaced swapchains long after their last frames, so its memory grows with each resize";
      this.note("swapchains-kept", message);
    } else if (objects.length) {
      this.note(
        "objects-pile-up",
        `has more of these after each new swapchain, so its memory grows with each resize: ${objects.join(", ")}`,
      );
    } else if (kept.length) {
      this.note("heap-grows", "holds more of its own heap after each new swapchain, even when the window shrinks");
    }
  }
}
