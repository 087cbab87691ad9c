/** Says what a C++ exception that nobody caught was, from its object in the engine's memory. */
import type { EngineHost } from "../host.ts";

/** In the Itanium ABI: the place of `what` in `std::exception`'s vtable, and of the name and base in a `type_info`. */
const [WHAT_SLOT, NAME_OFFSET, BASE_OFFSET] = [8, 4, 8];
const MAX_BASES = 16;
const MAX_TEXT_LENGTH = 2000;

/** The message of the object at `address` after a colon, if it is a `std::exception` or a C string, and else nothing. */
export function describeException({ core: { memory }, program }: EngineHost, address: number): string {
  try {
    const vtable = memory.u32(address >>> 0);
    // A vtable starts with small numbers, so what reads as text there is a string that was thrown.
    const text = memory.text(vtable);
    if (/^[ -~\n]{8,}$/.test(text)) return `: ${text.slice(0, MAX_TEXT_LENGTH)}`;
    let type = memory.u32(vtable - 4);
    for (let depth = 0; depth < MAX_BASES; depth++, type = memory.u32(type + BASE_OFFSET)) {
      if (memory.text(memory.u32(type + NAME_OFFSET)) !== "St9exception") continue;
      const pText = program.functionAt(memory.u32(vtable + WHAT_SLOT))!(address) as number;
      return `: ${memory.text(pText >>> 0).slice(0, MAX_TEXT_LENGTH)}`;
    }
  } catch {
    // Any value can be thrown, and most are no object with a vtable.
  }
  return "";
}
