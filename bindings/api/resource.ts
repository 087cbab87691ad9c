/** What every object that can be destroyed has in common. */
import type { Core } from "../core/core.ts";
import { object, optional, type Reader } from "../core/options.ts";
import { type Allocator, type AllocatorTable, readAllocator } from "./allocator.ts";
import type { Clock } from "./clock.ts";

/** @ignore @internal Hears the animation time of the present that the window with this handle is about to get. */
export type AnimationListener = (window: number, animationTimeMs: number) => void;

/** @ignore @internal What the objects of one instance share. */
export interface Context {
  readonly core: Core;
  readonly clock: Clock;
  readonly allocators: AllocatorTable;
  readonly animationListeners: Set<AnimationListener>;
  readonly isSafetyCritical: boolean;
}

/** @ignore @internal An instance, as the objects that it makes see it. */
export interface InstanceHandles extends Resource {
  readonly physicalDevices: readonly number[];
  /** The one with the displays. */
  readonly physicalDevice: number;
}

/** Options of a call that creates or destroys an object. */
export interface AllocatorOptions {
  /** Vulkan's `pAllocator`. An object that has none uses its device's, or else its instance's. */
  readonly allocator?: Allocator;
}

export const readAllocatorOptions: Reader<AllocatorOptions> = object<AllocatorOptions>({
  allocator: optional(readAllocator),
});

/** No core hands out this handle. It stands for an object of another instance, whose own could be live here too. */
const FOREIGN_HANDLE = 0xffffffffn;

/** An object with a Vulkan handle. */
export abstract class Resource {
  /** @ignore @internal */
  readonly context: Context;
  /** @ignore @internal It is kept after destruction, so that the core can report its use. */
  handle: bigint;
  /** @ignore @internal */
  allocator: Allocator | undefined;
  /** @ignore @internal Objects that must be destroyed before this one. */
  readonly dependents: Set<Resource> = new Set();
  #parents: readonly Resource[] = [];
  #isDestroyed = false;

  /** @ignore @internal */
  constructor(context: Context, handle: bigint, allocator: Allocator | undefined, ...parents: Resource[]) {
    this.context = context;
    this.handle = handle;
    this.allocator = allocator;
    this.dependOn(parents);
  }

  /** Whether it has been destroyed. */
  get isDestroyed(): boolean {
    return this.#isDestroyed;
  }

  /**
   * Destroys it under Vulkan's rules: nothing may depend on it, and no queued work may use it.
   * A second call does nothing.
   * @param options The allocator defaults to the one given at creation.
   * @throws {ValidationError} If it cannot be destroyed yet. It is then left as it was.
   */
  destroy(options: AllocatorOptions = {}): void {
    const given = readAllocatorOptions(options, "options");
    if (this.#isDestroyed) return;
    const { core } = this.context;
    core.asOneStep(() => {
      this.#callDestroy("allocator" in options ? given.allocator : this.allocator);
      if (!core.wasRefused) this.#markDestroyed();
    });
  }

  #callDestroy(allocator: Allocator | undefined): void {
    const { core, allocators } = this.context;
    core.withArena((arena) => this.destroyHandle(allocators.encode(arena, allocator)));
  }

  #markDestroyed(): void {
    this.#isDestroyed = true;
    this.dependOn([]);
    this.afterDestroy();
  }

  /**
   * Destroys it whatever its state. What depends on it is disposed of first, and work that still uses it is waited
   * for. If that work can never end, the device is lost.
   */
  [Symbol.dispose](): void {
    if (this.#isDestroyed) return;
    const { core } = this.context;
    core.asOneStep(() => {
      for (const dependent of [...this.dependents].reverse()) dependent[Symbol.dispose]();
      // Trying first keeps an idle object from moving the clock.
      const violations = core.collectViolations(() => this.#callDestroy(this.allocator));
      if (violations.every(({ isCarriedOut }) => isCarriedOut)) return this.#markDestroyed();
      this.finishWork();
      this.destroy();
    });
  }

  /** @ignore @internal The handle to pass to a call of `context`'s core. */
  handleIn(context: Context): bigint {
    return context === this.context ? this.handle : FOREIGN_HANDLE;
  }

  /** @ignore @internal Replaces the objects that this one must not outlive. */
  dependOn(parents: readonly Resource[]): void {
    for (const parent of this.#parents) parent.dependents.delete(this);
    for (const parent of parents) parent.dependents.add(this);
    this.#parents = parents;
  }

  /** @ignore @internal Makes the Vulkan call. */
  protected abstract destroyHandle(pAllocator: number): void;

  /** @ignore @internal Makes sure that no queued work uses it. */
  finishWork(): void {}

  /** @ignore @internal */
  protected afterDestroy(): void {}
}
