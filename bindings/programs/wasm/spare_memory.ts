/**
 * Hands a run's memory on to the next. V8 counts all of a new memory towards its next full garbage collection, and the
 * kernel maps each page anew. A memory cannot shrink, so only one that has not grown can be made as good as new.
 */
import { initialBytesOf } from "./engine_module.ts";
import type { ProcessOptions } from "../program_options.ts";

/** Zeroing makes every page real, which in a large memory would cost more than it saves. */
const MAX_BYTES = 64 << 20;

export class SpareMemory {
  readonly #initialBytes: number | undefined;
  #latest: WebAssembly.Memory | undefined;

  constructor(module: WebAssembly.Module) {
    this.#initialBytes = initialBytesOf(module);
  }

  /** The options that give a run the spare memory, and take note of the one that it gets. All earlier runs are over. */
  lend(onLink: Required<ProcessOptions>["onLink"]): Pick<ProcessOptions, "memory" | "onLink"> {
    const size = this.#latest?.buffer.byteLength;
    const memory = size && size === this.#initialBytes && size <= MAX_BYTES ? this.#latest : undefined;
    if (memory) new Uint8Array(memory.buffer).fill(0);
    this.#latest = undefined;
    return {
      memory,
      onLink: (engine) => {
        this.#latest = engine.memory;
        onLink(engine);
      },
    };
  }
}
