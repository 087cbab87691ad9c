// From a presented image to what the viewer sees: the walks over a region that undo preTransform.
import {
  VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR,
  VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
} from "../generated/constants";
import {
  AlphaStep,
  byteOrder,
  decodeGroups,
  forcedBits,
  Group,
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

  if (isTurned && min(regionWidth, regionHeight) >= 4) walkTiles(source, target, regionWidth, regionHeight);
  else walkRows(source, target, regionWidth, regionHeight, isTurned ? 0 : regionWidth >> 2);
}

function alphaStepFor(compositeAlpha: u32, isStraight: bool): AlphaStep {
  if (compositeAlpha == VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR) {
    return isStraight ? AlphaStep.DIVIDE : AlphaStep.KEEP;
  }
  if (compositeAlpha != VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR) return AlphaStep.DISCARD;
  return isStraight ? AlphaStep.KEEP : AlphaStep.MULTIPLY;
}

/** Converts the start of each row as `groupCount` groups of four, and the rest of it pixel by pixel. */
function walkRows(source: usize, target: usize, width: u32, height: u32, groupCount: u32): void {
  const isReversed = targetStepX < 0;
  const group = isReversed ? Group.FOUR_REVERSED : Group.FOUR;
  const rest = groupCount * 4;
  for (; height; height--) {
    const firstGroup = isReversed ? target - 12 : target;
    if (isShuffleOnly) shuffleGroups(source, firstGroup, targetStepX * 4, groupCount);
    else decodeGroups(group, source, pixelBytes * 4, firstGroup, targetStepX * 4, groupCount);
    decodeGroups(
      Group.ONE,
      source + rest * pixelBytes,
      pixelBytes,
      target + rest * targetStepX,
      targetStepX,
      width - rest,
    );
    source += sourceStepY;
    target += targetStepY;
  }
}

function shuffleGroups(source: usize, target: usize, targetStep: i32, count: u32): void {
  const order = targetStep < 0 ? i32x4.shuffle(byteOrder, byteOrder, 3, 2, 1, 0) : byteOrder;
  const forced = forcedBits;
  for (const end = source + count * 16; source != end; source += 16) {
    v128.store(target, inline.always(shuffleFour(source, order, forced)));
    target += targetStep;
  }
}

/** Callers force this inline, since the core is compiled for size. */
function shuffleFour(pixels: usize, order: v128, forced: v128): v128 {
  return v128.or(v128.swizzle(v128.load(pixels), order), forced);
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

// A type argument makes the compiler emit turnTile twice, so that the loop that only shuffles bytes holds no call.
type Shuffled = i32;
type Decoded = f32;

function blockRow<Path>(source: usize, decoded: usize, order: v128, forced: v128): v128 {
  return isInteger<Path>() ? inline.always(shuffleFour(source, order, forced)) : v128.load(decoded);
}

/** Transposes blocks of 4 x 4 pixels. The last block of a side may overlap the one before, which saves a scalar edge. */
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
      // With no scratch memory, a block is decoded into its own place in the target and transposed there.
      if (!isInteger<Path>()) decodeGroups(Group.FOUR, from, rowStep, to, columnStep, 4);
      const row0 = inline.always(blockRow<Path>(from, to, order, forced));
      const row1 = inline.always(blockRow<Path>(from + rowStep, to + columnStep, order, forced));
      const row2 = inline.always(blockRow<Path>(from + rowStep * 2, to + columnStep * 2, order, forced));
      const row3 = inline.always(blockRow<Path>(from + rowStep * 3, to + columnStep * 3, order, forced));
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
