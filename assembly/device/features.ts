// Device features. Every feature struct is a header followed by VkBool32s, so one walk serves to read and write all.
import { BitSet } from "../base/bit_set";
import { chainedSize, membersOf } from "../base/chain";
import { addressOf, u32At } from "../base/pointers";
import {
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES,
} from "../generated/constants";
import { Feature, featureAt, isSupportedFeature } from "../generated/features";
import { VkBaseInStructure, VkDeviceCreateInfo, VkPhysicalDeviceFeatures } from "../generated/structs";
import { apiVersion } from "./capabilities";
import { gpuVersion, lacksFeature } from "./machine";

export { Feature };

const HEAD = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;

/** The number of VkBool32s in a feature struct; 0 for any other struct. */
function memberCount(sType: i32): u32 {
  if (sType == HEAD) return VkPhysicalDeviceFeatures.SIZE >> 2;
  const size = chainedSize(sType, HEAD);
  return size ? size - VkBaseInStructure.SIZE >> 2 : 0;
}

/** The version that brought a struct which gathers a version's features; 0 for any other struct. */
export function versionOfFeatures(sType: i32): u32 {
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES) return apiVersion(4);
  if (sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES) return apiVersion(3);
  const isOf12 = sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES ||
    sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES;
  return isOf12 ? apiVersion(2) : 0;
}

/** Fills the VkBool32s at `members`, which belong to a struct of `sType`. */
export function writeFeatures(sType: i32, members: usize): void {
  const isKnown = versionOfFeatures(sType) <= gpuVersion();
  for (let i: u32 = 0, count = memberCount(sType); i < count; i++) {
    const feature = featureAt(sType, i);
    store<u32>(members + (i << 2), u32(isKnown && isSupportedFeature(feature) && !lacksFeature(feature)));
  }
}

/** What to do with each feature that a create info asks for. */
const enum Search {
  Wanted,
  Unsupported,
  AddToSet,
}

function searchStruct(sType: i32, members: usize, search: Search, operand: usize): bool {
  for (let i: u32 = 0, count = memberCount(sType); i < count; i++) {
    if (!u32At(members, i)) continue;
    const feature = featureAt(sType, i);
    if (search == Search.AddToSet) changetype<BitSet>(operand).add(feature);
    else if (search == Search.Wanted ? feature == <i32> operand : !isSupportedFeature(feature)) return true;
  }
  return false;
}

function searchInfo(info: VkDeviceCreateInfo, search: Search, operand: usize): bool {
  if (info.pEnabledFeatures && searchStruct(HEAD, addressOf(info.pEnabledFeatures), search, operand)) return true;
  for (let link = changetype<VkBaseInStructure>(info.pNext); link; link = link.pNext) {
    if (searchStruct(link.sType, membersOf(link), search, operand)) return true;
  }
  return false;
}

export function asksForFeature(info: VkDeviceCreateInfo, feature: Feature): bool {
  return searchInfo(info, Search.Wanted, feature);
}

/** Whether the feature struct `link` has any member set. */
export function asksForAnyFeature(link: VkBaseInStructure): bool {
  for (let i: u32 = 0, count = memberCount(link.sType); i < count; i++) if (u32At(membersOf(link), i)) return true;
  return false;
}

export function asksForMissingFeature(info: VkDeviceCreateInfo): bool {
  return searchInfo(info, Search.Unsupported, 0);
}

/** Makes the features that `info` asks for a set at `address`. */
export function saveFeatures(info: VkDeviceCreateInfo, address: usize): BitSet {
  searchInfo(info, Search.AddToSet, address);
  return changetype<BitSet>(address);
}
