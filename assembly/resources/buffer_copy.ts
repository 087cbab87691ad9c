// Moves pixels between a buffer and an image.
import { skipsUploads } from "../base/configuration";
import { formatBytes } from "../generated/formats";
import { Axis, lengthOf, startOf } from "./box";
import { coveringFill, paint, paintFills } from "./fills";
import { clipImage, closePixels, commitImage, fillImage, Image, isRemembered, openPixels, openToWrite } from "./image";
import { Action, Recorded } from "./records";

/** Where the copy starts in its buffer; 0 if the buffer's memory is gone, or has never been written. */
function bufferBytes(record: Recorded, isWritten: bool): usize {
  const buffer = record.buffer;
  const bytes: usize = buffer && (isWritten || buffer.isBacked) ? buffer.bytes : 0;
  return bytes ? bytes + <usize> record.bufferOffset : 0;
}

function copyRows(record: Recorded, image: Image, pixels: usize, buffer: usize): void {
  const bytes = formatBytes(image.format);
  const box = record.box;
  for (let layer: u32 = 0; layer < lengthOf(box, Axis.Layer); layer++) {
    for (let y: u32 = 0; y < lengthOf(box, Axis.Y); y++) {
      const inImage = pixels + image.offsetOf(box, y, layer);
      const inBuffer = buffer + (layer * record.rowCount + y) * record.rowLength * bytes;
      if (record.action == Action.CopyToImage) memory.copy(inImage, inBuffer, lengthOf(box, Axis.X) * bytes);
      else memory.copy(inBuffer, inImage, lengthOf(box, Axis.X) * bytes);
    }
  }
  closePixels(image, pixels, record.action == Action.CopyToImage);
}

/** Whether a copy from a buffer gives the image real pixels. */
export function keepsUploads(image: Image): bool {
  return image.keepsPixels && (image.isOrdinary || !skipsUploads);
}

export function upload(record: Recorded, image: Image): void {
  const buffer = keepsUploads(image) ? bufferBytes(record, false) : 0;
  const pixels = buffer && commitImage(image) ? openToWrite(image, record.box) : 0;
  if (pixels) copyRows(record, image, pixels, buffer);
  else fillImage(image, record.box, 0);
}

/** What the image only remembers is painted straight into the buffer, so reading a few pixels costs a few. */
function downloadFills(record: Recorded, image: Image, buffer: usize): void {
  const box = record.box;
  const bytes = formatBytes(image.format);
  const rowBytes = record.rowLength * bytes;
  const layerBytes = record.rowCount * rowBytes;
  const origin = buffer - startOf(box, Axis.X) * bytes - startOf(box, Axis.Y) * rowBytes -
    startOf(box, Axis.Layer) * layerBytes;
  if (coveringFill(image.fills, box) < 0) paint(origin, rowBytes, layerBytes, bytes, box, 0);
  paintFills(image.fills, origin, rowBytes, layerBytes, bytes, box);
}

export function download(record: Recorded, image: Image): void {
  const buffer = bufferBytes(record, true);
  if (!buffer) return;
  clipImage(image);
  if (isRemembered(image, record.box)) downloadFills(record, image, buffer);
  else {
    const pixels = openPixels(image);
    if (pixels) copyRows(record, image, pixels, buffer);
  }
}
