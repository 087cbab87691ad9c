// The objects that recorded commands name. They must outlive the recording, and are pending while it is.
import { freeBlock, growBlock } from "../base/blocks";
import { command, target } from "../base/call";
import { closedCount, findAny } from "../base/handles";
import { countOf, freeList, insertItem, itemAt, List, withRoom } from "../base/list";
import { addressOf, none, u64At } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { WHOLE_DEVICE } from "../generated/build";
import { Command } from "../generated/commands";
import { VK_PIPELINE_BIND_POINT_COMPUTE } from "../generated/constants";
import { DescriptorSet } from "./descriptors";
import { freePushedSet } from "./pushed_sets";

const FIRST_CAPACITY: u32 = 16;

let lastRecordingId: u32 = 0;

export const enum Change {
  SetEvent,
  ResetEvent,
  ResetQueries,
  EndQueries,
  WriteTimestamps,
  CopyQueries,
}

/** What a recorded command does to an event, or to some queries of a pool, once the GPU has run it. */
@unmanaged
export class Effect {
  subject: u64;
  /** What a wait must repeat of a set: the stages of vkCmdSetEvent, or a digest of vkCmdSetEvent2's barriers. */
  terms: u64;
  command: Command;
  change: Change;
  first: u32;
  count: u32;
  /** Where and how a copy writes the results. */
  buffer: u64;
  offset: u32;
  stride: u32;
  flags: u32;
}

/** The part of a command buffer that lists its objects. They are held by handle, since they may be destroyed first. */
@unmanaged
export class UseList extends DeviceChild {
  uses: usize;
  useCount: u32;
  useCapacity: u32;
  effects: List;
  /** New for each recording, so that an object can tell in one comparison that it is listed. */
  recordingId: u32;
  /** Something could not be recorded, which vkEndCommandBuffer returns. */
  isOutOfMemory: bool;
  /** Read them with `pushedSet`, since they are kept from one recording to the next. */
  pushedForGraphics: DescriptorSet;
  pushedForCompute: DescriptorSet;
  /** The value of `closedCount` when all on the list were last known to be alive. */
  intactAt: u32;
}

/** Keeps the list's memory, so that recording every frame allocates nothing. */
export function clearUses(list: UseList): void {
  list.useCount = 0;
  if (WHOLE_DEVICE && list.effects) list.effects.count = 0;
  list.recordingId = ++lastRecordingId;
  list.isOutOfMemory = false;
  list.intactAt = closedCount;
}

export function freeUses(list: UseList): void {
  freeBlock(list.uses, list.useCapacity << 3);
  if (!WHOLE_DEVICE) return;
  freeList<Effect>(list.effects);
  freePushedSet(list.pushedForGraphics);
  freePushedSet(list.pushedForCompute);
}

/** What this recording has last pushed at a bind point, or null. Its `setIndex` says which set it stands for. */
export function pushedSet(list: UseList, bindPoint: i32): DescriptorSet {
  const set = bindPoint == VK_PIPELINE_BIND_POINT_COMPUTE ? list.pushedForCompute : list.pushedForGraphics;
  return set && set.listedIn == list.recordingId ? set : none<DescriptorSet>();
}

function growUses(list: UseList): bool {
  const capacity = max(list.useCapacity << 1, FIRST_CAPACITY);
  const uses = growBlock(list.uses, list.useCapacity << 3, capacity << 3);
  if (!uses) {
    list.isOutOfMemory = true;
    return false;
  }
  list.uses = uses;
  list.useCapacity = capacity;
  return true;
}

function appendUse(list: UseList, handle: u64): void {
  if (list.useCount < list.useCapacity || growUses(list)) store<u64>(list.uses + (list.useCount++ << 3), handle);
}

/**
 * Lists an object of the device, and all that it depends on, in the command buffer that the call records into.
 * The handle may be null. One that is dead is listed all the same, which makes the command buffer invalid.
 */
export function useObject(handle: u64): void {
  const list = target<UseList>();
  while (handle) {
    const object = changetype<DeviceChild>(findAny(handle));
    if (object && object.listedIn == list.recordingId) return;
    appendUse(list, handle);
    if (!object) {
      list.intactAt = closedCount - 1;
      return;
    }
    object.listedIn = list.recordingId;
    handle = object.dependsOn;
  }
}

/** Null if there is no memory. */
export function recordEffect(change: Change, subject: u64, first: u32 = 0, count: u32 = 1): Effect {
  const list = target<UseList>();
  useObject(subject);
  const effects = withRoom<Effect>(list.effects, 1);
  if (!effects) {
    list.isOutOfMemory = true;
    return none<Effect>();
  }
  list.effects = effects;
  const effect = insertItem<Effect>(effects, effects.count);
  effect.subject = subject;
  effect.command = command;
  effect.change = change;
  effect.first = first;
  effect.count = count;
  return effect;
}

/** Lists a secondary command buffer and all that it lists, and takes over its effects. */
export function useSecondary(secondary: UseList): void {
  useObject(secondary.handle);
  if (secondary == target<UseList>()) return;
  for (let i: u32 = 0; i < secondary.useCount; i++) useObject(u64At(secondary.uses, i));
  for (let i: u32 = 0; i < countOf(secondary.effects); i++) {
    const effect = itemAt<Effect>(secondary.effects, i);
    const copy = recordEffect(effect.change, effect.subject);
    if (copy) memory.copy(addressOf(copy), addressOf(effect), offsetof<Effect>());
  }
}

/** The first listed object that has been destroyed, or 0. The list is walked only after some object's destruction. */
export function firstDeadUse(list: UseList): u64 {
  if (list.intactAt == closedCount) return 0;
  for (let i: u32 = 0; i < list.useCount; i++) if (!findAny(u64At(list.uses, i))) return u64At(list.uses, i);
  list.intactAt = closedCount;
  return 0;
}

export function listsObject(list: UseList, handle: u64): bool {
  for (let i: u32 = 0; i < list.useCount; i++) if (u64At(list.uses, i) == handle) return true;
  return false;
}
