// The rules on views and pixels of images.
import { findNext } from "../base/chain";
import { includes } from "../base/pointers";
import { reportLimit, reportValue } from "../base/report";
import { formatFeatures, supportedUsage } from "../device/capabilities";
import {
  VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
  VK_IMAGE_USAGE_STORAGE_BIT,
  VK_IMAGE_VIEW_TYPE_2D,
  VK_IMAGE_VIEW_TYPE_2D_ARRAY,
  VK_IMAGE_VIEW_TYPE_CUBE,
  VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
  VK_REMAINING_ARRAY_LAYERS,
  VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
} from "../generated/constants";
import { formatClass } from "../generated/formats";
import { Rule } from "../generated/rules";
import { VkImageViewCreateInfo, VkImageViewUsageCreateInfo } from "../generated/structs";
import { Image } from "../resources/image";
import { checkSubresourceRange, isProtectedImage, layerCountOf } from "./image_use";
import { checkBits, checkEqual } from "./parameters";

export function checkViewFormat(info: VkImageViewCreateInfo, image: Image): void {
  const format = info.format;
  if (image.viewFormatCount && !includes(image.viewFormats, image.viewFormatCount, format)) {
    reportValue(Rule.VkImageViewCreateInfo_pNext_01585, <u32> format);
  }
  if (!(image.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT)) {
    checkEqual(format, image.format, Rule.VkImageViewCreateInfo_image_12397);
  } else if (formatClass(format) != formatClass(image.format)) {
    reportLimit(Rule.VkImageViewCreateInfo_image_01761, <u32> format, image.format);
  }
  const narrowed = findNext<VkImageViewUsageCreateInfo>(info.pNext, VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO);
  const usage = narrowed ? narrowed.usage : image.usage;
  checkBits(usage, image.usage, Rule.VkImageViewCreateInfo_pNext_02662);
  if (!formatFeatures(format)) reportValue(Rule.VkImageViewCreateInfo_None_02273, <u32> format);
  else if (usage & VK_IMAGE_USAGE_STORAGE_BIT & ~supportedUsage(format, 0)) {
    reportValue(Rule.VkImageViewCreateInfo_usage_02275, format);
  }
}

export function checkViewShape(info: VkImageViewCreateInfo, image: Image): void {
  const type = info.viewType;
  const range = info.subresourceRange;
  if (type == VK_IMAGE_VIEW_TYPE_CUBE || type == VK_IMAGE_VIEW_TYPE_CUBE_ARRAY) {
    reportValue(Rule.VkImageViewCreateInfo_image_01003, type);
  } else if (type != VK_IMAGE_VIEW_TYPE_2D && type != VK_IMAGE_VIEW_TYPE_2D_ARRAY) {
    reportValue(Rule.VkImageViewCreateInfo_subResourceRange_01021, <u32> type);
  }
  checkSubresourceRange(
    range,
    image,
    Rule.VkImageViewCreateInfo_subresourceRange_09594,
    Rule.VkImageViewCreateInfo_subresourceRange_01478,
    Rule.VkImageViewCreateInfo_subresourceRange_01718,
    Rule.VkImageViewCreateInfo_image_06724,
    Rule.VkImageViewCreateInfo_subresourceRange_06725,
  );
  if (type != VK_IMAGE_VIEW_TYPE_2D || range.baseArrayLayer >= image.layerCount || layerCountOf(range, image) == 1) {
    return;
  }
  const isRest = range.layerCount == VK_REMAINING_ARRAY_LAYERS;
  reportValue(
    isRest ? Rule.VkImageViewCreateInfo_imageViewType_04974 : Rule.VkImageViewCreateInfo_imageViewType_04973,
    layerCountOf(range, image),
  );
}

export function checkPixelAccess(source: Image, image: u64): void {
  if (!source.acquiredCount || source.unreturnedCount) reportValue(Rule.image_not_acquired_pixels, image);
  if (isProtectedImage(source)) reportValue(Rule.protected_pixels, image);
}
