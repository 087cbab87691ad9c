/** A queue, for those who want Vulkan's own submit and present. */
import { enumValue } from "../core/enums.ts";
import { VK_ERROR_DEVICE_LOST, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT } from "../core/generated/constants.ts";
import { VkDeviceGroupPresentInfoKHR, VkPresentInfoKHR, VkSubmitInfo } from "../core/generated/structs.ts";
import type { DeviceGroupPresentMode } from "../core/generated/unions.ts";
import { allOptional, arrayOf, named, object, optional, uint32 } from "../core/options.ts";
import type * as api from "./device_types.ts";
import type { Fence, PresentEntry, PresentOptions, PresentResult, SubmitOptions } from "./device_types.ts";
import { announceAnimationTimes, encodePresentChain, IMAGE_PRESENT_READERS } from "./present_options.ts";
import type { Context } from "./resource.ts";
import { type PresentStatus, toStatus } from "./status.ts";
import { readSwapchain } from "./swapchain.ts";
import { readFence, readSemaphore } from "./sync.ts";
import { NS_PER_MS, readMs } from "./time.ts";

const readSemaphores = arrayOf(readSemaphore);
const readSubmitOptions = object(allOptional<Required<SubmitOptions>>({
  gpuMs: readMs,
  waitSemaphores: readSemaphores,
  signalSemaphores: readSemaphores,
  fence: readFence,
}));
const readPresentOptions = object<PresentOptions>({
  images: arrayOf(object<PresentEntry>({
    swapchain: readSwapchain,
    imageIndex: uint32,
    deviceMask: optional(uint32),
    ...IMAGE_PRESENT_READERS,
  })),
  waitSemaphores: optional(readSemaphores),
  deviceGroupMode: optional(named("VkDeviceGroupPresentModeFlagBitsKHR")),
});

export class Queue implements api.Queue {
  readonly family: number;
  readonly raw: number;
  readonly #context: Context;

  constructor(context: Context, raw: number, family: number) {
    this.#context = context;
    this.raw = raw;
    this.family = family;
  }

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

  submitBatch(batch: number, gpuMs: number, fence: Fence | undefined): number {
    const { core } = this.#context;
    core.check("Setting the GPU time", core.exports.scSetGpuTime(gpuMs * NS_PER_MS));
    const result = core.exports.vkQueueSubmit(this.raw, 1, batch, fence ? fence.handleIn(this.#context) : 0n);
    core.check("Submitting", result === VK_ERROR_DEVICE_LOST ? 0 : result);
    return result;
  }

  present(options: PresentOptions): PresentResult {
    const { images, waitSemaphores = [], deviceGroupMode } = readPresentOptions(options, "options");
    const waits = waitSemaphores.map((semaphore) => semaphore.handleIn(this.#context));
    const handles = images.map(({ swapchain }) => swapchain.handleIn(this.#context));
    return this.presentHandles(handles, images, waits, deviceGroupMode);
  }

  presentHandles(
    swapchains: readonly bigint[],
    images: readonly PresentEntry[],
    waits: readonly bigint[],
    groupMode?: DeviceGroupPresentMode,
    isDryRun: boolean = false,
  ): PresentResult {
    const { core } = this.#context;
    if (!isDryRun) announceAnimationTimes(this.#context, images);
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
