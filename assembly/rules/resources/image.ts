// The rules on creating, binding and destroying images.
import { resolve } from "../../base/handles";
import { structAt } from "../../base/pointers";
import { reportFatal, reportSurvivable } from "../../base/report";
import { imageSampleCounts, isImageSupported, maxImageLayers, maxImageSide } from "../../device/formats";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_IMAGE_LAYOUT_PREINITIALIZED,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_IMAGE_TYPE_1D,
  VK_IMAGE_TYPE_3D,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkBindImageMemoryInfo, VkImageCreateInfo, VkImageSubresource } from "../../generated/structs";
import { DeviceMemory } from "../../resources/buffer";
import { Image } from "../../resources/image";
import { IMAGE_ALIGNMENT, imageMemoryTypes, requiredSize } from "../../resources/ordinary_image";
import { checkSameAllocator } from "../allocator";
import { checkImageCompression } from "./compression";
import { aliasedSwapchain, checkAliasBinding, checkCreateAlias } from "./image_alias";
import { isOneOf, isOwnHandle, visitStruct } from "../parameters";
import { checkUnused } from "../sync/pending";
import { checkSharing } from "./sharing";
import { beginTrial, trialSerial } from "../sync/trial";

function checkLimit(value: u32, limit: u32, zeroRule: Rule, limitRule: Rule): void {
  if (!value) reportFatal(zeroRule, 0);
  else if (value > limit) reportFatal(limitRule, value, limit);
}

function checkShape(info: VkImageCreateInfo): void {
  const extent = info.extent;
  const type = info.imageType;
  const fullChain = 32 - clz(extent.width | extent.height | extent.depth);
  checkLimit(
    extent.width,
    maxImageSide(type),
    Rule.VkImageCreateInfo_extent_00944,
    Rule.VkImageCreateInfo_extent_02252,
  );
  const height = type == VK_IMAGE_TYPE_1D ? 1 : maxImageSide(type);
  checkLimit(extent.height, height, Rule.VkImageCreateInfo_extent_00945, Rule.VkImageCreateInfo_extent_02253);
  const depth = type == VK_IMAGE_TYPE_3D ? maxImageSide(type) : 1;
  checkLimit(extent.depth, depth, Rule.VkImageCreateInfo_extent_00946, Rule.VkImageCreateInfo_extent_02254);
  checkLimit(info.mipLevels, fullChain, Rule.VkImageCreateInfo_mipLevels_00947, Rule.VkImageCreateInfo_mipLevels_00958);
  const layers = maxImageLayers(info.format, type, info.tiling);
  checkLimit(
    info.arrayLayers,
    layers,
    Rule.VkImageCreateInfo_arrayLayers_00948,
    Rule.VkImageCreateInfo_arrayLayers_02256,
  );
}

/** An ordinary image is valid if the format query answers yes to it. */
export function checkImageInfo(info: VkImageCreateInfo): void {
  checkShape(info);
  checkImageCompression(info);
  checkSharing(
    info.sharingMode,
    info.queueFamilyIndexCount,
    info.pQueueFamilyIndices,
    Rule.VkImageCreateInfo_sharingMode_00941,
    Rule.VkImageCreateInfo_sharingMode_00942,
    Rule.VkImageCreateInfo_sharingMode_01420,
  );
  if (info.initialLayout != VK_IMAGE_LAYOUT_UNDEFINED && info.initialLayout != VK_IMAGE_LAYOUT_PREINITIALIZED) {
    reportFatal(Rule.VkImageCreateInfo_initialLayout_00993, <u32> info.initialLayout);
  }
  const samples = imageSampleCounts(info.format, info.imageType, info.tiling, info.flags);
  if (!isImageSupported(info.format, info.imageType, info.tiling, info.usage, info.flags)) {
    reportFatal(Rule.VkImageCreateInfo_imageCreateMaxMipLevels_02251, <u32> info.format, info.usage);
  } else if (!isOneOf(info.samples, samples)) reportFatal(Rule.VkImageCreateInfo_samples_02258, info.samples, samples);
}

export function checkCreateImage(info: VkImageCreateInfo): void {
  if (aliasedSwapchain(info)) checkCreateAlias(info);
  else if (WHOLE_DEVICE) checkImageInfo(info);
  else reportFatal(Rule.ordinary_image, 0);
}

export function checkDestroyImage(image: Image, pAllocator: usize): void {
  if (!image.aliasSwapchain && !image.isOrdinary) reportFatal(Rule.vkDestroyImage_image_04882, image.handle);
  else {
    checkUnused(image, Rule.vkDestroyImage_image_01000);
    checkSameAllocator(image, pAllocator, Rule.vkDestroyImage_image_01001, Rule.vkDestroyImage_image_01002);
  }
}

/** `rule` is the first of four, in the order of `bindingRules` in the bindings. */
function checkMemoryFor(image: Image, memory: DeviceMemory, offset: u64, rule: Rule): void {
  const types = imageMemoryTypes(image.flags);
  if (!(types >> memory.type & 1)) reportSurvivable(rule, memory.handle, types);
  if (offset % IMAGE_ALIGNMENT) reportSurvivable(rule + 1, offset, IMAGE_ALIGNMENT);
  if (offset >= memory.byteCount) reportSurvivable(rule + 2, offset, memory.byteCount);
  else if (requiredSize(image) > memory.byteCount - offset) {
    reportSurvivable(rule + 3, memory.handle, requiredSize(image), memory.byteCount - offset);
  }
}

export function checkBindImageMemory(image: Image, memory: DeviceMemory, offset: u64): void {
  if (!image.isOrdinary || image.dependsOn) reportFatal(Rule.vkBindImageMemory_image_07460, image.handle);
  else checkMemoryFor(image, memory, offset, Rule.vkBindImageMemory_memory_01047);
}

export function bindInfoAt(pBindInfos: usize, index: u32): VkBindImageMemoryInfo {
  return structAt<VkBindImageMemoryInfo>(pBindInfos, index, VkBindImageMemoryInfo.SIZE);
}

function checkOrdinaryBinding(info: VkBindImageMemoryInfo, image: Image): void {
  if (!isOwnHandle(info.memory, Kind.VkDeviceMemory)) reportFatal(Rule.VkBindImageMemoryInfo_pNext_01632, info.memory);
  else {
    checkMemoryFor(
      image,
      resolve<DeviceMemory>(info.memory),
      info.memoryOffset,
      Rule.VkBindImageMemoryInfo_pNext_01615,
    );
  }
}

export function checkBindImageMemory2(count: u32, pBindInfos: usize): void {
  beginTrial();
  for (let i: u32 = 0; visitStruct(i, count); i++) {
    const info = bindInfoAt(pBindInfos, i);
    const image = resolve<Image>(info.image);
    const isRepeated = image.trialSerial == trialSerial;
    image.trialSerial = trialSerial;
    if (isRepeated) reportFatal(Rule.vkBindImageMemory2_pBindInfos_04006, info.image);
    else if (image.dependsOn || !image.aliasSwapchain && !image.isOrdinary) {
      reportFatal(Rule.VkBindImageMemoryInfo_image_07460, info.image);
    } else if (image.isOrdinary) checkOrdinaryBinding(info, image);
    else checkAliasBinding(info, image);
  }
}

export function checkLinear(image: Image): void {
  if (!image.isLinear) reportSurvivable(Rule.vkGetImageSubresourceLayout_image_07790, image.handle);
}

/** The rule on the layer is numbered after `rule`. */
export function checkSubresource(subresource: VkImageSubresource, levelCount: u32, layerCount: u32, rule: Rule): void {
  if (subresource.mipLevel >= levelCount) reportFatal(rule, subresource.mipLevel, levelCount);
  if (subresource.arrayLayer >= layerCount) reportFatal(rule + 1, subresource.arrayLayer, layerCount);
}
