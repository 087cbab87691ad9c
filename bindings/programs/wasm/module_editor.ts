/** Small changes to a valid module, for what its linker was not asked to do. No index of the module changes. */
import { type Code, flatten, nameOf, unsigned } from "../../host/wasm_writer.ts";
import { HEADER_BYTES, KIND, ModuleReader, readSection, SECTION } from "./module_reader.ts";

const FUNCTION_REFERENCE = 0x70;
const MUTABLE_ZERO: Code = [0x7f, 1, 0x41, 0, 0x0b];
const [LOCAL_GET, GLOBAL_SET] = [0x20, 0x24];

/** Long runs of bytes stay as they are, since `flatten` would take them one by one. */
export function join(parts: readonly (Code | Uint8Array)[]): Uint8Array<ArrayBuffer> {
  const runs = parts.map((part) => part instanceof Uint8Array ? part : flatten(part));
  const bytes = new Uint8Array(runs.reduce((sum, { length }) => sum + length, 0));
  runs.reduce((at, run) => (bytes.set(run, at), at + run.length), 0);
  return bytes;
}

/** A copy of a module in which each section has the content that `rewrite` gives, or else its own. */
export function rewriteSections(
  bytes: Uint8Array,
  rewrite: (id: number, content: Uint8Array) => Uint8Array | undefined,
): Uint8Array<ArrayBuffer> {
  const sections = [...new ModuleReader(bytes, HEADER_BYTES).sections()].flatMap(([id, original]) => {
    const content = rewrite(id, original) ?? original;
    return [id, unsigned(content.length), content];
  });
  return join([bytes.subarray(0, HEADER_BYTES), ...sections]);
}

export class ModuleEditor {
  readonly #bytes: Uint8Array;
  #changed = new Map<number, Uint8Array>();

  /** `module` is what `bytes` compile to. Only sections that it has are changed. */
  constructor(bytes: Uint8Array, readonly module: WebAssembly.Module) {
    this.#bytes = bytes;
  }

  /** Exports the module's own function table, and lets it grow. */
  openTable(): void {
    const reader = this.#read(SECTION.table);
    if (this.#importCount("table") || !reader.number()) return;
    const start = reader.at;
    if (reader.byte() !== FUNCTION_REFERENCE) return;
    const { initial, maximum } = reader.limits();
    if (maximum !== undefined) this.#replace(SECTION.table, reader, start, [FUNCTION_REFERENCE, 0, unsigned(initial)]);
    if (!WebAssembly.Module.exports(this.module).some(({ kind }) => kind === "table")) {
      this.addExport("__indirect_function_table", "table", 0);
    }
  }

  addExport(name: string, kind: keyof typeof KIND, index: number): void {
    this.#append(SECTION.export, [nameOf(name), KIND[kind], unsigned(index)]);
  }

  /** Has a function put its first arguments, which are 32-bit integers, in globals that are exported as `names`. */
  keepArguments(functionIndex: number, names: readonly string[]): void {
    if (!this.#read(SECTION.global).number()) return;
    const before = new Map(this.#changed);
    const stores = names.map((name, argument): Code => {
      const global = this.#importCount("global") + this.#append(SECTION.global, MUTABLE_ZERO);
      this.addExport(name, "global", global);
      return [LOCAL_GET, argument, GLOBAL_SET, unsigned(global)];
    });
    const reader = this.#read(SECTION.code);
    const bodyIndex = functionIndex - this.#importCount("function");
    for (let left = Math.min(bodyIndex, reader.number()); left > 0; left--) reader.sized();
    const start = reader.at;
    const body = new ModuleReader(reader.sized());
    // Each group of locals is a count and a type.
    for (let left = body.number(); left > 0 && body.at < body.bytes.length; left--) {
      body.number();
      body.byte();
    }
    const edited = join([body.bytes.subarray(0, body.at), stores, body.bytes.subarray(body.at)]);
    this.#replace(SECTION.code, reader, start, unsigned(edited.length), edited);
    // An optimiser may have given the function other parameters.
    if (!WebAssembly.validate(this.finish()!)) this.#changed = before;
  }

  /** The bytes with the changes, if there are any. */
  finish(): Uint8Array<ArrayBuffer> | undefined {
    return this.#changed.size ? rewriteSections(this.#bytes, (id) => this.#changed.get(id)) : undefined;
  }

  #importCount(wanted: WebAssembly.ImportExportKind): number {
    return WebAssembly.Module.imports(this.module).filter(({ kind }) => kind === wanted).length;
  }

  #read(id: number): ModuleReader {
    return this.#changed.has(id) ? new ModuleReader(this.#changed.get(id)!) : readSection(this.#bytes, id);
  }

  /** Puts `parts` in place of what `reader` has read since `start`. */
  #replace(id: number, { bytes, at }: ModuleReader, start: number, ...parts: (Code | Uint8Array)[]): void {
    this.#changed.set(id, join([bytes.subarray(0, start), ...parts, bytes.subarray(at)]));
  }

  /** Adds an item to a section, and returns its place there. */
  #append(id: number, item: Code): number {
    const reader = this.#read(id);
    const count = reader.number();
    this.#changed.set(id, join([unsigned(count + 1), reader.bytes.subarray(reader.at), item]));
    return count;
  }
}
