/** Translates a swapchain's settings into a `VkSwapchainCreateInfoKHR`, and has the core check or create it. */
import type { Arena } from "../core/arena.ts";
import { enumValue, flagMask } from "../core/enums.ts";
import type { Violation } from "../core/errors.ts";
import {
  VK_SHARING_MODE_CONCURRENT,
  VK_SHARING_MODE_EXCLUSIVE,
  VK_SURFACE_COUNTER_VBLANK_BIT_EXT,
  VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR,
  VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR,
  VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR,
  VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT,
  VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR,
  VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR,
  VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR,
} from "../core/generated/constants.ts";
import {
  VkDeviceGroupSwapchainCreateInfoKHR,
  VkImageFormatListCreateInfo,
  VkSurfaceFullScreenExclusiveInfoEXT,
  VkSurfaceFullScreenExclusiveWin32InfoEXT,
  VkSwapchainCounterCreateInfoEXT,
  VkSwapchainCreateInfoKHR,
  VkSwapchainDisplayNativeHdrCreateInfoAMD,
  VkSwapchainPresentBarrierCreateInfoNV,
  VkSwapchainPresentModesCreateInfoKHR,
  VkSwapchainPresentScalingCreateInfoKHR,
} from "../core/generated/structs.ts";
import type { Values } from "../core/memory.ts";
import type { Device } from "./device_types.ts";
import { MONITOR_HANDLE } from "./surface.ts";
import type { Context } from "./resource.ts";
import type { SwapchainSettings } from "./swapchain_defaults.ts";

function encodeFlags(settings: SwapchainSettings): number {
  const secondGeneration = VK_SWAPCHAIN_CREATE_PRESENT_ID_2_BIT_KHR | VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR;
  return (settings.mutableFormat ? VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR : 0) |
    (settings.protected ? VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR : 0) |
    (settings.splitInstance ? VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR : 0) |
    (settings.deferredAllocation ? VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR : 0) |
    (settings.presentWait2 ? secondGeneration : 0) |
    (settings.timingQueueSize === undefined ? 0 : VK_SWAPCHAIN_CREATE_PRESENT_TIMING_BIT_EXT);
}

function encodeChain(arena: Arena, settings: SwapchainSettings): number {
  const { viewFormats, deviceGroupModes, presentModes, scaling, fullScreenExclusive, localDimming } = settings;
  return arena.chain(
    viewFormats && arena.struct(VkImageFormatListCreateInfo, {
      viewFormatCount: viewFormats.length,
      pViewFormats: arena.words(viewFormats.map((format) => enumValue("VkFormat", format)!)),
    }),
    deviceGroupModes && arena.struct(VkDeviceGroupSwapchainCreateInfoKHR, {
      modes: flagMask("VkDeviceGroupPresentModeFlagBitsKHR", deviceGroupModes),
    }),
    presentModes && arena.struct(VkSwapchainPresentModesCreateInfoKHR, {
      presentModeCount: presentModes.length,
      pPresentModes: arena.words(presentModes.map((mode) => enumValue("VkPresentModeKHR", mode)!)),
    }),
    scaling && arena.struct(VkSwapchainPresentScalingCreateInfoKHR, {
      scalingBehavior: enumValue("VkPresentScalingFlagBitsKHR", scaling.behavior ?? ""),
      presentGravityX: enumValue("VkPresentGravityFlagBitsKHR", scaling.gravityX ?? ""),
      presentGravityY: enumValue("VkPresentGravityFlagBitsKHR", scaling.gravityY ?? ""),
    }),
    fullScreenExclusive && arena.struct(VkSurfaceFullScreenExclusiveInfoEXT, {
      fullScreenExclusive: enumValue("VkFullScreenExclusiveEXT", fullScreenExclusive),
    }),
    fullScreenExclusive && settings.surface.isWin32 &&
      arena.struct(VkSurfaceFullScreenExclusiveWin32InfoEXT, { hmonitor: MONITOR_HANDLE }),
    settings.vblankCounter &&
      arena.struct(VkSwapchainCounterCreateInfoEXT, { surfaceCounters: VK_SURFACE_COUNTER_VBLANK_BIT_EXT }),
    localDimming !== undefined &&
      arena.struct(VkSwapchainDisplayNativeHdrCreateInfoAMD, { localDimmingEnable: localDimming }),
    settings.presentBarrier && arena.struct(VkSwapchainPresentBarrierCreateInfoNV, { presentBarrierEnable: true }),
  );
}

export function encodeCreateInfo(
  context: Context,
  arena: Arena,
  settings: SwapchainSettings,
): Values<typeof VkSwapchainCreateInfoKHR> {
  const { queueFamilies, sharingMode = queueFamilies ? "concurrent" : "exclusive" } = settings;
  return {
    pNext: encodeChain(arena, settings),
    flags: encodeFlags(settings),
    surface: settings.surface.handleIn(context),
    minImageCount: settings.minImageCount,
    imageFormat: enumValue("VkFormat", settings.format),
    imageColorSpace: enumValue("VkColorSpaceKHR", settings.colorSpace),
    imageExtent: settings.extent,
    imageArrayLayers: settings.arrayLayers ?? 1,
    imageUsage: flagMask("VkImageUsageFlagBits", settings.usage ?? ["color-attachment"]),
    imageSharingMode: sharingMode === "concurrent" ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
    queueFamilyIndexCount: queueFamilies?.length,
    pQueueFamilyIndices: arena.words(queueFamilies ?? []),
    preTransform: enumValue("VkSurfaceTransformFlagBitsKHR", settings.preTransform),
    compositeAlpha: enumValue("VkCompositeAlphaFlagBitsKHR", settings.compositeAlpha),
    presentMode: enumValue("VkPresentModeKHR", settings.presentMode),
    clipped: settings.clipped,
    oldSwapchain: settings.oldSwapchain?.handleIn(context),
  };
}

/** The rules that `settings` break. */
export function checkSettings({ context, raw }: Device, settings: SwapchainSettings): Violation[] {
  const { core } = context;
  return core.withArena((arena) => {
    const info = arena.struct(VkSwapchainCreateInfoKHR, encodeCreateInfo(context, arena, settings));
    return core.collectViolations(() => core.exports.scCheckSwapchain(raw, info));
  });
}

export function createHandle({ context, raw }: Device, settings: SwapchainSettings): bigint {
  settings.surface.window.hooks.beforeSwapchain?.();
  return context.core.create("Creating a swapchain", (out, arena) => {
    const info = arena.struct(VkSwapchainCreateInfoKHR, encodeCreateInfo(context, arena, settings));
    return context.core.exports.vkCreateSwapchainKHR(
      raw,
      info,
      context.allocators.encode(arena, settings.allocator),
      out,
    );
  });
}

/** The first entry's allocator serves all. */
export function createSharedHandles({ context, raw }: Device, all: readonly SwapchainSettings[]): bigint[] {
  const { core, allocators } = context;
  return core.withArena((arena) => {
    const infos = arena.structs(VkSwapchainCreateInfoKHR, all.map((one) => encodeCreateInfo(context, arena, one)));
    const out = arena.handles(all.map(() => 0n));
    const pAllocator = allocators.encode(arena, all[0]?.allocator);
    core.check(
      "Creating shared swapchains",
      core.exports.vkCreateSharedSwapchainsKHR(raw, all.length, infos, pAllocator, out),
    );
    return all.map((_, index) => core.memory.u64(out + index * 8));
  });
}
