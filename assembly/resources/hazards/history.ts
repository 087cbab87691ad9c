// What has been done to a presentable image since it was acquired, and what is known to be ordered after it.
import { addressOf, paddedSize, structAt, u32At } from "../../base/pointers";
import { Command } from "../../generated/commands";
import { Axis, Box, contains, endOf, intersection, isEmpty, startOf, withSpan } from "../box";
import { Access } from "./scopes";

/** A device has no more queues than this. */
export const MAX_QUEUES: u32 = 4;
/** An image that is used in more parts than this forgets its history, which can only hide a hazard. */
const MAX_PARTS: u32 = 16;
/** A part remembers the newest read of each stage, in the slot of that access, and the newest write. */
export const WRITE_SLOT: u32 = (Access.AcquireRead >> 1) + 1;

/** One access. */
@unmanaged
export class Mark {
  /** For each queue, the stages that are ordered after it; and for a write, the accesses that it is visible to. */
  orderedStages: v128;
  visibleAccesses: v128;
  /** Its place among all accesses, and the batch of `queue` that made it. */
  order: u64;
  serial: u32;
  queue: u32;
  /** One bit for each queue that has waited for it in any way, and for its own. */
  knownTo: u32;
  access: Access;
  stage: u32;
  command: Command;
  /** What the barriers of the command in progress add. They must not chain to one another. */
  newStages: u32;
  newAccesses: u32;

  @inline
  stagesOn(queue: u32): u32 {
    return u32At(addressOf(this), queue);
  }

  @inline
  accessesOn(queue: u32): u32 {
    return u32At(addressOf(this), MAX_QUEUES + queue);
  }

  orderBefore(queue: u32, stages: u32, accesses: u32): void {
    store<u32>(addressOf(this) + (queue << 2), this.stagesOn(queue) | stages);
    store<u32>(addressOf(this) + (MAX_QUEUES + queue << 2), this.accessesOn(queue) | accesses);
    this.knownTo |= 1 << queue;
  }
}

// Pixels that have all had the same accesses. Followed by its marks.
@unmanaged
export class Part {
  box: Box;
  /** One bit for each slot that holds a mark. */
  slots: u32;

  @inline
  markAt(slot: u32): Mark {
    return structAt<Mark>(addressOf(this) + paddedSize<Part>(), slot, paddedSize<Mark>());
  }

  @inline
  get readSlots(): u32 {
    return this.slots & (1 << WRITE_SLOT) - 1;
  }

  /** Null if there is none. */
  @inline
  get write(): Mark {
    return this.slots >> WRITE_SLOT ? this.markAt(WRITE_SLOT) : changetype<Mark>(0);
  }
}

function partSize(): u32 {
  return paddedSize<Part>() + (WRITE_SLOT + 1) * paddedSize<Mark>();
}

// Followed by its parts, which tile the image.
@unmanaged
export class History {
  whole: Box;
  /** The handle of the image. */
  image: u64;
  /** The `order` of its acquire, and the stage mask with which a queue waited for that. */
  acquireOrder: u64;
  acquireStageMask: u64;
  device: usize;
  next: History;
  partCount: u32;
  isOpen: bool;

  @inline
  partAt(index: u32): Part {
    return structAt<Part>(addressOf(this) + paddedSize<History>(), index, partSize());
  }
}

/** The histories of acquired images: those that a barrier or a wait can affect. */
export let firstOpen: History = changetype<History>(0);

export function historySize(): u32 {
  return paddedSize<History>() + MAX_PARTS * partSize();
}

export function forgetAccesses(history: History): void {
  history.partCount = 1;
  history.partAt(0).box = history.whole;
  history.partAt(0).slots = 0;
}

export function openHistory(history: History): void {
  forgetAccesses(history);
  if (history.isOpen) return;
  history.isOpen = true;
  history.next = firstOpen;
  firstOpen = history;
}

export function closeHistory(history: History): void {
  if (!history.isOpen) return;
  history.isOpen = false;
  if (firstOpen == history) firstOpen = history.next;
  for (let other = firstOpen; other; other = other.next) if (other.next == history) other.next = history.next;
}

/** Gives a new part the span from `start` to `end` of `part`. Returns false if there is no room. */
function splitOff(history: History, part: Part, axis: Axis, start: u32, end: u32): bool {
  if (start >= end) return true;
  if (history.partCount == MAX_PARTS) return false;
  const added = history.partAt(history.partCount++);
  memory.copy(addressOf(added), addressOf(part), partSize());
  added.box = withSpan(part.box, axis, start, end);
  return true;
}

function trySplit(history: History, box: Box): bool {
  for (let i: u32 = 0, count = history.partCount; i < count; i++) {
    const part = history.partAt(i);
    const inside = intersection(part.box, box);
    if (contains(box, part.box) || isEmpty(inside)) continue;
    for (let axis = Axis.X; axis <= Axis.Layer; axis++) {
      if (!splitOff(history, part, axis, startOf(part.box, axis), startOf(inside, axis))) return false;
      if (!splitOff(history, part, axis, endOf(inside, axis), endOf(part.box, axis))) return false;
      part.box = withSpan(part.box, axis, startOf(inside, axis), endOf(inside, axis));
    }
  }
  return true;
}

function splitParts(history: History, box: Box): void {
  if (trySplit(history, box)) return;
  forgetAccesses(history);
  trySplit(history, box);
}

/** Divides the image so that each part lies wholly inside `box` or wholly outside it. */
export function splitAlong(history: History, box: Box): void {
  if (!contains(box, history.whole)) splitParts(history, box);
}
