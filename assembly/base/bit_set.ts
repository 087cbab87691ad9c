// A set of small numbers, such as the enabled extensions or features, inside the block of the object that has it.
import { addressOf } from "./pointers";

@unmanaged
export class BitSet {
  /** Room for the numbers below 256. */
  static readonly SIZE: u32 = 32;

  has(member: u32): bool {
    return (load<u8>(addressOf(this) + (member >> 3)) >> <u8> (member & 7) & 1) != 0;
  }

  add(member: u32): void {
    const byte = addressOf(this) + (member >> 3);
    store<u8>(byte, <u32> load<u8>(byte) | 1 << (member & 7));
  }

  /** A gate lists the extensions that provide something, one in each byte. Any of them will do. */
  opens(gate: u64): bool {
    for (; gate; gate >>= 8) if (this.has(<u32> gate & 255)) return true;
    return false;
  }
}
