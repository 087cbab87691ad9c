/** Writes the functions that fill in the whole device's limits and its chained structs of properties. */
import { PROPERTIES, type PropertyValue } from "./gpu/properties.ts";
import { layoutOf, measure, type PlacedField, scalarOf } from "./layout.ts";
import type { Registry, Struct } from "./registry.ts";
import { extendersOf, type Selection } from "./selection.ts";

const PATTERNS = PROPERTIES.map(([names, value]): [RegExp, PropertyValue] => [new RegExp(`^(${names})$`), value]);

function stores(registry: Registry, field: PlacedField): string[] {
  const value = PATTERNS.find(([pattern]) => pattern.test(field.name))?.[1] ??
    (field.type === "VkBool32" ? 0 : undefined);
  if (value === undefined) throw new Error(`tools/generate/gpu/properties.ts has no value for ${field.name}.`);
  // The one struct with a value has members of one type, and is written like an array.
  const elementType = registry.structs.get(field.type)?.fields[0].type ?? field.type;
  return value === 0 ? [] : [value].flat().map((element, index) => {
    const type = scalarOf(registry, elementType);
    const text = String(element).replace(
      /\bVK_\w+/g,
      (name) => String(registry.values.get(registry.resolve(name)) ?? name),
    );
    const offset = field.offset + index * measure(registry, elementType).size;
    return `store<${type}>(out, ${
      typeof element === "number" ? text : `<${type}> (${text})`
    }, ${offset}); // ${field.name}`;
  });
}

/** Pointers in these structs are the caller's, and are left as they are. */
function writer(registry: Registry, struct: Struct): string {
  const fields = layoutOf(registry, struct).fields.slice(struct.sType ? 2 : 0);
  const runs: [start: number, end: number][] = [];
  fields.forEach(({ offset, size, pointerDepth }, index) => {
    if (pointerDepth) return;
    if (index && !fields[index - 1].pointerDepth) runs.at(-1)![1] = offset + size;
    else runs.push([offset, offset + size]);
  });
  const clears = runs.map(([start, end]) => `memory.fill(out + ${start}, 0, ${end - start});`);
  return [...clears, ...fields.filter((field) => !field.pointerDepth).flatMap((field) => stores(registry, field))].join(
    "\n",
  );
}

/** `assembly/device/generated/properties.ts` */
export function coreProperties(whole: Selection): string {
  const { registry } = whole;
  const branches = extendersOf(whole, "VkPhysicalDeviceProperties2").map((struct) =>
    `if (sType == ${registry.values.get(struct.sType!)}) { // ${struct.name}\n${writer(registry, struct)}\n}`
  );
  return `/** Fills the VkPhysicalDeviceLimits at \`out\`. */
export function writeWholeLimits(out: usize): void {\n${
    writer(registry, registry.structs.get("VkPhysicalDeviceLimits")!)
  }\n}

/** Fills the struct at \`out\`, which extends VkPhysicalDeviceProperties2. */
export function writeWholeProperties(sType: i32, out: usize): void {\n${branches.join("\n")}\n}`;
}
