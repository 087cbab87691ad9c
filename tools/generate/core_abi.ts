/** Writes the core's view of the ABI: constants and struct views. */
import { type Layout, layoutOf, type PlacedField, scalarOf, storageOf } from "./layout.ts";
import type { Registry, Struct } from "./registry.ts";
import type { Selection } from "./selection.ts";

/** A 64-bit literal. */
export const hex = (value: bigint): string => `0x${value.toString(16)}`;

/** The registry constants among `words`, sorted by name. */
export function usedConstants(registry: Registry, words: Set<string>): [name: string, value: bigint][] {
  return [...words].sort().flatMap((word) => {
    const value = registry.values.get(registry.resolve(word));
    return value === undefined ? [] : [[word, value]];
  });
}

/** `assembly/generated/constants.ts` */
export function coreConstants({ registry, coreWords }: Selection): string {
  const typeOf = new Map<string, string>();
  for (const [type, names] of registry.enums) names.forEach((name) => typeOf.set(name, type));
  return usedConstants(registry, coreWords).map(([name, value]) => {
    const type = typeOf.get(registry.resolve(name));
    const scalar = value > 0xffffffffn ? "u64" : type ? scalarOf(registry, type) : "u32";
    return `export const ${name}: ${scalar} = ${scalar === "i32" || value < 256n ? value : hex(value)};`;
  }).join("\n");
}

function describeLayout({ size, alignment, fields }: Layout): string {
  const places = fields.map((field) => `${field.offset} ${field.name}`).join(" | ");
  return `// wasm32 C layout, ${size} bytes, aligned to ${alignment}:\n` +
    places.replace(/(.{1,112})(?: \| |$)/g, "//   $1\n");
}

/** The declared type of a field: pointers to a single struct are typed, so that the core needs no cast. */
function fieldType(registry: Registry, field: PlacedField): string {
  const isSingleStruct = field.pointerDepth === 1 && !field.lengths.length && registry.structs.has(field.type);
  return isSingleStruct ? field.type : storageOf(registry, field)!;
}

function structView(registry: Registry, struct: Struct): string {
  const layout = layoutOf(registry, struct);
  const members = [`static readonly SIZE: u32 = ${layout.size};`];
  let end = 0;
  for (const field of layout.fields) {
    const note = struct.name.startsWith("Sc") && field.comment ? `/** ${field.comment} */\n` : "";
    if (field.arrayLength || !storageOf(registry, field) || struct.isUnion) {
      // AssemblyScript has no inline members, so these are addresses.
      const type = field.arrayLength || storageOf(registry, field) ? "usize" : field.type;
      const address = `changetype<${type}>(changetype<usize>(this) + ${field.offset})`;
      members.push(`${note}@inline get ${field.name}(): ${type} { return ${address}; }`);
      continue;
    }
    for (; field.offset - end >= Math.max(field.size, 4); end += end % 8 || field.offset - end < 8 ? 4 : 8) {
      members.push(`private at${end}: ${end % 8 || field.offset - end < 8 ? "u32" : "u64"};`);
    }
    members.push(`${note}${field.name}: ${fieldType(registry, field)};`);
    end = field.offset + field.size;
  }
  return `${describeLayout(layout)}@unmanaged export class ${struct.name} {\n${members.join("\n")}\n}`;
}

/** `assembly/generated/structs.ts` */
export function coreStructs({ registry, structs }: Selection): string {
  return structs.map((struct) => structView(registry, struct)).join("\n\n");
}
