// Descriptor sets and their layouts: which views, buffers and samplers a set holds.
import { freeBlock, growBlock } from "../base/blocks";
import { createObject, destroyObject } from "../base/objects";
import { addressOf, none, paddedSize, structAt } from "../base/pointers";
import { DeviceChild } from "../device/device";
import {
  VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT,
  VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK,
} from "../generated/constants";
import { Kind } from "../generated/kinds";

/** A binding with up to this many descriptors has them in its set's block. A longer one gets room as it is written. */
const MOST_INLINE: u32 = 16;
/** Descriptors further into a binding than this are not remembered. */
export const MOST_FOLLOWED: u32 = 1 << 20;

@unmanaged
export class Descriptor {
  /** An image view, a buffer or a buffer view. It may have been destroyed since. */
  handle: u64;
  sampler: u64;
  layout: i32;
}

@unmanaged
export class Binding {
  /** The descriptors of the bindings before it. An update runs on from one binding into the next. */
  first: u64;
  number: u32;
  type: i32;
  count: u32;
  /** VkDescriptorBindingFlags. */
  flags: u32;
  /** In a set, its first `capacity` descriptors. The others are empty. */
  descriptors: usize;
  capacity: u32;
  hasImmutableSamplers: bool;

  /** Null for one that has no room yet. */
  descriptorAt(element: u32): Descriptor {
    return element < this.capacity
      ? structAt<Descriptor>(this.descriptors, element, paddedSize<Descriptor>())
      : none<Descriptor>();
  }
}

/** A set layout, or what has a copy of one, since a layout may be destroyed first. Its bindings are sorted by number. */
@unmanaged
export class BindingTable extends DeviceChild {
  /** The handle that the set layout has or had. */
  layoutHandle: u64;
  bindings: usize;
  bindingCount: u32;
  /** In a pipeline layout and a pushed set, the number of the set that is pushed. */
  setIndex: u32;
  isForPushing: bool;

  bindingAt(index: u32): Binding {
    return structAt<Binding>(this.bindings, index, paddedSize<Binding>());
  }

  get descriptorCount(): u64 {
    if (!this.bindingCount) return 0;
    const last = this.bindingAt(this.bindingCount - 1);
    return last.first + last.count;
  }
}

// Followed by its bindings, and then by the descriptors of the short ones.
@unmanaged
export class DescriptorSet extends BindingTable {
  pool: DescriptorPool;
  next: DescriptorSet;
  previous: DescriptorSet;
}

@unmanaged
export class DescriptorPool extends DeviceChild {
  flags: u32;
  first: DescriptorSet;
}

/** The binding with this number, or null. */
export function findBinding(table: BindingTable, number: u32): Binding {
  for (let low: u32 = 0, high = table.bindingCount; low < high;) {
    const binding = table.bindingAt(low + high >> 1);
    if (binding.number == number) return binding;
    if (binding.number < number) low = (low + high >> 1) + 1;
    else high = low + high >> 1;
  }
  return none<Binding>();
}

/** The binding, from `start` on, that has the descriptor at `position` in the whole set. There must be one. */
export function bindingWith(start: Binding, position: u64): Binding {
  while (position >= start.first + start.count) start = changetype<Binding>(addressOf(start) + paddedSize<Binding>());
  return start;
}

export function tableSize(bindingCount: u32): u32 {
  return bindingCount * paddedSize<Binding>();
}

/** Gives `copy` the bindings of `table`, at `address`. */
export function copyBindings(copy: BindingTable, table: BindingTable, address: usize): void {
  copy.layoutHandle = table.layoutHandle;
  copy.bindings = address;
  copy.bindingCount = table.bindingCount;
  copy.isForPushing = table.isForPushing;
  memory.copy(address, table.bindings, tableSize(table.bindingCount));
}

/** The count of an inline uniform block is in bytes, which are not kept. */
function inlineCount(binding: Binding): u32 {
  return binding.count <= MOST_INLINE && binding.type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK ? binding.count : 0;
}

export function setSize(layout: BindingTable): u32 {
  let size = paddedSize<DescriptorSet>() + tableSize(layout.bindingCount);
  for (let i: u32 = 0; i < layout.bindingCount; i++) {
    size += inlineCount(layout.bindingAt(i)) * paddedSize<Descriptor>();
  }
  return size;
}

/** Lays out a set in a zeroed block of `setSize(layout)` bytes. */
export function layOutSet(set: DescriptorSet, layout: BindingTable): void {
  copyBindings(set, layout, addressOf(set) + paddedSize<DescriptorSet>());
  let room = set.bindings + tableSize(set.bindingCount);
  for (let i: u32 = 0; i < set.bindingCount; i++) {
    const binding = set.bindingAt(i);
    binding.capacity = inlineCount(binding);
    binding.descriptors = binding.capacity ? room : 0;
    room += binding.capacity * paddedSize<Descriptor>();
  }
}

/** The descriptor to write, or null if it cannot be remembered. */
export function roomFor(binding: Binding, element: u32): Descriptor {
  if (
    element >= binding.capacity && element < MOST_FOLLOWED && (binding.capacity == 0 || binding.capacity > MOST_INLINE)
  ) {
    const capacity = min(max(element + 1 << 1, MOST_INLINE << 1), MOST_FOLLOWED);
    const size = paddedSize<Descriptor>();
    const grown = growBlock(binding.descriptors, binding.capacity * size, capacity * size);
    if (grown) {
      binding.descriptors = grown;
      binding.capacity = capacity;
    }
  }
  return binding.descriptorAt(element);
}

/** Frees what a set has outside its own block. */
export function freeLongBindings(set: DescriptorSet): void {
  for (let i: u32 = 0; i < set.bindingCount; i++) {
    const binding = set.bindingAt(i);
    if (binding.capacity > MOST_INLINE) freeBlock(binding.descriptors, binding.capacity * paddedSize<Descriptor>());
  }
}

/** Null if there is no memory. `variableCount` is for a last binding whose length is chosen now. */
export function allocateSet(pool: DescriptorPool, layout: BindingTable, variableCount: u32): DescriptorSet {
  const set = changetype<DescriptorSet>(createObject(Kind.VkDescriptorSet, setSize(layout), pool, 0));
  if (!set) return set;
  // Allocated through the pool, but checked against the device like any other of its objects.
  pool.childCount--;
  set.owner = pool.device;
  pool.device.childCount++;
  set.dependsOn = pool.handle;
  set.pool = pool;
  set.next = pool.first;
  if (pool.first) pool.first.previous = set;
  pool.first = set;
  layOutSet(set, layout);
  const last = set.bindingAt(set.bindingCount - 1);
  if (set.bindingCount && last.flags & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT) {
    last.count = min(last.count, variableCount);
  }
  return set;
}

export function freeSet(set: DescriptorSet): void {
  if (set.previous) set.previous.next = set.next;
  else set.pool.first = set.next;
  if (set.next) set.next.previous = set.previous;
  freeLongBindings(set);
  destroyObject(set);
}
