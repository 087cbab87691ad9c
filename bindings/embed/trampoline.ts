/** Makes a JavaScript function fit for a function table, which holds only WebAssembly's own functions. */
import type { CoreFunction } from "../core/core.ts";

export const VALUE_TYPES: Readonly<Record<string, number>> = { i: 0x7f, j: 0x7e, f: 0x7d, d: 0x7c };
const modules = new Map<string, WebAssembly.Module>();

/** The start of every module. */
export const HEADER: readonly number[] = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Fewer than 128 bytes, after their count. */
export function sized(bytes: readonly number[]): number[] {
  return [bytes.length, ...bytes];
}

/** The entry of a type section for a signature. */
export function functionType([result, ...parameters]: string): number[] {
  const types = (letters: string[]): number[] => sized(letters.map((letter) => VALUE_TYPES[letter]));
  return [0x60, ...types(parameters), ...types(result === "v" ? [] : [result])];
}

/** A module that imports one function, with an empty name, and exports it again. */
function compile(signature: string): WebAssembly.Module {
  const typeSection = [1, ...sized([1, ...functionType(signature)])];
  const importSection = [2, ...sized([1, 0, 0, 0, 0])];
  const exportSection = [7, ...sized([1, 0, 0, 0])];
  return new WebAssembly.Module(new Uint8Array([...HEADER, ...typeSection, ...importSection, ...exportSection]));
}

/** `call` as a WebAssembly function. `signature` has a letter for the result, then one for each parameter. */
export function trampoline(call: CoreFunction, signature: string): CoreFunction {
  if (!modules.has(signature)) modules.set(signature, compile(signature));
  return new WebAssembly.Instance(modules.get(signature)!, { "": { "": call } }).exports[""] as CoreFunction;
}
