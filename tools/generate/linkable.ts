/** Writes the WebAssembly signatures of what an engine may call: for the bindings, and for the Emscripten library. */
import { isImplemented, type Selection } from "./selection.ts";

const LETTERS: Record<string, string> = { void: "v", u64: "j", i64: "j", f32: "f", f64: "d" };
const C_TYPES: Record<string, string> = { v: "void", i: "int32_t", j: "int64_t", f: "float", d: "double" };

/** Each export's name, with a letter for its result and then one for each parameter. */
function signaturesOf(coreSource: string): [name: string, signature: string][] {
  return [...coreSource.matchAll(/export function ((?:vk|sc)[A-Z]\w+)\(([^)]*)\): (\w+)/g)]
    .map(([, name, parameters, result]): [string, string] => {
      const types = [result, ...[...parameters.matchAll(/: (\w+)/g)].map((match) => match[1])];
      return [name, types.map((type) => LETTERS[type] ?? "i").join("")];
    }).sort();
}

/** `signatures.ts` */
export function scriptSignatures(coreSource: string): string {
  const rows = signaturesOf(coreSource).map(([name, signature]) => `${name}: "${signature}",`);
  return `/** Each export's result, then its parameters: v is void, i is i32, j is i64, f is f32 and d is f64. */
export const SIGNATURES: Readonly<Record<string, string>> = {\n${rows.join("\n")}\n};`;
}

/** `commands.inc`: Vulkan's commands under each of their names, and those of the core's own that `header` declares. */
export function emscriptenCommands({ registry }: Selection, coreSource: string, header: string): string {
  return signaturesOf(coreSource).filter(([name]) => name.startsWith("vk") || header.includes(` ${name}(`))
    .flatMap(([name, [result, ...types]]) => {
      const aliases = registry.commands.get(name)?.aliases.filter((alias) => isImplemented(registry, alias)) ?? [];
      const parameters = types.map((type, index) => `${C_TYPES[type]} p${index}`).join(", ") || "void";
      const values = types.map((_, index) => `p${index}`).join(", ");
      return [name, ...aliases].map((one) => `COMMAND(${C_TYPES[result]}, ${one}, (${parameters}), (${values}))`);
    }).join("\n");
}
