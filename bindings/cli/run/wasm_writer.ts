/** Just enough of WebAssembly's binary format to write a small module of straight-line functions. */
import { VALUE_TYPES } from "../../embed/trampoline.ts";

/** Bytes, nested in any way. */
export type Code = number | readonly Code[];

const [TYPES, IMPORTS, FUNCTIONS, EXPORTS, BODIES] = [1, 2, 3, 7, 10];

const flatten = (code: Code): number[] => typeof code === "number" ? [code] : code.flatMap(flatten);
const unsigned = (value: number): Code => value < 0x80 ? value : [value & 0x7f | 0x80, unsigned(value >>> 7)];
const positive = (value: number): Code => value < 0x40 ? value : [value & 0x7f | 0x80, positive(value >>> 7)];
const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const sized = (code: Code): Code => vector(flatten(code));
const nameOf = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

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

/** A function of a module. A signature has a letter for the result, then one for each parameter. */
export interface FunctionSource {
  readonly name: string;
  readonly signature: string;
  /** A letter for each local after the parameters. */
  readonly locals: string;
  readonly body: Code;
}

function typeOf([result, ...parameters]: string): Code {
  const types = (letters: string[]): Code => vector(letters.map((letter) => VALUE_TYPES[letter]));
  return [0x60, types(parameters), types(result === "v" ? [] : [result])];
}

/**
 * A module that imports a shared `memory` of one page, a `table` and `imports`, all from "", and exports `functions`.
 * Functions are numbered from the first import on.
 */
export function writeModule(
  imports: readonly Pick<FunctionSource, "name" | "signature">[],
  functions: readonly FunctionSource[],
): WebAssembly.Module {
  const section = (id: number, items: readonly Code[]): Code => [id, sized(vector(items))];
  const entry = (name: string, ...description: Code[]): Code => [nameOf(""), nameOf(name), description];
  const bytes = flatten([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(TYPES, [...imports, ...functions].map(({ signature }) => typeOf(signature))),
    section(IMPORTS, [
      entry("memory", 2, 3, 1, 1),
      entry("table", 1, 0x70, 0, 0),
      ...imports.map(({ name }, index) => entry(name, 0, unsigned(index))),
    ]),
    section(FUNCTIONS, functions.map((_, at) => unsigned(imports.length + at))),
    section(EXPORTS, functions.map(({ name }, at) => [nameOf(name), 0, unsigned(imports.length + at)])),
    section(
      BODIES,
      functions.map(({ locals, body }) =>
        sized([vector([...locals].map((type) => [1, VALUE_TYPES[type]])), body, 0x0b])
      ),
    ),
  ]);
  return new WebAssembly.Module(new Uint8Array(bytes));
}
