// vkCmdClearColorImage.
import { isReadable, isValid, target } from "../base/call";
import { resolve } from "../base/handles";
import { none, structAt } from "../base/pointers";
import { reportValue } from "../base/report";
import { familyFlags } from "../device/capabilities";
import {
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  VK_QUEUE_COMPUTE_BIT,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import { VkClearColorValue, VkImageSubresourceRange } from "../generated/structs";
import { encodeColor } from "../pixels/encode";
import { Action, addRecord, CommandBuffer } from "../resources/command_buffer";
import { Image } from "../resources/image";
import { checkVkCmdClearColorImage } from "../rules/generated/implicit";
import {
  checkBacked,
  checkRecording,
  checkSubresourceRange,
  checkTransferLayout,
  checkUsage,
  isProtected,
  isProtectedImage,
  layerCountOf,
} from "../rules/image_use";
import { checkPointer, visitStruct } from "../rules/parameters";

function rangeAt(pRanges: usize, index: u32): VkImageSubresourceRange {
  return structAt<VkImageSubresourceRange>(pRanges, index, VkImageSubresourceRange.SIZE);
}

function checkClear(recorder: CommandBuffer, image: Image, layout: i32, rangeCount: u32, pRanges: usize): void {
  checkRecording(recorder, Rule.vkCmdClearColorImage_commandBuffer_recording);
  if (!(familyFlags(recorder.pool.family) & VK_QUEUE_COMPUTE_BIT)) {
    reportValue(Rule.vkCmdClearColorImage_commandBuffer_cmdpool, recorder.handle);
  }
  checkUsage(image, VK_IMAGE_USAGE_TRANSFER_DST_BIT, Rule.vkCmdClearColorImage_image_00002);
  checkTransferLayout(layout, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, Rule.vkCmdClearColorImage_imageLayout_01394);
  if (isProtected(recorder) != isProtectedImage(image)) {
    reportValue(
      isProtected(recorder)
        ? Rule.vkCmdClearColorImage_commandBuffer_01806
        : Rule.vkCmdClearColorImage_commandBuffer_01805,
      image.handle,
    );
  }
  for (let i: u32 = 0; visitStruct(i, rangeCount); i++) {
    checkSubresourceRange(
      rangeAt(pRanges, i),
      image,
      Rule.vkCmdClearColorImage_aspectMask_02498,
      Rule.vkCmdClearColorImage_baseMipLevel_01470,
      Rule.vkCmdClearColorImage_pRanges_01692,
      Rule.vkCmdClearColorImage_baseArrayLayer_01472,
      Rule.vkCmdClearColorImage_pRanges_01693,
    );
  }
}

export function vkCmdClearColorImage(
  commandBuffer: u32,
  image: u64,
  imageLayout: i32,
  pColor: usize,
  rangeCount: u32,
  pRanges: usize,
): void {
  checkVkCmdClearColorImage(commandBuffer, image, imageLayout, pColor, rangeCount, pRanges);
  if (isReadable()) checkPointer(pColor, VkClearColorValue.SIZE, Rule.vkCmdClearColorImage_pColor_04961);
  const cleared = isReadable() ? checkBacked(image, Rule.vkCmdClearColorImage_image_00003) : none<Image>();
  if (!cleared) return;
  checkClear(target<CommandBuffer>(), cleared, imageLayout, rangeCount, pRanges);
  for (let i: u32 = 0; isValid() && i < rangeCount; i++) {
    const record = addRecord(target<CommandBuffer>(), Action.Clear, resolve<Image>(image), cleared);
    if (!record) return;
    record.layout = imageLayout;
    record.firstLayer = rangeAt(pRanges, i).baseArrayLayer;
    record.layerCount = layerCountOf(rangeAt(pRanges, i), cleared);
    record.pixel = encodeColor(
      cleared.format,
      load<f32>(pColor),
      load<f32>(pColor, 4),
      load<f32>(pColor, 8),
      load<f32>(pColor, 12),
    );
  }
}
