// The registry's commands, structs and scalar types, parsed from the generated rows.
import { TESTED } from "./tested_build.ts";

const { COMMAND_ROWS, SCALAR_ROWS, STRUCT_ROWS } = TESTED.schema;

function table(rows, parse) {
  return Object.fromEntries(rows.map((row) => row.split(" ")).map(([name, ...cells]) => [name, parse(cells)]));
}

function parseField(cell) {
  const [name, type, offset, traits = "", length = ""] = cell.split(":");
  const depth = traits.split("*").length - 1;
  return {
    name,
    type,
    offset: Number(offset),
    depth,
    isOutput: depth > 0 && !traits.includes("c"),
    isOptional: traits.includes("?"),
    hasOptionalElements: traits.includes("e"),
    hasImplicitRules: !traits.includes("!"),
    isInlineArray: /^\d/.test(length),
    isText: length === "null-terminated",
    /** The field that counts its elements. */
    counter: /^\d|^null-/.test(length) ? "" : /[a-z][\w>-]*/.exec(length)?.[0] ?? "",
  };
}

export const COMMANDS = table(COMMAND_ROWS, (cells) => cells.map(parseField));

export const STRUCTS = table(STRUCT_ROWS, ([header, ...cells]) => {
  const [size, alignment, sType, ...extenders] = header.split(":");
  const numbers = { size: Number(size), alignment: Number(alignment), sType: sType ? Number(sType) : undefined };
  return { ...numbers, extenders, fields: cells.map(parseField) };
});

export const SCALARS = table(SCALAR_ROWS, ([storage, category, ...cells]) => {
  const size = Number(storage.slice(1)) / 8;
  const values = Object.fromEntries(cells.map((cell) => cell.split(":")).map(([name, value]) => [name, Number(value)]));
  return { storage, category, size, alignment: size, values };
});

export const RESULTS = SCALARS.VkResult.values;

/** The size and alignment of what a pointer field points at. */
export const elementOf = ({ type, depth }) => depth > 1 ? SCALARS.uint32_t : STRUCTS[type] ?? SCALARS[type];

/** The value of an enum name, or of flag names with spaces between them. */
export function enumValue(type, names) {
  const { values, storage } = SCALARS[type];
  const sum = names.split(" ").reduce((sum, name) => {
    if (!(name in values)) throw new Error(`${type} has no ${name}.`);
    return sum | BigInt(values[name]);
  }, 0n);
  return storage === "u64" ? sum : Number(sum);
}

const ACCESSORS = { u8: "Uint8", u16: "Uint16", i32: "Int32", u32: "Uint32", f32: "Float32", f64: "Float64" };

export function load(memory, storage, address) {
  return memory.data[`get${ACCESSORS[storage] ?? "BigUint64"}`](address, true);
}

/** `value` as WebAssembly takes it for that storage. */
export const coerce = (storage, value) => storage === "u64" ? BigInt(value) : Number(value);

export function store(memory, storage, address, value) {
  memory.data[`set${ACCESSORS[storage] ?? "BigUint64"}`](address, coerce(storage, value), true);
}
