/** Where a core lives: its memory, who hands out blocks of it, and what its function pointers mean. */

/** A function that a C function pointer stands for. */
export type Callback = (...args: number[]) => number | void;

/** What a core needs of the program whose memory it lives in. */
export interface Backend {
  readonly memory: WebAssembly.Memory;
  /** Returns `size` bytes aligned to 8, or 0. */
  allocate(size: number): number;
  free(block: number, size: number): void;
  /** What `pointer` points at, if that is a function. */
  functionAt(pointer: number): Callback | undefined;
  /** A function pointer for the core's export called `name`. */
  pointerTo(name: string): number;
}

export const PAGE_BYTES = 65536;
const MAX_PAGES = 65535;

/** Rounds up to one of four sizes between each power of two and the next, so that freed blocks find takers. */
export function roundUp(size: number): number {
  const step = 2 ** Math.max(29 - Math.clz32(size), 3);
  return Math.ceil(Math.max(size, 1) / step) * step;
}

/** A memory of the core's own, for callers in JavaScript. Pixels live outside it, so its blocks are few and small. */
export class OwnBackend implements Backend {
  readonly memory: WebAssembly.Memory;
  readonly #freeBlocks = new Map<number, number[]>();
  readonly #functions: Callback[] = [];
  #top = 16;
  #end: number;

  /** Takes over all of `memory`. */
  constructor(memory: WebAssembly.Memory = new WebAssembly.Memory({ initial: 1 })) {
    this.memory = memory;
    this.#end = memory.buffer.byteLength;
  }

  allocate(size: number): number {
    const rounded = roundUp(size);
    const reused = this.#freeBlocks.get(rounded)?.pop();
    if (reused) return reused;
    if (this.#top + rounded > this.#end && !this.#grow(this.#top + rounded)) return 0;
    this.#top += rounded;
    return this.#top - rounded;
  }

  #grow(end: number): boolean {
    const pages = this.#end / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed > MAX_PAGES) return false;
    const wanted = Math.max(needed, Math.min(pages * 2, pages + 256, MAX_PAGES));
    try {
      this.memory.grow(wanted - pages);
    } catch {
      return false;
    }
    this.#end = wanted * PAGE_BYTES;
    return true;
  }

  free(block: number, size: number): void {
    const rounded = roundUp(size);
    // A large block on top goes back whole: screens of ever new sizes are read through such blocks.
    if (rounded > PAGE_BYTES && block + rounded === this.#top) this.#top = block;
    else if (this.#freeBlocks.has(rounded)) this.#freeBlocks.get(rounded)!.push(block);
    else this.#freeBlocks.set(rounded, [block]);
  }

  /** Makes a function pointer. */
  addFunction(callback: Callback): number {
    return this.#functions.push(callback);
  }

  functionAt(pointer: number): Callback | undefined {
    return this.#functions[pointer - 1];
  }

  pointerTo(): number {
    throw new Error("Only a program's memory has function pointers to the core.");
  }
}
