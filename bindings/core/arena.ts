/** Memory for the arguments of calls, freed all at once. */
import type { Backend } from "./backend.ts";
import { VulkanError } from "./errors.ts";
import { VK_ERROR_OUT_OF_HOST_MEMORY } from "./generated/constants.ts";
import type { Layout, MemoryView, Values } from "./memory.ts";

/** Hands out zeroed blocks. Every method returns an address. */
export class Arena {
  readonly #backend: Backend;
  readonly #memory: MemoryView;
  readonly #blocks: [block: number, size: number][] = [];

  constructor(backend: Backend, memory: MemoryView) {
    this.#backend = backend;
    this.#memory = memory;
  }

  bytes(size: number): number {
    const block = size < 2 ** 31 ? this.#backend.allocate(size) >>> 0 : 0;
    if (!block) throw new VulkanError(`Allocating ${size} bytes`, VK_ERROR_OUT_OF_HOST_MEMORY);
    this.#blocks.push([block, size]);
    this.#memory.bytes.fill(0, block, block + size);
    return block;
  }

  /** An array of structs, each with its `sType`; null if it is empty. */
  structs<L extends Layout>(layout: L, elements: readonly Values<L>[]): number {
    const array = elements.length && this.bytes(layout.size * elements.length);
    elements.forEach((values, index) => {
      if (layout.sType !== undefined) this.#memory.data.setUint32(array + index * layout.size, layout.sType, true);
      this.#memory.write(layout, array + index * layout.size, values);
    });
    return array;
  }

  struct<L extends Layout>(layout: L, values: Values<L> = {}): number {
    return this.structs(layout, [values]);
  }

  /** An array of 32-bit values; null if it is empty. */
  words(values: readonly number[]): number {
    const array = values.length && this.bytes(values.length * 4);
    this.#memory.words.set(values, array / 4);
    return array;
  }

  /** An array of 64-bit values; null if it is empty. */
  handles(values: readonly bigint[]): number {
    const array = values.length && this.bytes(values.length * 8);
    values.forEach((value, index) => this.#memory.data.setBigUint64(array + index * 8, value, true));
    return array;
  }

  text(text: string): number {
    const address = this.bytes(text.length * 3 + 1);
    this.#memory.writeText(address, text);
    return address;
  }

  /** Links the structs that are given into a `pNext` chain, and returns its start. */
  chain(...links: (number | false | undefined)[]): number {
    return links.reduceRight<number>((next, link) => {
      if (link) this.#memory.data.setUint32(link + 4, next, true);
      return link || next;
    }, 0);
  }

  free(): void {
    for (const [block, size] of this.#blocks.splice(0).reverse()) this.#backend.free(block, size);
  }
}
