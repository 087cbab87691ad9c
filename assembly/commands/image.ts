// Looking at presentable images from the host, and views of them.
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { writeExtent } from "../base/extent";
import { Kind, resolve } from "../base/handles";
import { VkObject } from "../base/object";
import { createObject, destroyObject } from "../base/objects";
import { addressOf, none } from "../base/pointers";
import { NEVER } from "../base/time";
import {
  SC_IMAGE_STATE_ACQUIRED,
  SC_IMAGE_STATE_FREE,
  SC_IMAGE_STATE_ON_SCREEN,
  SC_IMAGE_STATE_QUEUED,
  SC_IMAGE_STATE_RENDERING,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  VK_SHARING_MODE_CONCURRENT,
  VK_SHARING_MODE_EXCLUSIVE,
  VK_SUCCESS,
} from "../generated/constants";
import { formatBytes } from "../generated/formats";
import { Rule } from "../generated/rules";
import { ScImageInfo, VkImageViewCreateInfo } from "../generated/structs";
import { commitImage, Image } from "../resources/image";
import { checkSameAllocator } from "../rules/allocator";
import {
  checkScGetImageInfo,
  checkScGetImagePixels,
  checkVkCreateImageView,
  checkVkDestroyImageView,
} from "../rules/generated/implicit";
import { checkPixelAccess, checkViewFormat, checkViewShape } from "../rules/image";
import { checkBacked, checkBound, checkUsage } from "../rules/image_use";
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
  checkPixelAccess(source, image);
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
