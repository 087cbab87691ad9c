// Follows a submitted command buffer into the pictures of the presentable images that it names.
import { heightOf, widthOf } from "../../base/extent";
import { none } from "../../base/pointers";
import { Command } from "../../generated/commands";
import {
  VK_IMAGE_LAYOUT_GENERAL,
  VK_IMAGE_LAYOUT_UNDEFINED,
  VK_IMAGE_USAGE_STORAGE_BIT,
} from "../../generated/constants";
import { formatBytes, formatChannels, formatNumeric, Numeric } from "../../generated/formats";
import { channelBits, channelShift, lowBits } from "../../pixels/channels";
import { Axis, Box, endOf, isEmpty, lengthOf, startOf } from "../box";
import { CommandBuffer } from "../command_buffer";
import { Access } from "../hazards/scopes";
import { Image } from "../image";
import { Action, Recorded } from "../records";
import { Contents, packSize, Region } from "./picture";

const ALPHA: u32 = 3;
const HALF_FLOAT_ONE: u32 = 0x3c00;

function covers(box: Box, image: Image): bool {
  return !startOf(box, Axis.X) && !startOf(box, Axis.Y) && endOf(box, Axis.X) >= widthOf(image.extent) &&
    endOf(box, Axis.Y) >= heightOf(image.extent);
}

/** Whether a box with a past size is where a whole image would be, and is not the largest of its shape that fits. */
function isStale(box: Box, image: Image): bool {
  const width = widthOf(image.extent);
  const height = heightOf(image.extent);
  // A viewport that turns the picture over starts at the bottom.
  if (startOf(box, Axis.X) || startOf(box, Axis.Y) && endOf(box, Axis.Y) != height) return false;
  const fits = lengthOf(box, Axis.X) <= width && lengthOf(box, Axis.Y) <= height;
  return !(fits && (lengthOf(box, Axis.X) == width || lengthOf(box, Axis.Y) == height));
}

function noteRegion(image: Image, region: Region, box: Box): void {
  if (isEmpty(box)) return;
  const picture = image.picture;
  const size = packSize(lengthOf(box, Axis.X), lengthOf(box, Axis.Y));
  const isPast = v128.any_true(i32x4.eq(picture.pastSizes, i32x4.splat(size)));
  const isWhole = covers(box, image);
  // Only a viewport does harm by being too large.
  if (isPast && isStale(box, image) && (region == Region.Viewport || !isWhole)) {
    picture.staleRegions |= 1 << region;
    picture.staleSize = size;
  } else if (isWhole) picture.wholeRegions |= 1 << region;
  else if (isPast) picture.tileRegions |= 1 << region;
  else picture.partRegions |= 1 << region;
}

function isBelowFullAlpha(format: i32, pixel: u64): bool {
  const bits: u32 = formatBytes(format) ? channelBits(formatChannels(format), ALPHA) : 0;
  if (!bits) return false;
  const alpha = <u32> (pixel >> channelShift(formatChannels(format), ALPHA)) & lowBits(bits);
  return alpha < (formatNumeric(format) == Numeric.SFLOAT ? HALF_FLOAT_ONE : lowBits(bits));
}

/** `source` is the image that a copy, a resolve or a blit reads. */
function followWrite(record: Recorded, image: Image, source: Image): void {
  const isClear = record.action == Action.Clear;
  if (isClear ? isBelowFullAlpha(image.format, record.pixel) : source && source.isSeeThrough) image.isSeeThrough = true;
  else if (covers(record.box, image)) image.isSeeThrough = false;
  if (image.isOrdinary) return;
  image.picture.contents = Contents.Written;
  // A resolve at the end of an instance has the render area, which is noted already.
  if (isClear || record.access == Access.ColorWrite) return;
  noteRegion(image, record.action == Action.Blit ? Region.Blit : Region.Copy, record.box);
}

function followLayout(record: Recorded, image: Image): void {
  const picture = image.picture;
  const isOwnBarrier = record.command == Command.vkCmdPipelineBarrier ||
    record.command == Command.vkCmdPipelineBarrier2;
  if (isOwnBarrier && record.layout == VK_IMAGE_LAYOUT_UNDEFINED && picture.contents == Contents.Written) {
    picture.contents = Contents.Discarded;
  }
  // Not every shader's storage images can be told, so one that could be written counts as written.
  if (record.newLayout == VK_IMAGE_LAYOUT_GENERAL && image.usage & VK_IMAGE_USAGE_STORAGE_BIT) {
    picture.contents = Contents.Written;
  }
}

/** Notes a cover of the instance whose attachments are the records from `first` on. */
function followCover(commandBuffer: CommandBuffer, first: u32, cover: Recorded): void {
  for (let i = first; i < commandBuffer.recordCount && commandBuffer.recordAt(i).action == Action.Attachment; i++) {
    const image = commandBuffer.recordAt(i).image;
    if (!image || image.isOrdinary) continue;
    if (cover.colorIndex != Region.RenderArea) image.picture.contents = Contents.Written;
    noteRegion(image, cover.colorIndex, cover.box);
  }
}

export function followPictures(commandBuffer: CommandBuffer): void {
  let firstAttachment = commandBuffer.recordCount;
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    const action = record.action;
    if (action == Action.Cover) {
      if (record.colorIndex == Region.RenderArea) firstAttachment = i + 1;
      followCover(commandBuffer, firstAttachment, record);
      continue;
    }
    const isWrite = action >= Action.Clear && action != Action.CopyToBuffer;
    const image = isWrite || record.newLayout != VK_IMAGE_LAYOUT_UNDEFINED ? record.image : none<Image>();
    if (!image) continue;
    if (isWrite) {
      followWrite(record, image, action >= Action.Copy ? commandBuffer.recordAt(i - 1).image : none<Image>());
    } else if (!image.isOrdinary) followLayout(record, image);
  }
}
