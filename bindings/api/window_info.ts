/** Translates a window's options into the core's `ScWindowInfo`. */
import type { Arena } from "../core/arena.ts";
import { enumValue, flagMask } from "../core/enums.ts";
import { ScPresentModeInfo, type ScRefreshInfo, ScWindowInfo, VkSurfaceFormatKHR } from "../core/generated/structs.ts";
import type { PresentMode } from "../core/generated/unions.ts";
import type { Values } from "../core/memory.ts";
import { allOptional, boolean, type Reader, type Readers, real, uint32 } from "../core/options.ts";
import { type Extent, readExtent } from "./geometry.ts";
import {
  ACQUIRE_ORDERS,
  EXTENT_RULES,
  HIDE_EFFECTS,
  type Platform,
  REACTIONS,
  readPlatform,
  type SurfaceFeature,
  type SurfaceFormat,
  WAIT_PLACES,
} from "./platform.ts";
import { NS_PER_MS, readMs } from "./time.ts";

/** How a display refreshes. */
export interface RefreshOptions {
  /** Vblanks per second, fractions included; with variable refresh, the top of the range. Default 60. */
  readonly refreshHz?: number;
  /** The bottom of a variable-refresh range. The default, 0, means a fixed rate. */
  readonly minRefreshHz?: number;
  /** Whether frames slower than `minRefreshHz` are repeated at even intervals. Default true. */
  readonly lowFramerateCompensation?: boolean;
  /** The time from the vblank that takes a frame until it is seen. It is added to reported times only. Default 0. */
  readonly compositorLatencyMs?: number;
}

/** What a window is like at the start. */
export interface WindowOptions extends RefreshOptions {
  /** Width in pixels. Default 1280. */
  readonly width?: number;
  /** Height in pixels. Default 720. */
  readonly height?: number;
  /** Pixels for each unit of the window system's own coordinates, from 0.25 to 8. Default 1. */
  readonly scaleFactor?: number;
  /** The size that a swapchain needs for exclusive full screen. The default is the window's first size. */
  readonly monitorExtent?: Extent;
  /** What its surfaces report and do: a preset, or just what differs from a desktop window that supports everything. */
  readonly platform?: Partial<Platform>;
}

export const readScaleFactor: Reader<number> = real(0.25, 8);
const readRate = real(0, Number.MAX_SAFE_INTEGER);

export const REFRESH_READERS: Readers<RefreshOptions> = allOptional<Required<RefreshOptions>>({
  refreshHz: readRate,
  minRefreshHz: readRate,
  lowFramerateCompensation: boolean,
  compositorLatencyMs: readMs,
});

export const WINDOW_READERS: Readers<WindowOptions> = {
  ...REFRESH_READERS,
  ...allOptional({
    width: uint32,
    height: uint32,
    scaleFactor: readScaleFactor,
    monitorExtent: readExtent,
    platform: readPlatform,
  }),
};

export function toRefreshInfo(options: RefreshOptions): Values<typeof ScRefreshInfo> {
  const { refreshHz = 60, minRefreshHz = 0, lowFramerateCompensation = true, compositorLatencyMs = 0 } = options;
  return { refreshHz, minRefreshHz, lowFramerateCompensation, compositorLatencyNs: compositorLatencyMs * NS_PER_MS };
}

export function encodeFormats(arena: Arena, formats: readonly SurfaceFormat[]): number {
  return arena.structs(
    VkSurfaceFormatKHR,
    formats.map(({ format, colorSpace }) => ({
      format: enumValue("VkFormat", format),
      colorSpace: enumValue("VkColorSpaceKHR", colorSpace),
    })),
  );
}

export function encodeWindowInfo(
  arena: Arena,
  options: WindowOptions,
  platform: Required<Platform>,
  hostSignalsVblank: boolean,
): number {
  const extent = { width: options.width ?? 1280, height: options.height ?? 720 };
  const has = (feature: SurfaceFeature): boolean => platform.features.includes(feature);
  const areCompatible = (one: PresentMode, other: PresentMode): boolean =>
    one === other || platform.compatibleModes.some((group) => group.includes(one) && group.includes(other));
  const modes = platform.presentModes.map((mode) => ({
    presentMode: enumValue("VkPresentModeKHR", mode),
    minImageCount: platform.minImageCountByMode[mode] ?? platform.minImageCount,
    createdImageCount: platform.createdImageCountByMode[mode],
    incompatibleModes: platform.presentModes.reduce(
      (mask, other, at) => areCompatible(mode, other) ? mask : mask | 1 << at,
      0,
    ),
  }));
  return arena.struct(ScWindowInfo, {
    refresh: toRefreshInfo(options),
    extent,
    monitorExtent: options.monitorExtent ?? extent,
    maxImageExtent: platform.maxImageExtent,
    acquireOnResize: REACTIONS.indexOf(platform.onResize.acquire),
    presentOnResize: REACTIONS.indexOf(platform.onResize.present),
    acquireOnRotate: REACTIONS.indexOf(platform.onRotate.acquire),
    presentOnRotate: REACTIONS.indexOf(platform.onRotate.present),
    minImageCount: platform.minImageCount,
    maxImageCount: platform.maxImageCount,
    extraImages: platform.extraImages,
    maxImageArrayLayers: platform.maxImageArrayLayers,
    supportedTransforms: flagMask("VkSurfaceTransformFlagBitsKHR", platform.transforms),
    supportedCompositeAlpha: flagMask("VkCompositeAlphaFlagBitsKHR", platform.compositeAlpha),
    supportedUsageFlags: flagMask("VkImageUsageFlagBits", platform.usage),
    sharedUsageFlags: flagMask("VkImageUsageFlagBits", platform.sharedUsage),
    presentQueueFamilies: platform.presentQueueFamilies.reduce((mask, family) => mask | 1 << family, 0),
    formatCount: platform.formats.length,
    pFormats: encodeFormats(arena, platform.formats),
    presentModeCount: modes.length,
    pPresentModes: arena.structs(ScPresentModeInfo, modes),
    extentRule: EXTENT_RULES.indexOf(platform.extent),
    waitIn: WAIT_PLACES.indexOf(platform.waitIn),
    acquireOrder: ACQUIRE_ORDERS.indexOf(platform.acquireOrder),
    onHide: HIDE_EFFECTS.indexOf(platform.onHide),
    zeroExtentWhenMinimized: platform.zeroExtentWhenMinimized,
    staysSuboptimal: platform.staysSuboptimal,
    retiredIsOutOfDate: platform.retiredIsOutOfDate,
    supportsProtected: has("protected"),
    supportsFullScreenExclusive: has("full-screen-exclusive"),
    supportsLocalDimming: has("local-dimming"),
    supportsPresentBarrier: has("present-barrier"),
    supportsScaling: has("scaling"),
    supportsPresentTiming: has("present-timing"),
    supportsVblankCounter: has("vblank-counter"),
    hostSignalsVblank,
    unsupportedScaling: ~flagMask("VkPresentScalingFlagBitsKHR", platform.scalingBehaviors),
    unsupportedGravity: ~flagMask("VkPresentGravityFlagBitsKHR", platform.gravities),
    maxQueuedPresents: platform.maxQueuedPresents,
    throttledPeriodMs: platform.throttledPeriodMs,
    presentWaitsForGpu: platform.presentWaitsForGpu,
    presentWaitStallsWhenHidden: platform.presentWaitStallsWhenHidden,
    raceActsAsResize: platform.raceActsAsResize,
    seesEveryResize: platform.seesEveryResize,
    reportsFlatExtent: platform.reportsFlatExtent,
    inheritActsAsIdentity: platform.inheritActsAsIdentity,
    allowsOneSurface: platform.allowsOneSurface,
    supportsPresentWait2: platform.hasPresentWait2,
    listsEveryColorSpace: platform.listsEveryColorSpace,
  });
}
