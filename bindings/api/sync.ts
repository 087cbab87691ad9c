/** Fences and semaphores. */
import type { Core } from "../core/core.ts";
import { VK_ERROR_DEVICE_LOST, VK_SUCCESS } from "../core/generated/constants.ts";
import { instanceOf, type Reader } from "../core/options.ts";
import type { Allocator } from "./allocator.ts";
import { readWaitOptions, type WaitOptions } from "./clock.ts";
import type * as api from "./device_types.ts";
import type { Device } from "./device_types.ts";
import { Resource } from "./resource.ts";
import { toTimeoutNs } from "./time.ts";

/** A frame loop that waits for its fence must get as far as the acquire that tells it of a lost device. */
function isOver(core: Core, result: number): boolean {
  core.finish();
  return result === VK_SUCCESS || result === VK_ERROR_DEVICE_LOST;
}

export abstract class DeviceResource extends Resource implements api.DeviceResource {
  readonly device: Device;

  constructor(device: Device, handle: bigint, allocator: Allocator | undefined) {
    super(device.context, handle, allocator, device);
    this.device = device;
  }

  override finishWork(): void {
    this.device.finishWork();
  }
}

export class Semaphore extends DeviceResource implements api.Semaphore {
  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroySemaphore(this.device.raw, this.handle, pAllocator);
  }
}

export class Fence extends DeviceResource implements api.Fence {
  get isSignaled(): boolean {
    const { core } = this.context;
    return isOver(core, core.exports.vkGetFenceStatus(this.device.raw, this.handle));
  }

  reset(): void {
    const { core } = this.context;
    core.check("Resetting a fence", core.exports.vkResetFences(this.device.raw, 1, this.device.pointTo(this.handle)));
  }

  wait(options: WaitOptions = {}): Promise<boolean> {
    return this.context.clock.wait("vkWaitForFences", options, (timeoutMs) => this.#wait(timeoutMs));
  }

  waitSync(options?: Pick<WaitOptions, "timeoutMs">): boolean {
    return this.#wait(options === undefined ? Infinity : readWaitOptions(options, "options").timeoutMs ?? Infinity);
  }

  #wait(timeoutMs: number): boolean {
    const { context: { core }, device } = this;
    const result = core.exports.vkWaitForFences(device.raw, 1, device.pointTo(this.handle), 1, toTimeoutNs(timeoutMs));
    return isOver(core, result);
  }

  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroyFence(this.device.raw, this.handle, pAllocator);
  }
}

export const readFence: Reader<api.Fence> = instanceOf(Fence, "Fence");
export const readSemaphore: Reader<api.Semaphore> = instanceOf(Semaphore, "Semaphore");
