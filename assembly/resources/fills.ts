// Clears that an image remembers, and has not yet written to any pixel.
import { addressOf, paddedSize, structAt } from "../base/pointers";
import { Axis, Box, contains, endOf, intersection, isEmpty, lengthOf, startOf } from "./box";

/** Enough for a cleared frame with letterbox bars and a few rectangles on top. */
export const MAX_FILLS: u32 = 16;

@unmanaged
export class Fill {
  box: Box;
  pixel: u64;
}

// Followed by MAX_FILLS of `Fill`, oldest first.
@unmanaged
export class Fills {
  count: u32;

  @inline
  at(index: u32): Fill {
    return structAt<Fill>(addressOf(this) + paddedSize<Fills>(), index, paddedSize<Fill>());
  }
}

export function fillsSize(): u32 {
  return paddedSize<Fills>() + MAX_FILLS * paddedSize<Fill>();
}

/** Forgets the fills that lie wholly inside `box`. */
export function dropCovered(fills: Fills, box: Box): void {
  let kept: u32 = 0;
  for (let i: u32 = 0; i < fills.count; i++) {
    if (contains(box, fills.at(i).box)) continue;
    fills.at(kept).box = fills.at(i).box;
    fills.at(kept++).pixel = fills.at(i).pixel;
  }
  fills.count = kept;
}

/** There must be room. */
export function addFill(fills: Fills, box: Box, pixel: u64): void {
  const fill = fills.at(fills.count++);
  fill.box = box;
  fill.pixel = pixel;
}

/** The index of the newest fill that holds all of `box`, and so hides what is under it; or -1. */
export function coveringFill(fills: Fills, box: Box): i32 {
  let index = <i32> fills.count - 1;
  while (index >= 0 && !contains(fills.at(index).box, box)) index--;
  return index;
}

/** Writes `pixel` all over a box that is not empty. `origin` is the address that position 0, 0 of layer 0 would have. */
export function paint(origin: usize, rowBytes: u32, layerBytes: u32, pixelBytes: u32, box: Box, pixel: u64): void {
  const spanBytes = lengthOf(box, Axis.X) * pixelBytes;
  const corner = origin + startOf(box, Axis.X) * pixelBytes + startOf(box, Axis.Y) * rowBytes;
  const first = corner + startOf(box, Axis.Layer) * layerBytes;
  for (let i: u32 = 0; i < pixelBytes; i++) store<u8>(first + i, <u8> (pixel >> (i << 3)));
  // Doubling what is filled leaves the work to memory.copy, for any pixel size.
  for (let filled = pixelBytes; filled < spanBytes; filled <<= 1) {
    memory.copy(first + filled, first, min(filled, spanBytes - filled));
  }
  for (let layer = startOf(box, Axis.Layer); layer < endOf(box, Axis.Layer); layer++) {
    for (let y: u32 = 0; y < lengthOf(box, Axis.Y); y++) {
      memory.copy(corner + layer * layerBytes + y * rowBytes, first, spanBytes);
    }
  }
}

/** Paints the parts of the fills that lie inside `box`. */
export function paintFills(fills: Fills, origin: usize, rowBytes: u32, layerBytes: u32, bytes: u32, box: Box): void {
  for (let i: u32 = max(coveringFill(fills, box), 0); i < fills.count; i++) {
    const part = intersection(fills.at(i).box, box);
    if (!isEmpty(part)) paint(origin, rowBytes, layerBytes, bytes, part, fills.at(i).pixel);
  }
}
