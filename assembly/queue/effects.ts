// Sets the events and fills the queries of a command buffer that the GPU has finished.
import { find } from "../base/handles";
import { itemAt } from "../base/list";
import { nowNs } from "../base/time";
import { VK_QUERY_TYPE_OCCLUSION } from "../generated/constants";
import { Kind } from "../generated/kinds";
import { Buffer } from "../resources/buffer";
import { Event, QueryPool, resetQueries, writeResults } from "../resources/query_pool";
import { Change, Effect, UseList } from "../resources/uses";
import { Lane } from "./queue";

/** A submission's work is one stretch of time. Its first timestamp gets the start of that, and the others the end. */
function takeTimestamp(lane: Lane): u64 {
  const timeNs = nowNs - lane.unstampedNs;
  lane.unstampedNs = 0;
  return timeNs;
}

function copyQueries(pool: QueryPool, effect: Effect): void {
  const buffer = find<Buffer>(effect.buffer, Kind.VkBuffer);
  if (!buffer || !buffer.bytes) return;
  writeResults(pool, effect.first, effect.count, buffer.bytes + effect.offset, effect.stride, effect.flags);
}

function changeQueries(pool: QueryPool, effect: Effect, lane: Lane): void {
  if (effect.change == Change.CopyQueries) return copyQueries(pool, effect);
  if (effect.change == Change.ResetQueries) return resetQueries(pool, effect.first, effect.count);
  // No shader runs, so statistics stay 0. One sample passes, so that a program that culls hides nothing.
  const value = effect.change == Change.WriteTimestamps
    ? takeTimestamp(lane)
    : u64(pool.type == VK_QUERY_TYPE_OCCLUSION);
  for (let i: u32 = 0; i < effect.count; i++) {
    pool.queryAt(effect.first + i).value = value;
    pool.queryAt(effect.first + i).isAvailable = true;
  }
}

export function applyEffects(commands: UseList, lane: Lane): void {
  for (let i: u32 = 0; i < commands.effects.count; i++) {
    const effect = itemAt<Effect>(commands.effects, i);
    const event = find<Event>(effect.subject, Kind.VkEvent);
    const pool = find<QueryPool>(effect.subject, Kind.VkQueryPool);
    if (event) event.isSet = effect.change == Change.SetEvent;
    if (pool) changeQueries(pool, effect, lane);
  }
}
