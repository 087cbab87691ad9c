// The pixel path as commands. They use no import and no object, so any instance can run them on any memory.
import {
  VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
  VK_ERROR_VALIDATION_FAILED_EXT,
  VK_SUCCESS,
  VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR,
} from "../../generated/constants";
import { formatBytes } from "../../generated/formats";
import { convertPixels } from "../../pixels/convert";
import { areOpaque } from "../../pixels/opacity";

/** convertPixels, with its arguments checked. */
export function scConvertPixels(
  source: usize,
  format: i32,
  width: u32,
  height: u32,
  target: usize,
  preTransform: u32,
  compositeAlpha: u32,
  isStraight: u32,
  x: u32,
  y: u32,
  regionWidth: u32,
  regionHeight: u32,
): i32 {
  const memoryEnd = <u64> memory.size() << 16;
  const pixelCount = <u64> width * height;
  const sourceEnd = <u64> source + pixelCount * formatBytes(format);
  const targetEnd = <u64> target + pixelCount * 4;
  // The first test keeps the products above from wrapping.
  const isValid = pixelCount <= memoryEnd && max(sourceEnd, targetEnd) <= memoryEnd &&
    (sourceEnd <= <u64> target || targetEnd <= <u64> source) && formatBytes(format) != 0 &&
    isOneBitUpTo(preTransform, VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR) &&
    isOneBitUpTo(compositeAlpha, VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR) &&
    <u64> x + regionWidth <= <u64> width && <u64> y + regionHeight <= <u64> height;
  if (!isValid) return VK_ERROR_VALIDATION_FAILED_EXT;
  if (regionWidth == 0 || regionHeight == 0) return VK_SUCCESS;
  convertPixels(
    source,
    format,
    width,
    height,
    target,
    preTransform,
    compositeAlpha,
    isStraight != 0,
    x,
    y,
    regionWidth,
    regionHeight,
  );
  return VK_SUCCESS;
}

/** Whether `count` RGBA8 pixels lie in memory and all have full alpha, so that any alpha mode can show them as they are. */
export function scArePixelsOpaque(pixels: usize, count: u32): bool {
  return <u64> pixels + <u64> count * 4 <= <u64> memory.size() << 16 && areOpaque(pixels, count);
}

function isOneBitUpTo(bits: u32, highest: u32): bool {
  return popcnt(bits) == 1 && bits <= highest;
}
