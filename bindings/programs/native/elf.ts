/** Reads the little that is needed of a 64-bit little-endian ELF file. */

/** A function in a symbol table. */
export interface ElfFunction {
  readonly name: string;
  readonly address: number;
  readonly size: number;
}

interface Section {
  readonly type: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
}

const [PT_INTERP, SHT_SYMTAB, SHT_DYNSYM, STT_FUNC, SYMBOL_BYTES] = [3, 2, 11, 2, 24];

export class ElfFile {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  /** Its methods throw a `RangeError` if the file is cut short. */
  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get is64BitLittleEndian(): boolean {
    return this.#view.getUint8(4) === 2 && this.#view.getUint8(5) === 1;
  }

  get operatingSystem(): number {
    return this.#view.getUint8(7);
  }

  get machine(): number {
    return this.#view.getUint16(18, this.#view.getUint8(5) === 1);
  }

  get entryPoint(): number {
    return this.#word(24);
  }

  /** The path of the dynamic linker, which a static program or a library does not have. */
  get interpreter(): string | undefined {
    const headers = this.#table(32, 54);
    const end = Math.max(...headers.map((at) => this.#word(at + 8) + this.#word(at + 32)));
    if (end > this.#bytes.length) throw new RangeError("A segment is outside the file.");
    const header = headers.find((at) => this.#view.getUint32(at, true) === PT_INTERP);
    return header === undefined ? undefined : this.#text(this.#word(header + 8));
  }

  /** The names that it takes from libraries. */
  imports(): string[] {
    return this.#symbols(SHT_DYNSYM, false).map(({ name }) => name);
  }

  /** The functions that it defines. Once it has been stripped, only those that it exports. */
  functions(): ElfFunction[] {
    const all = this.#symbols(SHT_SYMTAB, true);
    return all.length ? all : this.#symbols(SHT_DYNSYM, true);
  }

  #word(at: number): number {
    return Number(this.#view.getBigUint64(at, true));
  }

  #text(at: number): string {
    return new TextDecoder().decode(this.#bytes.subarray(at, this.#bytes.indexOf(0, at)));
  }

  /** The offsets of a table's entries, from the header's fields for its offset, and for its entry size and count. */
  #table(offsetAt: number, sizeAt: number): number[] {
    const [size, length] = [this.#view.getUint16(sizeAt, true), this.#view.getUint16(sizeAt + 2, true)];
    return Array.from({ length }, (_, index) => this.#word(offsetAt) + index * size);
  }

  #sections(): Section[] {
    return this.#table(40, 58).map((at) => ({
      type: this.#view.getUint32(at + 4, true),
      offset: this.#word(at + 24),
      size: this.#word(at + 32),
      link: this.#view.getUint32(at + 40, true),
    }));
  }

  #symbols(tableType: number, isDefined: boolean): ElfFunction[] {
    const sections = this.#sections();
    const table = sections.find(({ type }) => type === tableType);
    const names = table && sections[table.link];
    const symbols: ElfFunction[] = [];
    if (!table || !names) return symbols;
    for (let at = table.offset; at < table.offset + table.size; at += SYMBOL_BYTES) {
      const hasSection = this.#view.getUint16(at + 6, true) !== 0;
      if (hasSection !== isDefined || (isDefined && (this.#view.getUint8(at + 4) & 15) !== STT_FUNC)) continue;
      const name = this.#text(names.offset + this.#view.getUint32(at, true));
      symbols.push({ name, address: this.#word(at + 8), size: this.#word(at + 16) });
    }
    return symbols;
  }
}
