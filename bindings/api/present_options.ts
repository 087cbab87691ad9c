/** What a present can say about each of its images, and its translation into a `pNext` chain. */
import type { Arena } from "../core/arena.ts";
import { enumValue } from "../core/enums.ts";
import {
  VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT,
  VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT,
  VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT,
  VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT,
  VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT,
} from "../core/generated/constants.ts";
import {
  VkPresentId2KHR,
  VkPresentIdKHR,
  VkPresentRegionKHR,
  VkPresentRegionsKHR,
  VkPresentTimeGOOGLE,
  VkPresentTimesInfoGOOGLE,
  VkPresentTimingInfoEXT,
  VkPresentTimingsInfoEXT,
  VkRectLayerKHR,
  VkSwapchainPresentFenceInfoKHR,
  VkSwapchainPresentModeInfoKHR,
} from "../core/generated/structs.ts";
import { allOptional, arrayOf, boolean, integer, object, type Readers, real } from "../core/options.ts";
import type { ImagePresentOptions, PresentTiming, Swapchain } from "./device_types.ts";
import { readRect, toVkRect } from "./geometry.ts";
import { readPresentMode } from "./platform.ts";
import type { Context } from "./resource.ts";
import { readFence } from "./sync.ts";
import { readMs, toNs } from "./time.ts";

export const IMAGE_PRESENT_READERS: Readers<ImagePresentOptions> = allOptional<Required<ImagePresentOptions>>({
  animationTimeMs: real(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  presentId: integer(0, Number.MAX_SAFE_INTEGER),
  presentMode: readPresentMode,
  presentFence: readFence,
  damage: arrayOf(readRect),
  desiredPresentTimeMs: readMs,
  timing: object(
    allOptional<Required<PresentTiming>>({ targetMs: readMs, relative: boolean, nearest: boolean, record: boolean }),
  ),
});

/** The stages that a recorded present asks for, in the order in which results list them. */
export const RECORDED_STAGES: number = VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT |
  VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT | VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT;

type Entry = ImagePresentOptions & { readonly swapchain: Swapchain };

/** Vulkan has no place for an animation time, so it goes straight to those who record. */
export function announceAnimationTimes({ animationListeners }: Context, entries: readonly Entry[]): void {
  for (const { swapchain, animationTimeMs } of entries) {
    if (animationTimeMs === undefined) continue;
    for (const listener of animationListeners) listener(swapchain.surface.window.handle, animationTimeMs);
  }
}

function encodeTimings(arena: Arena, entries: readonly Entry[]): number {
  const infos = entries.map(({ swapchain, timing = { record: false } }) => ({
    flags: (timing.relative ? VK_PRESENT_TIMING_INFO_PRESENT_AT_RELATIVE_TIME_BIT_EXT : 0) |
      (timing.nearest ? VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT : 0),
    targetTime: toNs(timing.targetMs ?? 0),
    timeDomainId: swapchain.timing.timeDomainId,
    presentStageQueries: timing.record === false ? 0 : RECORDED_STAGES,
    targetTimeDomainPresentStage: VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT,
  }));
  const pTimingInfos = arena.structs(VkPresentTimingInfoEXT, infos);
  return arena.struct(VkPresentTimingsInfoEXT, { swapchainCount: entries.length, pTimingInfos });
}

/** @ignore @internal The chain for a `VkPresentInfoKHR`. Each struct is there only if some entry needs it. */
export function encodePresentChain(context: Context, arena: Arena, entries: readonly Entry[]): number {
  const swapchainCount = entries.length;
  const has = (key: keyof ImagePresentOptions): boolean => entries.some((entry) => entry[key] !== undefined);
  const idLayout = entries.every(({ swapchain }) => swapchain.options.presentWait2) ? VkPresentId2KHR : VkPresentIdKHR;
  const regions = entries.map(({ damage = [] }) => ({
    rectangleCount: damage.length,
    pRectangles: arena.structs(VkRectLayerKHR, damage.map(toVkRect)),
  }));
  const times = (): number =>
    arena.structs(
      VkPresentTimeGOOGLE,
      entries.map(({ presentId, desiredPresentTimeMs = 0 }) => ({
        presentID: presentId,
        desiredPresentTime: toNs(desiredPresentTimeMs),
      })),
    );
  const modes = (): number =>
    arena.words(
      entries.map((entry) => enumValue("VkPresentModeKHR", entry.presentMode ?? entry.swapchain.presentMode)!),
    );
  const fences = (): number => arena.handles(entries.map(({ presentFence }) => presentFence?.handleIn(context) ?? 0n));
  const ids = (): number => arena.handles(entries.map(({ presentId = 0 }) => BigInt(presentId)));
  return arena.chain(
    has("presentId") && arena.struct(idLayout, { swapchainCount, pPresentIds: ids() }),
    has("presentMode") && arena.struct(VkSwapchainPresentModeInfoKHR, { swapchainCount, pPresentModes: modes() }),
    has("presentFence") && arena.struct(VkSwapchainPresentFenceInfoKHR, { swapchainCount, pFences: fences() }),
    has("damage") &&
      arena.struct(VkPresentRegionsKHR, { swapchainCount, pRegions: arena.structs(VkPresentRegionKHR, regions) }),
    has("desiredPresentTimeMs") && arena.struct(VkPresentTimesInfoGOOGLE, { swapchainCount, pTimes: times() }),
    has("timing") && encodeTimings(arena, entries),
  );
}
