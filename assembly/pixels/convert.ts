// From a presented image to what the viewer sees: the walks over a region that undo preTransform.
import {
  VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR,
  VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
} from "../abi/constants";
import {
  AlphaStep,
  byteOrder,
  decodeFour,
  decodeOne,
  forcedBits,
  isShuffleOnly,
  pixelBytes,
  selectDecoder,
} from "./decode";

/** A turn works on tiles, so that the lines it reads and writes stay in the cache until they are used up. */
const TILE_WIDTH: u32 = 64;
const TILE_HEIGHT: u32 = 64;

// The walk in progress. Steps are in bytes and may be negative: addresses wrap, so they work above 2 GiB too.
let sourceStepY: i32 = 0;
let targetStepX: i32 = 0;
let targetStepY: i32 = 0;

/**
 * Converts a region of `source`, one tightly packed layer, into its place in `target`, which is tightly packed RGBA8
 * with `preTransform` undone (so `height` x `width` for a quarter turn). The two must not overlap.
 * The result is premultiplied unless `isStraight`.
 */
export function convertPixels(
  source: usize,
  format: i32,
  width: u32,
  height: u32,
  target: usize,
  preTransform: u32,
  compositeAlpha: u32,
  isStraight: bool,
  x: u32,
  y: u32,
  regionWidth: u32,
  regionHeight: u32,
): void {
  selectDecoder(format, alphaStepFor(compositeAlpha, isStraight));
  // The transform bits are four clockwise turns, the same four after a mirror, then INHERIT.
  const turns = ctz(preTransform) & 3;
  const isMirrored = (ctz(preTransform) & 4) != 0;
  const isTurned = (turns & 1) != 0;
  const targetWidth = isTurned ? height : width;
  const targetHeight = isTurned ? width : height;
  let across: i32 = 4;
  let down: i32 = targetWidth * 4;
  if ((turns >= 2) != isMirrored) {
    target += (targetWidth - 1) * across;
    across = -across;
  }
  if (turns == 1 || turns == 2) {
    target += (targetHeight - 1) * down;
    down = -down;
  }
  sourceStepY = width * pixelBytes;
  targetStepX = isTurned ? down : across;
  targetStepY = isTurned ? across : down;
  // Taking the source's rows bottom up where needed means that the target is always written forwards.
  const firstRow = targetStepY < 0 ? y + regionHeight - 1 : y;
  source += x * pixelBytes + firstRow * sourceStepY;
  target += x * targetStepX + firstRow * targetStepY;
  if (targetStepY < 0) {
    sourceStepY = -sourceStepY;
    targetStepY = -targetStepY;
  }

  if (regionWidth < 4 || (isTurned && regionHeight < 4)) walkPixels(source, target, regionWidth, regionHeight);
  else if (isTurned) walkTiles(source, target, regionWidth, regionHeight);
  else if (isShuffleOnly) walkRows<Shuffled>(source, target, regionWidth, regionHeight);
  else walkRows<Decoded>(source, target, regionWidth, regionHeight);
}

function alphaStepFor(compositeAlpha: u32, isStraight: bool): AlphaStep {
  if (compositeAlpha == VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR) {
    return isStraight ? AlphaStep.DIVIDE : AlphaStep.KEEP;
  }
  if (compositeAlpha != VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR) return AlphaStep.DISCARD;
  return isStraight ? AlphaStep.KEEP : AlphaStep.MULTIPLY;
}

// A type argument makes the compiler emit each walk twice, so that the loops that only shuffle bytes hold no call.
type Shuffled = i32;
type Decoded = f32;

function readFour<Path>(pixels: usize, order: v128, forced: v128): v128 {
  return isInteger<Path>() ? v128.or(v128.swizzle(v128.load(pixels), order), forced) : decodeFour(pixels);
}

function walkPixels(source: usize, target: usize, width: u32, height: u32): void {
  for (let y: u32 = 0; y < height; y++) {
    for (let x: u32 = 0; x < width; x++) {
      store<u32>(target + x * targetStepX + y * targetStepY, decodeOne(source + x * pixelBytes + y * sourceStepY));
    }
  }
}

/** Four pixels at a time. The last four of a row may overlap the four before, which needs no scalar tail. */
function walkRows<Path>(source: usize, target: usize, width: u32, height: u32): void {
  const bytes = isInteger<Path>() ? 4 : pixelBytes;
  const stepX = targetStepX;
  const lanes = stepX < 0
    ? i32x4(0x0f0e0d0c, 0x0b0a0908, 0x07060504, 0x03020100)
    : i32x4(0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c);
  const order = v128.swizzle(byteOrder, lanes);
  const forced = forcedBits;
  if (stepX < 0) target -= 12;
  for (; height; height--) {
    for (let next: u32 = 0; next < width; next += 4) {
      const x = min(next, width - 4);
      const colors = readFour<Path>(source + x * bytes, order, forced);
      v128.store(target + x * stepX, isInteger<Path>() ? colors : v128.swizzle(colors, lanes));
    }
    source += sourceStepY;
    target += targetStepY;
  }
}

function walkTiles(source: usize, target: usize, width: u32, height: u32): void {
  for (let nextX: u32 = 0; nextX < width; nextX += TILE_WIDTH) {
    const x = min(nextX, width - 4);
    for (let nextY: u32 = 0; nextY < height; nextY += TILE_HEIGHT) {
      const y = min(nextY, height - 4);
      const from = source + x * pixelBytes + y * sourceStepY;
      const to = target + x * targetStepX + y * 4;
      const tileWidth = min(TILE_WIDTH, width - x);
      const tileHeight = min(TILE_HEIGHT, height - y);
      if (isShuffleOnly) turnTile<Shuffled>(from, to, tileWidth, tileHeight);
      else turnTile<Decoded>(from, to, tileWidth, tileHeight);
    }
  }
}

/** Transposes blocks of 4 x 4 pixels, which overlap at the edges as in walkRows. */
function turnTile<Path>(source: usize, target: usize, width: u32, height: u32): void {
  const order = byteOrder;
  const forced = forcedBits;
  const rowStep = sourceStepY;
  const columnStep = targetStepX;
  for (let nextX: u32 = 0; nextX < width; nextX += 4) {
    const x = min(nextX, width - 4);
    const sourceColumn = source + x * pixelBytes;
    const targetRow = target + x * columnStep;
    for (let nextY: u32 = 0; nextY < height; nextY += 4) {
      const y = min(nextY, height - 4);
      const from = sourceColumn + y * rowStep;
      const to = targetRow + y * 4;
      const row0 = readFour<Path>(from, order, forced);
      const row1 = readFour<Path>(from + rowStep, order, forced);
      const row2 = readFour<Path>(from + rowStep * 2, order, forced);
      const row3 = readFour<Path>(from + rowStep * 3, order, forced);
      const topLeft = i32x4.shuffle(row0, row1, 0, 4, 1, 5);
      const topRight = i32x4.shuffle(row0, row1, 2, 6, 3, 7);
      const bottomLeft = i32x4.shuffle(row2, row3, 0, 4, 1, 5);
      const bottomRight = i32x4.shuffle(row2, row3, 2, 6, 3, 7);
      v128.store(to, i64x2.shuffle(topLeft, bottomLeft, 0, 2));
      v128.store(to + columnStep, i64x2.shuffle(topLeft, bottomLeft, 1, 3));
      v128.store(to + columnStep * 2, i64x2.shuffle(topRight, bottomRight, 0, 2));
      v128.store(to + columnStep * 3, i64x2.shuffle(topRight, bottomRight, 1, 3));
    }
  }
}
