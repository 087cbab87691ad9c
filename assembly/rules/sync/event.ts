// The rules on events.
import { target } from "../../base/call";
import { structAt, u64At } from "../../base/pointers";
import { RuleClass } from "../../base/policy";
import { reportSurvivable } from "../../base/report";
import { Command } from "../../generated/commands";
import { Rule } from "../../generated/rules";
import { VkDependencyInfo } from "../../generated/structs";
import { CommandBuffer } from "../../resources/command_buffer";
import { digestOf, onlySetOf } from "../../resources/event_sets";
import { Event } from "../../resources/query_pool";
import { visitElement } from "../parameters";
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

/** Only sets in the same command buffer are known. Stages beyond theirs may be those of other sets. */
export function checkWaitEvents(count: u32, pEvents: usize, sourceStages: u32): void {
  let setStages: u64 = 0;
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const set = onlySetOf(u64At(pEvents, i));
    if (!set) continue;
    if (set.command == Command.vkCmdSetEvent) setStages |= set.terms;
    else reportSurvivable(Rule.vkCmdWaitEvents_pEvents_03847, set.subject);
  }
  if (setStages & ~<u64> sourceStages) {
    reportSurvivable(Rule.vkCmdWaitEvents_srcStageMask_01158, sourceStages, setStages);
  }
}

export function checkWaitEvents2(count: u32, pEvents: usize, pInfos: usize): void {
  for (let i: u32 = 0; visitElement(i, count); i++) {
    const set = onlySetOf(u64At(pEvents, i));
    if (!set) continue;
    if (set.command == Command.vkCmdSetEvent) reportSurvivable(Rule.vkCmdWaitEvents2_pEvents_03837, set.subject);
    else if (set.terms != digestOf(structAt<VkDependencyInfo>(pInfos, i, VkDependencyInfo.SIZE))) {
      reportSurvivable(Rule.vkCmdWaitEvents2_pEvents_10788, set.subject);
    }
  }
}
