// Events and query pools: what the host can poll of a command buffer's progress.
import { addressOf, paddedSize, structAt } from "../base/pointers";
import { DeviceChild } from "../device/device";
import {
  VK_QUERY_RESULT_64_BIT,
  VK_QUERY_RESULT_PARTIAL_BIT,
  VK_QUERY_RESULT_WITH_AVAILABILITY_BIT,
} from "../generated/constants";

@unmanaged
export class Event extends DeviceChild {
  isSet: bool;
  isDeviceOnly: bool;
}

@unmanaged
export class Query {
  value: u64;
  isAvailable: bool;
}

// Followed by its queries.
@unmanaged
export class QueryPool extends DeviceChild {
  type: i32;
  queryCount: u32;
  /** The numbers in one query's result. */
  valueCount: u32;

  queryAt(index: u32): Query {
    return structAt<Query>(addressOf(this) + paddedSize<QueryPool>(), index, paddedSize<Query>());
  }
}

export function resetQueries(pool: QueryPool, first: u32, count: u32): void {
  memory.fill(addressOf(pool.queryAt(first)), 0, count * paddedSize<Query>());
}

export function areAvailable(pool: QueryPool, first: u32, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (!pool.queryAt(first + i).isAvailable) return false;
  return true;
}

/** The bytes that one query's result takes under VkQueryResultFlags. */
export function resultSize(pool: QueryPool, flags: u32): u32 {
  return pool.valueCount + u32((flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) != 0) <<
    (flags & VK_QUERY_RESULT_64_BIT ? 3 : 2);
}

function storeNumber(result: usize, index: u32, value: u64, flags: u32): void {
  if (flags & VK_QUERY_RESULT_64_BIT) store<u64>(result + (index << 3), value);
  else store<u32>(result + (index << 2), <u32> value);
}

export function writeResults(pool: QueryPool, first: u32, count: u32, target: usize, stride: u32, flags: u32): void {
  for (let i: u32 = 0; i < count; i++, target += stride) {
    const query = pool.queryAt(first + i);
    const hasValue: bool = query.isAvailable || flags & VK_QUERY_RESULT_PARTIAL_BIT;
    for (let index: u32 = 0; hasValue && index < pool.valueCount; index++) {
      storeNumber(target, index, query.value, flags);
    }
    if (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) {
      storeNumber(target, pool.valueCount, u64(query.isAvailable), flags);
    }
  }
}
