/** C values in a program's memory, for either size of pointer. */
import { EngineCrash } from "../host/endings.ts";
import { BadAddress } from "../host/engine_memory.ts";
import type { Guest, Value } from "./guest.ts";

/** Text is read in pieces that never cross a page, since the next page may not exist. */
const TEXT_PIECE_BYTES = 256;
const MAX_TEXT_BYTES = 1 << 20;
const FIXED_SIZES: Readonly<Record<string, number>> = { b: 1, c: 1, s: 2, h: 2, i: 4, u: 4, f: 4, j: 8, d: 8 };

function createScratch(size: number): { bytes: Uint8Array; view: DataView } {
  const bytes = new Uint8Array(size);
  return { bytes, view: new DataView(bytes.buffer) };
}

/** Structs are put together here, since a buffer of their own would cost far more than a small copy does. */
let scratch = /* @__PURE__ */ createScratch(256);

function store(view: DataView, offset: number, letter: string, size: number, value: Value): void {
  if (letter === "f") view.setFloat32(offset, Number(value), true);
  else if (letter === "d") view.setFloat64(offset, Number(value), true);
  else if (size === 8) view.setBigUint64(offset, BigInt(value), true);
  else if (size === 4) view.setUint32(offset, Number(value), true);
  else if (size === 2) view.setUint16(offset, Number(value), true);
  else view.setUint8(offset, Number(value));
}

export class GuestMemory {
  readonly #guest: Guest;
  readonly #constants = new Map<string, number>();

  constructor(guest: Guest) {
    this.#guest = guest;
  }

  /** A struct whose fields have the types of `letters`, laid out as C does. Missing values are 0. */
  pack(letters: string, values: readonly Value[], minSize: number = 0): Uint8Array {
    const room = Math.max(letters.length * 8, minSize);
    if (scratch.bytes.length < room) scratch = createScratch(room);
    const { bytes, view } = scratch;
    bytes.fill(0, 0, room);
    let end = 0;
    for (let index = 0; index < letters.length; index++) {
      const size = FIXED_SIZES[letters[index]] ?? this.#guest.pointerBytes;
      const offset = Math.ceil(end / size) * size;
      store(view, offset, letters[index], size, values[index] ?? 0);
      end = offset + size;
    }
    return bytes.slice(0, Math.max(end, minSize));
  }

  read(address: number, length: number): DataView {
    if (!address) throw new BadAddress("A pointer that must not be null is null.");
    return new DataView(new Uint8Array(this.#guest.read(address, length)).buffer);
  }

  write(address: number, bytes: Uint8Array): void {
    if (!address) throw new BadAddress("A pointer that must not be null is null.");
    this.#guest.write(address, bytes);
  }

  u32(address: number): number {
    return this.read(address, 4).getUint32(0, true);
  }

  /** Writes a struct to an output parameter, unless that is null. */
  put(address: number, letters: string, ...values: Value[]): void {
    if (address) this.#guest.write(address, this.pack(letters, values));
  }

  /** Writes one value of the type `letter` to each of several output parameters. */
  putEach(letter: string, addresses: readonly number[], values: readonly Value[]): void {
    addresses.forEach((address, index) => this.put(address, letter, values[index] ?? 0));
  }

  pointer(address: number): number {
    return this.#guest.pointerBytes === 4 ? this.u32(address) : Number(this.read(address, 8).getBigUint64(0, true));
  }

  /** The string at `address` with its terminator. Null counts as an empty string. */
  textBytes(address: number): Uint8Array {
    const bytes: number[] = [];
    while (address && bytes.length < MAX_TEXT_BYTES) {
      const at = address + bytes.length;
      const piece = this.#guest.read(at, TEXT_PIECE_BYTES - at % TEXT_PIECE_BYTES);
      const end = piece.indexOf(0);
      bytes.push(...end < 0 ? piece : piece.subarray(0, end));
      if (end >= 0) break;
    }
    return Uint8Array.from([...bytes, 0]);
  }

  text(address: number): string {
    return new TextDecoder().decode(this.textBytes(address).subarray(0, -1));
  }

  /** A copy of `bytes` on the program's heap, which the program may free. */
  copy(bytes: Uint8Array): number {
    const block = this.#guest.allocate(Math.max(bytes.length, 1));
    if (!block) throw new EngineCrash("The program's heap has no room for what its window library returns.", "gap");
    this.#guest.write(block, bytes);
    return block;
  }

  copyText(text: string): number {
    return this.copy(new TextEncoder().encode(`${text}\0`));
  }

  /** A block with these bytes that the library owns. Equal contents share one block, so that polling leaks nothing. */
  constant(bytes: Uint8Array): number {
    const key = bytes.join();
    if (!this.#constants.has(key)) this.#constants.set(key, this.copy(bytes));
    return this.#constants.get(key)!;
  }

  constantText(text: string): number {
    return this.constant(new TextEncoder().encode(`${text}\0`));
  }

  constantPointers(pointers: readonly number[]): number {
    return this.constant(this.pack("p".repeat(pointers.length), pointers));
  }

  /** A pointer that stands for an object of the library and equals no other. */
  newHandle(): number {
    return this.copy(new Uint8Array(8));
  }
}
