// Runs command buffers. Layouts change in submission order; pixels change when the GPU time is over.
import { heightOf, widthOf } from "../base/extent";
import { VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT } from "../generated/constants";
import { formatBytes } from "../generated/formats";
import { Action, CommandBuffer, Recorded, RecordingState } from "./command_buffer";
import { clipImage, closePixels, commitImage, Image, openPixels } from "./image";

/** Pixels have changed since the scheduler last looked. */
export let hasDrawn: bool = false;

export function forgetDrawing(): void {
  hasDrawn = false;
}

/** Applies a barrier to an array of layouts. */
export function transition(record: Recorded, layouts: usize): void {
  for (let i: u32 = 0; i < record.layerCount; i++) store<i32>(layouts + (record.firstLayer + i << 2), record.newLayout);
}

export function commitPixels(commandBuffer: CommandBuffer): bool {
  for (let i: u32 = 0; commandBuffer.touchesPixels && i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    if (record.action != Action.Barrier && record.image && !commitImage(record.image)) return false;
  }
  return true;
}

export function startCommandBuffer(commandBuffer: CommandBuffer): void {
  if (commandBuffer.usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT) commandBuffer.state = RecordingState.Invalid;
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    if (record.action == Action.Barrier && record.image) transition(record, record.image.layouts);
  }
}

function clear(record: Recorded, image: Image, pixels: usize): void {
  const start = pixels + record.firstLayer * image.layerBytes;
  const total = record.layerCount * image.layerBytes;
  let filled = formatBytes(image.format);
  for (let i: u32 = 0; i < filled; i++) store<u8>(start + i, <u8> (record.pixel >> (i << 3)));
  // Doubling what is filled leaves the work to memory.copy, for any pixel size.
  for (; filled < total; filled <<= 1) memory.copy(start + filled, start, min(filled, total - filled));
}

function copy(record: Recorded, image: Image, pixels: usize): void {
  const bytes = formatBytes(image.format);
  const rowBytes = widthOf(record.extent) * bytes;
  const buffer = record.buffer.bytes + record.bufferOffset;
  for (let layer: u32 = 0; layer < record.layerCount; layer++) {
    for (let y: u32 = 0; y < heightOf(record.extent); y++) {
      const row = (record.firstLayer + layer) * heightOf(image.extent) + heightOf(record.offset) + y;
      const inImage = pixels + (row * widthOf(image.extent) + widthOf(record.offset)) * bytes;
      const inBuffer = buffer + (layer * record.rowCount + y) * record.rowLength * bytes;
      if (record.action == Action.CopyToImage) memory.copy(inImage, inBuffer, rowBytes);
      else memory.copy(inBuffer, inImage, rowBytes);
    }
  }
}

function draw(commandBuffer: CommandBuffer): void {
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    const image = record.image;
    if (record.action == Action.CopyToBuffer) clipImage(image);
    const pixels: usize = record.action == Action.Barrier ? 0 : openPixels(image);
    if (!pixels) continue;
    if (record.action == Action.Clear) clear(record, image, pixels);
    else copy(record, image, pixels);
    closePixels(image, pixels, record.action != Action.CopyToBuffer);
  }
  hasDrawn = true;
}

export function finishCommandBuffer(commandBuffer: CommandBuffer, isDrawn: bool): void {
  if (isDrawn && commandBuffer.touchesPixels) draw(commandBuffer);
}
