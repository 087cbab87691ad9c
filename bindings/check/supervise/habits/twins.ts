/** Notices a swapchain that is replaced by one just like it, when nothing gave the program a reason. */
import type { VkSwapchainCreateInfoKHR } from "../../../core/generated/structs.ts";
import type { Fields, MemoryView } from "../../../core/memory.ts";
import { chainOf } from "../swapchain_history.ts";
import type { Note } from "./note.ts";

/** A program may hear of one resize twice, from Vulkan and from its window, within so many frames. */
const ECHO_FRAMES = 5;
/** Where a chained struct's first own member lies, which holds its setting or counts its list. */
const FIRST_MEMBER = 8;

export class Twins {
  readonly #note: Note;
  /** By surface: its latest swapchain, and whether anything has happened since. */
  readonly #latest = new Map<bigint, { readonly description: string; readonly frame: number; hasReason: boolean }>();

  constructor(note: Note) {
    this.#note = note;
  }

  /** Something has happened that may call for a new swapchain. */
  noteReason(): void {
    for (const latest of this.#latest.values()) latest.hasReason = true;
  }

  noteSwapchain(info: Fields<typeof VkSwapchainCreateInfoKHR>, memory: MemoryView, frame: number): void {
    const { surface, imageExtent: { width, height }, imageFormat, imageColorSpace, presentMode, minImageCount } = info;
    const { imageUsage, preTransform, compositeAlpha, flags, clipped, imageArrayLayers, pNext } = info;
    const chained = chainOf(memory, pNext).flatMap((link) => [memory.u32(link), memory.u32(link + FIRST_MEMBER)]);
    const description = [width, height, imageFormat, imageColorSpace, presentMode, minImageCount]
      .concat(imageUsage, preTransform, compositeAlpha, flags, clipped, imageArrayLayers, chained).join();
    const before = this.#latest.get(surface);
    this.#latest.set(surface, { description, frame, hasReason: false });
    if (before?.description !== description || before.hasReason || frame - before.frame < ECHO_FRAMES) return;
    const message = "replaced a good swapchain by one just like it, which costs a frame or more " +
      "(recreate only when the size has changed, or acquire or present says so)";
    this.#note("needless-swapchain", message);
  }
}
