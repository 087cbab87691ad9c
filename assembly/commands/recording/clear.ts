// vkCmdClearColorImage.
import { isReadable, isValid, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { none } from "../../base/pointers";
import { Rule } from "../../generated/rules";
import { VkClearColorValue } from "../../generated/structs";
import { addImageRecord, CommandBuffer, reserveRecords } from "../../resources/command_buffer";
import { Access } from "../../resources/hazards/scopes";
import { Image, presentableImage } from "../../resources/image";
import { levelCountOf, rangeBox } from "../../resources/image_view";
import { Action } from "../../resources/records";
import { checkClear, rangeAt } from "../../rules/recording/clear";
import { checkVkCmdClearColorImage } from "../../rules/generated/implicit";
import { checkBacked } from "../../rules/recording/image_use";
import { checkPointer } from "../../rules/parameters";

/** Records a valid clear of the image behind `handle`. `pColor` is 0 for depth and stencil. */
export function recordClears(handle: u64, layout: i32, rule: Rule, pColor: usize, count: u32, pRanges: usize): void {
  const image = presentableImage(resolve<Image>(handle));
  for (let i: u32 = 0; i < count && reserveRecords(1); i++) {
    const range = rangeAt(pRanges, i);
    const box = rangeBox(range, image);
    const record = addImageRecord(
      Action.Clear,
      handle,
      range.aspectMask,
      range.baseMipLevel,
      levelCountOf(range, image),
      box,
    );
    record.expectLayout(layout, rule);
    record.access = Access.ClearWrite;
    if (pColor) record.setColor(image.format, v128.load(pColor));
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
  if (isValid()) {
    recordClears(image, imageLayout, Rule.vkCmdClearColorImage_imageLayout_00004, pColor, rangeCount, pRanges);
  }
}
