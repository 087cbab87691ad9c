// What a player would see wrong in a frame. All of it is legal, so it is advice, which goes to the host alone.
import { pair } from "../../base/pointers";
import { advise } from "../../base/report";
import { Window } from "../../display/window";
import {
  SC_VISIBILITY_VISIBLE,
  VK_COLOR_SPACE_ADOBERGB_LINEAR_EXT,
  VK_COLOR_SPACE_BT2020_LINEAR_EXT,
  VK_COLOR_SPACE_BT709_LINEAR_EXT,
  VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT,
  VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT,
  VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT,
  VK_COLOR_SPACE_HDR10_HLG_EXT,
  VK_COLOR_SPACE_HDR10_ST2084_EXT,
  VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR,
  VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
  VK_IMAGE_USAGE_HOST_TRANSFER_BIT,
  VK_SUCCESS,
} from "../../generated/constants";
import { formatChannels, formatNumeric, Numeric } from "../../generated/formats";
import { Rule } from "../../generated/rules";
import { channelBits } from "../../pixels/channels";
import { Image } from "../../resources/image";
import { followSampled } from "../../resources/picture/follow";
import { sizeOf } from "../../resources/picture/offscreen";
import { Contents, Region } from "../../resources/picture/picture";
import { Swapchain } from "../../swapchain/state";

/** A program may learn of a new size a frame or two after its swapchain has. So many in a row are no such lag. */
const STALE_FRAMES: u32 = 5;

/** The bits of a window's `pictureNotes`: what it has shown, and what has been said of that. */
const enum PictureNote {
  HasShownDrawing = 1,
  HasShownBlank = 2,
  BlankFrame = 4,
  UndefinedFrame = 8,
  OldSize = 16,
  SeeThrough = 32,
  ColorSpace = 64,
}

function adviseOnce(window: Window, note: PictureNote, rule: Rule, value: u64, limit: u64 = 0): void {
  if (window.pictureNotes & note) return;
  window.pictureNotes |= note;
  advise(rule, value, limit);
}

function checkColorSpace(window: Window, format: i32, space: i32): void {
  const isExtended = space == VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT ||
    space == VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT;
  const needsDepth = space == VK_COLOR_SPACE_HDR10_ST2084_EXT || space == VK_COLOR_SPACE_HDR10_HLG_EXT ||
    space == VK_COLOR_SPACE_BT709_LINEAR_EXT || space == VK_COLOR_SPACE_BT2020_LINEAR_EXT ||
    space == VK_COLOR_SPACE_DISPLAY_P3_LINEAR_EXT || space == VK_COLOR_SPACE_ADOBERGB_LINEAR_EXT;
  if (isExtended && formatNumeric(format) < Numeric.SFLOAT) {
    adviseOnce(window, PictureNote.ColorSpace, Rule.unsuited_color_space_range, format, space);
  } else if (needsDepth && channelBits(formatChannels(format), 0) <= 8) {
    adviseOnce(window, PictureNote.ColorSpace, Rule.unsuited_color_space, format, space);
  }
}

/** Takes in a swapchain that has just been made. */
export function beginPictures(swapchain: Swapchain): void {
  const window = swapchain.window;
  const first = swapchain.slotAt(0).image;
  const size = sizeOf(first);
  const past = window.pastSizes;
  for (let i: u32 = 0; i < swapchain.imageCount; i++) swapchain.slotAt(i).image.picture.pastSizes = past;
  if (!v128.any_true(past)) window.pastSizes = i32x4.splat(size);
  else if (i32x4.extract_lane(past, 3) != size) {
    window.pastSizes = v128.shuffle<u32>(past, i32x4.splat(size), 0, 2, 3, 4);
  }
  window.staleFrameCount = 0;
  window.pictureNotes &= ~PictureNote.BlankFrame;
  checkColorSpace(window, first.format, swapchain.colorSpace);
}

function adviseOnSize(window: Window): void {
  if (window.isSurelyStale) advise(Rule.stale_viewport, window.staleRegion, window.staleExtent);
  else adviseOnce(window, PictureNote.OldSize, Rule.partly_old_size, window.staleRegion, window.staleExtent);
}

/** Judges a window whose latest frame no other is going to follow, so that an old size in it is no lag. */
export function checkLastPicture(window: Window): void {
  const count = window.staleFrameCount;
  if (!count || count >= STALE_FRAMES || window.visibility != SC_VISIBILITY_VISIBLE) return;
  window.staleFrameCount = STALE_FRAMES;
  adviseOnSize(window);
}

function checkSize(window: Window, image: Image): void {
  const picture = image.picture;
  const stale = picture.staleRegions & ~picture.tileRegions;
  window.staleFrameCount = stale ? window.staleFrameCount + 1 : 0;
  if (!stale) return;
  // It may be one panel among others or on top of a whole picture, and a copy cannot scale.
  const hasWholePicture = (picture.wholeRegions & (1 << Region.Blit | 1 << Region.Copy)) != 0;
  const certain: u32 = hasWholePicture ? 0 : stale & ~(picture.wholeRegions | picture.partRegions | 1 << Region.Copy);
  window.staleRegion = pair(picture.staleSize, ctz(certain ? certain : stale));
  window.staleExtent = image.extent;
  window.isSurelyStale = certain != 0;
  if (window.staleFrameCount == STALE_FRAMES) adviseOnSize(window);
}

function checkContents(swapchain: Swapchain, image: Image): void {
  const window = swapchain.window;
  const contents = image.picture.contents;
  const hasDrawn = (window.pictureNotes & PictureNote.HasShownDrawing) != 0;
  if (contents == Contents.Written) {
    if (!hasDrawn && window.pictureNotes & PictureNote.HasShownBlank) {
      adviseOnce(window, PictureNote.UndefinedFrame, Rule.undefined_frame_first, 0);
    }
    window.pictureNotes |= PictureNote.HasShownDrawing;
  } else if (contents == Contents.Dropped) {
    adviseOnce(window, PictureNote.UndefinedFrame, Rule.undefined_frame_store, image.handle);
  } else if (!hasDrawn) window.pictureNotes |= PictureNote.HasShownBlank;
  else if (contents == Contents.CopiedBlank) {
    adviseOnce(window, PictureNote.UndefinedFrame, Rule.undefined_frame_source, image.handle);
  } // To present an image is the usual way to give it back to a swapchain that is about to be replaced.
  else if (contents == Contents.Discarded || swapchain.resultInCall != VK_SUCCESS || swapchain.isRetired) {
    adviseOnce(window, PictureNote.UndefinedFrame, Rule.undefined_frame, image.handle);
  } else adviseOnce(window, PictureNote.BlankFrame, Rule.blank_frame, image.handle);
}

/** Judges an image that has just been presented. */
export function checkPicture(swapchain: Swapchain, image: Image): void {
  const window = swapchain.window;
  const picture = image.picture;
  followSampled(image);
  const isWrittenUnseen = image.isExposed || image.isHostOwned || image.isShared ||
    (image.usage & VK_IMAGE_USAGE_HOST_TRANSFER_BIT) != 0;
  if (swapchain.resultInCall >= 0 && window.visibility == SC_VISIBILITY_VISIBLE && !isWrittenUnseen) {
    checkSize(window, image);
    checkContents(swapchain, image);
    const alphaMode = swapchain.pool.compositeAlpha;
    const isBlended = alphaMode == VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR ||
      alphaMode == VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR;
    if (isBlended && image.isSeeThrough && channelBits(formatChannels(image.format), 3)) {
      adviseOnce(window, PictureNote.SeeThrough, Rule.see_through, swapchain.handle);
    }
  }
  picture.staleRegions =
    picture.wholeRegions =
    picture.tileRegions =
    picture.partRegions =
      0;
}
