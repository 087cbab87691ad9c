// vkCmdClearColorImage.
import { isReadable, isValid, target } from "../base/call";
import { resolve } from "../base/handles";
import { none } from "../base/pointers";
import { Rule } from "../generated/rules";
import { VkClearColorValue } from "../generated/structs";
import { encodeColor } from "../pixels/encode";
import { Action, addRecord, CommandBuffer } from "../resources/command_buffer";
import { Image } from "../resources/image";
import { checkClear, rangeAt } from "../rules/clear";
import { checkVkCmdClearColorImage } from "../rules/generated/implicit";
import { checkBacked, layerCountOf } from "../rules/image_use";
import { checkPointer } from "../rules/parameters";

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
