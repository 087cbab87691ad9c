/** A queue, for those who want Vulkan's own submit and present. */
import { enumValue } from "../core/enums.ts";
import { VK_ERROR_DEVICE_LOST, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT } from "../core/generated/constants.ts";
import { VkDeviceGroupPresentInfoKHR, VkPresentInfoKHR, VkSubmitInfo } from "../core/generated/structs.ts";
import type { DeviceGroupPresentMode } from "../core/generated/unions.ts";
import { allOptional, arrayOf, instanceOf, named, object, optional, uint32 } from "../core/options.ts";
import { encodePresentChain, IMAGE_PRESENT_READERS, type ImagePresentOptions } from "./present_options.ts";
import type { Context } from "./resource.ts";
import { type PresentStatus, toStatus } from "./status.ts";
import { Swapchain } from "./swapchain.ts";
import { type Fence, readFence, readSemaphore, type Semaphore } from "./sync.ts";
import { NS_PER_MS, readMs } from "./time.ts";

/** Options of {@linkcode Queue.submit}. */
export interface SubmitOptions {
  /** How long the work keeps the GPU busy. Default 0. */
  readonly gpuMs?: number;
  /** The work starts once these are signalled. */
  readonly waitSemaphores?: readonly Semaphore[];
  /** Signalled when the work is done. */
  readonly signalSemaphores?: readonly Semaphore[];
  /** Signalled when the work is done. */
  readonly fence?: Fence;
}

/** One image of a present. */
export interface PresentEntry extends ImagePresentOptions {
  /** Its swapchain. */
  readonly swapchain: Swapchain;
  /** The index that acquire returned. */
  readonly imageIndex: number;
  /** With a `deviceGroupMode`, the mask that it was acquired with. Default 1. */
  readonly deviceMask?: number;
}

/** Options of {@linkcode Queue.present}. */
export interface PresentOptions {
  /** The images, one for each swapchain. */
  readonly images: readonly PresentEntry[];
  /** The images are shown only once these are signalled. */
  readonly waitSemaphores?: readonly Semaphore[];
  /** How a device group presents them. */
  readonly deviceGroupMode?: DeviceGroupPresentMode;
}

/** How a present ended. */
export interface PresentResult {
  /** The worst of `statuses`, in the specification's order. */
  readonly status: PresentStatus;
  /** One for each image. */
  readonly statuses: readonly PresentStatus[];
}

const readSemaphores = arrayOf(readSemaphore);
const readSubmitOptions = object(allOptional<Required<SubmitOptions>>({
  gpuMs: readMs,
  waitSemaphores: readSemaphores,
  signalSemaphores: readSemaphores,
  fence: readFence,
}));
const readPresentOptions = object<PresentOptions>({
  images: arrayOf(object<PresentEntry>({
    // Looked up on use, since the two modules import each other.
    swapchain: (value, path) => instanceOf(Swapchain, "Swapchain")(value, path),
    imageIndex: uint32,
    deviceMask: optional(uint32),
    ...IMAGE_PRESENT_READERS,
  })),
  waitSemaphores: optional(readSemaphores),
  deviceGroupMode: optional(named("VkDeviceGroupPresentModeFlagBitsKHR")),
});

/** Vulkan's `VkQueue`. Its work runs in order, and a present follows the work submitted before it. */
export class Queue {
  /** Its queue family. */
  readonly family: number;
  /** @internal */
  readonly raw: number;
  readonly #context: Context;

  /** @internal */
  constructor(context: Context, raw: number, family: number) {
    this.#context = context;
    this.raw = raw;
    this.family = family;
  }

  /** Submits simulated GPU work. */
  submit(options: SubmitOptions = {}): "success" | "device-lost" {
    const { gpuMs = 0, waitSemaphores = [], signalSemaphores = [], fence } = readSubmitOptions(options, "options");
    const context = this.#context;
    const result = context.core.withArena((arena) => {
      const batch = arena.struct(VkSubmitInfo, {
        waitSemaphoreCount: waitSemaphores.length,
        pWaitSemaphores: arena.handles(waitSemaphores.map((semaphore) => semaphore.handleIn(context))),
        pWaitDstStageMask: arena.words(waitSemaphores.map(() => VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)),
        signalSemaphoreCount: signalSemaphores.length,
        pSignalSemaphores: arena.handles(signalSemaphores.map((semaphore) => semaphore.handleIn(context))),
      });
      return this.submitBatch(batch, gpuMs, fence);
    });
    return result === VK_ERROR_DEVICE_LOST ? "device-lost" : "success";
  }

  /** @internal Submits one `VkSubmitInfo`. Throws for any failure but a lost device. */
  submitBatch(batch: number, gpuMs: number, fence: Fence | undefined): number {
    const { core } = this.#context;
    core.check("Setting the GPU time", core.exports.scSetGpuTime(gpuMs * NS_PER_MS));
    const result = core.exports.vkQueueSubmit(this.raw, 1, batch, fence ? fence.handleIn(this.#context) : 0n);
    core.check("Submitting", result === VK_ERROR_DEVICE_LOST ? 0 : result);
    return result;
  }

  /** Presents images of one or more swapchains. */
  present(options: PresentOptions): PresentResult {
    const { images, waitSemaphores = [], deviceGroupMode } = readPresentOptions(options, "options");
    const waits = waitSemaphores.map((semaphore) => semaphore.handleIn(this.#context));
    const handles = images.map(({ swapchain }) => swapchain.handleIn(this.#context));
    return this.presentHandles(handles, images, waits, deviceGroupMode);
  }

  /** @internal With `isDryRun` it throws what the present would, and changes nothing. */
  presentHandles(
    swapchains: readonly bigint[],
    images: readonly PresentEntry[],
    waits: readonly bigint[],
    groupMode?: DeviceGroupPresentMode,
    isDryRun: boolean = false,
  ): PresentResult {
    const { core } = this.#context;
    return core.withArena((arena) => {
      const swapchainCount = images.length;
      const pResults = arena.words(images.map(() => 0));
      let pNext = encodePresentChain(this.#context, arena, images);
      if (groupMode) {
        const mode = enumValue("VkDeviceGroupPresentModeFlagBitsKHR", groupMode);
        const pDeviceMasks = arena.words(images.map(({ deviceMask = 1 }) => deviceMask));
        pNext = arena.struct(VkDeviceGroupPresentInfoKHR, { pNext, swapchainCount, pDeviceMasks, mode });
      }
      const info = arena.struct(VkPresentInfoKHR, {
        pNext,
        waitSemaphoreCount: waits.length,
        pWaitSemaphores: arena.handles(waits),
        swapchainCount,
        pSwapchains: arena.handles(swapchains),
        pImageIndices: arena.words(images.map(({ imageIndex }) => imageIndex)),
        pResults,
      });
      const name = (result: number): PresentStatus => toStatus(core, "Presenting", result);
      const status = name(core.exports[isDryRun ? "scCheckPresent" : "vkQueuePresentKHR"](this.raw, info));
      return { status, statuses: images.map((_, index) => name(core.memory.u32(pResults + index * 4) | 0)) };
    });
  }
}
