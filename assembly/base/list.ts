// A growable array in one block. It only grows, so a steady frame allocates nothing. Null is an empty list.
import { freeBlock, growBlock } from "./blocks";
import { addressOf, none, paddedSize } from "./pointers";

const FIRST_CAPACITY: u32 = 8;
const MAX_BYTES: u32 = 1 << 30;

// Followed by its items.
@unmanaged
export class List {
  count: u32;
  capacity: u32;
}

function listSize<T>(capacity: u32): u32 {
  return paddedSize<List>() + capacity * paddedSize<T>();
}

export function countOf(list: List): u32 {
  return list ? list.count : 0;
}

export function itemAt<T>(list: List, index: u32): T {
  return changetype<T>(addressOf(list) + listSize<T>(index));
}

/** The list with room for `count` more items, which may have moved; null, leaving it as it is, for lack of memory. */
export function withRoom<T>(list: List, count: u32): List {
  const needed = countOf(list) + count;
  if (list && needed <= list.capacity) return list;
  if (needed > MAX_BYTES / paddedSize<T>()) return none<List>();
  const capacity = max(needed << 1, FIRST_CAPACITY);
  const grown = changetype<List>(
    growBlock(addressOf(list), list ? listSize<T>(list.capacity) : 0, listSize<T>(capacity)),
  );
  if (grown) grown.capacity = capacity;
  return grown;
}

/** Makes a place at `index` in a list that has room. */
export function insertItem<T>(list: List, index: u32): T {
  const item = itemAt<T>(list, index);
  memory.copy(addressOf(item) + paddedSize<T>(), addressOf(item), (list.count++ - index) * paddedSize<T>());
  return item;
}

export function removeItems<T>(list: List, index: u32, count: u32): void {
  list.count -= count;
  memory.copy(
    addressOf(itemAt<T>(list, index)),
    addressOf(itemAt<T>(list, index + count)),
    (list.count - index) * paddedSize<T>(),
  );
}

export function freeList<T>(list: List): void {
  if (list) freeBlock(addressOf(list), listSize<T>(list.capacity));
}
