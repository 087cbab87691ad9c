/** A surface, and what it supports. */
import { enumName, enumValue, flagNames } from "../core/enums.ts";
import { VK_SUCCESS } from "../core/generated/constants.ts";
import {
  VkDisplayNativeHdrSurfaceCapabilitiesAMD,
  VkPhysicalDeviceSurfaceInfo2KHR,
  VkPresentTimingSurfaceCapabilitiesEXT,
  VkSharedPresentSurfaceCapabilitiesKHR,
  VkSurfaceCapabilities2EXT,
  VkSurfaceCapabilities2KHR,
  VkSurfaceCapabilitiesFullScreenExclusiveEXT,
  VkSurfaceCapabilitiesPresentBarrierNV,
  VkSurfaceFormatKHR,
  VkSurfaceFullScreenExclusiveWin32InfoEXT,
  VkSurfacePresentModeKHR,
  VkSurfacePresentScalingCapabilitiesKHR,
  VkSurfaceProtectedCapabilitiesKHR,
} from "../core/generated/structs.ts";
import type { CompositeAlpha, ImageUsage, PresentMode, Transform } from "../core/generated/unions.ts";
import type { Layout } from "../core/memory.ts";
import { optional, uint32 } from "../core/options.ts";
import type { Allocator } from "./allocator.ts";
import type { Extent } from "./geometry.ts";
import { readPresentMode, type SurfaceFeature, type SurfaceFormat } from "./platform.ts";
import { type InstanceHandles, Resource } from "./resource.ts";
import type { SimulatedWindow } from "./window.ts";

/** Vulkan's `VkSurfaceCapabilitiesKHR`, with what its extensions add. */
export interface SurfaceCapabilities {
  /** The fewest images that may be asked for. */
  readonly minImageCount: number;
  /** The most images that may be asked for; 0 means no limit. */
  readonly maxImageCount: number;
  /** The window's size, or 0xFFFFFFFF twice where the swapchain sets it. */
  readonly currentExtent: Extent;
  /** The smallest valid extent. */
  readonly minImageExtent: Extent;
  /** The largest valid extent. */
  readonly maxImageExtent: Extent;
  /** The most layers that an image may have. */
  readonly maxImageArrayLayers: number;
  /** Valid values of `preTransform`. */
  readonly supportedTransforms: readonly Transform[];
  /** How the device is turned. */
  readonly currentTransform: Transform;
  /** Valid values of `compositeAlpha`. */
  readonly supportedCompositeAlpha: readonly CompositeAlpha[];
  /** Valid image usage, for the mode that was asked about. */
  readonly supportedUsage: readonly ImageUsage[];
  /** Its optional abilities. */
  readonly features: readonly SurfaceFeature[];
}

/** Capability structs whose first member says whether a feature is there. */
const FEATURE_STRUCTS: readonly (readonly [SurfaceFeature, Layout])[] = [
  ["protected", VkSurfaceProtectedCapabilitiesKHR],
  ["full-screen-exclusive", VkSurfaceCapabilitiesFullScreenExclusiveEXT],
  ["local-dimming", VkDisplayNativeHdrSurfaceCapabilitiesAMD],
  ["present-barrier", VkSurfaceCapabilitiesPresentBarrierNV],
  ["scaling", VkSurfacePresentScalingCapabilitiesKHR],
  ["present-timing", VkPresentTimingSurfaceCapabilitiesEXT],
];
const FIRST_MEMBER = 8;
const ONE_WORD = { size: 4, fields: { value: [0, "i32"] } } as const;
const ACTION = "Querying a surface";

/** @ignore @internal What a surface needs of its instance. */
export interface SurfaceOwner extends InstanceHandles {
  closeIfUnused(window: SimulatedWindow): void;
}

/** The one simulated monitor. */
export const MONITOR_HANDLE = 1;

/** Vulkan's `VkSurfaceKHR`: an instance's view of a window. Its queries throw a `VulkanError` once it is lost. */
export class Surface extends Resource {
  /** The window behind it: resize it, lose it, or read its screen. */
  readonly window: SimulatedWindow;
  /** @ignore @internal */
  readonly isWin32: boolean;
  readonly #instance: SurfaceOwner;

  /** @ignore @internal */
  constructor(
    instance: SurfaceOwner,
    handle: bigint,
    window: SimulatedWindow,
    isWin32: boolean,
    allocator?: Allocator,
  ) {
    super(instance.context, handle, allocator, instance);
    this.#instance = instance;
    this.window = window;
    this.isWin32 = isWin32;
  }

  /**
   * What swapchains for it may ask for at this moment.
   * @param presentMode Gives the image counts and usage for one mode.
   */
  getCapabilities(presentMode?: PresentMode): SurfaceCapabilities {
    const mode = optional(readPresentMode)(presentMode, "presentMode");
    const { core } = this.context;
    const { physicalDevice } = this.#instance;
    return core.withArena((arena) => {
      const plain = core.query(
        ACTION,
        VkSurfaceCapabilities2EXT,
        (out) => core.exports.vkGetPhysicalDeviceSurfaceCapabilities2EXT(physicalDevice, this.handle, out),
      );
      const inputs = arena.chain(
        arena.struct(VkSurfacePresentModeKHR, { presentMode: enumValue("VkPresentModeKHR", mode ?? "fifo") }),
        arena.struct(VkSurfaceFullScreenExclusiveWin32InfoEXT, { hmonitor: MONITOR_HANDLE }),
      );
      const info = arena.struct(VkPhysicalDeviceSurfaceInfo2KHR, { pNext: inputs, surface: this.handle });
      const links = FEATURE_STRUCTS.map(([, layout]) => arena.struct(layout));
      const shared = arena.struct(VkSharedPresentSurfaceCapabilitiesKHR);
      const out = arena.struct(VkSurfaceCapabilities2KHR, { pNext: arena.chain(...links, shared) });
      core.check(ACTION, core.exports.vkGetPhysicalDeviceSurfaceCapabilities2KHR(physicalDevice, info, out));

      const latest = core.memory.read(VkSurfaceCapabilities2KHR, out).surfaceCapabilities;
      // The window may change between the two queries, and a swapchain is judged by the last extents that were seen.
      const { currentExtent, minImageExtent, maxImageExtent, currentTransform } = latest;
      const found = mode ? latest : { ...plain, currentExtent, minImageExtent, maxImageExtent, currentTransform };
      const usage = mode?.startsWith("shared") ? core.memory.u32(shared + FIRST_MEMBER) : found.supportedUsageFlags;
      const features = FEATURE_STRUCTS.filter((_, index) => core.memory.u32(links[index] + FIRST_MEMBER));
      return {
        minImageCount: found.minImageCount,
        maxImageCount: found.maxImageCount,
        currentExtent: found.currentExtent,
        minImageExtent: found.minImageExtent,
        maxImageExtent: found.maxImageExtent,
        maxImageArrayLayers: found.maxImageArrayLayers,
        supportedTransforms: flagNames("VkSurfaceTransformFlagBitsKHR", found.supportedTransforms),
        currentTransform: enumName("VkSurfaceTransformFlagBitsKHR", found.currentTransform),
        supportedCompositeAlpha: flagNames("VkCompositeAlphaFlagBitsKHR", found.supportedCompositeAlpha),
        supportedUsage: flagNames("VkImageUsageFlagBits", usage),
        features: [
          ...features.map(([name]) => name),
          ...plain.supportedSurfaceCounters ? ["vblank-counter" as const] : [],
        ],
      };
    });
  }

  /** Its formats, the platform's favourite first. */
  getFormats(): SurfaceFormat[] {
    const { core } = this.context;
    const call = (pCount: number, pItems: number): number =>
      core.exports.vkGetPhysicalDeviceSurfaceFormatsKHR(this.#instance.physicalDevice, this.handle, pCount, pItems);
    return core.list(ACTION, VkSurfaceFormatKHR, call).map(({ format, colorSpace }) => ({
      format: enumName("VkFormat", format),
      colorSpace: enumName("VkColorSpaceKHR", colorSpace),
    }));
  }

  /** Its present modes. FIFO is always among them. */
  getPresentModes(): PresentMode[] {
    const { core } = this.context;
    const call = (pCount: number, pItems: number): number =>
      core.exports.vkGetPhysicalDeviceSurfacePresentModesKHR(
        this.#instance.physicalDevice,
        this.handle,
        pCount,
        pItems,
      );
    return core.list(ACTION, ONE_WORD, call).map(({ value }) => enumName("VkPresentModeKHR", value));
  }

  /** Whether queues of `queueFamily` can present to it. */
  isSupportedBy(queueFamily: number): boolean {
    uint32(queueFamily, "queueFamily");
    const { core } = this.context;
    const { physicalDevice } = this.#instance;
    return core.create(
      ACTION,
      (out) => core.exports.vkGetPhysicalDeviceSurfaceSupportKHR(physicalDevice, queueFamily, this.handle, out),
    ) !== 0n;
  }

  /** @ignore @internal Whether it is live, not lost, and supported by some queue family. */
  answersQueries(): boolean {
    const { core } = this.context;
    if (this.isDestroyed || !this.window.platform.presentQueueFamilies.length) return false;
    const result = core.withArena((arena) =>
      core.exports.vkGetPhysicalDeviceSurfaceSupportKHR(this.#instance.physicalDevice, 0, this.handle, arena.bytes(4))
    );
    core.finish();
    return result === VK_SUCCESS;
  }

  /** @ignore @internal */
  protected destroyHandle(pAllocator: number): void {
    this.context.core.exports.vkDestroySurfaceKHR(Number(this.#instance.handle), this.handle, pAllocator);
  }

  /** @ignore @internal */
  protected override afterDestroy(): void {
    this.#instance.closeIfUnused(this.window);
  }
}
