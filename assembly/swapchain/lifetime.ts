// Creating, retiring and destroying swapchains.
import { findNext } from "../base/chain";
import { hostDrivesClock } from "../base/configuration";
import { readExtent } from "../base/extent";
import { resolve } from "../base/handles";
import { MAX_EXTRA_PRESENTS, MAX_SWAPCHAIN_IMAGES } from "../base/limits";
import { abandonObject, adoptObject, createObject, destroyObject } from "../base/objects";
import { none, paddedSize, u32At } from "../base/pointers";
import { warn } from "../base/report";
import { turnExtent } from "../base/transform";
import { disablesCompression } from "../device/compression";
import { Device } from "../device/device";
import { isSharedMode, modeBit } from "../display/modes";
import { resolveSurface } from "../display/surface";
import { currentTransform, findPresentMode, offersFormat, Window } from "../display/window";
import { WHOLE_DEVICE } from "../generated/build";
import {
  SC_ACQUIRE_ORDER_NEWEST,
  SC_WAIT_PLACE_GPU,
  SC_WAIT_PLACE_PRESENT,
  VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR,
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_INCOMPATIBLE_DISPLAY_KHR,
  VK_ERROR_INITIALIZATION_FAILED,
  VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_PRESENT_MODE_MAILBOX_KHR,
  VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR,
  VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT,
  VK_STRUCTURE_TYPE_SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD,
  VK_STRUCTURE_TYPE_SWAPCHAIN_LATENCY_CREATE_INFO_NV,
  VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
  VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR,
} from "../generated/constants";
import { GOOGLE_display_timing, NV_low_latency2 } from "../generated/extensions";
import { Feature } from "../generated/features";
import { Kind } from "../generated/kinds";
import { Rule } from "../generated/rules";
import {
  ScPresentModeInfo,
  VkDeviceGroupSwapchainCreateInfoKHR,
  VkSwapchainCounterCreateInfoEXT,
  VkSwapchainCreateInfoKHR,
  VkSwapchainDisplayNativeHdrCreateInfoAMD,
  VkSwapchainLatencyCreateInfoNV,
  VkSwapchainPresentBarrierCreateInfoNV,
} from "../generated/structs";
import { closeLatencyLog, openLatencyLog } from "../queue/latency";
import { allocateImage, dropImage, Image, offerImageToHost, reserveImage } from "../resources/image";
import { joinBarrier, leaveBarrier } from "./barrier";
import {
  controlsExclusive,
  engineImageCount,
  formatListOf,
  impliedImageFlags,
  isExtentCurrent,
  modeListOf,
  scalingOf,
  sharingFamiliesOf,
} from "./create_info";
import { leaveSurface } from "./orphans";
import { closePool, createPool, presentAt, returnImage } from "./present";
import { updateScanout } from "./scanout";
import { Present, scanoutOf, Slot, Swapchain } from "./state";
import { returnSlot } from "./swapchain";
import { freeLog, GOOGLE_HISTORY, resizeLog, TimingLog } from "./timing_log";

function wantsBarrier(info: VkSwapchainCreateInfoKHR): bool {
  const sType = VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_BARRIER_CREATE_INFO_NV;
  const barrier = findNext<VkSwapchainPresentBarrierCreateInfoNV>(info.pNext, sType);
  return barrier ? barrier.presentBarrierEnable != 0 : false;
}

/** The legal reasons for which a valid request can fail, memory aside. */
function creationObstacle(device: Device, info: VkSwapchainCreateInfoKHR): i32 {
  const surface = resolveSurface(info.surface);
  const platform = surface.info;
  if (device.isLost) return VK_ERROR_DEVICE_LOST;
  if (surface.isLost) return VK_ERROR_SURFACE_LOST_KHR;
  if (surface.window.swapchain || surface.window.isClaimed) return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
  const fillsMonitor = readExtent(info.imageExtent) == readExtent(platform.monitorExtent);
  if (surface.mode && (!surface.mode.display.isHeld || surface.mode.display.isUnplugged)) {
    return failInitialization(Rule.swapchain_unavailable_display);
  }
  if (controlsExclusive(info.pNext) && !(platform.supportsFullScreenExclusive && fillsMonitor)) {
    return failInitialization(Rule.swapchain_unavailable_exclusive);
  }
  if (wantsBarrier(info) && !(platform.supportsPresentBarrier && device.has(Feature.presentBarrier))) {
    return failInitialization(Rule.swapchain_unavailable_barrier);
  }
  return VK_SUCCESS;
}

/** The result alone would leave an engine's author guessing. */
function failInitialization(reason: Rule): i32 {
  if (WHOLE_DEVICE) warn(reason, 0, 0, 0);
  return VK_ERROR_INITIALIZATION_FAILED;
}

/** How many images the platform makes for this request. */
function imageCountFor(info: VkSwapchainCreateInfoKHR): u32 {
  if (isSharedMode(info.presentMode)) return 1;
  const platform = resolveSurface(info.surface).info;
  // Given a list of modes, drivers leave the count to the application, which could query it for each mode.
  const offer = modeListOf(info) ? none<ScPresentModeInfo>() : findPresentMode(platform, info.presentMode);
  const raised = max(engineImageCount(info), offer ? offer.createdImageCount : 0);
  return min(max(info.minImageCount, raised), MAX_SWAPCHAIN_IMAGES + 1) + platform.extraImages;
}

function createImage(swapchain: Swapchain, info: VkSwapchainCreateInfoKHR, index: u32): Image {
  const list = formatListOf(info.pNext);
  const listed = list ? list.viewFormatCount : 0;
  const image = allocateImage(info.imageFormat, readExtent(info.imageExtent), info.imageArrayLayers, listed);
  if (!image) return image;
  adoptObject(image, Kind.VkImage, swapchain.device);
  if (listed) memory.copy(image.viewFormats, list.pViewFormats, listed << 2);
  image.index = index;
  image.usage = info.imageUsage;
  image.flags = impliedImageFlags(info.flags);
  image.queueFamilies = sharingFamiliesOf(info);
  image.isShared = swapchain.isShared;
  image.isUncompressed = disablesCompression(info.pNext);
  // Losing pixels is allowed and not required, so it is done only where it is plain which ones are covered.
  const isUpright = info.preTransform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
  if (info.clipped && isUpright && !swapchain.surface.mode) image.clipWindow = swapchain.window;
  offerImageToHost(image);
  return image;
}

/** Fills the slots with new images, or with those of `partner` if that is not null. */
function addImages(swapchain: Swapchain, info: VkSwapchainCreateInfoKHR, count: u32, partner: Swapchain): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const image = partner ? partner.slotAt(i).image : createImage(swapchain, info, i);
    if (!image) return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (partner) image.referenceCount++;
    image.swapchainCount++;
    const slot = swapchain.slotAt(swapchain.imageCount++);
    slot.swapchain = swapchain;
    slot.image = image;
    returnSlot(slot);
    const isDeferred = info.flags & VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR;
    if (!isDeferred && !reserveImage(image)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  }
  return VK_SUCCESS;
}

function applyChain(swapchain: Swapchain, info: VkSwapchainCreateInfoKHR): void {
  const pNext = info.pNext;
  const groupType = VK_STRUCTURE_TYPE_DEVICE_GROUP_SWAPCHAIN_CREATE_INFO_KHR;
  const group = findNext<VkDeviceGroupSwapchainCreateInfoKHR>(pNext, groupType);
  swapchain.groupModes = group ? group.modes : VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
  const counter = findNext<VkSwapchainCounterCreateInfoEXT>(pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_COUNTER_CREATE_INFO_EXT);
  if (counter) swapchain.counters = counter.surfaceCounters;
  const hdrType = VK_STRUCTURE_TYPE_SWAPCHAIN_DISPLAY_NATIVE_HDR_CREATE_INFO_AMD;
  const hdr = findNext<VkSwapchainDisplayNativeHdrCreateInfoAMD>(pNext, hdrType);
  swapchain.isLocalDimmingEnabled = (hdr ? hdr.localDimmingEnable : swapchain.window.info.supportsLocalDimming) != 0;
  const list = modeListOf(info);
  for (let i: u32 = 0; list && i < list.presentModeCount; i++) {
    swapchain.switchableModes |= modeBit(u32At(list.pPresentModes, i));
  }
  const scaling = scalingOf(info);
  if (scaling) {
    swapchain.pool.scaling = scaling.scalingBehavior;
    swapchain.pool.gravityX = scaling.presentGravityX;
    swapchain.pool.gravityY = scaling.presentGravityY;
  }
  swapchain.controlsExclusive = controlsExclusive(pNext);
  if (wantsBarrier(info)) joinBarrier(swapchain);
}

function build(swapchain: Swapchain, info: VkSwapchainCreateInfoKHR, count: u32, partner: Swapchain): i32 {
  const window = swapchain.window;
  swapchain.flags = info.flags;
  swapchain.mode = info.presentMode;
  swapchain.isShared = isSharedMode(info.presentMode);
  swapchain.waitIn = window.info.waitIn;
  swapchain.throttlesPresent = !swapchain.isShared &&
    (swapchain.waitIn == SC_WAIT_PLACE_PRESENT || (window.info.presentWaitsForGpu != 0 && !hostDrivesClock));
  if (!swapchain.isShared) swapchain.acquireOrder = window.info.acquireOrder;
  swapchain.takesNewest = swapchain.acquireOrder == SC_ACQUIRE_ORDER_NEWEST;
  swapchain.safeAcquireCount = swapchain.isShared ? 1 : count - min(engineImageCount(info), count);
  swapchain.createdTransform = currentTransform(window);
  swapchain.createdExtent = swapchain.surface.extent;
  swapchain.resizeCount = window.resizeCount;
  swapchain.colorSpace = info.imageColorSpace;
  swapchain.formatChangeCount = window.formatChangeCount;
  // One that lost the race with a change of formats counts as made before it.
  if (window.isFormatChangeUntold && !offersFormat(window.info, info.imageFormat, info.imageColorSpace)) {
    swapchain.formatChangeCount--;
  }
  if (!isExtentCurrent(info) && !window.info.raceActsAsResize) swapchain.lastingResult = VK_ERROR_OUT_OF_DATE_KHR;

  // One more than the images, for a present that stays on screen as a copy.
  const runsAhead = swapchain.isShared || swapchain.waitIn == SC_WAIT_PLACE_GPU;
  const pool = swapchain.pool = createPool(scanoutOf(window), count + 1 + (runsAhead ? MAX_EXTRA_PRESENTS : 0));
  if (!pool) return VK_ERROR_OUT_OF_HOST_MEMORY;
  pool.displayMode = swapchain.surface.mode;
  pool.preTransform = info.preTransform;
  pool.compositeAlpha = info.compositeAlpha;
  pool.viewedExtent = turnExtent(readExtent(info.imageExtent), info.preTransform);
  if (swapchain.extensions.has(GOOGLE_display_timing)) {
    swapchain.googleLog = resizeLog(none<TimingLog>(), GOOGLE_HISTORY);
    if (!swapchain.googleLog) return VK_ERROR_OUT_OF_HOST_MEMORY;
  }
  if (WHOLE_DEVICE && swapchain.extensions.has(NV_low_latency2)) {
    const sType = VK_STRUCTURE_TYPE_SWAPCHAIN_LATENCY_CREATE_INFO_NV;
    const latency = findNext<VkSwapchainLatencyCreateInfoNV>(info.pNext, sType);
    swapchain.latencyLog = openLatencyLog(swapchain.device, latency ? latency.latencyModeEnable != 0 : false);
    if (!swapchain.latencyLog) return VK_ERROR_OUT_OF_HOST_MEMORY;
  }
  const result = addImages(swapchain, info, count, partner);
  if (result == VK_SUCCESS) applyChain(swapchain, info);
  return result;
}

/** Creates the window's swapchain. It shares the images of `partner`, unless that is null. */
export function createSwapchain(
  device: Device,
  info: VkSwapchainCreateInfoKHR,
  partner: Swapchain,
  pAllocator: usize,
): i32 {
  const obstacle = creationObstacle(device, info);
  if (obstacle != VK_SUCCESS) return obstacle;
  const count = imageCountFor(info);
  if (partner && partner.imageCount != count) return VK_ERROR_INCOMPATIBLE_DISPLAY_KHR;
  if (count > MAX_SWAPCHAIN_IMAGES) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const size = paddedSize<Swapchain>() + count * paddedSize<Slot>();
  const swapchain = changetype<Swapchain>(createObject(Kind.VkSwapchainKHR, size, device, pAllocator, count));
  if (!swapchain) return VK_ERROR_OUT_OF_HOST_MEMORY;
  swapchain.surface = resolveSurface(info.surface);
  swapchain.surface.swapchainCount++;
  swapchain.window = swapchain.surface.window;
  swapchain.window.swapchainCount++;
  swapchain.window.swapchain = swapchain;
  const result = build(swapchain, info, count, partner);
  if (result != VK_SUCCESS) destroySwapchain(swapchain);
  else if (info.oldSwapchain && resolve<Swapchain>(info.oldSwapchain).wasExclusive) {
    swapchain.window.exclusive = swapchain;
  }
  return result;
}

/** The swapchain gives up its window and the memory of its idle images. Acquired images can still be presented. */
export function retireSwapchain(swapchain: Swapchain): void {
  const window = swapchain.window;
  swapchain.isRetired = true;
  swapchain.healthyRevision = 0;
  if (window.swapchain == swapchain) window.swapchain = none<Swapchain>();
  swapchain.wasExclusive = window.exclusive == swapchain;
  if (swapchain.wasExclusive) window.exclusive = none<Swapchain>();
  leaveBarrier(swapchain);
  for (let slot = swapchain.firstFree; slot; slot = slot.nextFree) returnSlot(slot);
  swapchain.firstFree = none<Slot>();
}

/** A present that outlives its swapchain still reaches the screen, unless a later one is ready first. */
function orphan(present: Present): void {
  if (!present.slot) return;
  present.mode = present.isQueued ? VK_PRESENT_MODE_MAILBOX_KHR : present.mode;
  returnImage(present);
}

export function destroySwapchain(swapchain: Swapchain): void {
  const scanout = scanoutOf(swapchain.window);
  retireSwapchain(swapchain);
  for (let i: u32 = 0; swapchain.pool && i < swapchain.pool.capacity; i++) orphan(presentAt(swapchain.pool, i));
  updateScanout(scanout);
  for (let i: u32 = 0; i < swapchain.imageCount; i++) {
    const slot = swapchain.slotAt(i);
    const image = slot.image;
    if (slot.isAcquired) image.acquiredCount--;
    if (slot.isUnreturned) image.unreturnedCount--;
    if (image.clipWindow == swapchain.window) image.clipWindow = none<Window>();
    if (!--image.swapchainCount) abandonObject(image);
    dropImage(image);
  }
  if (swapchain.pool) closePool(swapchain.pool);
  freeLog(swapchain.googleLog);
  freeLog(swapchain.timingLog);
  if (WHOLE_DEVICE && swapchain.latencyLog) closeLatencyLog(swapchain.latencyLog);
  leaveSurface(swapchain.surface);
  swapchain.window.swapchainCount--;
  destroyObject(swapchain);
}
