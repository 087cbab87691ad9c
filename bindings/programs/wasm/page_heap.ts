/** A heap for a program that exports none, in pages that the program's own allocator never gets. */
import { PAGE_BYTES, roundUp } from "../../core/backend.ts";
import type { Heap } from "./wasm_program.ts";

const ALIGNMENT = 16;
/** Each growth detaches every view of the memory, so it takes a mebibyte at least. */
const LEAST_PAGES = 16;

/** The program's allocator must use only the pages that it grew the memory by itself, as those of Rust do. */
export function pageHeap(memory: WebAssembly.Memory): Heap {
  const sizes = new Map<number, number>();
  const freeBlocks = new Map<number, number[]>();
  let [top, end] = [0, 0];

  function carve(size: number): number {
    if (top + size > end) {
      const pages = Math.max(Math.ceil(size / PAGE_BYTES), LEAST_PAGES);
      try {
        top = memory.grow(pages) * PAGE_BYTES;
      } catch {
        return 0;
      }
      end = top + pages * PAGE_BYTES;
    }
    return (top += size) - size;
  }

  return {
    malloc(wanted): number {
      const size = Math.ceil(roundUp(wanted >>> 0) / ALIGNMENT) * ALIGNMENT;
      const block = freeBlocks.get(size)?.pop() ?? carve(size);
      if (block) sizes.set(block, size);
      return block;
    },
    free(block): void {
      const size = sizes.get(block >>>= 0);
      if (!size) return;
      sizes.delete(block);
      if (!freeBlocks.get(size)?.push(block)) freeBlocks.set(size, [block]);
    },
  };
}
