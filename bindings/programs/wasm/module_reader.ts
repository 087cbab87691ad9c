/** Walks the bytes of a module that is known to be valid, for what JavaScript has no other way to learn. */

/** The limits of a table, or of a memory in pages of 64 KiB. */
export interface SizeLimits {
  readonly initial: number;
  readonly maximum?: number;
  readonly isShared: boolean;
  readonly is64Bit: boolean;
}

export const HEADER_BYTES = 8;
export const SECTION = {
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  global: 6,
  export: 7,
  start: 8,
  code: 10,
  tag: 13,
} as const;
/** What an import or an export is. */
export const KIND = { function: 0, table: 1, memory: 2, global: 3, tag: 4 } as const;
const FUNCTION_NAMES = 1;
/** Value types that are followed by the number of a heap type. */
const TYPED_REFERENCES = [0x63, 0x64];

export class ModuleReader {
  constructor(readonly bytes: Uint8Array, public at: number = 0) {}

  byte(): number {
    return this.bytes[this.at++];
  }

  number(): number {
    let value = 0;
    for (let scale = 1;; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (!(byte & 0x80)) return value;
    }
  }

  /** A count of bytes, and those bytes. */
  sized(): Uint8Array {
    const size = this.number();
    return this.bytes.subarray(this.at, this.at += size);
  }

  /** Reads a list, and returns what `read` makes of each item. */
  list<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.number() }, read);
  }

  /** Skips a value type or a block's type. */
  type(): void {
    if (TYPED_REFERENCES.includes(this.bytes[this.at])) this.at++;
    this.number();
  }

  limits(): SizeLimits {
    const flags = this.byte();
    const initial = this.number();
    return { initial, maximum: flags & 1 ? this.number() : undefined, isShared: !!(flags & 2), is64Bit: !!(flags & 4) };
  }

  /** The id and content of each section from here to the end. */
  *sections(): Generator<[id: number, content: Uint8Array]> {
    while (this.at < this.bytes.length) yield [this.byte(), this.sized()];
  }
}

/** A reader at the start of a section that lists things. An absent section reads as an empty list. */
export function readSection(bytes: Uint8Array, id: number): ModuleReader {
  for (const [found, content] of new ModuleReader(bytes, HEADER_BYTES).sections()) {
    if (found === id) return new ModuleReader(content);
  }
  return new ModuleReader(Uint8Array.of(0));
}

/** The index of each function by its name, unless the module was stripped. Nothing validates a name section. */
export function functionIndices(module: WebAssembly.Module): Map<string, number> {
  const [indices, decoder] = [new Map<string, number>(), new TextDecoder()];
  const [names = new ArrayBuffer(0)] = WebAssembly.Module.customSections(module, "name");
  for (const [id, content] of new ModuleReader(new Uint8Array(names)).sections()) {
    if (id !== FUNCTION_NAMES) continue;
    const reader = new ModuleReader(content);
    for (let count = reader.number(); count > 0 && reader.at < content.length; count--) {
      const index = reader.number();
      indices.set(decoder.decode(reader.sized()), index);
    }
  }
  return indices;
}
