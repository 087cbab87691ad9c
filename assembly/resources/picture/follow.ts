// Follows a submitted command buffer into the pictures of the presentable images that it names.
import { heightOf, widthOf } from "../../base/extent";
import { none } from "../../base/pointers";
import { Command } from "../../generated/commands";
import { VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_UNDEFINED } from "../../generated/constants";
import { formatBytes, formatChannels, formatNumeric, Numeric } from "../../generated/formats";
import { channelBits, channelShift, lowBits } from "../../pixels/channels";
import { Axis, Box, boxAt, endOf, isEmpty, lengthOf, startOf } from "../box";
import { CommandBuffer } from "../command_buffer";
import { Access } from "../hazards/scopes";
import { Image } from "../image";
import { Action, Recorded } from "../records";
import {
  cornerSize,
  drawnSize,
  isBlank,
  isStorage,
  noteOffscreenDraw,
  noteOffscreenRead,
  noteOffscreenWrite,
  sizeOf,
  takePartlyDrawn,
} from "./offscreen";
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

function isPast(image: Image, size: u32): bool {
  return size != 0 && v128.any_true(i32x4.eq(image.picture.pastSizes, i32x4.splat(size)));
}

/** Notes `box` if it has kept a past size, and says whether it has. */
function noteIfStale(image: Image, region: Region, box: Box): bool {
  const size = packSize(lengthOf(box, Axis.X), lengthOf(box, Axis.Y));
  // Only a viewport does harm by being too large.
  if (!isPast(image, size) || !isStale(box, image) || region != Region.Viewport && covers(box, image)) return false;
  image.picture.staleRegions |= 1 << region;
  image.picture.staleSize = size;
  return true;
}

/** The same for a packed size in the corner of another image, which is as large as `image`. */
function noteSizeIfStale(image: Image, region: Region, size: u32): bool {
  return isPast(image, size) && noteIfStale(image, region, boxAt(0, 0, size & 0xffff, size >> 16, 0, 1));
}

function noteRegion(image: Image, region: Region, box: Box): void {
  if (isEmpty(box) || noteIfStale(image, region, box)) return;
  const picture = image.picture;
  if (covers(box, image)) picture.wholeRegions |= 1 << region;
  else if (isPast(image, packSize(lengthOf(box, Axis.X), lengthOf(box, Axis.Y)))) picture.tileRegions |= 1 << region;
  else picture.partRegions |= 1 << region;
}

/** Notes a past size that comes with the part `read` of a target that follows the window, and says whether one does. */
function followSource(image: Image, source: Image, read: Box): bool {
  if (source.extent != image.extent) return false;
  const isStaleSource = covers(read, source)
    ? noteSizeIfStale(image, Region.Viewport, drawnSize(source, Region.Viewport)) ||
      noteSizeIfStale(image, Region.Scissor, drawnSize(source, Region.Scissor))
    // To read just the part that was drawn is how a program scales its resolution.
    : drawnSize(source, Region.Viewport) == sizeOf(source) && drawnSize(source, Region.Scissor) == sizeOf(source) &&
      noteSizeIfStale(image, Region.Source, cornerSize(read));
  // A shader may have moved the picture.
  if (isStaleSource && isStorage(source)) image.picture.partRegions |= image.picture.staleRegions;
  return isStaleSource;
}

/** Call it as `image` is presented. What a shader reads is not known, so a past size in a target may be meant. */
export function followSampled(image: Image): void {
  const source = takePartlyDrawn();
  if (!source || source.extent != image.extent || image.picture.staleRegions) return;
  if (noteSizeIfStale(image, Region.Viewport, drawnSize(source, Region.Viewport))) {
    image.picture.partRegions |= 1 << Region.Viewport;
  }
}

function isBelowFullAlpha(format: i32, pixel: u64): bool {
  const bits: u32 = formatBytes(format) ? channelBits(formatChannels(format), ALPHA) : 0;
  if (!bits) return false;
  const alpha = <u32> (pixel >> channelShift(formatChannels(format), ALPHA)) & lowBits(bits);
  return alpha < (formatNumeric(format) == Numeric.SFLOAT ? HALF_FLOAT_ONE : lowBits(bits));
}

/** `reading` is the record of what a copy, a resolve or a blit reads. */
function followWrite(record: Recorded, image: Image, reading: Recorded): void {
  const source = reading ? reading.image : none<Image>();
  const isClear = record.action == Action.Clear;
  if (isClear ? isBelowFullAlpha(image.format, record.pixel) : source && source.isSeeThrough) image.isSeeThrough = true;
  else if (covers(record.box, image)) image.isSeeThrough = false;
  // A resolve at the end of an instance has the render area and the draws of that, which are noted already.
  const isTransfer = !isClear && record.access != Access.ColorWrite;
  if (image.isOrdinary) {
    noteOffscreenWrite(image, isTransfer);
    return;
  }
  image.picture.contents = Contents.Written;
  if (source) noteOffscreenRead(source);
  if (!isTransfer) return;
  if (source && source.isOrdinary && covers(record.box, image)) {
    if (isBlank(source)) image.picture.contents = Contents.CopiedBlank;
    if (followSource(image, source, reading.box)) return;
  }
  noteRegion(image, record.action == Action.Blit ? Region.Blit : Region.Copy, record.box);
}

function followLayout(record: Recorded, image: Image): void {
  // Not every shader's storage images can be told, so one that could be written counts as written.
  const mayBeStored = record.newLayout == VK_IMAGE_LAYOUT_GENERAL && isStorage(image);
  if (image.isOrdinary) {
    if (mayBeStored) noteOffscreenWrite(image, false);
    return;
  }
  const picture = image.picture;
  const isOwnBarrier = record.command == Command.vkCmdPipelineBarrier ||
    record.command == Command.vkCmdPipelineBarrier2;
  if (isOwnBarrier && record.layout == VK_IMAGE_LAYOUT_UNDEFINED && picture.contents == Contents.Written) {
    picture.contents = Contents.Discarded;
  }
  if (mayBeStored) picture.contents = Contents.Written;
}

/** Notes a cover of the instance whose attachments are the records from `first` on. */
function followCover(commandBuffer: CommandBuffer, first: u32, cover: Recorded): void {
  for (let i = first; i < commandBuffer.recordCount && commandBuffer.recordAt(i).action == Action.Attachment; i++) {
    const image = commandBuffer.recordAt(i).image;
    if (!image) continue;
    const isDraw = cover.colorIndex != Region.RenderArea;
    if (!image.isOrdinary) {
      if (isDraw) image.picture.contents = Contents.Written;
      noteRegion(image, cover.colorIndex, cover.box);
    } else if (isDraw) noteOffscreenDraw(image, cover.colorIndex, cover.box);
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
    const isDrop = record.isDropped && action == Action.Use;
    const image = isWrite || isDrop || record.newLayout != VK_IMAGE_LAYOUT_UNDEFINED ? record.image : none<Image>();
    if (!image) continue;
    if (isWrite) followWrite(record, image, action >= Action.Copy ? commandBuffer.recordAt(i - 1) : none<Recorded>());
    else if (!isDrop) followLayout(record, image);
    else if (!image.isOrdinary && covers(record.box, image)) image.picture.contents = Contents.Dropped;
  }
}
