// The rules on image views.
import { includes } from "../../base/pointers";
import { reportFatal, reportRefusable } from "../../base/report";
import { formatFeatures } from "../../device/capabilities";
import { hasPlanes, tiledFeatures } from "../../device/formats";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT,
  VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT,
  VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT,
  VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
  VK_IMAGE_TILING_LINEAR,
  VK_IMAGE_TILING_OPTIMAL,
  VK_IMAGE_TYPE_1D,
  VK_IMAGE_TYPE_3D,
  VK_IMAGE_USAGE_STORAGE_BIT,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  VK_IMAGE_VIEW_TYPE_1D,
  VK_IMAGE_VIEW_TYPE_1D_ARRAY,
  VK_IMAGE_VIEW_TYPE_2D,
  VK_IMAGE_VIEW_TYPE_2D_ARRAY,
  VK_IMAGE_VIEW_TYPE_3D,
  VK_IMAGE_VIEW_TYPE_CUBE,
  VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
  VK_REMAINING_ARRAY_LAYERS,
} from "../../generated/constants";
import { compatibilityClass } from "../../generated/device_formats";
import { formatClass } from "../../generated/formats";
import { Rule } from "../../generated/rules";
import { VkImageViewCreateInfo } from "../../generated/structs";
import { Image } from "../../resources/image";
import { ImageView, layersFrom, viewableLayers, viewUsage } from "../../resources/image_view";
import { checkSameAllocator } from "../allocator";
import { checkSubresourceRange, checkUsage } from "../recording/image_use";
import { checkBits } from "../parameters";
import { checkUnused } from "../sync/pending";

function classOf(format: i32): u32 {
  return WHOLE_DEVICE ? compatibilityClass(format) : formatClass(format);
}

function checkViewFormat(info: VkImageViewCreateInfo, image: Image): void {
  const format = info.format;
  // A view of one plane, or of compressed blocks as texels, has a format of its own.
  if (WHOLE_DEVICE && (hasPlanes(image.format) || image.flags & VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT)) {
    return;
  }
  if (image.viewFormatCount && !includes(image.viewFormats, image.viewFormatCount, format)) {
    reportFatal(Rule.VkImageViewCreateInfo_pNext_01585, <u32> format);
  }
  if (!(image.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT)) {
    if (format != image.format) reportRefusable(Rule.VkImageViewCreateInfo_image_12397, <u32> format, image.format);
  } else if (classOf(format) != classOf(image.format)) {
    reportFatal(Rule.VkImageViewCreateInfo_image_01761, <u32> format, image.format);
  }
  const usage = viewUsage(info, image);
  const features = WHOLE_DEVICE
    ? tiledFeatures(format, image.isLinear ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL)
    : formatFeatures(format);
  checkBits(usage, image.usage, Rule.VkImageViewCreateInfo_pNext_02662);
  if (!features) reportFatal(Rule.VkImageViewCreateInfo_None_02273, <u32> format);
  else if (usage & VK_IMAGE_USAGE_STORAGE_BIT && !(features & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT)) {
    reportRefusable(Rule.VkImageViewCreateInfo_usage_02275, format);
  }
}

function suitsImage(type: i32, image: Image): bool {
  if (image.type == VK_IMAGE_TYPE_1D) return type == VK_IMAGE_VIEW_TYPE_1D || type == VK_IMAGE_VIEW_TYPE_1D_ARRAY;
  if (type == VK_IMAGE_VIEW_TYPE_2D || type == VK_IMAGE_VIEW_TYPE_2D_ARRAY) return true;
  return image.type == VK_IMAGE_TYPE_3D && type == VK_IMAGE_VIEW_TYPE_3D;
}

function checkCube(info: VkImageViewCreateInfo, image: Image, layerCount: u32): void {
  if (!(image.flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT)) {
    reportFatal(Rule.VkImageViewCreateInfo_image_01003, info.viewType);
  } else if (WHOLE_DEVICE) {
    const isArray = info.viewType == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY;
    const isRest = info.subresourceRange.layerCount == VK_REMAINING_ARRAY_LAYERS;
    if (isArray ? layerCount % 6 == 0 : layerCount == 6) return;
    reportFatal(Rule.VkImageViewCreateInfo_viewType_02960 + i32(isArray) + 2 * i32(isRest), layerCount);
  }
}

function checkViewShape(info: VkImageViewCreateInfo, image: Image): void {
  const type = info.viewType;
  const range = info.subresourceRange;
  const available = viewableLayers(info, image);
  const layerCount = layersFrom(range.baseArrayLayer, range.layerCount, available);
  if (type == VK_IMAGE_VIEW_TYPE_CUBE || type == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY) checkCube(info, image, layerCount);
  else if (!suitsImage(type, image)) reportFatal(Rule.VkImageViewCreateInfo_subResourceRange_01021, <u32> type);
  checkSubresourceRange(range, image, available, Rule.VkImageViewCreateInfo_subresourceRange_09594);
  const hasOneLayer = type == VK_IMAGE_VIEW_TYPE_1D || type == VK_IMAGE_VIEW_TYPE_2D || type == VK_IMAGE_VIEW_TYPE_3D;
  if (!hasOneLayer || range.baseArrayLayer >= available || layerCount == 1) return;
  const isRest = range.layerCount == VK_REMAINING_ARRAY_LAYERS;
  reportFatal(
    isRest ? Rule.VkImageViewCreateInfo_imageViewType_04974 : Rule.VkImageViewCreateInfo_imageViewType_04973,
    layerCount,
  );
}

export function checkCreateImageView(info: VkImageViewCreateInfo, image: Image): void {
  const transfers = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  checkUsage(image, ~transfers, Rule.VkImageViewCreateInfo_image_04441);
  checkViewFormat(info, image);
  checkViewShape(info, image);
}

export function checkDestroyImageView(view: ImageView, pAllocator: usize): void {
  // Only passes and descriptor sets use a view.
  if (WHOLE_DEVICE) checkUnused(view, Rule.vkDestroyImageView_imageView_01026);
  checkSameAllocator(
    view,
    pAllocator,
    Rule.vkDestroyImageView_imageView_01027,
    Rule.vkDestroyImageView_imageView_01028,
  );
}
