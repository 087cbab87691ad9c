// The rules on where a command may be recorded. The generated check of each command calls those that apply to it.
import { isValid, target } from "../../base/call";
import { reportFatal, reportRefusable } from "../../base/report";
import { Rule } from "../../generated/rules";
import { CommandBuffer, RecordingState } from "../../resources/command_buffer";

export function isRecording(): bool {
  return target<CommandBuffer>().state == RecordingState.Recording;
}

export function checkIsRecording(rule: Rule): void {
  if (!isRecording()) reportFatal(rule, target<CommandBuffer>().handle);
}

export function poolFamilyHas(flags: u32): bool {
  return (target<CommandBuffer>().pool.queueFlags & flags) != 0;
}

/** The pool's queue family must have one of `flags`. */
export function checkPoolFamily(flags: u32, rule: Rule): void {
  if (!poolFamilyHas(flags)) reportRefusable(rule, target<CommandBuffer>().handle, flags);
}

export function checkIsPrimary(rule: Rule): void {
  const commandBuffer = target<CommandBuffer>();
  if (commandBuffer.isSecondary) reportFatal(rule, commandBuffer.handle);
}

export function checkIsInPass(isWanted: bool, rule: Rule): void {
  const commandBuffer = target<CommandBuffer>();
  if (isValid() && commandBuffer.isInPass != isWanted) reportFatal(rule, commandBuffer.handle);
}
