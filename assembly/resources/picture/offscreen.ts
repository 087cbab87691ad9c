// What has been drawn in an ordinary image, as far as that shows in the picture that is made from it.
import { heightOf, widthOf } from "../../base/extent";
import { findAny } from "../../base/handles";
import { VK_IMAGE_USAGE_HOST_TRANSFER_BIT, VK_IMAGE_USAGE_STORAGE_BIT } from "../../generated/constants";
import { Axis, Box, endOf, isEmpty, startOf } from "../box";
import { Image } from "../image";
import { packSize, Region } from "./picture";

/** Stands for the size of rectangles that differ, or lie elsewhere than in the image's corner. No image is this large. */
const VARIOUS: u32 = u32.MAX_VALUE;

/** The image that was last drawn in through a viewport of another size, until it is copied or a frame is presented. */
let partlyDrawn: u64 = 0;

export function sizeOf(image: Image): u32 {
  return packSize(widthOf(image.extent), heightOf(image.extent));
}

export function cornerSize(box: Box): u32 {
  return startOf(box, Axis.X) || startOf(box, Axis.Y) ? VARIOUS : packSize(endOf(box, Axis.X), endOf(box, Axis.Y));
}

/** The size that every viewport, or every scissor, of the draws in `image` has had. It is 0 before the first. */
export function drawnSize(image: Image, region: Region): u32 {
  return region == Region.Viewport ? image.viewportSize : image.scissorSize;
}

export function noteOffscreenDraw(image: Image, region: Region, box: Box): void {
  image.mayBeWritten = true;
  if (isEmpty(box)) return;
  const before = drawnSize(image, region);
  const size = before && before != cornerSize(box) ? VARIOUS : cornerSize(box);
  if (region == Region.Viewport) image.viewportSize = size;
  else image.scissorSize = size;
  if (region == Region.Viewport && size != VARIOUS && size != sizeOf(image)) partlyDrawn = image.handle;
}

/** After a transfer into it, its draws no longer tell where its picture is. */
export function noteOffscreenWrite(image: Image, isTransfer: bool): void {
  image.mayBeWritten = true;
  if (isTransfer) image.viewportSize = image.scissorSize = VARIOUS;
}

/** A transfer says which part of it is meant, so there is no need to guess. */
export function noteOffscreenRead(image: Image): void {
  if (partlyDrawn == image.handle) partlyDrawn = 0;
}

/** The image that a shader may have read for the frame that is being presented; or null. */
export function takePartlyDrawn(): Image {
  const image = changetype<Image>(findAny(partlyDrawn));
  partlyDrawn = 0;
  return image;
}

export function isStorage(image: Image): bool {
  return (image.usage & VK_IMAGE_USAGE_STORAGE_BIT) != 0;
}

/** Whether nothing can have written it, not even the host or another image of its memory. */
export function isBlank(image: Image): bool {
  return !image.mayBeWritten && !image.isLinear && !image.isUnfollowed &&
    !(image.usage & VK_IMAGE_USAGE_HOST_TRANSFER_BIT);
}
