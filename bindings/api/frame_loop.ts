/** Acquires and presents frames. */
import type { Arena } from "../core/arena.ts";
import type { Core } from "../core/core.ts";
import { VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_SUCCESS } from "../core/generated/constants.ts";
import { VkPresentInfoKHR, VkReleaseSwapchainImagesInfoKHR, VkSubmitInfo } from "../core/generated/structs.ts";
import { checkKeys, object, optional, type Readers } from "../core/options.ts";
import type { Fence, FramePresentOptions, ImagePresentOptions, Queue, QueueKind, Swapchain } from "./device_types.ts";
import { Frame, NO_OPTIONS, NO_SEMAPHORE } from "./frame.ts";
import type { Platform } from "./platform.ts";
import { IMAGE_PRESENT_READERS } from "./present_options.ts";
import { SemaphoreRing } from "./semaphore_ring.ts";
import { type AcquireFailure, isAcquired, type PresentStatus, toFailure, toStatus } from "./status.ts";
import { readFence } from "./sync.ts";
import { readMs } from "./time.ts";
import type { WindowHooks } from "./window.ts";

const READERS: Readers<FramePresentOptions> = {
  gpuMs: optional(readMs),
  fence: optional(readFence),
  ...IMAGE_PRESENT_READERS,
};
const readOptions = object(READERS);

/** A submit info starts with the same members. */
const { waitSemaphoreCount: [WAIT_COUNT], pWaitSemaphores: [WAITS] } = VkPresentInfoKHR.fields;

/** Whether the options need no `pNext` chain, so that the prebuilt structs serve. */
function isPlain(options: FramePresentOptions): boolean {
  for (const key in options) if (key !== "gpuMs" && key !== "fence") return false;
  return true;
}

/** The graphics queue, unless the platform can present only from another. */
function presentingKind({ presentQueueFamilies: families }: Platform): QueueKind {
  return families.includes(0) ? "graphics" : families.includes(1) ? "compute" : "transfer";
}

/**
 * The frames of one `VkSwapchainKHR`, and the structs that let them run without allocating. A frame is five of Vulkan's
 * commands, which the core makes in two calls unless someone wants to see each.
 */
export class FrameLoop {
  readonly #swapchain: Swapchain;
  readonly #core: Core;
  readonly #handle: bigint;
  readonly #device: number;
  readonly #queue: Queue;
  readonly #frames: readonly Frame[];
  readonly #arena: Arena;
  readonly #ring: SemaphoreRing;
  readonly #hooks: WindowHooks;
  readonly #pIndex: number;
  readonly #presentInfo: number;
  readonly #submitInfo: number;
  #isClosed = false;

  constructor(swapchain: Swapchain, maxPresentCount: number) {
    const { context: { core }, device, images, extent, handle } = swapchain;
    const arena = this.#arena = core.createArena();
    this.#swapchain = swapchain;
    this.#core = core;
    this.#handle = handle;
    this.#hooks = swapchain.surface.window.hooks;
    this.#device = device.raw;
    this.#queue = device.getQueue(presentingKind(swapchain.surface.window.platform));
    this.#frames = images.map((image) => new Frame(this, image, extent.width, extent.height));
    this.#ring = new SemaphoreRing(device, this.#queue, arena, maxPresentCount + images.length);
    this.#pIndex = arena.bytes(4);
    const pSwapchains = arena.handles([handle]);
    this.#presentInfo = arena.struct(VkPresentInfoKHR, { swapchainCount: 1, pSwapchains, pImageIndices: this.#pIndex });
    this.#submitInfo = arena.struct(VkSubmitInfo, {
      pWaitDstStageMask: arena.words([VK_PIPELINE_STAGE_ALL_COMMANDS_BIT]),
    });
  }

  acquire(timeoutNs: bigint): Frame | AcquireFailure {
    const core = this.#core;
    const { exports } = core, ring = this.#ring;
    const result = core.isIntercepted
      ? exports.vkAcquireNextImageKHR(this.#device, this.#handle, timeoutNs, ring.peek(), 0n, this.#pIndex)
      : exports.scAcquireFrame(this.#device, ring.takeSpentFence(), this.#handle, timeoutNs, ring.peek(), this.#pIndex);
    if (!isAcquired(result)) return toFailure(toStatus(core, "Acquiring", result));
    const frame = this.#frames[core.memory.words[this.#pIndex >>> 2]];
    const semaphore = ring.take();
    // A shared presentable image can be acquired again without having been presented.
    if (frame.semaphore !== NO_SEMAPHORE) this.#abandon(frame);
    frame.semaphore = semaphore;
    frame.needsWait = true;
    frame.acquireStatus = result === VK_SUCCESS ? "success" : "suboptimal";
    if (core.hasTrouble) this.#giveUp(frame);
    return frame;
  }

  /** A listener threw while the acquire waited. The caller gets the error, so the image must go back. */
  #giveUp(frame: Frame): void {
    try {
      this.#core.finish();
    } catch (error) {
      this.release(frame);
      throw error;
    }
  }

  /** Points the wait of a submit or present info at the frame's semaphore. */
  #setWait(info: number, frame: Frame): void {
    const { words } = this.#core.memory;
    words[info + WAIT_COUNT >>> 2] = frame.needsWait ? 1 : 0;
    words[info + WAITS >>> 2] = this.#ring.addressOf(frame.semaphore);
  }

  #recycle(frame: Frame): void {
    if (this.#isClosed) return;
    // A shared presentable image can also be presented again without an acquire, and that present needs a fence too.
    if (frame.semaphore === NO_SEMAPHORE) this.#ring.peek();
    this.#ring.giveBack(frame.semaphore === NO_SEMAPHORE ? this.#ring.take() : frame.semaphore);
    frame.forgetSemaphore();
  }

  /** Ends an acquire that no present follows. */
  #abandon(frame: Frame): void {
    if (frame.needsWait) this.#ring.discard(frame.semaphore);
    else this.#ring.giveBack(frame.semaphore);
    frame.forgetSemaphore();
  }

  #submitWork(frame: Frame, gpuMs: number = 0, fence?: Fence): void {
    // A frame that is not acquired has no work to submit; the present says what is wrong.
    if (frame.semaphore === NO_SEMAPHORE && frame.image.state !== "acquired") return;
    const isTaken = this.#hooks.takeWork?.(this.#queue.raw);
    if (!isTaken && !gpuMs && !fence) return;
    this.#setWait(this.#submitInfo, frame);
    this.#queue.submitBatch(this.#submitInfo, isTaken ? Infinity : gpuMs, fence);
    frame.needsWait = false;
  }

  present(frame: Frame, options: FramePresentOptions): PresentStatus {
    if (options !== NO_OPTIONS || this.#isClosed || this.#hooks.takeWork) {
      checkKeys(options, "options", READERS);
      if (this.#isClosed || !isPlain(options)) return this.#presentWithChain(frame, readOptions(options, "options"));
      this.#submitWork(
        frame,
        READERS.gpuMs(options.gpuMs, "options.gpuMs"),
        READERS.fence(options.fence, "options.fence"),
      );
    }
    const core = this.#core;
    this.#setWait(this.#presentInfo, frame);
    core.memory.words[this.#pIndex >>> 2] = frame.image.index;
    if (core.isIntercepted || frame.semaphore === NO_SEMAPHORE) {
      return this.#concludeWith(frame, core.exports.vkQueuePresentKHR(this.#queue.raw, this.#presentInfo));
    }
    const result = core.exports.scPresentFrame(this.#queue.raw, this.#presentInfo, this.#ring.fenceAt(frame.semaphore));
    // A listener may have ended the frame meanwhile.
    if (result !== VK_SUCCESS || frame.semaphore === NO_SEMAPHORE) return this.#concludeWith(frame, result);
    this.#ring.giveBackFenced(frame.semaphore);
    frame.forgetSemaphore();
    if (core.hasTrouble) core.finish();
    return "success";
  }

  /** Apart from `present`, where the closure would cost every frame an allocation. */
  #concludeWith(frame: Frame, result: number): PresentStatus {
    return this.#conclude(frame, () => toStatus(this.#core, "Presenting", result));
  }

  #presentWithChain(frame: Frame, options: FramePresentOptions): PresentStatus {
    // A present that will be refused must not leave its work submitted.
    this.#presentEntry(frame, options, true);
    this.#submitWork(frame, options.gpuMs, options.fence);
    return this.#conclude(frame, () => this.#presentEntry(frame, options, false));
  }

  #presentEntry(frame: Frame, options: ImagePresentOptions, isDryRun: boolean): PresentStatus {
    const swapchain = this.#swapchain;
    const entry = { ...options, swapchain, imageIndex: frame.image.index };
    const waits = !frame.needsWait || this.#isClosed ? [] : [this.#ring.handleAt(frame.semaphore)];
    return this.#queue.presentHandles([this.#handle], [entry], waits, undefined, isDryRun).status;
  }

  /** Ends a present that may throw. Its semaphore was waited on unless it was refused, which leaves the frame acquired. */
  #conclude(frame: Frame, end: () => PresentStatus): PresentStatus {
    try {
      const status = end();
      this.#recycle(frame);
      return status;
    } catch (error) {
      if (!this.#isClosed && frame.semaphore !== NO_SEMAPHORE && frame.image.state !== "acquired") this.#recycle(frame);
      throw error;
    }
  }

  release(frame: Frame): void {
    const core = this.#core;
    core.call("Releasing an image", (arena) => {
      const values = { swapchain: this.#handle, imageIndexCount: 1, pImageIndices: arena.words([frame.image.index]) };
      return core.exports.vkReleaseSwapchainImagesKHR(
        this.#device,
        arena.struct(VkReleaseSwapchainImagesInfoKHR, values),
      );
    });
    if (frame.semaphore !== NO_SEMAPHORE) this.#abandon(frame);
  }

  /** Learns which frames have finished, without waiting. */
  poll(): void {
    this.#ring.poll();
  }

  /** The swapchain is destroyed. */
  close(): void {
    this.#isClosed = true;
    this.#ring.destroy();
    this.#arena.free();
  }
}
