// What the viewer sees in a window, as premultiplied RGBA8.
import { allocateDeviceBlock, freeDeviceBlock } from "../base/blocks";
import { heightOf, widthOf } from "../base/extent";
import { pair } from "../base/pointers";
import { Window } from "../display/window";
import {
  SC_EXTENT_RULE_SWAPCHAIN,
  VK_IMAGE_CREATE_PROTECTED_BIT,
  VK_PRESENT_GRAVITY_CENTERED_BIT_KHR,
  VK_PRESENT_GRAVITY_MAX_BIT_KHR,
  VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR,
  VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR,
} from "../generated/constants";
import { convertPixels } from "../pixels/convert";
import { closePixels, Image, openPixels } from "../resources/image";
import { Present, scanoutOf } from "./state";

const OPAQUE_BLACK: u32 = 0xff000000;

export function screenImage(window: Window): Image {
  const scanout = scanoutOf(window);
  return scanout.showsCopy ? scanout.copy : scanout.onScreen ? scanout.onScreen.image : changetype<Image>(0);
}

export function screenExtent(window: Window): u64 {
  const present = scanoutOf(window).onScreen;
  return present && window.info.extentRule == SC_EXTENT_RULE_SWAPCHAIN ? present.pool.viewedExtent : window.extent;
}

function gravitate(gravity: u32, slack: i32): i32 {
  if (gravity == VK_PRESENT_GRAVITY_CENTERED_BIT_KHR) return slack / 2;
  return gravity == VK_PRESENT_GRAVITY_MAX_BIT_KHR ? slack : 0;
}

/** The size to which the image is scaled. Unless the swapchain says otherwise it fills the window. */
function scaledExtent(present: Present, screen: u64): u64 {
  const image = present.pool.viewedExtent;
  if (present.pool.scaling == VK_PRESENT_SCALING_ONE_TO_ONE_BIT_KHR) return image;
  if (present.pool.scaling != VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_KHR) return screen;
  const fullWidthHeight = heightOf(image) * widthOf(screen) / widthOf(image);
  if (fullWidthHeight < heightOf(screen)) return pair(widthOf(screen), fullWidthHeight);
  return pair(min(widthOf(image) * heightOf(screen) / heightOf(image), widthOf(screen)), heightOf(screen));
}

/** The source coordinate nearest to the centre of target pixel `at`, or -1 outside the target span. */
function sample(at: i32, targetLength: u32, sourceLength: u32): i32 {
  return <u32> at < targetLength ? <i32> ((2 * <u32> at + 1) * sourceLength / (2 * targetLength)) : -1;
}

/** Draws the converted image in `source` on a screen that is already clear. */
function place(present: Present, source: usize, target: usize, screen: u64): void {
  const pool = present.pool;
  const from = present.hasRects ? present.sourceExtent : pool.viewedExtent;
  const fromOffset = present.hasRects ? present.sourceOffset : 0;
  const to = present.hasRects ? present.targetExtent : scaledExtent(present, screen);
  const toOffset = present.hasRects ? present.targetOffset : pair(
    gravitate(pool.gravityX, widthOf(screen) - widthOf(to)),
    gravitate(pool.gravityY, heightOf(screen) - heightOf(to)),
  );
  if (!widthOf(from) || !heightOf(from)) return;
  for (let y: u32 = 0; y < heightOf(screen); y++) {
    const row = sample(y - heightOf(toOffset), heightOf(to), heightOf(from));
    for (let x: u32 = 0; row >= 0 && x < widthOf(screen); x++) {
      const column = sample(x - widthOf(toOffset), widthOf(to), widthOf(from));
      if (column < 0) continue;
      const index = (heightOf(fromOffset) + row) * widthOf(pool.viewedExtent) + widthOf(fromOffset) + column;
      store<u32>(target + (y * widthOf(screen) + x << 2), load<u32>(source + (index << 2)));
    }
  }
}

/** Writes one layer of the screen, which shows an image, to `target`. Returns false for lack of memory. */
export function readScreen(window: Window, layer: u32, target: usize): bool {
  const present = scanoutOf(window).onScreen;
  const pool = present.pool;
  const image = screenImage(window);
  const screen = screenExtent(window);
  const pixelCount = widthOf(screen) * heightOf(screen);
  if (image.flags & VK_IMAGE_CREATE_PROTECTED_BIT) {
    for (let i: u32 = 0; i < pixelCount; i++) store<u32>(target + (i << 2), OPAQUE_BLACK);
    return true;
  }
  const width = widthOf(image.extent);
  const height = heightOf(image.extent);
  const fits = screen == pool.viewedExtent && !present.hasRects;
  const converted = fits ? target : allocateDeviceBlock(<u64> width * height << 2);
  const pixels = converted ? openPixels(image) : 0;
  if (pixels) {
    const source = pixels + layer * image.layerBytes;
    const alpha = pool.compositeAlpha;
    convertPixels(source, image.format, width, height, converted, pool.preTransform, alpha, false, 0, 0, width, height);
    closePixels(image, pixels, false);
    if (!fits) {
      memory.fill(target, 0, pixelCount << 2);
      place(present, converted, target, screen);
    }
  }
  if (!fits) freeDeviceBlock(converted, <u64> width * height << 2);
  return pixels != 0;
}
