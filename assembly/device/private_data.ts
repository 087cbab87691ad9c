// Private data: a number that the program keeps for an object.
import { freeBlock, growBlock } from "../base/blocks";
import { slotIndexOf } from "../base/handles";
import { destroyObject } from "../base/objects";
import { DeviceChild } from "./device";

/** A handle and its number. */
const ENTRY_SIZE: u32 = 16;

/** Its entries are placed by the slots of their handles. One that holds an older handle counts as empty. */
@unmanaged
export class PrivateDataSlot extends DeviceChild {
  entries: usize;
  capacity: u32;

  read(handle: u64): u64 {
    const entry = this.entries + slotIndexOf(handle) * ENTRY_SIZE;
    return slotIndexOf(handle) < this.capacity && load<u64>(entry) == handle ? load<u64>(entry, 8) : 0;
  }

  /** Returns false if there is no memory. */
  write(handle: u64, data: u64): bool {
    const index = slotIndexOf(handle);
    if (index >= this.capacity) {
      const capacity = index + 1 << 1;
      const entries = growBlock(this.entries, this.capacity * ENTRY_SIZE, capacity * ENTRY_SIZE);
      if (!entries) return false;
      this.entries = entries;
      this.capacity = capacity;
    }
    store<u64>(this.entries + index * ENTRY_SIZE, handle);
    store<u64>(this.entries + index * ENTRY_SIZE, data, 8);
    return true;
  }
}

export function destroyPrivateDataSlot(slot: PrivateDataSlot): void {
  freeBlock(slot.entries, slot.capacity * ENTRY_SIZE);
  destroyObject(slot);
}
