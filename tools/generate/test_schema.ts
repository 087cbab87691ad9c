/** Writes the registry's description of each command and struct, from which the tests build and break calls. */
import { layoutOf, scalarOf } from "./layout.ts";
import type { Field } from "./registry.ts";
import { extendersOf, isImplemented, type Selection } from "./selection.ts";

function fieldCell(field: Field & { offset?: number }): string {
  const traits = "*".repeat(field.pointerDepth) + (field.isConst ? "c" : "") + (field.optional[0] ? "?" : "") +
    (field.optional[1] ? "e" : "") + (field.hasImplicitRules ? "" : "!");
  const length = field.arrayLength || field.lengths[0]?.replaceAll(" ", "");
  return [field.name, field.type, field.offset, traits, length].join(":").replace(/:+$/, "");
}

/** The implemented values of an enum, named without the type's prefix, `_BIT` and the vendor. */
function valueCells(selection: Selection, type: string): string[] {
  const { registry } = selection;
  const stem = type.replace(/FlagBits|(KHR|EXT)$/g, "").replace(/(?<=[a-z])[A-Z2]/g, "_$&").toUpperCase();
  return registry.enums.get(type)!.filter((name) => isImplemented(selection, name)).map((name) => {
    const short = name.replace(`${stem}_`, "").replace(/(_BIT)?(_KHR|_EXT)?$/, "");
    return `${short}:${registry.values.get(name)}`;
  });
}

function typeRow(selection: Selection, type: string): string[] {
  const { registry } = selection;
  const storage = scalarOf(registry, type)!.replace("usize", "u32");
  const bitmask = registry.bitmasks.get(type);
  if (registry.handles.has(type)) return [storage, "handle"];
  if (bitmask) return [storage, "flags", ...bitmask.bits ? valueCells(selection, bitmask.bits) : []];
  const isEnum = registry.enums.has(type) && type !== "VkStructureType";
  return isEnum ? [storage, "enum", ...valueCells(selection, type)] : [storage, "number"];
}

/** The schema of one build. */
export function testSchema(selection: Selection): string {
  const { registry, commands } = selection;
  const structs: string[] = [];
  const scalars: string[] = [];
  const types = new Set(commands.flatMap(({ parameters }) => parameters.map(({ type }) => type)));
  // The set grows while it is walked.
  for (const type of types) {
    const struct = registry.structs.get(type);
    if (!struct) {
      scalars.push([type, ...typeRow(selection, type)].join(" "));
      continue;
    }
    const { size, alignment, fields } = layoutOf(registry, struct);
    const extenders = extendersOf(selection, type).map(({ name }) => name);
    [...fields.map((field) => field.type), ...extenders].forEach((name) => types.add(name));
    const sType = registry.values.get(struct.sType ?? "") ?? "";
    // Of a struct that is only ever returned, the caller sets just the header.
    const cells = fields.map((field) =>
      fieldCell(
        struct.isReturnedOnly && !/^(sType|pNext)$/.test(field.name) ? { ...field, hasImplicitRules: false } : field,
      )
    );
    structs.push([type, [size, alignment, sType, ...extenders].join(":"), ...cells].join(" "));
  }
  const calls = commands.map(({ name, parameters }) => [name, ...parameters.map(fieldCell)].join(" "));
  const table = (name: string, rows: string[]): string => `export const ${name} = ${JSON.stringify(rows.sort())};`;
  const extensions = (isDevice: boolean): string[] =>
    selection.providers.filter((name) => registry.extensions.get(name)?.isDevice === isDevice);
  return `export const INSTANCE_EXTENSIONS = ${JSON.stringify(extensions(false))};
export const DEVICE_EXTENSIONS = ${JSON.stringify(extensions(true))};

// A field is name:type:offset:traits:length. Its traits are * for each level of pointer, c for const,
// ? for optional, e for optional elements, and ! where the registry implies no rule.

/** Name, then parameters. */
${table("COMMAND_ROWS", calls)}

/** Name, size:alignment:sType:extenders, then members. */
${table("STRUCT_ROWS", structs)}

/** Name, storage, category, then name:value. */
${table("SCALAR_ROWS", scalars)}`;
}
