// Runs command buffers. Layouts change in submission order; pixels change when the GPU time is over.
import { none } from "../base/pointers";
import { WHOLE_DEVICE } from "../generated/build";
import { VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT, VK_IMAGE_LAYOUT_UNDEFINED } from "../generated/constants";
import { transferImage } from "./blit";
import { isEmpty } from "./box";
import { writeBuffer } from "./buffer_bytes";
import { download, keepsUploads, upload } from "./buffer_copy";
import { CommandBuffer, RecordingState } from "./command_buffer";
import { followCommands } from "./hazards/follow";
import { commitImage, fillImage, Image } from "./image";
import { applyLayout } from "./layouts";
import { followBufferOwnership, followOwnership } from "./ownership";
import { followPictures } from "./picture/follow";
import { Action } from "./records";

/** Pixels have changed since the scheduler last looked. */
export let hasDrawn: bool = false;

export function forgetDrawing(): void {
  hasDrawn = false;
}

/** Commits the pixels that uploads will write, so that they cannot run out of memory later. */
export function commitPixels(commandBuffer: CommandBuffer): bool {
  for (let i: u32 = 0; commandBuffer.touchesPixels && i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    const image = record.action == Action.CopyToImage ? record.image : none<Image>();
    if (image && keepsUploads(image) && !commitImage(image)) return false;
  }
  return true;
}

export function startCommandBuffer(commandBuffer: CommandBuffer): void {
  if (commandBuffer.usage & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT) commandBuffer.state = RecordingState.Invalid;
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    const image = record.image;
    if (WHOLE_DEVICE && record.action == Action.BufferHandover) {
      followBufferOwnership(record, commandBuffer.pool.family);
    }
    if (!image) continue;
    if (record.newLayout != VK_IMAGE_LAYOUT_UNDEFINED) applyLayout(record, image, image.layouts);
    if (WHOLE_DEVICE) followOwnership(record, image, commandBuffer.pool.family);
  }
  if (!WHOLE_DEVICE) return;
  followCommands(commandBuffer);
  followPictures(commandBuffer);
}

function draw(commandBuffer: CommandBuffer): void {
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    if (WHOLE_DEVICE && record.action >= Action.FillBuffer) writeBuffer(record);
    // After a mistake that was carried out, the image may be gone.
    const image = record.action >= Action.Clear ? record.image : none<Image>();
    if (!image || record.firstLevel || !image.hasColors || isEmpty(record.box)) continue;
    if (record.action == Action.Clear) fillImage(image, record.box, record.pixel);
    else if (record.action == Action.CopyToImage) upload(record, image);
    else if (record.action == Action.CopyToBuffer) download(record, image);
    else if (WHOLE_DEVICE) transferImage(commandBuffer.recordAt(i - 1), record, image);
  }
  hasDrawn = true;
}

export function finishCommandBuffer(commandBuffer: CommandBuffer, isDrawn: bool): void {
  if (isDrawn && commandBuffer.touchesPixels) draw(commandBuffer);
}
