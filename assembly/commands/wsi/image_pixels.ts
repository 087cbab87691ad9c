// Looking at presentable images from the host.
import { isValid, REFUSED } from "../../base/call";
import { writeExtent } from "../../base/extent";
import { addressOf, none } from "../../base/pointers";
import { NEVER } from "../../base/time";
import {
  SC_IMAGE_STATE_ACQUIRED,
  SC_IMAGE_STATE_FREE,
  SC_IMAGE_STATE_ON_SCREEN,
  SC_IMAGE_STATE_QUEUED,
  SC_IMAGE_STATE_RENDERING,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_SHARING_MODE_CONCURRENT,
  VK_SHARING_MODE_EXCLUSIVE,
  VK_SUCCESS,
} from "../../generated/constants";
import { formatBytes } from "../../generated/formats";
import { ScImageInfo } from "../../generated/structs";
import { Image, realizePixels } from "../../resources/image";
import { checkScGetImageInfo, checkScGetImagePixels } from "../../rules/generated/implicit";
import { checkPixelAccess, checkPresentable } from "../../rules/wsi/image_pixels";
import { beginWait, waitStep } from "../../scheduler/clock";
import { Present } from "../../swapchain/state";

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
  const source = checkScGetImageInfo(image, pInfo) ? checkPresentable(image) : none<Image>();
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
  const source = checkScGetImagePixels(image, ppPixels) ? checkPresentable(image) : none<Image>();
  if (!source) return REFUSED;
  checkPixelAccess(source, image);
  if (!isValid()) return REFUSED;
  const deadlineNs = beginWait(NEVER);
  while (source.lastPresent && !source.isShared) {
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  if (!realizePixels(source)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  source.isExposed = true;
  store<usize>(ppPixels, source.pixels);
  return VK_SUCCESS;
}
