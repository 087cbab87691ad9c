// Images that the application creates and binds to a swapchain's memory, as device groups need.
// The physical devices of a group share one copy of each image, so every way of splitting it reads the same.
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { findNext } from "../base/chain";
import { Kind, resolve } from "../base/handles";
import { createObject, destroyObject } from "../base/objects";
import { structAt } from "../base/pointers";
import { VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR, VK_SUCCESS } from "../generated/constants";
import { VkBindImageMemoryInfo, VkImageCreateInfo, VkImageSwapchainCreateInfoKHR } from "../generated/structs";
import { Image } from "../resources/image";
import { checkVkBindImageMemory2, checkVkCreateImage, checkVkDestroyImage } from "../rules/generated/implicit";
import { checkBinding, checkCreateImage, checkDestroyImage, swapchainBindingOf } from "../rules/image_alias";
import { visitStruct } from "../rules/parameters";
import { beginTrial } from "../rules/trial";
import { Swapchain } from "../swapchain/state";
import { returnHandle } from "./results";

export function vkCreateImage(device: u32, pCreateInfo: usize, pAllocator: usize, pImage: usize): i32 {
  checkVkCreateImage(device, pCreateInfo, pAllocator, pImage);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkImageCreateInfo>(pCreateInfo);
  const link = findNext<VkImageSwapchainCreateInfoKHR>(info.pNext, VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
  const swapchain = link ? link.swapchain : 0;
  checkCreateImage(pCreateInfo);
  if (!isValid()) return REFUSED;
  const image = changetype<Image>(createObject(Kind.VkImage, offsetof<Image>(), scope, pAllocator));
  if (image) image.aliasSwapchain = swapchain;
  return returnHandle(image, pImage);
}

export function vkDestroyImage(device: u32, image: u64, pAllocator: usize): void {
  checkVkDestroyImage(device, image, pAllocator);
  if (!isReadable() || !image) return;
  checkDestroyImage(image, pAllocator);
  if (isValid()) destroyObject(resolve<Image>(image));
}

export function vkBindImageMemory2(device: u32, bindInfoCount: u32, pBindInfos: usize): i32 {
  checkVkBindImageMemory2(device, bindInfoCount, pBindInfos);
  beginTrial();
  for (let i: u32 = 0; visitStruct(i, bindInfoCount); i++) {
    checkBinding(structAt<VkBindImageMemoryInfo>(pBindInfos, i, VkBindImageMemoryInfo.SIZE));
  }
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < bindInfoCount; i++) {
    const info = structAt<VkBindImageMemoryInfo>(pBindInfos, i, VkBindImageMemoryInfo.SIZE);
    const binding = swapchainBindingOf(info);
    resolve<Image>(info.image).aliasTarget =
      resolve<Swapchain>(binding.swapchain).slotAt(binding.imageIndex).image.handle;
  }
  return VK_SUCCESS;
}
