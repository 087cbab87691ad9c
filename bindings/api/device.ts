/** A logical device: the maker of swapchains, fences and semaphores. */
import type { Arena } from "../core/arena.ts";
import { DEADLOCK, ValidationError, type Violation } from "../core/errors.ts";
import {
  VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT,
  VK_ERROR_DEVICE_LOST,
  VK_FENCE_CREATE_SIGNALED_BIT,
} from "../core/generated/constants.ts";
import {
  VkDeviceCreateInfo,
  VkDeviceGroupDeviceCreateInfo,
  VkDeviceQueueCreateInfo,
  VkDeviceQueueInfo2,
  VkFenceCreateInfo,
  VkPhysicalDeviceFeatures2,
  VkPhysicalDevicePresentBarrierFeaturesNV,
  VkPhysicalDevicePresentId2FeaturesKHR,
  VkPhysicalDevicePresentIdFeaturesKHR,
  VkPhysicalDevicePresentModeFifoLatestReadyFeaturesKHR,
  VkPhysicalDevicePresentTimingFeaturesEXT,
  VkPhysicalDevicePresentWait2FeaturesKHR,
  VkPhysicalDevicePresentWaitFeaturesKHR,
  VkPhysicalDeviceProtectedMemoryFeatures,
  VkPhysicalDeviceSwapchainMaintenance1FeaturesKHR,
  VkSemaphoreCreateInfo,
} from "../core/generated/structs.ts";
import type { Layout } from "../core/memory.ts";
import { allOptional, arrayOf, boolean, object, oneOf } from "../core/options.ts";
import { type Allocator, readAllocator } from "./allocator.ts";
import type { WaitOptions } from "./clock.ts";
import { enableAll } from "./extension_names.ts";
import type { Instance } from "./instance.ts";
import { Queue } from "./queue.ts";
import { type AllocatorOptions, readAllocatorOptions, Resource } from "./resource.ts";
import { Swapchain } from "./swapchain.ts";
import { withDefaults } from "./swapchain_defaults.ts";
import { checkSettings } from "./swapchain_info.ts";
import { readSwapchainOptions, type SwapchainOptions } from "./swapchain_options.ts";
import { Fence, Semaphore } from "./sync.ts";

/** Options of {@linkcode Device.createFence}. */
export interface FenceOptions extends AllocatorOptions {
  /** Whether it starts out signalled. Default false. */
  readonly signaled?: boolean;
}

/** The kinds of queue. Graphics and protected queues are of family 0, compute of 1 and transfer of 2. */
export type QueueKind = "graphics" | "protected" | "compute" | "transfer";

const QUEUES: Readonly<Record<QueueKind, { queueFamilyIndex: number; flags?: number }>> = {
  graphics: { queueFamilyIndex: 0 },
  protected: { queueFamilyIndex: 0, flags: VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT },
  compute: { queueFamilyIndex: 1 },
  transfer: { queueFamilyIndex: 2 },
};

const FEATURE_STRUCTS: readonly Layout[] = [
  VkPhysicalDeviceFeatures2,
  VkPhysicalDeviceProtectedMemoryFeatures,
  VkPhysicalDeviceSwapchainMaintenance1FeaturesKHR,
  VkPhysicalDevicePresentModeFifoLatestReadyFeaturesKHR,
  VkPhysicalDevicePresentBarrierFeaturesNV,
  VkPhysicalDevicePresentIdFeaturesKHR,
  VkPhysicalDevicePresentWaitFeaturesKHR,
  VkPhysicalDevicePresentId2FeaturesKHR,
  VkPhysicalDevicePresentWait2FeaturesKHR,
  VkPhysicalDevicePresentTimingFeaturesEXT,
];

const readFenceOptions = object(allOptional<Required<FenceOptions>>({ signaled: boolean, allocator: readAllocator }));

function encodeDeviceInfo({ context: { core }, physicalDevice, physicalDevices }: Instance, arena: Arena): number {
  const features = arena.chain(...FEATURE_STRUCTS.map((layout) => arena.struct(layout)));
  core.exports.vkGetPhysicalDeviceFeatures2(physicalDevice, features);
  const group = { physicalDeviceCount: physicalDevices.length, pPhysicalDevices: arena.words(physicalDevices) };
  // Zeroed memory is a priority of 0.
  const queues = Object.values(QUEUES).map((queue) => ({ ...queue, queueCount: 1, pQueuePriorities: arena.bytes(4) }));
  return arena.struct(VkDeviceCreateInfo, {
    pNext: arena.struct(VkDeviceGroupDeviceCreateInfo, { pNext: features, ...group }),
    queueCreateInfoCount: queues.length,
    pQueueCreateInfos: arena.structs(VkDeviceQueueCreateInfo, queues),
    ...enableAll(
      core,
      arena,
      (pCount, pItems) => core.exports.vkEnumerateDeviceExtensionProperties(physicalDevice, 0, pCount, pItems),
    ),
  });
}

/** Vulkan's `VkDevice`. */
export class Device extends Resource {
  /** The graphics queue, which frames are submitted and presented on. */
  readonly queue: Queue;
  /** @internal */
  readonly raw: number;
  readonly #queues: Partial<Record<QueueKind, Queue>> = {};
  readonly #arena: Arena;
  readonly #pHandle: number;

  /** @internal */
  static create(instance: Instance, allocator: Allocator | undefined): Device {
    const { context: { core, allocators }, physicalDevice } = instance;
    const handle = core.create(
      "Creating a device",
      (out, arena) =>
        core.exports.vkCreateDevice(
          physicalDevice,
          encodeDeviceInfo(instance, arena),
          allocators.encode(arena, allocator),
          out,
        ),
    );
    return new Device(instance, handle, allocator);
  }

  /** @internal */
  constructor(instance: Instance, handle: bigint, allocator: Allocator | undefined) {
    super(instance.context, handle, allocator, instance);
    this.raw = Number(handle) | 0;
    this.#arena = this.context.core.createArena();
    this.#pHandle = this.#arena.bytes(8);
    this.queue = this.getQueue("graphics");
  }

  /** One of its queues. */
  getQueue(kind: QueueKind): Queue {
    return this.#queues[oneOf(Object.keys(QUEUES) as QueueKind[])(kind, "kind")] ??= this.#findQueue(kind);
  }

  #findQueue(kind: QueueKind): Queue {
    const wanted = QUEUES[kind];
    const { core } = this.context;
    const handle = core.create(
      "Getting a queue",
      (out, arena) => core.exports.vkGetDeviceQueue2(this.raw, arena.struct(VkDeviceQueueInfo2, wanted), out),
    );
    return new Queue(this.context, Number(handle) | 0, wanted.queueFamilyIndex);
  }

  /**
   * Creates a swapchain. All but the surface has a default, which is taken from the surface.
   * @throws {ValidationError} With every rule that the options break.
   * @throws {VulkanError} If the window is in use, the surface or device is lost, or memory runs out.
   */
  createSwapchain(options: SwapchainOptions): Swapchain {
    return Swapchain.create(this, readSwapchainOptions(options, "options"));
  }

  /**
   * The rules that `createSwapchain` would find broken. Nothing is created or retired, and no rule is thrown.
   * Like that call, it queries the surface's capabilities if `extent` is left out.
   */
  checkSwapchain(options: SwapchainOptions): Violation[] {
    return checkSettings(this, withDefaults(readSwapchainOptions(options, "options"), this.context));
  }

  /**
   * Creates swapchains on display surfaces that share one set of images. The first entry's allocator serves all.
   * An image that was presented to several must be acquired from each before it is written again.
   */
  createSharedSwapchains(options: readonly SwapchainOptions[]): Swapchain[] {
    return Swapchain.createShared(this, arrayOf(readSwapchainOptions)(options, "options"));
  }

  /** Creates a fence. */
  createFence(options: FenceOptions = {}): Fence {
    const { signaled, allocator } = readFenceOptions(options, "options");
    const { core, allocators } = this.context;
    const handle = core.create("Creating a fence", (out, arena) => {
      const info = arena.struct(VkFenceCreateInfo, { flags: signaled ? VK_FENCE_CREATE_SIGNALED_BIT : 0 });
      return core.exports.vkCreateFence(this.raw, info, allocators.encode(arena, allocator), out);
    });
    return new Fence(this, handle, allocator);
  }

  /** Creates a binary semaphore. */
  createSemaphore(options: AllocatorOptions = {}): Semaphore {
    const { allocator } = readAllocatorOptions(options, "options");
    return new Semaphore(this, this.createSemaphoreHandle(allocator), allocator);
  }

  /** @internal */
  createSemaphoreHandle(allocator?: Allocator): bigint {
    const { core, allocators } = this.context;
    return core.create(
      "Creating a semaphore",
      (out, arena) =>
        core.exports.vkCreateSemaphore(
          this.raw,
          arena.struct(VkSemaphoreCreateInfo),
          allocators.encode(arena, allocator),
          out,
        ),
    );
  }

  /** Waits until all submitted work is done, or the device is lost. Frames may still be queued for the screen. */
  waitIdle(options: Pick<WaitOptions, "signal"> = {}): Promise<void> {
    return this.context.clock.wait(options, () => this.#waitIdle());
  }

  /** Like `waitIdle`, for the virtual clock. A real clock jumps ahead. */
  waitIdleSync(): void {
    this.context.clock.waitAtOnce(() => this.#waitIdle());
  }

  #waitIdle(): void {
    const { core } = this.context;
    const result = core.exports.vkDeviceWaitIdle(this.raw);
    core.check("Waiting for the device", result === VK_ERROR_DEVICE_LOST ? 0 : result);
  }

  /** Loses the device, as a driver reset does. Its objects can only be destroyed; its surfaces stay usable. */
  lose(): void {
    const { core } = this.context;
    core.check("Losing the device", core.exports.scLoseDevice(this.raw));
  }

  /** @internal The address of a one-element array that holds `handle` until the next call of this. */
  pointTo(handle: bigint): number {
    if (!this.isDestroyed) this.context.core.memory.data.setBigUint64(this.#pHandle, handle, true);
    return this.#pHandle;
  }

  /** @internal Waits until it is idle, work on a real GPU included. */
  drain(): void {
    for (const child of this.dependents) if (child instanceof Swapchain) child.surface.window.hooks.finishWork?.();
    this.waitIdleSync();
  }

  /** @internal */
  override finishWork(): void {
    try {
      this.drain();
    } catch (error) {
      if (!(error instanceof ValidationError && error.violations[0].vuid === DEADLOCK)) throw error;
      this.lose();
    }
  }

  /** @internal */
  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroyDevice(this.raw, pAllocator);
  }

  /** @internal */
  protected override afterDestroy(): void {
    this.#arena.free();
  }
}
