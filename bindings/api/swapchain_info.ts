/** Fills in a swapchain's defaults, and translates its options into a `VkSwapchainCreateInfoKHR`. */
import type { Arena } from "../core/arena.ts";
import { enumValue, flagMask } from "../core/enums.ts";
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
  type VkSwapchainCreateInfoKHR,
  VkSwapchainDisplayNativeHdrCreateInfoAMD,
  VkSwapchainPresentBarrierCreateInfoNV,
  VkSwapchainPresentModesCreateInfoKHR,
  VkSwapchainPresentScalingCreateInfoKHR,
} from "../core/generated/structs.ts";
import type { Transform } from "../core/generated/unions.ts";
import type { Values } from "../core/memory.ts";
import type { Extent } from "./geometry.ts";
import { MONITOR_HANDLE, type Surface, type SurfaceCapabilities } from "./surface.ts";
import type { Context } from "./resource.ts";
import type { SwapchainOptions } from "./swapchain_options.ts";

type Defaulted =
  | "presentMode"
  | "minImageCount"
  | "format"
  | "colorSpace"
  | "extent"
  | "preTransform"
  | "compositeAlpha";

/** Options in which all that depends on the surface is settled. */
export type SwapchainSettings = SwapchainOptions & Required<Pick<SwapchainOptions, Defaulted>>;

const UNDEFINED_SIZE = 0xffffffff;

/** The window's size, turned if the content is, as far as the surface allows. */
function chooseExtent(surface: Surface, capabilities: SurfaceCapabilities, preTransform: Transform): Extent {
  const { currentExtent, minImageExtent: least, maxImageExtent: most } = capabilities;
  const size = currentExtent.width === UNDEFINED_SIZE ? surface.window.state : currentExtent;
  const [width, height] = /(90|270)$/.test(preTransform) ? [size.height, size.width] : [size.width, size.height];
  return {
    width: Math.min(Math.max(width, least.width), most.width),
    height: Math.min(Math.max(height, least.height), most.height),
  };
}

function surfaceDefaults(
  { surface, presentMode = "fifo", ...options }: SwapchainOptions,
): Pick<SwapchainSettings, Defaulted> {
  const capabilities = surface.getCapabilities();
  const formats = surface.getFormats();
  const matches = formats.filter(({ format, colorSpace }) =>
    (options.format ?? format) === format && (options.colorSpace ?? colorSpace) === colorSpace
  );
  const preTransform = options.preTransform ?? capabilities.currentTransform;
  const roomy = Math.min(capabilities.minImageCount + 1, capabilities.maxImageCount || Infinity);
  return {
    ...matches[0] ?? formats[0],
    presentMode,
    minImageCount: presentMode.startsWith("shared") ? 1 : roomy,
    extent: chooseExtent(surface, capabilities, preTransform),
    preTransform,
    compositeAlpha: capabilities.supportedCompositeAlpha[0],
  };
}

/** For a surface that answers no queries. Creation then fails with the reason, which is the core's to give. */
const PLACEHOLDERS: Pick<SwapchainSettings, Defaulted> = {
  presentMode: "fifo",
  minImageCount: 2,
  format: "r8g8b8a8-unorm",
  colorSpace: "srgb-nonlinear",
  extent: { width: 1, height: 1 },
  preTransform: "identity",
  compositeAlpha: "opaque",
};

export function withDefaults(options: SwapchainOptions, context: Context): SwapchainSettings {
  const { surface } = options;
  const canAsk = surface.context === context && surface.answersQueries();
  return { ...canAsk ? surfaceDefaults(options) : PLACEHOLDERS, ...options };
}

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
