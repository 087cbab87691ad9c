// A rectangle of pixels through a run of array layers, held in one value since the core has no stack for a struct.
//
//   eight 16-bit lanes: left | top | first layer | 0 | ~right | ~bottom | ~end layer | 0
//
// The ends are exclusive and inverted, so that an intersection is the larger of each lane.

export type Box = v128;

export const enum Axis {
  X,
  Y,
  Layer,
}

const LARGEST: i64 = 0xffff;

function lane(position: i64): u64 {
  return <u64> min(max(position, 0), LARGEST);
}

/** Positions are limited to 0..65535, which holds every image. */
export function boxOf(left: i64, top: i64, right: i64, bottom: i64, firstLayer: i64, endLayer: i64): Box {
  const starts = lane(left) | lane(top) << 16 | lane(firstLayer) << 32;
  const ends = (lane(right) | lane(bottom) << 16 | lane(endLayer) << 32) ^ 0xffffffffffff;
  return i64x2.replace_lane(i64x2.splat(starts), 1, ends);
}

export function boxAt(x: i32, y: i32, width: u32, height: u32, firstLayer: u32, layerCount: u32): Box {
  return boxOf(x, y, <i64> x + width, <i64> y + height, firstLayer, <i64> firstLayer + layerCount);
}

export function startOf(box: Box, axis: Axis): u32 {
  return <u32> (i64x2.extract_lane(box, 0) >> (axis << 4)) & 0xffff;
}

export function endOf(box: Box, axis: Axis): u32 {
  return ~<u32> (i64x2.extract_lane(box, 1) >> (axis << 4)) & 0xffff;
}

export function lengthOf(box: Box, axis: Axis): u32 {
  return max(endOf(box, axis), startOf(box, axis)) - startOf(box, axis);
}

/** The box with another span along one axis. */
export function withSpan(box: Box, axis: Axis, start: i64, end: i64): Box {
  const shift = <u64> (axis << 4);
  const span = i64x2.replace_lane(i64x2.splat(lane(start) << shift), 1, (lane(end) ^ 0xffff) << shift);
  return v128.bitselect(span, box, i64x2.splat(0xffff << shift));
}

export function intersection(one: Box, other: Box): Box {
  return i16x8.max_u(one, other);
}

export function isEmpty(box: Box): bool {
  return !lengthOf(box, Axis.X) || !lengthOf(box, Axis.Y) || !lengthOf(box, Axis.Layer);
}

export function contains(outer: Box, inner: Box): bool {
  return !v128.any_true(v128.xor(intersection(outer, inner), inner));
}
