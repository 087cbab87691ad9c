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
import type * as api from "./device_types.ts";
import type { FenceOptions, QueueKind, SwapchainOptions } from "./device_types.ts";
import { enableAll } from "./extension_names.ts";
import { Queue } from "./queue.ts";
import { type AllocatorOptions, type InstanceHandles, readAllocatorOptions, Resource } from "./resource.ts";
import { readSwapchainOptions, Swapchain } from "./swapchain.ts";
import { withDefaults } from "./swapchain_defaults.ts";
import { checkSettings } from "./swapchain_info.ts";
import { Fence, Semaphore } from "./sync.ts";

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

function encodeDeviceInfo(
  { context: { core }, physicalDevice, physicalDevices }: InstanceHandles,
  arena: Arena,
): number {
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

class Device extends Resource implements api.Device {
  readonly queue: Queue;
  readonly raw: number;
  readonly #queues: Partial<Record<QueueKind, Queue>> = {};
  readonly #arena: Arena;
  readonly #pHandle: number;

  constructor(instance: InstanceHandles, handle: bigint, allocator: Allocator | undefined) {
    super(instance.context, handle, allocator, instance);
    this.raw = Number(handle) | 0;
    this.#arena = this.context.core.createArena();
    this.#pHandle = this.#arena.bytes(8);
    this.queue = this.getQueue("graphics");
  }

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

  createSwapchain(options: SwapchainOptions): Swapchain {
    return Swapchain.create(this, readSwapchainOptions(options, "options"));
  }

  checkSwapchain(options: SwapchainOptions): Violation[] {
    return checkSettings(this, withDefaults(readSwapchainOptions(options, "options"), this.context));
  }

  createSharedSwapchains(options: readonly SwapchainOptions[]): Swapchain[] {
    return Swapchain.createShared(this, arrayOf(readSwapchainOptions)(options, "options"));
  }

  createFence(options: FenceOptions = {}): Fence {
    const { signaled, allocator } = readFenceOptions(options, "options");
    const { core, allocators } = this.context;
    const handle = core.create("Creating a fence", (out, arena) => {
      const info = arena.struct(VkFenceCreateInfo, { flags: signaled ? VK_FENCE_CREATE_SIGNALED_BIT : 0 });
      return core.exports.vkCreateFence(this.raw, info, allocators.encode(arena, allocator), out);
    });
    return new Fence(this, handle, allocator);
  }

  createSemaphore(options: AllocatorOptions = {}): Semaphore {
    const { allocator } = readAllocatorOptions(options, "options");
    return new Semaphore(this, this.createSemaphoreHandle(allocator), allocator);
  }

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

  waitIdle(options: Pick<WaitOptions, "signal"> = {}): Promise<void> {
    return this.context.clock.wait("vkDeviceWaitIdle", options, () => this.#waitIdle());
  }

  waitIdleSync(): void {
    this.context.clock.waitAtOnce(() => this.#waitIdle());
  }

  #waitIdle(): void {
    const { core } = this.context;
    const result = core.exports.vkDeviceWaitIdle(this.raw);
    core.check("Waiting for the device", result === VK_ERROR_DEVICE_LOST ? 0 : result);
  }

  lose(): void {
    const { core } = this.context;
    core.check("Losing the device", core.exports.scLoseDevice(this.raw));
  }

  pointTo(handle: bigint): number {
    if (!this.isDestroyed) this.context.core.memory.data.setBigUint64(this.#pHandle, handle, true);
    return this.#pHandle;
  }

  drain(): void {
    for (const child of this.dependents) if (child instanceof Swapchain) child.surface.window.hooks.finishWork?.();
    this.waitIdleSync();
  }

  override finishWork(): void {
    try {
      this.drain();
    } catch (error) {
      if (!(error instanceof ValidationError && error.violations[0].vuid === DEADLOCK)) throw error;
      this.lose();
    }
  }

  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroyDevice(this.raw, pAllocator);
  }

  protected override afterDestroy(): void {
    this.#arena.free();
  }
}

export function createDevice(instance: InstanceHandles, allocator: Allocator | undefined): api.Device {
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
