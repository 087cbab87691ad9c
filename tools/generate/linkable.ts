/** Writes the WebAssembly signatures of what an engine may call: for the bindings, and for the Emscripten library. */
import { parameterType, scalarOf } from "./layout.ts";
import { isImplemented, type Selection } from "./selection.ts";

const LETTERS: Record<string, string> = { void: "v", u64: "j", i64: "j", f32: "f", f64: "d" };
const C_TYPES: Record<string, string> = { v: "void", i: "int32_t", j: "int64_t", f: "float", d: "double" };

const spell = (types: string[]): string => types.map((type) => LETTERS[type] ?? "i").join("");

/** Each export's name, with a letter for its result and then one for each parameter. */
function signaturesOf({ registry, commands, definitions }: Selection): [name: string, signature: string][] {
  const signatures = new Map<string, string>();
  for (const { name, parameters, result } of definitions.values()) {
    signatures.set(name, spell([result, ...parameters.map(([, type]) => type)]));
  }
  for (const { name, parameters, result } of commands.filter(({ name }) => name.startsWith("vk"))) {
    const types = parameters.map((field) => parameterType(registry, field));
    const signature = spell([result === "void" ? result : scalarOf(registry, result)!, ...types]);
    if ((signatures.get(name) ?? signature) !== signature) {
      throw new Error(`${name} must take (${types.join(", ")}) and return ${result}.`);
    }
    signatures.set(name, signature);
  }
  return [...signatures].sort();
}

/** The source of `SIGNATURES`. */
export function scriptSignatures(selection: Selection): string {
  const rows = signaturesOf(selection).map(([name, signature]) => `${name}: "${signature}",`);
  return `/** Each export's result, then its parameters: v is void, i is i32, j is i64, f is f32 and d is f64. */
export const SIGNATURES: Readonly<Record<string, string>> = {\n${rows.join("\n")}\n};`;
}

/** `commands.inc`: Vulkan's commands under each of their names, and those of the core's own that `header` declares. */
export function emscriptenCommands(selection: Selection, header: string): string {
  return signaturesOf(selection).filter(([name]) => name.startsWith("vk") || header.includes(` ${name}(`))
    .flatMap(([name, [result, ...types]]) => {
      const aliases = selection.registry.commands.get(name)?.aliases.filter((alias) => isImplemented(selection, alias));
      const parameters = types.map((type, index) => `${C_TYPES[type]} p${index}`).join(", ") || "void";
      const values = types.map((_, index) => `p${index}`).join(", ");
      return [name, ...aliases ?? []].map((one) => `COMMAND(${C_TYPES[result]}, ${one}, (${parameters}), (${values}))`);
    }).join("\n");
}
