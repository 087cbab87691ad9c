// Looking at presentable images from the host, and views of them.
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { findNext } from "../base/chain";
import { writeExtent } from "../base/extent";
import { Kind, resolve } from "../base/handles";
import { VkObject } from "../base/object";
import { createObject, destroyObject } from "../base/objects";
import { addressOf, includes, none } from "../base/pointers";
import { reportLimit, reportValue } from "../base/report";
import { NEVER } from "../base/time";
import { formatFeatures, supportedUsage } from "../device/capabilities";
import {
  SC_IMAGE_STATE_ACQUIRED,
  SC_IMAGE_STATE_FREE,
  SC_IMAGE_STATE_ON_SCREEN,
  SC_IMAGE_STATE_QUEUED,
  SC_IMAGE_STATE_RENDERING,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
  VK_IMAGE_USAGE_STORAGE_BIT,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  VK_IMAGE_VIEW_TYPE_2D,
  VK_IMAGE_VIEW_TYPE_2D_ARRAY,
  VK_IMAGE_VIEW_TYPE_CUBE,
  VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
  VK_REMAINING_ARRAY_LAYERS,
  VK_SHARING_MODE_CONCURRENT,
  VK_SHARING_MODE_EXCLUSIVE,
  VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
  VK_SUCCESS,
} from "../generated/constants";
import { formatBytes, formatClass } from "../generated/formats";
import { Rule } from "../generated/rules";
import { ScImageInfo, VkImageViewCreateInfo, VkImageViewUsageCreateInfo } from "../generated/structs";
import { commitImage, Image } from "../resources/image";
import { checkSameAllocator } from "../rules/allocator";
import {
  checkScGetImageInfo,
  checkScGetImagePixels,
  checkVkCreateImageView,
  checkVkDestroyImageView,
} from "../rules/generated/implicit";
import {
  checkBacked,
  checkBound,
  checkSubresourceRange,
  checkUsage,
  isProtectedImage,
  layerCountOf,
} from "../rules/image_use";
import { checkBits, checkEqual } from "../rules/parameters";
import { beginWait, waitStep } from "../scheduler/clock";
import { Present } from "../swapchain/state";
import { returnHandle } from "./results";

function stateOf(image: Image): i32 {
  const present = changetype<Present>(image.lastPresent);
  if (image.acquiredCount && !image.unreturnedCount) return SC_IMAGE_STATE_ACQUIRED;
  if (!present) return SC_IMAGE_STATE_FREE;
  if (!present.isReady) return SC_IMAGE_STATE_RENDERING;
  if (present.isQueued) return SC_IMAGE_STATE_QUEUED;
  // A listener sees a dropped present just before it is released.
  return present == present.pool.scanout.onScreen ? SC_IMAGE_STATE_ON_SCREEN : SC_IMAGE_STATE_FREE;
}

/** The image's implied creation parameters, and where it is. */
export function scGetImageInfo(image: u64, pInfo: usize): i32 {
  const source = checkScGetImageInfo(image, pInfo) ? checkBound(image, Rule.image_not_bound) : none<Image>();
  if (!source) return REFUSED;
  const out = changetype<ScImageInfo>(pInfo);
  out.flags = source.flags;
  out.format = source.format;
  writeExtent(out.extent, source.extent);
  out.arrayLayers = source.layerCount;
  out.usage = source.usage;
  out.sharingMode = source.queueFamilies ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE;
  out.queueFamilies = source.queueFamilies;
  out.state = stateOf(source);
  out.bytesPerPixel = formatBytes(source.format);
  out.storage = <u32> addressOf(source);
  return VK_SUCCESS;
}

/** Gives the CPU an acquired image's pixels, once the screen has let go of it. */
export function scGetImagePixels(image: u64, ppPixels: usize): i32 {
  const source = checkScGetImagePixels(image, ppPixels) ? checkBound(image, Rule.image_not_bound) : none<Image>();
  if (!source) return REFUSED;
  if (!source.acquiredCount || source.unreturnedCount) reportValue(Rule.image_not_acquired_pixels, image);
  if (isProtectedImage(source)) reportValue(Rule.protected_pixels, image);
  if (!isValid()) return REFUSED;
  const deadlineNs = beginWait(NEVER);
  while (source.lastPresent && !source.isShared) {
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  if (!commitImage(source)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  store<usize>(ppPixels, source.pixels);
  return VK_SUCCESS;
}

function checkViewFormat(info: VkImageViewCreateInfo, image: Image): void {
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

function checkViewShape(info: VkImageViewCreateInfo, image: Image): void {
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

/** No command reads through a view, so it is a handle and nothing more; its rules are what engines need of it. */
export function vkCreateImageView(device: u32, pCreateInfo: usize, pAllocator: usize, pView: usize): i32 {
  checkVkCreateImageView(device, pCreateInfo, pAllocator, pView);
  const info = changetype<VkImageViewCreateInfo>(pCreateInfo);
  const image = isReadable() ? checkBacked(info.image, Rule.VkImageViewCreateInfo_image_01020) : none<Image>();
  if (!image) return REFUSED;
  checkUsage(
    image,
    ~(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT),
    Rule.VkImageViewCreateInfo_image_04441,
  );
  checkViewFormat(info, image);
  checkViewShape(info, image);
  if (!isValid()) return REFUSED;
  return returnHandle(
    changetype<VkObject>(createObject(Kind.VkImageView, offsetof<VkObject>(), scope, pAllocator)),
    pView,
  );
}

export function vkDestroyImageView(device: u32, imageView: u64, pAllocator: usize): void {
  checkVkDestroyImageView(device, imageView, pAllocator);
  if (!isReadable() || !imageView) return;
  const doomed = resolve<VkObject>(imageView);
  checkSameAllocator(
    doomed,
    pAllocator,
    Rule.vkDestroyImageView_imageView_01027,
    Rule.vkDestroyImageView_imageView_01028,
  );
  if (isValid()) destroyObject(doomed);
}
