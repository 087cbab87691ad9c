// The rules of vkCmdExecuteCommands.
import { isValid, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { u32At } from "../../base/pointers";
import { reportFatal, reportRace, reportSurvivable } from "../../base/report";
import { VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { isPending } from "../../queue/knowledge";
import { CommandBuffer, RecordingState } from "../../resources/command_buffer";
import { continuesInstance } from "../../resources/passes/instance";
import { Action } from "../../resources/records";
import { visitElement } from "../parameters";
import { checkInheritedBarrier } from "./barrier_in_pass";
import { checkClearRect } from "./pass_instance";

function checkSecondary(secondary: CommandBuffer, primary: CommandBuffer): void {
  const handle = secondary.handle;
  if (!secondary.isSecondary) reportFatal(Rule.vkCmdExecuteCommands_pCommandBuffers_00088, handle);
  else if (secondary.state != RecordingState.Executable) {
    reportFatal(Rule.vkCmdExecuteCommands_pCommandBuffers_00089, handle);
  } else if (continuesInstance(secondary) != primary.isInPass) {
    const rule = primary.isInPass
      ? Rule.vkCmdExecuteCommands_pCommandBuffers_00096
      : Rule.vkCmdExecuteCommands_pCommandBuffers_00100;
    reportSurvivable(rule, handle);
  } else if (primary.isInPass && !primary.isPassBroken && primary.framebuffer && secondary.framebuffer) {
    if (secondary.framebuffer == primary.framebuffer) return;
    reportSurvivable(
      Rule.vkCmdExecuteCommands_pCommandBuffers_00099,
      handle,
      primary.framebuffer,
      secondary.framebuffer,
    );
  }
}

export function checkExecuteCommands(count: u32, pCommandBuffers: usize): void {
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const secondary = resolve<CommandBuffer>(u32At(pCommandBuffers, i));
    checkSecondary(secondary, target<CommandBuffer>());
    if (!(secondary.usage & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT) && isPending(secondary)) {
      reportRace(Rule.vkCmdExecuteCommands_pCommandBuffers_00091, secondary.handle, secondary.lastUse);
    }
    for (let index: u32 = 0; isValid() && index < secondary.recordCount; index++) {
      const record = secondary.recordAt(index);
      if (record.action == Action.AttachmentClear) checkClearRect(record.box);
      else if (record.action == Action.Barrier && continuesInstance(secondary)) checkInheritedBarrier(record);
    }
  }
}
