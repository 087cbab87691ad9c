// Secondary command buffers. Executing one copies its records into the primary one.
import { target } from "../base/call";
import { addressOf } from "../base/pointers";
import { VkCommandBufferInheritanceInfo } from "../generated/structs";
import { addRecord, CommandBuffer, reserveRecords } from "./command_buffer";
import { addAttachmentClear, continuesInstance } from "./passes/instance";
import { Action, RECORD_SIZE } from "./records";
import { useObject, useSecondary } from "./uses";

/** Takes in what a secondary command buffer that has just begun inherits. */
export function inherit(secondary: CommandBuffer, info: VkCommandBufferInheritanceInfo): void {
  if (!continuesInstance(secondary)) return;
  secondary.isInPass = true;
  secondary.isPassBroken = false;
  secondary.renderPass = 0;
  secondary.inheritedPass = info.renderPass;
  secondary.subpass = info.subpass;
  secondary.attachmentCount = 0;
  secondary.framebuffer = info.renderPass ? info.framebuffer : 0;
  useObject(secondary.framebuffer);
}

export function recordExecution(secondary: CommandBuffer): void {
  const primary = target<CommandBuffer>();
  const count = secondary.recordCount;
  useSecondary(secondary);
  if (!reserveRecords(1 + count)) return;
  const marker = addRecord(Action.Execute);
  marker.otherHandle = secondary.handle;
  marker.recordingId = secondary.recordingId;
  for (let i: u32 = 0; i < count; i++) {
    const record = secondary.recordAt(i);
    const index = primary.recordCount;
    if (record.action != Action.AttachmentClear) {
      memory.copy(addressOf(addRecord(record.action)), addressOf(record), RECORD_SIZE);
    } else addAttachmentClear(record.colorIndex, record.box, record.color);
    // Records refer to each other by distance, so a clear of no attachment keeps its place.
    if (primary.recordCount == index) addRecord(Action.Use);
  }
  primary.lowestLabelBalance = min(primary.lowestLabelBalance, primary.labelBalance + secondary.lowestLabelBalance);
  primary.labelBalance += secondary.labelBalance;
}
