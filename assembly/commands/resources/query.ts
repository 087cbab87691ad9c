// Queries and timestamps.
import { isReadable, isValid, REFUSED, scope, target } from "../../base/call";
import { resolve } from "../../base/handles";
import { createObject } from "../../base/objects";
import { paddedSize } from "../../base/pointers";
import { NEVER } from "../../base/time";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_NOT_READY,
  VK_QUERY_RESULT_WAIT_BIT,
  VK_QUERY_TYPE_PIPELINE_STATISTICS,
  VK_SUCCESS,
} from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { VkQueryPoolCreateInfo } from "../../generated/structs";
import { CommandBuffer } from "../../resources/command_buffer";
import { areAvailable, Query, QueryPool, resetQueries, writeResults } from "../../resources/query_pool";
import { Change, recordEffect } from "../../resources/uses";
import {
  checkVkCmdEndQuery,
  checkVkCmdResetQueryPool,
  checkVkCmdWriteTimestamp,
  checkVkCmdWriteTimestamp2,
  checkVkCreateQueryPool,
  checkVkGetQueryPoolResults,
  checkVkResetQueryPool,
} from "../../rules/generated/implicit";
import { checkFamilyHasStages } from "../../rules/recording/stages";
import {
  checkQuery,
  checkQueryPoolInfo,
  checkQueryRange,
  checkResultRoom,
  checkTimestampStage,
} from "../../rules/resources/query";
import { beginWait, notePoll, waitStep } from "../../scheduler/clock";
import { returnHandle } from "../results";

/** Far above real use, and low enough that a pool's size cannot overflow. */
const MAX_QUERIES: u32 = 1 << 24;

export function vkCreateQueryPool(device: u32, pCreateInfo: usize, pAllocator: usize, pQueryPool: usize): i32 {
  checkVkCreateQueryPool(device, pCreateInfo, pAllocator, pQueryPool);
  const info = changetype<VkQueryPoolCreateInfo>(pCreateInfo);
  if (isReadable()) checkQueryPoolInfo(info);
  if (!isValid()) return REFUSED;
  if (info.queryCount > MAX_QUERIES) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const size = paddedSize<QueryPool>() + info.queryCount * paddedSize<Query>();
  const pool = changetype<QueryPool>(createObject(Kind.VkQueryPool, size, scope, pAllocator));
  if (pool) {
    pool.type = info.queryType;
    pool.queryCount = info.queryCount;
    pool.valueCount = info.queryType == VK_QUERY_TYPE_PIPELINE_STATISTICS ? popcnt(info.pipelineStatistics) : 1;
  }
  return returnHandle(pool, pQueryPool);
}

export function vkResetQueryPool(device: u32, queryPool: u64, firstQuery: u32, queryCount: u32): void {
  checkVkResetQueryPool(device, queryPool, firstQuery, queryCount);
  if (isReadable()) checkQueryRange(queryPool, firstQuery, queryCount, Rule.vkResetQueryPool_firstQuery_09436);
  if (isValid()) resetQueries(resolve<QueryPool>(queryPool), firstQuery, queryCount);
}

export function vkGetQueryPoolResults(
  device: u32,
  queryPool: u64,
  firstQuery: u32,
  queryCount: u32,
  dataSize: usize,
  pData: usize,
  stride: u64,
  flags: u32,
): i32 {
  checkVkGetQueryPoolResults(device, queryPool, firstQuery, queryCount, dataSize, pData, stride, flags);
  if (!isReadable()) return REFUSED;
  const pool = resolve<QueryPool>(queryPool);
  checkQueryRange(queryPool, firstQuery, queryCount, Rule.vkGetQueryPoolResults_firstQuery_09436);
  checkResultRoom(pool, queryCount, <u32> dataSize, stride, flags);
  if (!isValid()) return REFUSED;
  const deadlineNs = beginWait(NEVER);
  while (flags & VK_QUERY_RESULT_WAIT_BIT && !pool.device.isLost && !areAvailable(pool, firstQuery, queryCount)) {
    const result = waitStep(deadlineNs);
    if (result != VK_SUCCESS) return result;
  }
  if (pool.device.isLost) return VK_ERROR_DEVICE_LOST;
  writeResults(pool, firstQuery, queryCount, pData, <u32> stride, flags);
  if (areAvailable(pool, firstQuery, queryCount)) return VK_SUCCESS;
  notePoll();
  return VK_NOT_READY;
}

export function vkCmdResetQueryPool(commandBuffer: u32, queryPool: u64, firstQuery: u32, queryCount: u32): void {
  checkVkCmdResetQueryPool(commandBuffer, queryPool, firstQuery, queryCount);
  if (isReadable()) checkQueryRange(queryPool, firstQuery, queryCount, Rule.vkCmdResetQueryPool_firstQuery_09436);
  if (isValid()) recordEffect(Change.ResetQueries, queryPool, firstQuery, queryCount);
}

function recordQuery(change: Change, queryPool: u64, query: u32, rule: Rule): void {
  if (isReadable()) checkQuery(queryPool, query, rule);
  if (!isValid()) return;
  // Under multiview a query takes one place for each view.
  const viewCount = target<CommandBuffer>().isInPass ? max(target<CommandBuffer>().viewCount, 1) : 1;
  recordEffect(change, queryPool, query, min(viewCount, resolve<QueryPool>(queryPool).queryCount - query));
}

export function vkCmdEndQuery(commandBuffer: u32, queryPool: u64, query: u32): void {
  checkVkCmdEndQuery(commandBuffer, queryPool, query);
  recordQuery(Change.EndQueries, queryPool, query, Rule.vkCmdEndQuery_query_00810);
}

export function vkCmdWriteTimestamp(commandBuffer: u32, pipelineStage: u32, queryPool: u64, query: u32): void {
  if (checkVkCmdWriteTimestamp(commandBuffer, pipelineStage, queryPool, query)) {
    checkFamilyHasStages(
      pipelineStage,
      target<CommandBuffer>().pool.family,
      Rule.vkCmdWriteTimestamp_pipelineStage_04074,
    );
  }
  recordQuery(Change.WriteTimestamps, queryPool, query, Rule.vkCmdWriteTimestamp_query_04904);
}

export function vkCmdWriteTimestamp2(commandBuffer: u32, stage: u64, queryPool: u64, query: u32): void {
  if (checkVkCmdWriteTimestamp2(commandBuffer, stage, queryPool, query)) checkTimestampStage(stage);
  recordQuery(Change.WriteTimestamps, queryPool, query, Rule.vkCmdWriteTimestamp2_query_04903);
}
