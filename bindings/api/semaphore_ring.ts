/** The acquire semaphores of a frame loop, used in turn, and the fences that show when each may be used again. */
import type { Arena } from "../core/arena.ts";
import { VkFenceCreateInfo } from "../core/generated/structs.ts";
import type { Device, Queue } from "./device_types.ts";

/**
 * A semaphore goes to the back once its frame is presented, and its fence is submitted behind that frame. With more
 * semaphores than there can be presents in flight, the fence at the front is always signalled, so the loop never waits
 * for one. Each pair is created when it is first needed.
 */
export class SemaphoreRing {
  readonly #device: Device;
  readonly #queue: Queue;
  readonly #handles: bigint[];
  readonly #fences: bigint[];
  /** The same handles in the core's memory, each semaphore before its fence, for structs to point at. */
  readonly #array: number;
  /** Whether each fence is submitted and not yet reset. */
  readonly #isFenced: boolean[];
  /** Positions in `#handles`, in the order in which they will be used. */
  readonly #order: Int32Array;
  #front = 0;
  #back = 0;

  constructor(device: Device, queue: Queue, arena: Arena, count: number) {
    this.#device = device;
    this.#queue = queue;
    this.#handles = new Array<bigint>(count).fill(0n);
    this.#fences = [...this.#handles];
    this.#isFenced = this.#handles.map(() => false);
    this.#array = arena.bytes(count * 16);
    this.#order = Int32Array.from(this.#handles, (_, position) => position);
  }

  /** The address of the fence at the front, which the caller is to read and reset; 0 if that is not submitted. */
  takeSpentFence(): number {
    const position = this.#order[this.#front];
    if (!this.#isFenced[position]) return 0;
    this.#isFenced[position] = false;
    return this.addressOf(position) + 8;
  }

  /** The semaphore that `take` will give. */
  peek(): bigint {
    const position = this.#order[this.#front];
    if (this.#isFenced[position]) {
      const { context: { core: { exports } }, raw } = this.#device;
      exports.vkGetFenceStatus(raw, this.#fences[position]);
      exports.vkResetFences(raw, 1, this.takeSpentFence());
    }
    return this.#handles[position] || this.#create(position);
  }

  #create(position: number): bigint {
    const { context: { core }, raw } = this.#device;
    this.#fences[position] ||= core.create(
      "Creating a fence",
      (out, arena) => core.exports.vkCreateFence(raw, arena.struct(VkFenceCreateInfo), 0, out),
    );
    const handle = this.#handles[position] = this.#device.createSemaphoreHandle();
    core.memory.data.setBigUint64(this.addressOf(position), handle, true);
    core.memory.data.setBigUint64(this.addressOf(position) + 8, this.#fences[position], true);
    return handle;
  }

  take(): number {
    const position = this.#order[this.#front];
    if (++this.#front === this.#order.length) this.#front = 0;
    return position;
  }

  /** Gives back one whose frame has been presented. */
  giveBack(position: number): void {
    this.#device.context.core.exports.vkQueueSubmit(this.#queue.raw, 0, 0, this.#fences[position]);
    this.giveBackFenced(position);
  }

  /** The same once its fence has been submitted. */
  giveBackFenced(position: number): void {
    this.#isFenced[position] = true;
    this.#order[this.#back] = position;
    if (++this.#back === this.#order.length) this.#back = 0;
  }

  /**
   * Gives back one that nothing will wait on. Vulkan cannot unsignal a semaphore, so it is replaced.
   * It goes to the front, since at the back it would push forward others whose waits are still pending.
   */
  discard(position: number): void {
    this.#destroyAt(position);
    this.#front = (this.#front || this.#order.length) - 1;
    this.#order[this.#front] = position;
  }

  handleAt(position: number): bigint {
    return this.#handles[position];
  }

  fenceAt(position: number): bigint {
    return this.#fences[position];
  }

  addressOf(position: number): number {
    return this.#array + position * 16;
  }

  /** Looks at every fence, so that frames which have finished are known to have. */
  poll(): void {
    const { context: { core }, raw } = this.#device;
    this.#fences.forEach((fence, position) => this.#isFenced[position] && core.exports.vkGetFenceStatus(raw, fence));
  }

  #destroyAt(position: number): void {
    this.#device.context.core.exports.vkDestroySemaphore(this.#device.raw, this.#handles[position], 0);
    this.#handles[position] = 0n;
  }

  destroy(): void {
    const { context: { core }, raw } = this.#device;
    this.#handles.forEach((_, position) => this.#destroyAt(position));
    for (const fence of this.#fences) core.exports.vkDestroyFence(raw, fence, 0);
  }
}
