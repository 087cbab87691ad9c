// The handle table. A handle names a slot and the slot's generation, so a stale or made-up one never resolves.
//
//   dispatchable, 32 bits:  3 kind | 11 generation | 18 slot
//   the others, 64 bits:   32 generation | 14 kind | 18 slot
//
// Generations never wrap. A slot that is too old for a 32-bit handle serves only 64-bit ones, and is then retired.
import { Kind } from "../generated/kinds";
import { growBlock } from "./blocks";

export { Kind };

const SLOT_BITS: u32 = 18;
const SLOT_MASK: u32 = (1 << SLOT_BITS) - 1;
const LAST_NARROW_GENERATION: u32 = (1 << 11) - 1;
const SLOT_SIZE: u32 = 16;
const FIRST_CAPACITY: u32 = 64;

/** The first bytes of every object that has a handle. */
@unmanaged
export class Handled {
  handle: u64;
  kind: Kind;
}

@unmanaged
export class HandleSlot {
  /** 0 while the slot is free. */
  handle: u64;
  /** The object, or the index of the next free slot. */
  target: usize;
  generation: u32;
}

let table: usize = 0;
let capacity: u32 = 0;
let indexMask: u32 = 0;
/** Slots handed out so far, counting slot 0, which stands for the null handle. */
export let slotCount: u32 = 0;
/** Handles closed so far; it wraps. */
export let closedCount: u32 = 0;
let youngSlots: u32 = 0;
let youngCount: u32 = 0;
let oldSlots: u32 = 0;

function slotAt(index: u32): HandleSlot {
  return changetype<HandleSlot>(table + index * SLOT_SIZE);
}

/** Makes sure that the next `count` calls of `openHandle` succeed. */
export function reserveHandles(count: u32): bool {
  while (youngCount + capacity - slotCount <= count) {
    const grownCapacity = max(capacity << 1, FIRST_CAPACITY);
    const grown: usize = grownCapacity > SLOT_MASK + 1
      ? 0
      : growBlock(table, capacity * SLOT_SIZE, grownCapacity * SLOT_SIZE);
    if (!grown) return false;
    table = grown;
    capacity = grownCapacity;
    indexMask = capacity - 1;
    slotCount = max(slotCount, 1);
  }
  return true;
}

export function openHandle(object: Handled, kind: Kind): void {
  const isNarrow = kind <= Kind.ScWindow;
  let index = slotCount;
  if (oldSlots && !isNarrow) {
    index = oldSlots;
    oldSlots = <u32> slotAt(index).target;
  } else if (youngSlots) {
    index = youngSlots;
    youngSlots = <u32> slotAt(index).target;
    youngCount--;
  } else slotCount++;
  const slot = slotAt(index);
  const generation = ++slot.generation;
  slot.handle = isNarrow
    ? <u64> (<u32> kind << 29 | generation << SLOT_BITS | index)
    : <u64> generation << 32 | <u64> (<u32> kind << SLOT_BITS | index);
  slot.target = changetype<usize>(object);
  object.handle = slot.handle;
  object.kind = kind;
}

export function closeHandle(object: Handled): void {
  const index = <u32> object.handle & SLOT_MASK;
  const slot = slotAt(index);
  slot.handle = 0;
  closedCount++;
  if (slot.generation < LAST_NARROW_GENERATION) {
    slot.target = youngSlots;
    youngSlots = index;
    youngCount++;
  } else if (slot.generation < u32.MAX_VALUE) {
    slot.target = oldSlots;
    oldSlots = index;
  }
}

/** The slot that `handle` names, or some other if there is no such slot. */
export function slotOf(handle: u64): HandleSlot {
  return inline.always(slotAt(<u32> handle & indexMask));
}

/** Until then, what looks like slot 0 is the program's own memory. */
export function hasHandles(): bool {
  return table != 0;
}

/** Whether the slot is that of a live object of `kind`, with this handle. */
export function holds(slot: HandleSlot, handle: u64, kind: Kind): bool {
  const ownKind = <u32> handle >> (kind <= Kind.ScWindow ? 29 : SLOT_BITS);
  return (slot.handle ^ handle | ownKind ^ kind) == 0;
}

/** Whether `handle` is that of a live object of `kind`. There must be a table. */
export function isLive(handle: u64, kind: Kind): bool {
  return holds(inline.always(slotOf(handle)), handle, kind);
}

/** The live object behind `handle`, of any kind, or 0. */
export function findAny(handle: u64): usize {
  if (!handle || !hasHandles()) return 0;
  const slot = slotOf(handle);
  return slot.handle == handle ? slot.target : 0;
}

function findOfKind(handle: u64, kind: Kind): usize {
  if (!hasHandles()) return 0;
  const slot = slotOf(handle);
  return holds(slot, handle, kind) ? slot.target : 0;
}

/** The live object of `kind` behind `handle`, or null. */
export function find<T>(handle: u64, kind: Kind): T {
  return changetype<T>(findOfKind(handle, kind));
}

/** The object behind a handle that validation has passed; null for the null handle. */
export function resolve<T>(handle: u64): T {
  return changetype<T>(inline.always(slotOf(handle)).target);
}

/** The live object in slot `index`, or null: for the rare walk over all objects. */
export function objectInSlot(index: u32): Handled {
  return changetype<Handled>(slotAt(index).handle ? slotAt(index).target : 0);
}

/** A number that no other live object has. */
export function slotIndexOf(handle: u64): u32 {
  return <u32> handle & SLOT_MASK;
}
