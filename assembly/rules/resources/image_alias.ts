// The rules on images that are bound to a swapchain's memory.
import { findNext } from "../../base/chain";
import { areaOf, isRectWithin, overlap, readExtent } from "../../base/extent";
import { resolve } from "../../base/handles";
import { isAccessible, pair, structAt, u32At } from "../../base/pointers";
import { reportFatal } from "../../base/report";
import { QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { scopeDevice } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_IMAGE_CREATE_ALIAS_BIT,
  VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_IMAGE_TILING_OPTIMAL,
  VK_IMAGE_TYPE_2D,
  VK_SAMPLE_COUNT_1_BIT,
  VK_SHARING_MODE_CONCURRENT,
  VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_DEVICE_GROUP_INFO,
  VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR,
  VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR,
  VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkBindImageMemoryDeviceGroupInfo,
  VkBindImageMemoryInfo,
  VkBindImageMemorySwapchainInfoKHR,
  VkImageCreateInfo,
  VkImageSwapchainCreateInfoKHR,
  VkRect2D,
} from "../../generated/structs";
import { Image } from "../../resources/image";
import { sharingFamilies } from "../../swapchain/create_info";
import { Swapchain } from "../../swapchain/state";
import { checkEqual, checkRange, isOwnHandle, visitElement } from "../parameters";

function isImplied(info: VkImageCreateInfo, image: Image): bool {
  const count = info.queueFamilyIndexCount;
  const isListReadable = count <= QUEUE_FAMILY_COUNT && isAccessible(info.pQueueFamilyIndices, count << 2, 4);
  const families = sharingFamilies(info.sharingMode, isListReadable ? count : 0, info.pQueueFamilyIndices);
  return (info.flags & ~VK_IMAGE_CREATE_ALIAS_BIT) == image.flags && info.imageType == VK_IMAGE_TYPE_2D &&
    info.format == image.format && pair(info.extent.width, info.extent.height) == image.extent &&
    info.extent.depth == 1 && info.mipLevels == 1 && info.arrayLayers == image.layerCount &&
    info.samples == VK_SAMPLE_COUNT_1_BIT && info.tiling == VK_IMAGE_TILING_OPTIMAL && info.usage == image.usage &&
    families == image.queueFamilies && (info.sharingMode == VK_SHARING_MODE_CONCURRENT) == (families != 0) &&
    info.initialLayout == VK_IMAGE_LAYOUT_UNDEFINED;
}

function checkSplitRegions(group: VkBindImageMemoryDeviceGroupInfo, image: Image): void {
  const deviceCount = scopeDevice().physicalDeviceCount;
  const count = group.splitInstanceBindRegionCount;
  if (!(image.flags & VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT)) {
    reportFatal(Rule.VkBindImageMemoryInfo_pNext_01627, count);
  }
  checkEqual(
    count,
    deviceCount * deviceCount,
    Rule.VkBindImageMemoryDeviceGroupInfo_splitInstanceBindRegionCount_01636,
  );
  if (count != deviceCount * deviceCount) return;
  // Each instance has a run of regions. Inside the image and apart, they cover it if their areas add up.
  for (let first: u32 = 0; first < count; first += deviceCount) {
    const one = structAt<VkRect2D>(group.pSplitInstanceBindRegions, first, VkRect2D.SIZE);
    const other = structAt<VkRect2D>(group.pSplitInstanceBindRegions, first + deviceCount - 1, VkRect2D.SIZE);
    if (!isRectWithin(one, image.extent) || !isRectWithin(other, image.extent)) {
      reportFatal(Rule.VkBindImageMemoryInfo_pNext_01628, first, image.extent);
    } else if (one != other && overlap(one, other)) {
      reportFatal(Rule.VkBindImageMemoryDeviceGroupInfo_pSplitInstanceBindRegions_01637, first);
    } else if (
      areaOf(readExtent(one.extent)) + (one == other ? 0 : areaOf(readExtent(other.extent))) != areaOf(image.extent)
    ) {
      reportFatal(Rule.VkBindImageMemoryInfo_pNext_01629, first, image.extent);
    }
  }
}

function checkGroupBinding(group: VkBindImageMemoryDeviceGroupInfo, image: Image): void {
  const deviceCount = scopeDevice().physicalDeviceCount;
  const count = group.deviceIndexCount;
  if (count && group.splitInstanceBindRegionCount) {
    reportFatal(Rule.VkBindImageMemoryDeviceGroupInfo_deviceIndexCount_01633, count);
  }
  if (count) checkEqual(count, deviceCount, Rule.VkBindImageMemoryDeviceGroupInfo_deviceIndexCount_01634);
  for (let i: u32 = 0; visitElement(i, count); i++) {
    checkRange(
      u32At(group.pDeviceIndices, i),
      0,
      deviceCount - 1,
      Rule.VkBindImageMemoryDeviceGroupInfo_pDeviceIndices_01635,
    );
  }
  if (group.splitInstanceBindRegionCount) checkSplitRegions(group, image);
}

export function swapchainBindingOf(info: VkBindImageMemoryInfo): VkBindImageMemorySwapchainInfoKHR {
  return findNext<VkBindImageMemorySwapchainInfoKHR>(
    info.pNext,
    VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR,
  );
}

export function checkAliasBinding(info: VkBindImageMemoryInfo, image: Image): void {
  const binding = swapchainBindingOf(info);
  if (!binding || binding.swapchain != image.aliasSwapchain) {
    reportFatal(Rule.VkBindImageMemoryInfo_image_01630, info.image, image.aliasSwapchain);
    if (WHOLE_DEVICE && !binding && !isOwnHandle(info.memory, Kind.VkDeviceMemory)) {
      reportFatal(Rule.VkBindImageMemoryInfo_pNext_01632, info.memory);
    }
  } else {
    const swapchain = resolve<Swapchain>(binding.swapchain);
    const index = binding.imageIndex;
    if (info.memory) reportFatal(Rule.VkBindImageMemoryInfo_pNext_01631, info.memory);
    if (index >= swapchain.imageCount) {
      reportFatal(Rule.VkBindImageMemorySwapchainInfoKHR_imageIndex_01644, index, swapchain.imageCount);
    } else if (
      swapchain.flags & VK_SWAPCHAIN_CREATE_DEFERRED_MEMORY_ALLOCATION_BIT_KHR &&
      !swapchain.slotAt(index).wasEverAcquired
    ) {
      reportFatal(Rule.VkBindImageMemorySwapchainInfoKHR_swapchain_07756, index);
    }
    const group = findNext<VkBindImageMemoryDeviceGroupInfo>(
      info.pNext,
      VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_DEVICE_GROUP_INFO,
    );
    if (group) checkGroupBinding(group, swapchain.slotAt(0).image);
  }
}

/** The swapchain that a new image is to alias, or 0. */
export function aliasedSwapchain(info: VkImageCreateInfo): u64 {
  const link = findNext<VkImageSwapchainCreateInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
  return link ? link.swapchain : 0;
}

export function checkCreateAlias(info: VkImageCreateInfo): void {
  const swapchain = aliasedSwapchain(info);
  if (!isImplied(info, resolve<Swapchain>(swapchain).slotAt(0).image)) {
    reportFatal(Rule.VkImageSwapchainCreateInfoKHR_swapchain_00995, swapchain);
  }
}
