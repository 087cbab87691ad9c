// The rules that recorded commands on images can only be held to once their order on a queue is known.
import { u32At } from "../base/pointers";
import { reportSurvivable } from "../base/report";
import { VK_IMAGE_LAYOUT_UNDEFINED } from "../generated/constants";
import { Rule } from "../generated/rules";
import { Queue } from "../queue/queue";
import { Action, CommandBuffer, Recorded } from "../resources/command_buffer";
import { transition } from "../resources/execute";
import { Image } from "../resources/image";
import { checkAcquired, trialSerial } from "./trial";

function layoutRule(action: Action): Rule {
  if (action == Action.Barrier) return Rule.VkImageMemoryBarrier_oldLayout_01197;
  if (action == Action.Clear) return Rule.vkCmdClearColorImage_imageLayout_00004;
  if (action == Action.CopyToImage) return Rule.vkCmdCopyBufferToImage_dstImageLayout_00180;
  return Rule.vkCmdCopyImageToBuffer_srcImageLayout_00189;
}

function joinTrial(image: Image, queue: Queue): void {
  image.trialSerial = trialSerial;
  for (let layer: u32 = 0; layer < image.layerCount; layer++) {
    store<u32>(image.trialLayouts + (layer << 2), u32At(image.layouts, layer));
  }
  checkAcquired(image);
  if (image.queueFamilies && !(image.queueFamilies >> queue.family & 1)) {
    reportSurvivable(Rule.vkQueueSubmit_pSubmits_04626, image.handle, queue.family);
  }
}

function tryRecord(record: Recorded, image: Image, queue: Queue): void {
  if (image.trialSerial != trialSerial) joinTrial(image, queue);
  for (let i: u32 = 0; record.layout != VK_IMAGE_LAYOUT_UNDEFINED && i < record.layerCount; i++) {
    const layout = u32At(image.trialLayouts, record.firstLayer + i);
    if (layout == record.layout) continue;
    reportSurvivable(layoutRule(record.action), <u32> record.layout, layout);
    break;
  }
  if (record.action == Action.Barrier) transition(record, image.trialLayouts);
}

/** Images that have been destroyed are left out; the command buffer is reported as invalid for them. */
export function checkRecordedImages(commandBuffer: CommandBuffer, queue: Queue): void {
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    if (record.image) tryRecord(record, record.image, queue);
  }
}
