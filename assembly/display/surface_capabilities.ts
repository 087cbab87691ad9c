// Writes what a surface reports.
import { findNext, membersOf } from "../base/chain";
import { writeExtent } from "../base/extent";
import { structAt } from "../base/pointers";
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_PRESENT_GRAVITY_CENTERED_BIT_KHR,
  VK_PRESENT_GRAVITY_MAX_BIT_KHR,
  VK_PRESENT_GRAVITY_MIN_BIT_KHR,
  VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR,
  VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR,
  VK_PRESENT_SCALING_STRETCH_BIT_KHR,
  VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT,
  VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT,
  VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT,
  VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT,
  VK_STRUCTURE_TYPE_DISPLAY_NATIVE_HDR_SURFACE_CAPABILITIES_AMD,
  VK_STRUCTURE_TYPE_LATENCY_SURFACE_CAPABILITIES_NV,
  VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT,
  VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR,
  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_FULL_SCREEN_EXCLUSIVE_EXT,
  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_BARRIER_NV,
  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR,
  VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR,
  VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_KHR,
  VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_KHR,
  VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR,
} from "../generated/constants";
import {
  ScPresentModeInfo,
  ScWindowInfo,
  VkBaseInStructure,
  VkLatencySurfaceCapabilitiesNV,
  VkPresentTimingSurfaceCapabilitiesEXT,
  VkSurfaceCapabilitiesKHR,
  VkSurfacePresentModeCompatibilityKHR,
  VkSurfacePresentScalingCapabilitiesKHR,
} from "../generated/structs";
import { areCompatibleModes, isSharedMode } from "./modes";
import { Surface } from "./surface";
import { currentTransform, switchesTo } from "./window";

const EVERY_SCALING: u32 = VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR | VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR |
  VK_PRESENT_SCALING_STRETCH_BIT_KHR;
const EVERY_GRAVITY: u32 = VK_PRESENT_GRAVITY_MIN_BIT_KHR | VK_PRESENT_GRAVITY_MAX_BIT_KHR |
  VK_PRESENT_GRAVITY_CENTERED_BIT_KHR;
export const EVERY_PRESENT_STAGE: u32 = VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT |
  VK_PRESENT_STAGE_REQUEST_DEQUEUED_BIT_EXT | VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT |
  VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT;

/** Also notes the extents that the application has now seen. */
export function writeCapabilities(out: VkSurfaceCapabilitiesKHR, surface: Surface): void {
  const platform = surface.info;
  out.minImageCount = platform.minImageCount;
  out.maxImageCount = platform.maxImageCount;
  writeExtent(out.currentExtent, surface.currentExtent);
  writeExtent(out.minImageExtent, surface.seenMinExtent = surface.minExtent);
  writeExtent(out.maxImageExtent, surface.seenMaxExtent = surface.maxExtent);
  out.maxImageArrayLayers = platform.maxImageArrayLayers;
  out.supportedTransforms = platform.supportedTransforms;
  out.currentTransform = currentTransform(surface.window);
  out.supportedCompositeAlpha = platform.supportedCompositeAlpha;
  out.supportedUsageFlags = platform.supportedUsageFlags;
}

export function modeOfferedAt(platform: ScWindowInfo, index: u32): i32 {
  return structAt<ScPresentModeInfo>(platform.pPresentModes, index, ScPresentModeInfo.SIZE).presentMode;
}

/** Lists `mode` first, so that it is there however little room the application gave. With no mode, -1, lists none. */
function writeCompatibleModes(out: VkSurfacePresentModeCompatibilityKHR, platform: ScWindowInfo, mode: i32): void {
  const list = out.pPresentModes;
  const room = list ? out.presentModeCount : u32.MAX_VALUE;
  let count: u32 = 0;
  for (let i: u32 = 0; mode >= 0 && i <= platform.presentModeCount && count < room; i++) {
    const other = i ? modeOfferedAt(platform, i - 1) : mode;
    if (!areCompatibleModes(other, mode) || !switchesTo(platform, mode, other) || (i && other == mode)) continue;
    if (list) store<i32>(list + (count << 2), other);
    count++;
  }
  out.presentModeCount = count;
}

/** Low latency works alike in every mode, but for the shared ones, in which a present is not a frame. */
function writeLatencyModes(pNext: usize, platform: ScWindowInfo): void {
  const out = findNext<VkLatencySurfaceCapabilitiesNV>(pNext, VK_STRUCTURE_TYPE_LATENCY_SURFACE_CAPABILITIES_NV);
  if (!out) return;
  const list = out.pPresentModes;
  const room = list ? out.presentModeCount : u32.MAX_VALUE;
  let count: u32 = 0;
  for (let i: u32 = 0; i < platform.presentModeCount && count < room; i++) {
    if (isSharedMode(modeOfferedAt(platform, i))) continue;
    if (list) store<i32>(list + (count << 2), modeOfferedAt(platform, i));
    count++;
  }
  out.presentModeCount = count;
}

/** Whether it has the second generation of present id and present wait, which present timing builds on. */
export function hasPresentWait2(platform: ScWindowInfo): bool {
  return (platform.supportsPresentWait2 | platform.supportsPresentTiming) != 0;
}

export function supportedScaling(platform: ScWindowInfo): u32 {
  return platform.supportsScaling ? EVERY_SCALING & ~platform.unsupportedScaling : 0;
}

export function supportedGravity(platform: ScWindowInfo): u32 {
  return platform.supportsScaling ? EVERY_GRAVITY & ~platform.unsupportedGravity : 0;
}

function writeScaling(out: VkSurfacePresentScalingCapabilitiesKHR, surface: Surface): void {
  const scales = out.supportedPresentScaling = supportedScaling(surface.info);
  out.supportedPresentGravityX = out.supportedPresentGravityY = supportedGravity(surface.info);
  writeExtent(out.minScaledImageExtent, scales ? surface.minScaledExtent : surface.minExtent);
  writeExtent(out.maxScaledImageExtent, scales ? surface.maxScaledExtent : surface.maxExtent);
}

/** Fills the struct of `sType` whose one member is `value`, if the chain has it. */
function writeSingle(pNext: usize, sType: i32, value: u32): void {
  const link = findNext<VkBaseInStructure>(pNext, sType);
  if (link) store<u32>(membersOf(link), value);
}

export function compatibilityOf(pNext: usize): VkSurfacePresentModeCompatibilityKHR {
  return findNext<VkSurfacePresentModeCompatibilityKHR>(
    pNext,
    VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_KHR,
  );
}

export function scalingCapabilitiesOf(pNext: usize): VkSurfacePresentScalingCapabilitiesKHR {
  return findNext<VkSurfacePresentScalingCapabilitiesKHR>(
    pNext,
    VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_KHR,
  );
}

/** Fills the chain of a VkSurfaceCapabilities2KHR. `mode` matters only to the structs that require one. */
export function writeChainedCapabilities(pNext: usize, surface: Surface, mode: i32): void {
  const platform = surface.info;
  const isTimed = platform.supportsPresentTiming;
  if (compatibilityOf(pNext)) writeCompatibleModes(compatibilityOf(pNext), platform, mode);
  if (WHOLE_DEVICE) writeLatencyModes(pNext, platform);
  if (scalingCapabilitiesOf(pNext)) writeScaling(scalingCapabilitiesOf(pNext), surface);
  writeSingle(pNext, VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR, platform.supportsProtected);
  writeSingle(pNext, VK_STRUCTURE_TYPE_SHARED_PRESENT_SURFACE_CAPABILITIES_KHR, platform.sharedUsageFlags);
  writeSingle(pNext, VK_STRUCTURE_TYPE_DISPLAY_NATIVE_HDR_SURFACE_CAPABILITIES_AMD, platform.supportsLocalDimming);
  writeSingle(
    pNext,
    VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_FULL_SCREEN_EXCLUSIVE_EXT,
    platform.supportsFullScreenExclusive,
  );
  writeSingle(pNext, VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_BARRIER_NV, platform.supportsPresentBarrier);
  writeSingle(pNext, VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR, u32(hasPresentWait2(platform)));
  writeSingle(pNext, VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR, u32(hasPresentWait2(platform)));
  const timing = findNext<VkPresentTimingSurfaceCapabilitiesEXT>(
    pNext,
    VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT,
  );
  if (!timing) return;
  timing.presentTimingSupported = isTimed;
  timing.presentAtAbsoluteTimeSupported = isTimed;
  timing.presentAtRelativeTimeSupported = isTimed;
  timing.presentStageQueries = isTimed ? EVERY_PRESENT_STAGE : 0;
}
