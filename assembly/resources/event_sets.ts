// What a command buffer keeps of the commands that set events, so that its waits can be held to them.
import { target } from "../base/call";
import { countOf, itemAt } from "../base/list";
import { none } from "../base/pointers";
import {
  VkBufferMemoryBarrier2,
  VkDependencyInfo,
  VkImageMemoryBarrier2,
  VkImageSubresourceRange,
  VkMemoryBarrier2,
} from "../generated/structs";
import { MAX_EVENT_DISTANCE, recordEventSignal } from "./barriers";
import { Change, Effect, recordEffect, UseList } from "./uses";

export function recordSet(event: u64, terms: u64): void {
  const effect = recordEffect(Change.SetEvent, event);
  if (effect) effect.terms = terms;
  recordEventSignal(event);
}

/** The one set of `event` since its last reset in the recording. Null if there are more, of which any may be idle. */
export function onlySetOf(event: u64): Effect {
  const effects = target<UseList>().effects;
  const count = countOf(effects);
  let set = none<Effect>();
  for (let distance: u32 = 1; distance <= min(count, MAX_EVENT_DISTANCE); distance++) {
    const effect = itemAt<Effect>(effects, count - distance);
    if (effect.subject != event) continue;
    if (effect.change == Change.ResetEvent) break;
    if (set) return none<Effect>();
    set = effect;
  }
  return set;
}

/** FNV-1a over words: those of each barrier from its masks up to `end`, which leaves out pNext and padding. */
function digestBarriers(digest: u64, count: u32, barriers: usize, size: u32, end: usize): u64 {
  for (let i: u32 = 0; i < count; i++, barriers += size) {
    for (let offset = offsetof<VkMemoryBarrier2>("srcStageMask"); offset < end; offset += 4) {
      digest = (digest ^ load<u32>(barriers + offset)) * 0x100_0000_01b3;
    }
  }
  return (digest ^ count) * 0x100_0000_01b3;
}

/** Equal for equal dependency infos. */
export function digestOf(info: VkDependencyInfo): u64 {
  const memorySize = VkMemoryBarrier2.SIZE;
  const bufferSize = VkBufferMemoryBarrier2.SIZE;
  const imageSize = VkImageMemoryBarrier2.SIZE;
  const imageEnd = offsetof<VkImageMemoryBarrier2>("image") + sizeof<u64>() + VkImageSubresourceRange.SIZE;
  let digest = digestBarriers(
    info.dependencyFlags,
    info.memoryBarrierCount,
    info.pMemoryBarriers,
    memorySize,
    memorySize,
  );
  digest = digestBarriers(digest, info.bufferMemoryBarrierCount, info.pBufferMemoryBarriers, bufferSize, bufferSize);
  return digestBarriers(digest, info.imageMemoryBarrierCount, info.pImageMemoryBarriers, imageSize, imageEnd);
}
