// Device features. Every feature struct is a header followed by VkBool32s, so one table serves to read and write all.
import { chainedSize } from "../base/chain";
import { u32At } from "../base/pointers";
import {
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_BARRIER_FEATURES_NV,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_KHR,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_KHR,
} from "../generated/constants";
import { VkBaseInStructure, VkPhysicalDeviceFeatures } from "../generated/structs";

/** The supported features. Those of one struct have consecutive bits, in the order of its members. */
export const enum Feature {
  /** Required of every device, and trivially true of one that runs no shaders. */
  robustBufferAccess = 1 << 0,
  protectedMemory = 1 << 1,
  swapchainMaintenance1 = 1 << 2,
  presentModeFifoLatestReady = 1 << 3,
  presentBarrier = 1 << 4,
  presentId = 1 << 5,
  presentWait = 1 << 6,
  presentId2 = 1 << 7,
  presentWait2 = 1 << 8,
  presentTiming = 1 << 9,
  presentAtAbsoluteTime = 1 << 10,
  presentAtRelativeTime = 1 << 11,
}

/** Set in the result of `requestedFeatures` if a feature that the device lacks was asked for. */
export const MISSING_FEATURE: u32 = 1 << 31;

/** The features that the first members of a struct stand for; the rest are not supported. */
function supportedIn(sType: i32): u32 {
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) return Feature.robustBufferAccess;
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES) return Feature.protectedMemory;
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_KHR) {
    return Feature.swapchainMaintenance1;
  }
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_MODE_FIFO_LATEST_READY_FEATURES_KHR) {
    return Feature.presentModeFifoLatestReady;
  }
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_BARRIER_FEATURES_NV) return Feature.presentBarrier;
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR) return Feature.presentId;
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR) return Feature.presentWait;
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_2_FEATURES_KHR) return Feature.presentId2;
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_2_FEATURES_KHR) return Feature.presentWait2;
  if (sType != VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_TIMING_FEATURES_EXT) return 0;
  return Feature.presentTiming | Feature.presentAtAbsoluteTime | Feature.presentAtRelativeTime;
}

/** The number of VkBool32s in a feature struct; 0 for any other struct. */
function memberCount(sType: i32): u32 {
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) return VkPhysicalDeviceFeatures.SIZE >> 2;
  const size = chainedSize(sType, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
  return size ? size - VkBaseInStructure.SIZE >> 2 : 0;
}

/** Fills the VkBool32s at `members`, which belong to a struct of `sType`. */
export function writeFeatures(sType: i32, members: usize): void {
  for (let i: u32 = 0; i < memberCount(sType); i++) store<u32>(members + (i << 2), u32(i < popcnt(supportedIn(sType))));
}

/** The set of features that the VkBool32s at `members` ask for. */
export function requestedFeatures(sType: i32, members: usize): u32 {
  const supported = supportedIn(sType);
  let features: u32 = 0;
  for (let i: u32 = 0; i < memberCount(sType); i++) {
    if (u32At(members, i)) features |= i < popcnt(supported) ? 1 << ctz(supported) + i : MISSING_FEATURE;
  }
  return features;
}
