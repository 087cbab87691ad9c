// What memory an image needs, binding it, and where its subresources lie.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { find, resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { disablesCompression, writeCompression } from "../../device/compression";
import { openRequirements2, writeRequirements } from "../../device/memory_requirements";
import { VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2, VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import {
  VkDeviceImageMemoryRequirements,
  VkDeviceImageSubresourceInfo,
  VkImageMemoryRequirementsInfo2,
  VkImageSubresource,
  VkImageSubresource2,
  VkMemoryRequirements,
  VkSubresourceLayout,
  VkSubresourceLayout2,
} from "../../generated/structs";
import { DeviceMemory } from "../../resources/buffer";
import { Image } from "../../resources/image";
import {
  bindOrdinaryImage,
  extentOfInfo,
  IMAGE_ALIGNMENT,
  imageMemoryTypes,
  requiredSize,
  sizeForInfo,
  writeSubresourceLayout,
} from "../../resources/ordinary_image";
import {
  checkVkBindImageMemory,
  checkVkGetDeviceImageMemoryRequirements,
  checkVkGetDeviceImageSubresourceLayout,
  checkVkGetImageMemoryRequirements,
  checkVkGetImageMemoryRequirements2,
  checkVkGetImageSubresourceLayout,
  checkVkGetImageSubresourceLayout2,
} from "../../rules/generated/implicit";
import { checkBindImageMemory, checkImageInfo, checkLinear, checkSubresource } from "../../rules/resources/image";
import { Swapchain } from "../../swapchain/state";

function writeImageNeeds(out: VkMemoryRequirements, size: u64, flags: u32): void {
  writeRequirements(out, size, IMAGE_ALIGNMENT, imageMemoryTypes(flags));
}

/** An alias needs what an image of its swapchain does. It is null once that is gone. */
function describedImage(handle: u64): Image {
  const image = resolve<Image>(handle);
  if (!image.aliasSwapchain) return image;
  const swapchain = find<Swapchain>(image.aliasSwapchain, Kind.VkSwapchainKHR);
  return swapchain ? swapchain.slotAt(0).image : none<Image>();
}

export function vkGetImageMemoryRequirements(device: u32, image: u64, pMemoryRequirements: usize): void {
  checkVkGetImageMemoryRequirements(device, image, pMemoryRequirements);
  const described = isValid() ? describedImage(image) : none<Image>();
  if (!described) return;
  writeImageNeeds(changetype<VkMemoryRequirements>(pMemoryRequirements), requiredSize(described), described.flags);
}

export function vkGetImageMemoryRequirements2(device: u32, pInfo: usize, pMemoryRequirements: usize): void {
  checkVkGetImageMemoryRequirements2(device, pInfo, pMemoryRequirements);
  const described = isValid() ? describedImage(changetype<VkImageMemoryRequirementsInfo2>(pInfo).image) : none<Image>();
  if (described) writeImageNeeds(openRequirements2(pMemoryRequirements), requiredSize(described), described.flags);
}

export function vkGetDeviceImageMemoryRequirements(device: u32, pInfo: usize, pMemoryRequirements: usize): void {
  checkVkGetDeviceImageMemoryRequirements(device, pInfo, pMemoryRequirements);
  if (!isReadable()) return;
  const info = changetype<VkDeviceImageMemoryRequirements>(pInfo).pCreateInfo;
  checkImageInfo(info);
  if (isValid()) writeImageNeeds(openRequirements2(pMemoryRequirements), sizeForInfo(info), info.flags);
}

export function vkBindImageMemory(device: u32, image: u64, memory: u64, memoryOffset: u64): i32 {
  checkVkBindImageMemory(device, image, memory, memoryOffset);
  if (isReadable()) checkBindImageMemory(resolve<Image>(image), resolve<DeviceMemory>(memory), memoryOffset);
  if (!isValid()) return REFUSED;
  bindOrdinaryImage(resolve<Image>(image), resolve<DeviceMemory>(memory), memoryOffset);
  return VK_SUCCESS;
}

function describeSubresource(handle: u64, subresource: VkImageSubresource, out: VkSubresourceLayout, rule: Rule): void {
  const image = describedImage(handle);
  if (!image) return;
  checkSubresource(subresource, image.levelCount, image.layerCount, rule);
  if (isValid()) writeSubresourceLayout(out, image.format, image.extent, image.depth, image.layerCount, subresource);
}

export function vkGetImageSubresourceLayout(device: u32, image: u64, pSubresource: usize, pLayout: usize): void {
  checkVkGetImageSubresourceLayout(device, image, pSubresource, pLayout);
  if (!isReadable()) return;
  checkLinear(resolve<Image>(image));
  const rule = Rule.vkGetImageSubresourceLayout_mipLevel_01716;
  describeSubresource(
    image,
    changetype<VkImageSubresource>(pSubresource),
    changetype<VkSubresourceLayout>(pLayout),
    rule,
  );
}

function writeLayoutChain(pLayout: usize, isUncompressed: bool): void {
  const pNext = changetype<VkSubresourceLayout2>(pLayout).pNext;
  writeCompression(pNext, VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2, isUncompressed);
}

export function vkGetImageSubresourceLayout2(device: u32, image: u64, pSubresource: usize, pLayout: usize): void {
  checkVkGetImageSubresourceLayout2(device, image, pSubresource, pLayout);
  if (!isReadable()) return;
  const subresource = changetype<VkImageSubresource2>(pSubresource).imageSubresource;
  const out = changetype<VkSubresourceLayout2>(pLayout).subresourceLayout;
  describeSubresource(image, subresource, out, Rule.vkGetImageSubresourceLayout2_mipLevel_01716);
  const described = describedImage(image);
  if (isValid() && described) writeLayoutChain(pLayout, described.isUncompressed);
}

export function vkGetDeviceImageSubresourceLayout(device: u32, pInfo: usize, pLayout: usize): void {
  checkVkGetDeviceImageSubresourceLayout(device, pInfo, pLayout);
  if (!isReadable()) return;
  const info = changetype<VkDeviceImageSubresourceInfo>(pInfo).pCreateInfo;
  const subresource = changetype<VkDeviceImageSubresourceInfo>(pInfo).pSubresource.imageSubresource;
  checkImageInfo(info);
  checkSubresource(subresource, info.mipLevels, info.arrayLayers, Rule.VkDeviceImageSubresourceInfo_mipLevel_01716);
  if (!isValid()) return;
  const out = changetype<VkSubresourceLayout2>(pLayout).subresourceLayout;
  writeSubresourceLayout(out, info.format, extentOfInfo(info), info.extent.depth, info.arrayLayers, subresource);
  writeLayoutChain(pLayout, disablesCompression(info.pNext));
}
