// Extents and offsets held in 64 bits, width or x in the low half: the same bits as a VkExtent2D in memory.
import { VkExtent2D, VkRect2D } from "../generated/structs";
import { addressOf } from "./pointers";

/** The currentExtent of a surface whose size the swapchain sets. */
export const UNDEFINED_EXTENT: u64 = u64.MAX_VALUE;
export const ONE_PIXEL: u64 = 1 << 32 | 1;

export function readExtent(extent: VkExtent2D): u64 {
  return load<u64>(addressOf(extent), 0, 4);
}

export function writeExtent(target: VkExtent2D, extent: u64): void {
  store<u64>(addressOf(target), extent, 0, 4);
}

export function readOffset(rect: VkRect2D): u64 {
  return load<u64>(addressOf(rect.offset), 0, 4);
}

export function widthOf(extent: u64): u32 {
  return <u32> extent;
}

export function heightOf(extent: u64): u32 {
  return <u32> (extent >> 32);
}

export function fitsIn(extent: u64, outer: u64): bool {
  return widthOf(extent) <= widthOf(outer) && heightOf(extent) <= heightOf(outer);
}

/** Whether `length` from a signed `start` lies within `0` to `limit`. */
export function isSpanWithin(start: i32, length: u32, limit: u32): bool {
  return start >= 0 && <u64> start + length <= limit;
}

export function isRectWithin(rect: VkRect2D, outer: u64): bool {
  return isSpanWithin(rect.offset.x, rect.extent.width, widthOf(outer)) &&
    isSpanWithin(rect.offset.y, rect.extent.height, heightOf(outer));
}

export function areaOf(extent: u64): u64 {
  return <u64> widthOf(extent) * heightOf(extent);
}

/** Whether two spans inside one image share a position. */
export function spansOverlap(start: i32, length: u32, otherStart: i32, otherLength: u32): bool {
  return max(start, otherStart) < min(start + <i32> length, otherStart + <i32> otherLength);
}

/** Whether two rectangles inside one image share a pixel. */
export function overlap(one: VkRect2D, other: VkRect2D): bool {
  return spansOverlap(one.offset.x, one.extent.width, other.offset.x, other.extent.width) &&
    spansOverlap(one.offset.y, one.extent.height, other.offset.y, other.extent.height);
}
