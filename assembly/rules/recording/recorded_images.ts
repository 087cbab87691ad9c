// The rules that recorded commands on images can only be held to once their order on a queue is known.
import { find } from "../../base/handles";
import { pair, u32At } from "../../base/pointers";
import { reportRefusable, reportSurvivable } from "../../base/report";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import { VK_IMAGE_LAYOUT_UNDEFINED } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { isSecondForm } from "../../queue/batch";
import { Queue } from "../../queue/queue";
import { CommandBuffer } from "../../resources/command_buffer";
import { Image, stopFollowing } from "../../resources/image";
import { ANY_LAYOUT, applyLayout } from "../../resources/layouts";
import { lacksRelease } from "../../resources/ownership";
import { Action, Recorded } from "../../resources/records";
import { checkAcquired, trialSerial } from "../sync/trial";

/** Counts the command buffers that have been checked. */
let visit: u32 = 0;

function joinTrial(image: Image, queue: Queue): void {
  image.trialSerial = trialSerial;
  for (let i: u32 = 0; i < image.layoutCount; i++) store<u32>(image.trialLayouts + (i << 2), u32At(image.layouts, i));
  // Work that runs late may follow a wait for the acquire which is yet to be submitted.
  if (!image.isOrdinary && !(image.isUnfollowed && image.acquiredCount)) checkAcquired(image);
  if (image.queueFamilies && !(image.queueFamilies >> queue.family & 1)) {
    reportRefusable(Rule.vkQueueSubmit_pSubmits_04626, image.handle, queue.family);
  }
}

function isInBothBuilds(recorded: Command): bool {
  return recorded == Command.vkCmdPipelineBarrier || recorded == Command.vkCmdClearColorImage ||
    recorded == Command.vkCmdCopyBufferToImage || recorded == Command.vkCmdCopyImageToBuffer;
}

/**
 * The Khronos layer gives a wrong layout its command's own rule under dynamic rendering, or if the same command
 * buffer used the image before; otherwise it has one rule for all. The commands that both builds have keep their own for presentable images.
 */
function reportLayout(record: Recorded, image: Image, actual: i32): void {
  if (!image.isOrdinary && isInBothBuilds(record.command)) {
    reportRefusable(record.layoutRule, <u32> record.layout, <u32> actual, image.handle);
  } else if (image.trialVisit == visit || record.command == Command.vkCmdBeginRendering) {
    reportSurvivable(record.layoutRule, <u32> record.layout, <u32> actual, image.handle);
  } else reportSurvivable(Rule.vkCmdDraw_None_09600, image.handle, pair(record.layout, actual), record.command);
}

/** Returns false if the record acquires an image or a buffer that has not been released to this queue's family. */
function checkReleased(record: Recorded, handle: u64, releases: u32, queue: Queue): bool {
  if (!WHOLE_DEVICE || !lacksRelease(record, releases, queue.family)) return true;
  const rule = isSecondForm() ? Rule.vkQueueSubmit2_commandBuffer_03879 : Rule.vkQueueSubmit_pSubmits_02207;
  reportSurvivable(rule, handle, record.otherFamily, queue.family);
  return false;
}

function tryRecord(record: Recorded, image: Image, queue: Queue): void {
  if (image.trialSerial != trialSerial) joinTrial(image, queue);
  if (image.isUnfollowed) return;
  const isReleased = checkReleased(record, image.handle, image.releases, queue);
  if (record.newLayout == VK_IMAGE_LAYOUT_UNDEFINED) return;
  const actual = applyLayout(record, image, image.trialLayouts);
  // Without its release, an acquiring barrier finds the old layout.
  if (actual != ANY_LAYOUT && isReleased) reportLayout(record, image, actual);
  image.trialVisit = visit;
}

function checkStillRecorded(commandBuffer: CommandBuffer, record: Recorded): void {
  const secondary = find<CommandBuffer>(record.otherHandle, Kind.VkCommandBuffer);
  if (!secondary || secondary.recordingId == record.recordingId) return;
  const rule = isSecondForm()
    ? Rule.vkQueueSubmit2_commandBuffer_03874_recorded_again
    : Rule.vkQueueSubmit_pCommandBuffers_00070_recorded_again;
  reportSurvivable(rule, commandBuffer.handle, secondary.handle);
}

/**
 * `mayRunLate` says that the command buffer waits for a timeline value which another queue may yet signal. That queue's
 * work would then come first, so the order of submission says nothing of these images.
 */
export function checkRecordedImages(commandBuffer: CommandBuffer, queue: Queue, mayRunLate: bool): void {
  visit++;
  for (let i: u32 = 0; i < commandBuffer.recordCount; i++) {
    const record = commandBuffer.recordAt(i);
    if (WHOLE_DEVICE && record.action == Action.Execute) checkStillRecorded(commandBuffer, record);
    if (record.action == Action.BufferHandover && record.buffer && !mayRunLate) {
      checkReleased(record, record.otherHandle, record.buffer.releases, queue);
    }
    const image = record.image;
    if (!image) continue;
    if (mayRunLate) stopFollowing(image);
    tryRecord(record, image, queue);
  }
}
