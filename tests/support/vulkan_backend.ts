// A heap that notices what a C program's would not: overruns, wrong frees, writes after a free, and leaks.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { OwnBackend } from "../../bindings/core/backend.ts";

export const GUARD_BYTE = 0xa5;
const GUARD_SIZE = 16;

/** The caller's own memory, where arguments live, ends here. The heap follows. */
export const STACK_END = 0x10000;
export const STACK_START = 0x400;
export const HEAP_END = 0x100000;

const GUARDS = new Uint8Array(HEAP_END).fill(GUARD_BYTE);

export class GuardedBackend extends OwnBackend {
  /** Sizes by address. */
  live = new Map();
  #freed = new Map();
  /** No block has ever reached past this. */
  highWater = STACK_END;

  constructor() {
    super();
    super.allocate(STACK_END);
    this.#fill(0, STACK_END);
    // Memory gets its full size at once, so that its last bytes never belong to a block.
    super.free(super.allocate(HEAP_END), HEAP_END);
  }

  #fill(start, end) {
    new Uint8Array(this.memory.buffer).fill(GUARD_BYTE, start, end);
  }

  #assertUntouched(start, size, complaint) {
    const bytes = new Uint8Array(this.memory.buffer, start, size);
    assert.ok(Buffer.compare(bytes, GUARDS.subarray(0, size)) === 0, complaint);
  }

  #assertGuards(block, size) {
    this.#assertUntouched(block - GUARD_SIZE, GUARD_SIZE, "A write went before a block.");
    this.#assertUntouched(block + size, GUARD_SIZE, "A write went past a block.");
  }

  allocate(size) {
    const padded = size + 2 * GUARD_SIZE;
    if (this.highWater + 2 * padded > HEAP_END) return 0;
    const start = super.allocate(padded);
    const block = start + GUARD_SIZE;
    if (this.#freed.has(block)) this.#assertUntouched(block, this.#freed.get(block), "A freed block was written.");
    this.#freed.delete(block);
    this.#fill(start, start + padded);
    this.live.set(block, size);
    this.highWater = Math.max(this.highWater, start + padded);
    return block;
  }

  free(block, size) {
    assert.equal(this.live.get(block), size, "A block was freed twice, or with another size.");
    this.#assertGuards(block, size);
    this.live.delete(block);
    this.#fill(block, block + size);
    // The largest blocks are cut up anew, so only the others can be watched.
    if (size < 0x8000) this.#freed.set(block, size);
    super.free(block - GUARD_SIZE, size + 2 * GUARD_SIZE);
  }

  /** Fails if any guard, or any freed block, was written. */
  verify() {
    for (const [block, size] of this.live) this.#assertGuards(block, size);
    for (const [block, size] of this.#freed) this.#assertUntouched(block, size, "A freed block was written.");
  }

  /** Any pointer but null will do: the tests never call through it. */
  pointerTo() {
    return 1;
  }
}
