// Image views.
import { isReadable, isValid, REFUSED } from "../../base/call";
import { resolve } from "../../base/handles";
import { destroyObject } from "../../base/objects";
import { none } from "../../base/pointers";
import { Rule } from "../../generated/rules";
import { VkImageViewCreateInfo } from "../../generated/structs";
import { Image } from "../../resources/image";
import { createImageView, ImageView } from "../../resources/image_view";
import { checkVkCreateImageView, checkVkDestroyImageView } from "../../rules/generated/implicit";
import { checkBacked } from "../../rules/recording/image_use";
import { checkCreateImageView, checkDestroyImageView } from "../../rules/resources/image_view";
import { returnHandle } from "../results";

export function vkCreateImageView(device: u32, pCreateInfo: usize, pAllocator: usize, pView: usize): i32 {
  checkVkCreateImageView(device, pCreateInfo, pAllocator, pView);
  const info = changetype<VkImageViewCreateInfo>(pCreateInfo);
  const image = isReadable() ? checkBacked(info.image, Rule.VkImageViewCreateInfo_image_01020) : none<Image>();
  if (image) checkCreateImageView(info, image);
  return isValid() ? returnHandle(createImageView(info, image, pAllocator), pView) : REFUSED;
}

export function vkDestroyImageView(device: u32, imageView: u64, pAllocator: usize): void {
  checkVkDestroyImageView(device, imageView, pAllocator);
  if (!isReadable() || !imageView) return;
  checkDestroyImageView(resolve<ImageView>(imageView), pAllocator);
  if (isValid()) destroyObject(resolve<ImageView>(imageView));
}
