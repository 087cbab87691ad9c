// The rules on queries that keep their results within their pool and the program's memory.
import { target } from "../../base/call";
import { resolve } from "../../base/handles";
import { reportFatal, reportSurvivable } from "../../base/report";
import { Rule } from "../../generated/rules";
import { VkQueryPoolCreateInfo } from "../../generated/structs";
import { CommandBuffer } from "../../resources/command_buffer";
import { QueryPool, resultSize } from "../../resources/query_pool";
import { checkSynchronization2 } from "../recording/dependency_info";
import { checkFamilyHasStages } from "../recording/stages";

export function checkQueryPoolInfo(info: VkQueryPoolCreateInfo): void {
  if (!info.queryCount) reportFatal(Rule.VkQueryPoolCreateInfo_queryCount_02763, 0);
}

export function checkQuery(pool: u64, query: u32, rule: Rule): bool {
  const total = resolve<QueryPool>(pool).queryCount;
  if (query >= total) reportFatal(rule, query, total);
  return query < total;
}

/** The rule on the count is numbered after `rule`, which is on the first query. */
export function checkQueryRange(pool: u64, first: u32, count: u32, rule: Rule): void {
  const rest = resolve<QueryPool>(pool).queryCount - first;
  if (checkQuery(pool, first, rule) && count > rest) reportFatal(rule + 1, count, rest);
}

export function checkResultRoom(pool: QueryPool, count: u32, dataSize: u32, stride: u64, flags: u32): void {
  const needed = <u64> (count - 1) * min<u64>(stride, u32.MAX_VALUE) + resultSize(pool, flags);
  if (count && needed > dataSize) reportFatal(Rule.vkGetQueryPoolResults_dataSize_00817, dataSize, needed);
}

export function checkTimestampStage(stage: u64): void {
  checkSynchronization2(Rule.vkCmdWriteTimestamp2_synchronization2_03858);
  if (popcnt(stage) > 1) reportSurvivable(Rule.vkCmdWriteTimestamp2_stage_03859, stage);
  checkFamilyHasStages(stage, target<CommandBuffer>().pool.family, Rule.vkCmdWriteTimestamp2_stage_03860);
}
