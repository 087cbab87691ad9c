/** Notices device memory that grows with each swapchain although the number of allocations does not. */
import type { Extent } from "../../../api/geometry.ts";
import { SETTLING_FRAMES } from "./growth.ts";
import type { Note } from "./note.ts";

/** An arena that doubles when it is full grows only a few times in a drag. */
const LEAST_INCREASES = 3;
/** An image that follows a growing window may have both sides rounded up to a power of two. */
const ROUNDING = 4;

/**
 * Whether an allocation has become over `factor` times as large. Both lists start with their largest, and are compared
 * place by place, so that targets which shrink with the window hide nothing.
 */
const hasGrown = (before: readonly number[], after: readonly number[], factor: number = 1): boolean =>
  before.some((size, at) => after[at] > size * factor);

/** The sizes of all allocations at the first frame of a swapchain. */
interface Sample {
  readonly sizes: readonly number[];
  readonly frame: number;
}

/** A run of swapchains with the same number of allocations. */
interface Streak {
  readonly from: readonly number[];
  /** The extents of the swapchains at its start, and how many times larger one has been since. */
  readonly extents: ReadonlyMap<number, Extent>;
  enlargement: number;
  increaseCount: number;
}

export class Allocations {
  readonly #note: Note;
  readonly #sizes = new Map<bigint, number>();
  /** By the core's window, the extent of its latest swapchain. */
  readonly #extents = new Map<number, Extent>();
  #isFrameAwaited = false;
  #latest: Sample | undefined;
  #streak: Streak | undefined;

  constructor(note: Note) {
    this.#note = note;
  }

  get isWatching(): boolean {
    return this.#isFrameAwaited || (this.#streak?.increaseCount ?? 0) >= LEAST_INCREASES;
  }

  noteAllocation(memory: bigint, size: number): void {
    this.#sizes.set(memory, size);
  }

  noteFreeing(memory: bigint): void {
    this.#sizes.delete(memory);
  }

  noteSwapchain(extent: Extent, owner: number): void {
    this.#extents.set(owner, extent);
    this.#isFrameAwaited = true;
    const streak = this.#streak;
    if (!streak) return;
    const { width, height } = streak.extents.get(owner) ?? extent;
    const enlargement = Math.max(extent.width / width, 1) * Math.max(extent.height / height, 1);
    streak.enlargement = Math.max(streak.enlargement, enlargement);
  }

  noteFrame(frame: number): void {
    const [latest, streak] = [this.#latest, this.#streak];
    if (!this.isWatching || (!this.#isFrameAwaited && frame - latest!.frame < SETTLING_FRAMES)) return;
    const sizes = [...this.#sizes.values()].sort((one, other) => other - one);
    if (!this.#isFrameAwaited) this.#judge(streak!, sizes);
    else if (streak?.from.length === sizes.length) streak.increaseCount += Number(hasGrown(latest!.sizes, sizes));
    if (!this.#isFrameAwaited || streak?.from.length !== sizes.length) {
      this.#streak = { from: sizes, extents: new Map(this.#extents), enlargement: 1, increaseCount: 0 };
    }
    this.#isFrameAwaited = false;
    this.#latest = { sizes, frame };
  }

  #judge({ from, enlargement }: Streak, sizes: readonly number[]): void {
    // What grows on with no new swapchain has another cause.
    if (hasGrown(this.#latest!.sizes, sizes)) return;
    if (!hasGrown(from, sizes, enlargement > 1 ? enlargement * ROUNDING : 1)) return;
    const message = "replaces an allocation by a larger one with each new swapchain, by more than the window's size " +
      "explains, so its memory grows with each resize";
    this.#note("memory-grows", message);
  }
}
