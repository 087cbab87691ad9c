/** The C layout that clang gives registry types on wasm32. */
import type { Field, Registry, Struct } from "./registry.ts";

/** How a value is stored. */
export type Scalar = "u8" | "u16" | "i32" | "u32" | "f32" | "u64" | "f64" | "usize";

/** A field with its place in a struct. */
export interface PlacedField extends Field {
  offset: number;
  size: number;
}

/** A struct's size, alignment and field offsets. */
export interface Layout {
  size: number;
  alignment: number;
  fields: PlacedField[];
}

const SCALAR_BYTES: Record<Scalar, number> = { u8: 1, u16: 2, i32: 4, u32: 4, f32: 4, u64: 8, f64: 8, usize: 4 };

const BASIC_TYPES: Record<string, Scalar> = {
  char: "u8",
  void: "u8",
  uint8_t: "u8",
  uint16_t: "u16",
  int32_t: "i32",
  uint32_t: "u32",
  VkBool32: "u32",
  float: "f32",
  uint64_t: "u64",
  VkDeviceSize: "u64",
  double: "f64",
  size_t: "usize",
  HINSTANCE: "usize",
  HWND: "usize",
  HMONITOR: "usize",
  VkDeviceAddress: "u64",
  VkSampleMask: "u32",
  xcb_window_t: "u32",
  Window: "usize",
  VisualID: "usize",
  xcb_visualid_t: "u32",
  // Window systems' own objects, which are only ever pointed at.
  ANativeWindow: "u8",
  CAMetalLayer: "u8",
  Display: "u8",
  wl_display: "u8",
  wl_surface: "u8",
  xcb_connection_t: "u8",
};

/** How a value of `type` is stored; undefined for a struct. */
export function scalarOf(registry: Registry, type: string): Scalar | undefined {
  if (registry.structs.has(type)) return undefined;
  if (type in BASIC_TYPES) return BASIC_TYPES[type];
  if (type.startsWith("PFN_")) return "usize";
  if (registry.handles.has(type)) return registry.handles.get(type)!.isDispatchable ? "u32" : "u64";
  if (registry.bitmasks.has(type)) return registry.bitmasks.get(type)!.isWide ? "u64" : "u32";
  if (registry.bitmasks.get(type.replace("FlagBits", "Flags"))?.isWide) return "u64";
  if (registry.enums.has(type)) return type.includes("FlagBits") ? "u32" : "i32";
  throw new Error(`No wasm32 layout is known for type ${type}.`);
}

/** How `field` itself is stored; undefined for a struct held by value. */
export function storageOf(registry: Registry, field: Field): Scalar | undefined {
  return field.pointerDepth ? "usize" : scalarOf(registry, field.type);
}

/** Size and alignment of one value of `type`. */
export function measure(registry: Registry, type: string): { size: number; alignment: number } {
  const scalar = scalarOf(registry, type);
  if (!scalar) return layoutOf(registry, registry.structs.get(type)!);
  return { size: SCALAR_BYTES[scalar], alignment: SCALAR_BYTES[scalar] };
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** Places the fields of `struct`. */
export function layoutOf(registry: Registry, struct: Struct): Layout {
  let end = 0;
  let alignment = 1;
  const fields = struct.fields.map((field): PlacedField => {
    const element = measure(registry, field.pointerDepth ? "size_t" : field.type);
    const offset = struct.isUnion ? 0 : roundUp(end, element.alignment);
    const size = element.size * (field.arrayLength || 1);
    end = Math.max(end, offset + size);
    alignment = Math.max(alignment, element.alignment);
    return { ...field, offset, size };
  });
  return { size: roundUp(end, alignment), alignment, fields };
}

/** How a command takes `field`. An array among the parameters is a pointer, as in C. */
export function parameterType(registry: Registry, field: Field): Scalar {
  return field.arrayLength ? "usize" : storageOf(registry, field)!;
}
