// The rules of the commands that take a VkDependencyInfo.
import { command, isStopped, scope, target } from "../../base/call";
import { reportSurvivable } from "../../base/report";
import { scopeDevice } from "../../device/device";
import { Command } from "../../generated/commands";
import { VK_DEPENDENCY_VIEW_LOCAL_BIT } from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { VkDependencyInfo } from "../../generated/structs";
import { CommandBuffer } from "../../resources/command_buffer";
import { checkDependencyResources } from "./barrier";
import { checkDependencyInPass } from "./barrier_in_pass";
import { checkDependencyMasks } from "./barrier_masks";

export function checkSynchronization2(rule: Rule): void {
  if (!scopeDevice().has(Feature.synchronization2)) reportSurvivable(rule, scope.handle);
}

/** For a command that records the barriers. The rules are as in `checkDependencyMasks`. */
export function checkDependencyInfo(info: VkDependencyInfo, memoryRule: Rule, resourceRule: Rule): void {
  if (target<CommandBuffer>().isInPass) {
    checkDependencyInPass(info);
    if (isStopped()) return;
  } else if (info.dependencyFlags & VK_DEPENDENCY_VIEW_LOCAL_BIT && command == Command.vkCmdPipelineBarrier2) {
    reportSurvivable(Rule.vkCmdPipelineBarrier2_dependencyFlags_01186, info.dependencyFlags);
  }
  checkDependencyMasks(info, memoryRule, resourceRule);
  checkDependencyResources(info);
}
