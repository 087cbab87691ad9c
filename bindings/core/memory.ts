/** Reads and writes C structs in a WebAssembly memory that may grow at any call. */

type Scalar = "u8" | "u16" | "i32" | "u32" | "f32" | "u64" | "f64";

/** A struct's layout, as `generated/structs.ts` gives it. */
export interface Layout {
  readonly size: number;
  readonly sType?: number;
  readonly fields: { readonly [name: string]: readonly [offset: number, type: Scalar | Layout, length?: number] };
}

type FieldOf<L extends Layout, Name extends keyof L["fields"]> = L["fields"][Name][1];

/** Values for some fields of a struct; the others are zero. */
export type Values<L extends Layout> = {
  readonly [Name in keyof L["fields"]]?: FieldOf<L, Name> extends Layout ? Values<FieldOf<L, Name>>
    : number | bigint | boolean;
};

/** The fields of a struct. An inline array is given by its address. */
export type Fields<L extends Layout> = {
  [Name in keyof L["fields"]]: L["fields"][Name] extends { length: 3 } ? number
    : FieldOf<L, Name> extends Layout ? Fields<FieldOf<L, Name>>
    : FieldOf<L, Name> extends "u64" ? bigint
    : number;
};

/** Typed access to a memory. Addresses are unsigned: apply `>>> 0` to those that WebAssembly hands over. */
export class MemoryView {
  readonly #memory: WebAssembly.Memory;
  #data: DataView;
  #bytes: Uint8Array;
  #words: Uint32Array;
  #doubles: Float64Array;

  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    this.#data = new DataView(memory.buffer);
    this.#bytes = new Uint8Array(memory.buffer);
    this.#words = new Uint32Array(memory.buffer);
    this.#doubles = new Float64Array(memory.buffer);
  }

  /**
   * Growth empties every view of the old buffer, which is cheaper to notice than to ask the memory. A shared
   * memory leaves them as they were, so whoever uses one calls this.
   */
  refresh(): void {
    const { buffer } = this.#memory;
    this.#data = new DataView(buffer);
    this.#bytes = new Uint8Array(buffer);
    this.#words = new Uint32Array(buffer);
    this.#doubles = new Float64Array(buffer);
  }

  /** Valid until the next call into WebAssembly, like the other views. */
  get words(): Uint32Array {
    if (this.#words.length === 0) this.refresh();
    return this.#words;
  }

  get doubles(): Float64Array {
    if (this.#doubles.length === 0) this.refresh();
    return this.#doubles;
  }

  get bytes(): Uint8Array {
    if (this.#bytes.length === 0) this.refresh();
    return this.#bytes;
  }

  get data(): DataView {
    if (this.#bytes.length === 0) this.refresh();
    return this.#data;
  }

  u32(address: number): number {
    return this.data.getUint32(address, true);
  }

  u64(address: number): bigint {
    return this.data.getBigUint64(address, true);
  }

  /** Sets the given fields of the struct at `address`. */
  write<L extends Layout>(layout: L, address: number, values: Values<L>): void {
    const { data } = this;
    for (const name in values) {
      const value = values[name];
      if (value === undefined) continue;
      const [offset, type] = layout.fields[name];
      const at = address + offset;
      if (typeof type === "object") this.write(type, at, value as Values<Layout>);
      else if (type === "u64") data.setBigUint64(at, BigInt(value as number), true);
      else if (type === "f64") data.setFloat64(at, Number(value), true);
      else if (type === "f32") data.setFloat32(at, Number(value), true);
      else data.setUint32(at, Number(value), true);
    }
  }

  read<L extends Layout>(layout: L, address: number): Fields<L> {
    const { data } = this;
    const fields: Record<string, unknown> = {};
    for (const name in layout.fields) {
      const [offset, type, length] = layout.fields[name];
      const at = address + offset;
      if (length) fields[name] = at;
      else if (typeof type === "object") fields[name] = this.read(type, at);
      else if (type === "u64") fields[name] = data.getBigUint64(at, true);
      else if (type === "f64") fields[name] = data.getFloat64(at, true);
      else if (type === "f32") fields[name] = data.getFloat32(at, true);
      else fields[name] = type === "i32" ? data.getInt32(at, true) : data.getUint32(at, true);
    }
    return fields as Fields<L>;
  }

  /** The null-terminated string at `address`. */
  text(address: number): string {
    const { bytes } = this;
    return new TextDecoder().decode(bytes.slice(address, bytes.indexOf(0, address)));
  }

  /** Writes `text` and its terminator, for which there must be room. */
  writeText(address: number, text: string): void {
    this.bytes.set(new TextEncoder().encode(`${text}\0`), address);
  }
}
