// Moves pixels from one image to another. Remembered clears stay remembered, so their size costs nothing.
import { formatBytes, formatChannels } from "../generated/formats";
import { prepareTable, recodeByTable, recodePixel } from "../pixels/recode";
import { Axis, Box, endOf, intersection, isEmpty, lengthOf, startOf, withSpan } from "./box";
import { coveringFill } from "./fills";
import { clipImage, closePixels, commitImage, fillImage, Image, isRemembered, openPixels, openToWrite } from "./image";
import { Action, Recorded } from "./records";

/** The source position, from the start of its span, that is nearest to the centre of target position `at`. */
function sampled(at: u32, sourceLength: u32, targetLength: u32): u32 {
  return <u32> ((2 * <u64> at + 1) * sourceLength / (2 * <u64> targetLength));
}

/** The first target position that samples source position `at` or a later one. */
function firstToSample(at: u32, sourceLength: u32, targetLength: u32): u32 {
  return <u32> ((2 * <u64> at * targetLength + sourceLength - 1) / (2 * <u64> sourceLength));
}

/** Where a part of the source box lands. */
function landingOf(part: Box, from: Box, record: Recorded): Box {
  let box = record.box;
  for (let axis = Axis.X; axis <= Axis.Layer; axis++) {
    const sourceLength = lengthOf(from, axis);
    const length = lengthOf(record.box, axis);
    const start = firstToSample(startOf(part, axis) - startOf(from, axis), sourceLength, length);
    const end = firstToSample(endOf(part, axis) - startOf(from, axis), sourceLength, length);
    box = record.mirrors >> <u8> axis & 1
      ? withSpan(box, axis, endOf(record.box, axis) - end, endOf(record.box, axis) - start)
      : withSpan(box, axis, startOf(record.box, axis) + start, startOf(record.box, axis) + end);
  }
  return box;
}

function moveFills(source: Image, from: Box, target: Image, record: Recorded, format: i32): void {
  const fills = source.fills;
  const covering = coveringFill(fills, from);
  if (covering < 0) fillImage(target, record.box, recodePixel(0, format, target.format));
  for (let i: u32 = max(covering, 0); i < fills.count; i++) {
    const part = intersection(fills.at(i).box, from);
    if (isEmpty(part)) continue;
    fillImage(target, landingOf(part, from, record), recodePixel(fills.at(i).pixel, format, target.format));
  }
}

function loadPixel(address: usize, bytes: u32): u64 {
  return bytes == 4 ? <u64> load<u32>(address) : bytes == 8 ? load<u64>(address) : <u64> load<u16>(address);
}

function storePixel(address: usize, bytes: u32, pixel: u64): void {
  if (bytes == 4) store<u32>(address, <u32> pixel);
  else if (bytes == 8) store<u64>(address, pixel);
  else store<u16>(address, <u16> pixel);
}

function moveRow(source: usize, sourceWidth: u32, from: i32, target: usize, record: Recorded, to: i32): void {
  const width = lengthOf(record.box, Axis.X);
  const sourceBytes = formatBytes(from);
  const targetBytes = formatBytes(to);
  if (from == to && width == sourceWidth && !(record.mirrors & 1)) {
    memory.copy(target, source, width * targetBytes);
    return;
  }
  const tableChannels: u64 = from != to && prepareTable(from, to) ? formatChannels(from) : 0;
  for (let x: u32 = 0; x < width; x++) {
    const pixel = loadPixel(source + sampled(x, sourceWidth, width) * sourceBytes, sourceBytes);
    const recoded = tableChannels ? recodeByTable(pixel, tableChannels) : recodePixel(pixel, from, to);
    storePixel(target + (record.mirrors & 1 ? width - 1 - x : x) * targetBytes, targetBytes, recoded);
  }
}

function movePixels(source: Image, from: Box, target: Image, record: Recorded, format: i32): void {
  const sourcePixels = openPixels(source);
  const targetPixels = sourcePixels && commitImage(target) ? openToWrite(target, record.box) : 0;
  const height = lengthOf(record.box, Axis.Y);
  for (let layer: u32 = 0; targetPixels && layer < lengthOf(record.box, Axis.Layer); layer++) {
    for (let y: u32 = 0; y < height; y++) {
      const sourceRow = sourcePixels + source.offsetOf(from, sampled(y, lengthOf(from, Axis.Y), height), layer);
      const targetRow = targetPixels + target.offsetOf(record.box, record.mirrors & 2 ? height - 1 - y : y, layer);
      moveRow(sourceRow, lengthOf(from, Axis.X), format, targetRow, record, target.format);
    }
  }
  if (targetPixels) closePixels(target, targetPixels, true);
  if (sourcePixels) closePixels(source, sourcePixels, false);
}

/** Carries out a copy, a resolve or a blit, whose source is in `reading`. Every filter takes the nearest pixel. */
export function transferImage(reading: Recorded, record: Recorded, target: Image): void {
  const source = reading.image;
  const from = reading.box;
  if (!source || isEmpty(from) || lengthOf(from, Axis.Layer) != lengthOf(record.box, Axis.Layer)) return;
  // A copy keeps the bits, as if the source had the target's format.
  const format = record.action == Action.Blit ? source.format : target.format;
  if (reading.firstLevel || !source.hasColors || formatBytes(format) != formatBytes(source.format)) {
    fillImage(target, record.box, 0);
    return;
  }
  clipImage(source);
  if (source != target && isRemembered(source, from)) moveFills(source, from, target, record, format);
  else if (target.keepsPixels) movePixels(source, from, target, record, format);
  else fillImage(target, record.box, 0);
}
