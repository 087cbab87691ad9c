// Images that the application creates: ordinary ones, and aliases that are bound to a swapchain's memory.
// The physical devices of a group share one copy of each image, so every way of splitting it reads the same.
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { resolve } from "../../base/handles";
import { createObject, destroyObject } from "../../base/objects";
import { WHOLE_DEVICE } from "../../generated/build";
import { VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { VkBindImageMemoryInfo, VkImageCreateInfo } from "../../generated/structs";
import { DeviceMemory } from "../../resources/buffer";
import { emptyImage, Image } from "../../resources/image";
import { bindOrdinaryImage, createOrdinaryImage } from "../../resources/ordinary_image";
import { checkVkBindImageMemory2, checkVkCreateImage, checkVkDestroyImage } from "../../rules/generated/implicit";
import { bindInfoAt, checkBindImageMemory2, checkCreateImage, checkDestroyImage } from "../../rules/resources/image";
import { aliasedSwapchain, swapchainBindingOf } from "../../rules/resources/image_alias";
import { sharingFamilies } from "../../swapchain/create_info";
import { Swapchain } from "../../swapchain/state";
import { returnHandle, writeBindStatus } from "../results";

export function vkCreateImage(device: u32, pCreateInfo: usize, pAllocator: usize, pImage: usize): i32 {
  checkVkCreateImage(device, pCreateInfo, pAllocator, pImage);
  const info = changetype<VkImageCreateInfo>(pCreateInfo);
  if (isReadable()) checkCreateImage(info);
  if (!isValid()) return REFUSED;
  if (WHOLE_DEVICE && !aliasedSwapchain(info)) {
    const families = sharingFamilies(info.sharingMode, info.queueFamilyIndexCount, info.pQueueFamilyIndices);
    return returnHandle(createOrdinaryImage(info, families, pAllocator), pImage);
  }
  const alias = changetype<Image>(createObject(Kind.VkImage, offsetof<Image>(), scope, pAllocator));
  if (alias) alias.aliasSwapchain = aliasedSwapchain(info);
  return returnHandle(alias, pImage);
}

export function vkDestroyImage(device: u32, image: u64, pAllocator: usize): void {
  checkVkDestroyImage(device, image, pAllocator);
  if (!isReadable() || !image) return;
  const doomed = resolve<Image>(image);
  checkDestroyImage(doomed, pAllocator);
  if (!isValid()) return;
  if (doomed.isOrdinary) emptyImage(doomed);
  destroyObject(doomed);
}

function bind(info: VkBindImageMemoryInfo): void {
  const image = resolve<Image>(info.image);
  if (image.isOrdinary) bindOrdinaryImage(image, resolve<DeviceMemory>(info.memory), info.memoryOffset);
  else {
    const binding = swapchainBindingOf(info);
    image.dependsOn = image.aliasTarget = resolve<Swapchain>(binding.swapchain).slotAt(binding.imageIndex).image.handle;
  }
}

export function vkBindImageMemory2(device: u32, bindInfoCount: u32, pBindInfos: usize): i32 {
  checkVkBindImageMemory2(device, bindInfoCount, pBindInfos);
  checkBindImageMemory2(bindInfoCount, pBindInfos);
  if (!isValid()) return REFUSED;
  for (let i: u32 = 0; i < bindInfoCount; i++) bind(bindInfoAt(pBindInfos, i));
  // The statuses are written last, since the output may lie over the input.
  for (let i: u32 = 0; WHOLE_DEVICE && i < bindInfoCount; i++) writeBindStatus(bindInfoAt(pBindInfos, i).pNext);
  return VK_SUCCESS;
}
