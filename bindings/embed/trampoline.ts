/** Makes a JavaScript function fit for a function table, which holds only WebAssembly's own functions. */
import type { CoreFunction } from "../core/core.ts";

const VALUE_TYPES: Readonly<Record<string, number>> = { i: 0x7f, j: 0x7e, f: 0x7d, d: 0x7c };
const modules = new Map<string, WebAssembly.Module>();

/** A module that imports one function, with an empty name, and exports it again. */
function compile([result, ...parameters]: string): WebAssembly.Module {
  const sized = (bytes: number[]): number[] => [bytes.length, ...bytes];
  const types = (letters: string[]): number[] => sized(letters.map((letter) => VALUE_TYPES[letter]));
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const typeSection = [1, ...sized([1, 0x60, ...types(parameters), ...types(result === "v" ? [] : [result])])];
  const importSection = [2, ...sized([1, 0, 0, 0, 0])];
  const exportSection = [7, ...sized([1, 0, 0, 0])];
  return new WebAssembly.Module(new Uint8Array([...header, ...typeSection, ...importSection, ...exportSection]));
}

/** `call` as a WebAssembly function. `signature` has a letter for the result, then one for each parameter. */
export function trampoline(call: CoreFunction, signature: string): CoreFunction {
  if (!modules.has(signature)) modules.set(signature, compile(signature));
  return new WebAssembly.Instance(modules.get(signature)!, { "": { "": call } }).exports[""] as CoreFunction;
}
