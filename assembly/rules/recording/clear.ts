// The rules on clears.
import { structAt } from "../../base/pointers";
import { reportFatal } from "../../base/report";
import { familyFlags } from "../../device/capabilities";
import { WHOLE_DEVICE } from "../../generated/build";
import {
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_QUEUE_COMPUTE_BIT,
} from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkImageSubresourceRange } from "../../generated/structs";
import { CommandBuffer } from "../../resources/command_buffer";
import { Image } from "../../resources/image";
import {
  checkOutsidePass,
  checkRecording,
  checkSubresourceRange,
  checkTransferLayout,
  checkUsage,
  isProtected,
  isProtectedImage,
} from "./image_use";
import { visitStruct } from "../parameters";

export function rangeAt(pRanges: usize, index: u32): VkImageSubresourceRange {
  return structAt<VkImageSubresourceRange>(pRanges, index, VkImageSubresourceRange.SIZE);
}

export function checkClear(recorder: CommandBuffer, image: Image, layout: i32, rangeCount: u32, pRanges: usize): void {
  checkRecording(recorder, Rule.vkCmdClearColorImage_commandBuffer_recording);
  if (WHOLE_DEVICE) checkOutsidePass(Rule.vkCmdClearColorImage_renderpass);
  if (!(familyFlags(recorder.pool.family) & VK_QUEUE_COMPUTE_BIT)) {
    reportFatal(Rule.vkCmdClearColorImage_commandBuffer_cmdpool, recorder.handle);
  }
  checkUsage(image, VK_IMAGE_USAGE_TRANSFER_DST_BIT, Rule.vkCmdClearColorImage_image_00002);
  checkTransferLayout(layout, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, Rule.vkCmdClearColorImage_imageLayout_01394);
  if (isProtected(recorder) != isProtectedImage(image)) {
    reportFatal(
      isProtected(recorder)
        ? Rule.vkCmdClearColorImage_commandBuffer_01806
        : Rule.vkCmdClearColorImage_commandBuffer_01805,
      image.handle,
    );
  }
  for (let i: u32 = 0; visitStruct(i, rangeCount); i++) {
    checkSubresourceRange(rangeAt(pRanges, i), image, image.layerCount, Rule.vkCmdClearColorImage_aspectMask_02498);
  }
  if (WHOLE_DEVICE && image.aspects != VK_IMAGE_ASPECT_COLOR_BIT) {
    reportFatal(Rule.vkCmdClearColorImage_image_00007, image.handle);
  }
}

export function checkDepthClear(image: Image, layout: i32, rangeCount: u32, pRanges: usize): void {
  if (image.aspects == VK_IMAGE_ASPECT_COLOR_BIT) {
    reportFatal(Rule.vkCmdClearDepthStencilImage_image_00014, image.handle);
  }
  checkUsage(image, VK_IMAGE_USAGE_TRANSFER_DST_BIT, Rule.vkCmdClearDepthStencilImage_pRanges_02660);
  checkTransferLayout(layout, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, Rule.vkCmdClearDepthStencilImage_imageLayout_00012);
  for (let i: u32 = 0; visitStruct(i, image.aspects == VK_IMAGE_ASPECT_COLOR_BIT ? 0 : rangeCount); i++) {
    // These have no rule on a colour aspect, which comes first in the other commands.
    const rule = Rule.vkCmdClearDepthStencilImage_baseMipLevel_01474 - 1;
    checkSubresourceRange(rangeAt(pRanges, i), image, image.layerCount, rule);
  }
}
