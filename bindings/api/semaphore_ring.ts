/** The acquire semaphores of a frame loop, used in turn. */
import type { Arena } from "../core/arena.ts";
import type { Device } from "./device_types.ts";

/**
 * A semaphore goes to the back once a wait on it is submitted. With more semaphores than there can be presents in
 * flight, the one at the front has always been waited on. Each is created when it is first needed.
 */
export class SemaphoreRing {
  readonly #device: Device;
  readonly #handles: bigint[];
  /** The same handles in the core's memory, for structs to point at. */
  readonly #array: number;
  /** Positions in `#handles`, in the order in which they will be used. */
  readonly #order: Int32Array;
  #front = 0;
  #back = 0;

  constructor(device: Device, arena: Arena, count: number) {
    this.#device = device;
    this.#handles = new Array<bigint>(count).fill(0n);
    this.#array = arena.bytes(count * 8);
    this.#order = Int32Array.from(this.#handles, (_, position) => position);
  }

  /** The semaphore that `take` will give. */
  peek(): bigint {
    const position = this.#order[this.#front];
    return this.#handles[position] || this.#create(position);
  }

  #create(position: number): bigint {
    const handle = this.#handles[position] = this.#device.createSemaphoreHandle();
    this.#device.context.core.memory.data.setBigUint64(this.addressOf(position), handle, true);
    return handle;
  }

  take(): number {
    const position = this.#order[this.#front];
    if (++this.#front === this.#order.length) this.#front = 0;
    return position;
  }

  giveBack(position: number): void {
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

  addressOf(position: number): number {
    return this.#array + position * 8;
  }

  #destroyAt(position: number): void {
    this.#device.context.core.exports.vkDestroySemaphore(this.#device.raw, this.#handles[position], 0);
    this.#handles[position] = 0n;
  }

  destroy(): void {
    this.#handles.forEach((_, position) => this.#destroyAt(position));
  }
}
