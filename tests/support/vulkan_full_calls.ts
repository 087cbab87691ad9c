// Arguments that reach every struct and array of a command and keep its implicit rules, from the registry alone.
import { DEFAULTS } from "./vulkan_defaults.ts";
import { COMMANDS, SCALARS, STRUCTS } from "./vulkan_types.ts";

/** A value for an enum or flags that may not be 0. */
function scalarValue({ type, isOptional }) {
  const { category, values } = SCALARS[type];
  const names = Object.keys(values);
  const needsValue = category === "flags"
    ? !isOptional
    : category === "enum" && (type.includes("FlagBits") || !Object.values(values).includes(0));
  return needsValue ? names.find((name) => values[name]) : undefined;
}

function valuesFor(owner, isFull, isChained = false) {
  const fields = COMMANDS[owner] ?? STRUCTS[owner].fields;
  const entries = fields.map((field) => {
    const { name, type, depth, counter } = field;
    const given = DEFAULTS[owner]?.[name];
    if (name === "pNext") {
      const extenders = isFull && !isChained ? STRUCTS[owner].extenders : [];
      return [
        name,
        extenders.length ? Object.fromEntries(extenders.map((one) => [one, valuesFor(one, isFull, true)])) : given,
      ];
    }
    if (name === "sType" || field.isInlineArray || !field.hasImplicitRules || type === "VkAllocationCallbacks") {
      return [];
    }
    if (fields.some((other) => other.counter === name) && !STRUCTS[type]) return [];
    const element = STRUCTS[type]
      ? valuesFor(type, isFull)
      : scalarValue({ ...field, isOptional: field.isOptional && !depth });
    if (!STRUCTS[type] && given !== undefined) return [];
    if (!depth) return [name, STRUCTS[type] ? { ...element, ...given } : element];
    if (field.isText) return [name, isFull ? "text" : undefined];
    const isNeeded = given !== undefined ||
      (!field.isOptional && !fields.find((other) => other.name === counter)?.isOptional);
    if ((!isFull && !isNeeded) || (type === "void" && !counter)) return [];
    const merged = (one) => STRUCTS[type] ? { ...element, ...one } : depth > 1 && !field.isOutput ? "text" : element;
    if (fields.find((other) => other.name === counter)?.depth && field.isOutput && !STRUCTS[type]) return [];
    return [name, Array.isArray(given) ? given.map(merged) : [merged(given)]];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** With `isFull`, the call also has all that is optional, which its explicit rules may well forbid. */
export const argumentsFor = (command, isFull) => valuesFor(command, isFull);
