/** Fences and semaphores. */
import type { Core } from "../core/core.ts";
import { VK_ERROR_DEVICE_LOST, VK_SUCCESS } from "../core/generated/constants.ts";
import { instanceOf, type Reader } from "../core/options.ts";
import type { Allocator } from "./allocator.ts";
import { readWaitOptions, type WaitOptions } from "./clock.ts";
import type { Device } from "./device.ts";
import { Resource } from "./resource.ts";
import { toTimeoutNs } from "./time.ts";

/** A frame loop that waits for its fence must get as far as the acquire that tells it of a lost device. */
function isOver(core: Core, result: number): boolean {
  core.finish();
  return result === VK_SUCCESS || result === VK_ERROR_DEVICE_LOST;
}

/** An object of a device that queued work can use. */
export abstract class DeviceResource extends Resource {
  /** The device that it belongs to. */
  readonly device: Device;

  /** @internal */
  constructor(device: Device, handle: bigint, allocator: Allocator | undefined) {
    super(device.context, handle, allocator, device);
    this.device = device;
  }

  /** @internal */
  override finishWork(): void {
    this.device.finishWork();
  }
}

/** Vulkan's binary `VkSemaphore`: orders one queue operation after another. */
export class Semaphore extends DeviceResource {
  /** @internal */
  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroySemaphore(this.device.raw, this.handle, pAllocator);
  }
}

/** Vulkan's `VkFence`: tells the application that a queue operation is done. A lost device signals all. */
export class Fence extends DeviceResource {
  /** Whether it is signalled. */
  get isSignaled(): boolean {
    const { core } = this.context;
    return isOver(core, core.exports.vkGetFenceStatus(this.device.raw, this.handle));
  }

  /** Makes it unsignalled. */
  reset(): void {
    const { core } = this.context;
    core.check("Resetting a fence", core.exports.vkResetFences(this.device.raw, 1, this.device.pointTo(this.handle)));
  }

  /**
   * Waits until it is signalled.
   * @returns False on a timeout.
   * @throws {ValidationError} If the wait has no timeout and nothing can end it.
   */
  wait(options: WaitOptions = {}): Promise<boolean> {
    return this.context.clock.wait(options, (timeoutMs) => this.#wait(timeoutMs));
  }

  /** Like `wait`, for the virtual clock. On a real clock it only looks. */
  waitSync(options?: Pick<WaitOptions, "timeoutMs">): boolean {
    return this.#wait(options === undefined ? Infinity : readWaitOptions(options, "options").timeoutMs ?? Infinity);
  }

  #wait(timeoutMs: number): boolean {
    const { context: { core }, device } = this;
    const result = core.exports.vkWaitForFences(device.raw, 1, device.pointTo(this.handle), 1, toTimeoutNs(timeoutMs));
    return isOver(core, result);
  }

  /** @internal */
  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroyFence(this.device.raw, this.handle, pAllocator);
  }
}

export const readFence: Reader<Fence> = instanceOf(Fence, "Fence");
export const readSemaphore: Reader<Semaphore> = instanceOf(Semaphore, "Semaphore");
