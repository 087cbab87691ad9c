// The rules on events.
import { target } from "../../base/call";
import { RuleClass } from "../../base/policy";
import { reportSurvivable } from "../../base/report";
import { Rule } from "../../generated/rules";
import { VkDependencyInfo } from "../../generated/structs";
import { CommandBuffer } from "../../resources/command_buffer";
import { Event } from "../../resources/query_pool";
import { checkDependencyMasks } from "../recording/barrier_masks";
import { checkSynchronization2 } from "../recording/dependency_info";
import { checkNotHost, checkStageFeatures, checkStages } from "../recording/stages";

export function checkIsForHost(event: Event, rule: Rule): void {
  if (event.isDeviceOnly) reportSurvivable(rule, event.handle);
}

/** `rule` is the first of `stageRules` in the bindings, and the rule on the host stage follows those four. */
export function checkEventStages(stages: u32, rule: Rule): void {
  checkStages(stages, target<CommandBuffer>().pool.family, rule, RuleClass.Survivable);
  checkNotHost(stages, rule + 4);
}

export function checkSetEvent2(info: VkDependencyInfo): void {
  checkSynchronization2(Rule.vkCmdSetEvent2_synchronization2_03824);
  if (info.dependencyFlags) reportSurvivable(Rule.vkCmdSetEvent2_dependencyFlags_03825, info.dependencyFlags);
  checkDependencyMasks(info, Rule.vkCmdSetEvent2_srcStageMask_03827, Rule.vkCmdSetEvent2_srcStageMask_03827);
}

export function checkResetEvent2(stages: u64): void {
  checkSynchronization2(Rule.vkCmdResetEvent2_synchronization2_03829);
  checkStageFeatures(stages, Rule.vkCmdResetEvent2_stageMask_03929);
  checkNotHost(stages, Rule.vkCmdResetEvent2_stageMask_03830);
}
