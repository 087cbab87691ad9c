/** Just enough of WebAssembly's binary format to write a small module of straight-line functions. */

/** Bytes, nested in any way. */
export type Code = number | readonly Code[];

/** A function by its name. A signature has a letter for the result, then one for each parameter. */
export interface FunctionType {
  readonly name: string;
  readonly signature: string;
}

/** A function that a module defines. */
export interface FunctionSource extends FunctionType {
  /** A letter for each local after the parameters. */
  readonly locals: string;
  readonly body: Code;
}

/** What a module consists of. Its functions are numbered from the first import on. Those it defines are exported. */
export interface ModuleSource {
  /** The module that everything is imported from. */
  readonly from: string;
  readonly imports: readonly FunctionType[];
  /** The imports that are not functions, each with its encoded description. */
  readonly otherImports?: Readonly<Record<string, Code>>;
  readonly functions?: readonly FunctionSource[];
  /** Whether the imported functions are exported too. */
  readonly exportsImports?: boolean;
  /** Sections to add at the end. */
  readonly trailer?: Code;
}

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const [CUSTOM, TYPES, IMPORTS, FUNCTIONS, EXPORTS, BODIES] = [0, 1, 2, 3, 7, 10];
const VALUE_TYPES: Readonly<Record<string, number>> = { i: 0x7f, j: 0x7e, f: 0x7d, d: 0x7c };

/** Descriptions for `otherImports`. */
export const sharedMemory = (pages: number): Code => [2, 3, unsigned(pages), unsigned(pages)];
export const FUNCTION_TABLE: Code = [1, 0x70, 0, 0];

export function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (let at = 0; at < code.length; at++) flatten(code[at], bytes);
  return bytes;
}

export const unsigned = (value: number): Code => value < 0x80 ? value : [value & 0x7f | 0x80, unsigned(value >>> 7)];
const positive = (value: number): Code => value < 0x40 ? value : [value & 0x7f | 0x80, positive(value >>> 7)];
const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => vector(flatten(code));
export const nameOf = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

/** A section that lists `items`, or nothing if there are none. */
export const section = (id: number, items: readonly Code[]): Code => items.length ? [id, sized(vector(items))] : [];

export const customSection = (name: string, content: Code): Code => [CUSTOM, sized([nameOf(name), content])];

/** Instructions, with their operands as arguments. An address is a constant, plus `base` if that is given. */
export const op = {
  i32: (value: number): Code => [0x41, positive(value)],
  f64: (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  get: (local: number): Code => [0x20, local],
  set: (local: number, value: Code): Code => [value, 0x21, local],
  loadI32: (address: number): Code => [0x41, 0, 0x28, 2, unsigned(address)],
  storeI32: (address: number, value: Code): Code => [0x41, 0, value, 0x36, 2, unsigned(address)],
  loadF64: (address: number): Code => [0x41, 0, 0x2b, 3, unsigned(address)],
  storeF64: (address: number, value: Code, base: Code = [0x41, 0]): Code => [base, value, 0x39, 3, unsigned(address)],
  addI32: (a: Code, b: Code): Code => [a, b, 0x6a],
  multiplyI32: (a: Code, b: Code): Code => [a, b, 0x6c],
  and: (a: Code, b: Code): Code => [a, b, 0x71],
  or: (a: Code, b: Code): Code => [a, b, 0x72],
  isLessI32: (a: Code, b: Code): Code => [a, b, 0x48],
  toF64: (value: Code): Code => [value, 0xb7],
  addF64: (a: Code, b: Code): Code => [a, b, 0xa0],
  isEqualF64: (a: Code, b: Code): Code => [a, b, 0x61],
  isLessF64: (a: Code, b: Code): Code => [a, b, 0x63],
  choose: (condition: Code, ifSo: Code, ifNot: Code): Code => [ifSo, ifNot, condition, 0x1b],
  returnIf: (condition: Code, ...body: Code[]): Code => [condition, 0x04, 0x40, body, 0x0f, 0x0b],
  call: (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)],
  /** Calls the table's entry `slot`, which has the type of the function numbered `like`. */
  callTable: (
    slot: number,
    like: number,
    ...args: Code[]
  ): Code => [args, 0x41, positive(slot), 0x11, unsigned(like), 0],
};

export function typeOf([result, ...parameters]: string): Code {
  const types = (letters: string[]): Code => vector(letters.map((letter) => VALUE_TYPES[letter]));
  return [0x60, types(parameters), types(result === "v" ? [] : [result])];
}

function bodyOf({ locals, body }: FunctionSource): Code {
  return sized([vector([...locals].map((type) => [1, VALUE_TYPES[type]])), body, 0x0b]);
}

/** The bytes of a module. Each function has a type of its own, under its own number. */
export function writeModule(source: ModuleSource): Uint8Array<ArrayBuffer> {
  const { from, imports, otherImports = {}, functions = [], trailer = [] } = source;
  const all = [...imports, ...functions];
  const exported = all.map(({ name }, index) => [nameOf(name), 0, unsigned(index)]);
  return new Uint8Array(flatten([
    HEADER,
    section(TYPES, all.map(({ signature }) => typeOf(signature))),
    section(IMPORTS, [
      ...Object.entries(otherImports).map(([name, description]) => [nameOf(from), nameOf(name), description]),
      ...imports.map(({ name }, index) => [nameOf(from), nameOf(name), 0, unsigned(index)]),
    ]),
    section(FUNCTIONS, functions.map((_, at) => unsigned(imports.length + at))),
    section(EXPORTS, source.exportsImports ? exported : exported.slice(imports.length)),
    section(BODIES, functions.map(bodyOf)),
    trailer,
  ]));
}
