/** `VkAllocationCallbacks` for TypeScript. */
import type { Arena } from "../core/arena.ts";
import type { OwnBackend } from "../core/backend.ts";
import type { Core } from "../core/core.ts";
import { enumName } from "../core/enums.ts";
import { VkAllocationCallbacks } from "../core/generated/structs.ts";
import type { AllocationScope } from "../core/generated/unions.ts";
import { callable, type Reader, refuse } from "../core/options.ts";

/** One block of host memory. `free` gets the same object as `allocate` did. */
export interface Allocation {
  /** Its size in bytes. */
  readonly size: number;
  /** The alignment that it needs, in bytes. */
  readonly alignment: number;
  /** How long it lives. */
  readonly scope: AllocationScope;
}

/**
 * Vulkan's allocation callbacks. The library supplies the bytes, since JavaScript has none to give; the callbacks see
 * each object's block and may refuse it. What can outlive the object, such as the record of an image that is still on
 * screen, is not theirs. They must not call the library. What they throw is thrown by the outer call.
 */
export interface Allocator {
  /** Return `false` to fail the allocation. */
  allocate(allocation: Allocation): boolean | void;
  /** Called when an allocation is given back. */
  free(allocation: Allocation): void;
}

export const readAllocator: Reader<Allocator> = (value, path) => {
  if (typeof value !== "object" || !value) refuse(path, value, "an object with allocate and free");
  for (const name of ["allocate", "free"] as const) callable()((value as Allocator)[name], `${path}.${name}`);
  return value as Allocator;
};

/** Turns allocators into `VkAllocationCallbacks`. All share their C functions, and differ in `pUserData`. */
export class AllocatorTable {
  readonly #core: Core;
  /** An allocator's `pUserData` is its index here. */
  readonly #allocators: Allocator[] = [];
  readonly #blocks = new Map<number, [Allocator, Allocation]>();
  readonly #functions: { pfnAllocation: number; pfnReallocation: number; pfnFree: number };

  constructor(core: Core, backend: OwnBackend) {
    this.#core = core;
    this.#functions = {
      pfnAllocation: backend.addFunction((id, size, alignment, scope) => this.#allocate(id, size, alignment, scope)),
      // Vulkan requires one, but the core never resizes a block from callbacks, so it only has to fail.
      pfnReallocation: backend.addFunction(() => 0),
      pfnFree: backend.addFunction((_, block) => this.#free(block >>> 0)),
    };
  }

  #allocate(id: number, size: number, alignment: number, scope: number): number {
    const allocator = this.#allocators[id];
    const allocation = { size, alignment, scope: enumName<AllocationScope>("VkSystemAllocationScope", scope) };
    const block = this.#core.backend.allocate(size);
    if (!block) return 0;
    if (this.#core.guard(() => allocator.allocate(allocation) !== false)) {
      this.#blocks.set(block, [allocator, allocation]);
      return block;
    }
    this.#core.backend.free(block, size);
    return 0;
  }

  #free(block: number): void {
    const [allocator, allocation] = this.#blocks.get(block)!;
    this.#blocks.delete(block);
    this.#core.backend.free(block, allocation.size);
    this.#core.guard(() => allocator.free(allocation));
  }

  /** The `pAllocator` for `allocator`; null for none. */
  encode(arena: Arena, allocator: Allocator | undefined): number {
    if (!allocator) return 0;
    if (!this.#allocators.includes(allocator)) this.#allocators.push(allocator);
    return arena.struct(VkAllocationCallbacks, { pUserData: this.#allocators.indexOf(allocator), ...this.#functions });
  }
}
