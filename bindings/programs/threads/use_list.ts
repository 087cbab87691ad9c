/** Collects the objects that one call uses. The call has not been checked yet, so any of its pointers may be bad. */

/** An object that is `alive` may be used in any way meanwhile, but not destroyed. */
export type ObjectAccess = "alive" | "shared" | "exclusive";

export interface ObjectUse {
  readonly access: ObjectAccess;
  readonly type: string;
  readonly handle: bigint;
  /** The call uses every object of `type` that was made from `handle`. */
  readonly isOfChildren?: boolean;
}

/** An argument or a member, as WebAssembly passes it. */
export type RawValue = number | bigint;

export type UseLister = (uses: ObjectUseList, args: readonly RawValue[]) => void;

/** A wild count or a circular chain is followed no further than this. */
const MAX_ELEMENTS = 1024;
const NEXT_OFFSET = 4;

const toHandle = (value: RawValue): bigint =>
  typeof value === "bigint" ? BigInt.asUintN(64, value) : BigInt(value >>> 0);

export class ObjectUseList {
  readonly all: ObjectUse[] = [];

  constructor(private readonly data: DataView, private readonly ownerOf: (handle: bigint) => bigint) {}

  add(access: ObjectAccess, type: string, value: RawValue): void {
    if (value) this.all.push({ access, type, handle: toHandle(value) });
  }

  addOwner(type: string, child: RawValue): void {
    this.add("exclusive", type, this.ownerOf(toHandle(child)));
  }

  addChildren(type: string, owner: RawValue): void {
    if (owner) this.all.push({ access: "exclusive", type, handle: toHandle(owner), isOfChildren: true });
  }

  u32(address: number): number {
    return address + 4 <= this.data.byteLength ? this.data.getUint32(address, true) : 0;
  }

  u64(address: number): bigint {
    return address + 8 <= this.data.byteLength ? this.data.getBigUint64(address, true) : 0n;
  }

  /** The address of each element of an array. */
  elements(pointer: RawValue, count: RawValue, size: number): number[] {
    const start = Number(pointer) >>> 0;
    return Array.from({ length: start && Math.min(Number(count) >>> 0, MAX_ELEMENTS) }, (_, at) => start + at * size);
  }

  /** The address of the struct with this `sType` in the chain of the one at `head`, if there is one. */
  links(head: number, sType: number): number[] {
    let link = this.u32(head + NEXT_OFFSET);
    for (let count = 0; link && count < MAX_ELEMENTS; count++, link = this.u32(link + NEXT_OFFSET)) {
      if (this.u32(link) === sType) return [link];
    }
    return [];
  }
}
