/** Words for the rules on memory, buffers, image views and image aliases. */
import { idle, MINIMISED, needsFeature, sameAllocator, sharing } from "./common.ts";
import type { RuleText } from "./rule.ts";

const BUFFER = "VkBufferCreateInfo";
const VIEW = "VkImageViewCreateInfo";
const BIND = "VkBindImageMemoryInfo";
const GROUP = "VkBindImageMemoryDeviceGroupInfo";
const REGIONS = `/pBindInfos[].pNext<${GROUP}>.pSplitInstanceBindRegions:none`;
const TYPES = "Query the memory properties first.";
const REQUIREMENTS = "Follow the buffer's memory requirements.";
const MAPPING = "Stay within the memory and its mapping.";
const FORMAT = "Use the swapchain's format, or make it mutable and list the view's.";
const SHAPE = "Use a 2D view of one layer, or a 2D array view.";
const TILE = "Give each physical device regions that tile the image.";
const IN_IMAGE = "Stay within the image. A presentable one has one mip level, and the swapchain's layers.";

/** A rule that an image or buffer has memory. */
export function bound(id: string, field: string, hint: string = "Bind it first."): RuleText {
  return [id, `${field}:hex`, "bound to memory that still exists", hint];
}

/** The same for an image, whose memory may also be deferred. */
export function backed(id: string, field: string): RuleText {
  return bound(id, field, "Bind it first. Under deferred allocation, an image has memory only from its first acquire.");
}

/** The five rules on a subresource range, in the order aspect, base level, levels, base layer, layers. */
export function subresourceRange(ids: readonly string[], path: string): RuleText[] {
  return [
    ["aspectMask:hex", "the colour aspect"],
    ["baseMipLevel", "below {a}"],
    ["levelCount", "within the {a} mip levels, from the first"],
    ["baseArrayLayer", "below {a}"],
    ["layerCount", "within the {a} layers, from the first"],
  ].map(([field, allowed], index) => [ids[index], `${path}.${field}`, allowed, IN_IMAGE]);
}

export const RESOURCE_RULES: readonly RuleText[] = [
  ["VkMemoryAllocateInfo-allocationSize-07897", "allocationSize", "above 0", REQUIREMENTS],
  ["vkAllocateMemory-pAllocateInfo-01713", "pAllocateInfo->allocationSize", "at most {a}, the heap's size", TYPES],
  ["vkAllocateMemory-pAllocateInfo-01714", "pAllocateInfo->memoryTypeIndex", "below {a}", TYPES],
  needsFeature(
    "VkMemoryAllocateInfo-memoryTypeIndex-01872",
    "memoryTypeIndex",
    "an unprotected type",
    "protectedMemory",
  ),
  idle("vkFreeMemory-memory-00677", "memory"),
  ["vkMapMemory-memory-00678", "memory:hex", "unmapped", "Keep the first mapping, or unmap it."],
  ["vkMapMemory-offset-00679", "offset", "below {a}", MAPPING],
  ["vkMapMemory-size-00680", "size", "above 0", "Use VK_WHOLE_SIZE."],
  ["vkMapMemory-size-00681", "size", "at most {a}", MAPPING],
  ["vkMapMemory-memory-00682", "memory:hex", "of a host-visible type", TYPES],
  ["vkUnmapMemory-memory-00689", "memory:hex", "mapped", "Unmap it once."],
  ["VkMappedMemoryRange-memory-00684", "memory:hex", "mapped", "Map it first."],
  ["VkMappedMemoryRange-size-00685", "size", "within the {b} bytes mapped from {a}", MAPPING],
  ["VkMappedMemoryRange-size-00686", "offset", "within the {b} bytes mapped from {a}", MAPPING],

  [`${BUFFER}-size-00912`, "size", "above 0", MINIMISED],
  [`${BUFFER}-None-09499`, "usage:hex", "within {a:hex}", "Clear the other bits."],
  [`${BUFFER}-None-09500`, "usage", "non-zero", "Set the field."],
  ...["00915", "00916", "00917"].map((
    number,
  ): RuleText => [
    `${BUFFER}-flags-${number}`,
    "flags:hex",
    "without sparse flags, which the device lacks",
    "Clear the flag.",
  ]),
  needsFeature(`${BUFFER}-flags-01887`, "flags:hex", "unprotected", "protectedMemory"),
  ...sharing(`${BUFFER}-sharingMode-00913`, `${BUFFER}-sharingMode-00914`, `${BUFFER}-sharingMode-01419`),
  idle("vkDestroyBuffer-buffer-00922", "buffer"),
  ...sameAllocator("vkDestroyBuffer-buffer", 923),
  ["vkBindBufferMemory-buffer-07459", "buffer:hex", "unbound", "Bind it once."],
  ["vkBindBufferMemory-memoryOffset-01031", "memoryOffset", "below {a}", REQUIREMENTS],
  ["vkBindBufferMemory-None-10739", "memoryOffset", "a multiple of {a}", REQUIREMENTS],
  ["vkBindBufferMemory-None-10741", "memoryOffset", "such that {a} bytes fit in {b}", REQUIREMENTS],
  ["vkBindBufferMemory-memory-01035", "memory:hex", "of a type in {a:hex}", REQUIREMENTS],

  backed(`${VIEW}-image-01020`, "image"),
  [
    `${VIEW}-image-04441`,
    "image:hex",
    "usable as more than {a:VkImageUsageFlagBits}",
    "Add colour attachment usage to the swapchain.",
  ],
  [`${VIEW}-pNext-01585`, "format:VkFormat", "in the image's format list", FORMAT],
  [`${VIEW}-image-12397`, "format:VkFormat", "{a:VkFormat}, since the image is not mutable", FORMAT],
  [`${VIEW}-image-01761`, "format:VkFormat", "in the compatibility class of {a:VkFormat}", FORMAT],
  [`${VIEW}-None-02273`, "format:VkFormat", "a format that the device supports", FORMAT],
  [
    `${VIEW}-usage-02275`,
    "format:VkFormat",
    "a storage format, for an image with storage usage",
    "Narrow the usage with VkImageViewUsageCreateInfo.",
  ],
  [
    `${VIEW}-pNext-02662`,
    "pNext<VkImageViewUsageCreateInfo>.usage:VkImageUsageFlagBits",
    "within the image's: {a:VkImageUsageFlagBits}",
    "A view can only narrow the usage.",
  ],
  [`${VIEW}-image-01003`, "viewType:VkImageViewType", "other than a cube, unless the image is cube compatible", SHAPE],
  [`${VIEW}-subResourceRange-01021`, "viewType:VkImageViewType", "one that suits the image's type", SHAPE],
  [`${VIEW}-imageViewType-04973`, "subresourceRange.layerCount", "1 for a 1D, 2D or 3D view", SHAPE],
  [
    `${VIEW}-imageViewType-04974`,
    "subresourceRange.layerCount",
    "1 for a 1D, 2D or 3D view, counting the remaining layers",
    SHAPE,
  ],
  ...subresourceRange(
    [
      "subresourceRange-09594",
      "subresourceRange-01478",
      "subresourceRange-01718",
      "image-06724",
      "subresourceRange-06725",
    ].map((suffix) => `${VIEW}-${suffix}`),
    "subresourceRange",
  ),
  ["VkImageSubresourceRange-levelCount-01720", "levelCount", "above 0", IN_IMAGE],
  ["VkImageSubresourceRange-layerCount-01721", "layerCount", "above 0", IN_IMAGE],
  ...sameAllocator("vkDestroyImageView-imageView", 1027),

  [
    "VkImageSwapchainCreateInfoKHR-swapchain-00995",
    "swapchain:hex",
    "one whose images have the parameters of the create info",
    "Repeat the swapchain's implied image parameters.",
  ],
  idle("vkDestroyImage-image-01000", "image"),
  ...sameAllocator("vkDestroyImage-image", 1001),
  [
    "vkDestroyImage-image-04882",
    "image:hex",
    "one that the application created",
    "A swapchain destroys its own images.",
  ],
  ["vkBindImageMemory2-pBindInfos-04006", "pBindInfos[].image:hex", "unique in the list", "Bind it once."],
  [`${BIND}-image-07460`, "image:hex", "unbound", "Bind it once."],
  [
    `${BIND}-image-01630`,
    "image:hex",
    "bound to its own swapchain, {a:hex}",
    "Chain VkBindImageMemorySwapchainInfoKHR.",
  ],
  [`${BIND}-pNext-01631`, "memory:hex", "null when binding to a swapchain", "Clear the field."],
  [
    `${BIND}-pNext-01627`,
    `pNext<${GROUP}>.splitInstanceBindRegionCount`,
    "0 without the split instance flag",
    "Set the flag on the swapchain.",
  ],
  [`${BIND}-pNext-01628`, REGIONS, "within {a:extent}", TILE],
  [`${BIND}-pNext-01629`, REGIONS, "a cover of {a:extent}", TILE],
  [`${GROUP}-pSplitInstanceBindRegions-01637`, REGIONS, "free of overlaps", TILE],
  [`${GROUP}-splitInstanceBindRegionCount-01636`, "splitInstanceBindRegionCount", "0 or {a}", TILE],
  [`${GROUP}-deviceIndexCount-01633`, "deviceIndexCount", "0 when regions are given", "Use one or the other."],
  [`${GROUP}-deviceIndexCount-01634`, "deviceIndexCount", "0 or {a}", "Give one for each physical device."],
  [`${GROUP}-pDeviceIndices-01635`, "pDeviceIndices", "at most {b}", "Give one for each physical device."],
  [
    "VkBindImageMemorySwapchainInfoKHR-imageIndex-01644",
    "imageIndex",
    "below {a}",
    "Query the swapchain's images first.",
  ],
  [
    "VkBindImageMemorySwapchainInfoKHR-swapchain-07756",
    "imageIndex",
    "one that was acquired before, since its memory is deferred",
    "Bind it after its first acquire.",
  ],
];
