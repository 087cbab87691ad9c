// The descriptors that a command buffer has pushed: one set for graphics and one for compute, with no handle or pool.
import { allocateBlock, freeBlock } from "../base/blocks";
import { addressOf } from "../base/pointers";
import { BindingTable, DescriptorSet, freeLongBindings, layOutSet, setSize } from "./descriptors";

/** It belongs to a command buffer, which frees it with `freePushedSet`. Null if there is no memory. */
export function renewPushedSet(set: DescriptorSet, layout: BindingTable, recordingId: u32): DescriptorSet {
  if (set && set.listedIn == recordingId && set.layoutHandle == layout.layoutHandle) return set;
  const needed = setSize(layout);
  const size = set ? max(set.size, needed) : needed;
  if (set && set.size == size) {
    freeLongBindings(set);
    memory.fill(addressOf(set), 0, size);
  } else {
    freePushedSet(set);
    set = changetype<DescriptorSet>(allocateBlock(size));
    if (!set) return set;
  }
  set.size = size;
  set.listedIn = recordingId;
  layOutSet(set, layout);
  return set;
}

export function freePushedSet(set: DescriptorSet): void {
  if (!set) return;
  freeLongBindings(set);
  freeBlock(addressOf(set), set.size);
}
