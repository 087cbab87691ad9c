/** Turns the numbers in the core's reports into text. */
import type { EnumType } from "./enums.ts";
import { ENUMS } from "./generated/enums.ts";
import { ScPresentModeInfo, VkSurfaceFormatKHR } from "./generated/structs.ts";
import type { MemoryView } from "./memory.ts";
import { describe } from "./options.ts";
import type { Tables } from "./tables.ts";

/** What `showValue` needs besides the number. */
export interface Showing {
  readonly build: Tables;
  readonly memory: MemoryView;
  /** Spells an enum value for the caller's language. */
  nameOf(type: EnumType, value: number): string;
  /** The debug name of a handle. */
  readonly names: ReadonlyMap<bigint, string>;
  onMention?(mention: Mention): void;
}

/** A value that a report shows, with its type as `showValue` takes it. */
export interface Mention {
  readonly type: string;
  readonly value: bigint;
  readonly text: string;
}

/** The type that `handle` has, or had. assembly/base/handles.ts has the layout. Masks and most pointers have none. */
export function typeOfHandle(handle: bigint, { objectKinds }: Tables): string | undefined {
  const [low, isWide] = [Number(handle & 0xffffffffn), handle >> 32n > 0n];
  const kind = low >>> (isWide ? 18 : 29);
  const isInRange = isWide === kind > objectKinds.indexOf("ScWindow") + 1 && (isWide || low >>> 18 & 0x7ff);
  return isInRange && low & 0x3ffff && low !== 0xffffffff ? objectKinds[kind - 1] : undefined;
}

const MAX_LISTED = 12;

function list(count: number, show: (index: number) => string, separator: string = ", ", none: string = "none"): string {
  const shown = Array.from({ length: Math.min(count, MAX_LISTED) }, (_, index) => show(index)).join(separator);
  return count > MAX_LISTED ? `${shown} and ${count - MAX_LISTED} more` : shown || none;
}

function setBits(value: bigint): number[] {
  return Array.from({ length: 64 }, (_, bit) => bit).filter((bit) => value >> BigInt(bit) & 1n);
}

/** Shows the unsigned `value` as `type`: a Vulkan enum or flag type, one of the cases below, or else a number. */
export function showValue(value: bigint, type: string, showing: Showing): string {
  const text = spell(value, type, showing);
  showing.onMention?.({ type, value, text });
  return text;
}

function spell(value: bigint, type: string, showing: Showing): string {
  const { build, memory, nameOf, names } = showing;
  const low = Number(value & 0xffffffffn);
  const high = Number(value >> 32n);
  const format = (one: number, space: number): string =>
    `${nameOf("VkFormat", one)} in ${nameOf("VkColorSpaceKHR", space)}`;
  switch (type) {
    case "hex":
      return [typeOfHandle(value, build), spell(value, "bare", showing)].filter(Boolean).join(" ");
    case "bare":
      return `0x${value.toString(16)}${names.has(value) ? ` (${describe(names.get(value))})` : ""}`;
    case "command":
      return build.commandNames[low];
    case "use":
      return `${build.commandNames[high]} of frame ${low}`;
    case "fence":
      return value ? showValue(value, "hex", showing) : "a fence submitted after it, or for its queue to be idle,";
    case "signed":
      return String(low | 0);
    case "real":
      return String(new Float64Array(BigUint64Array.of(value).buffer)[0]);
    case "time":
      return `${Number(value) / 1e6} ms`;
    case "extent":
      return `${low}x${high}`;
    case "offset":
      return `(${low | 0}, ${high | 0})`;
    case "link":
      return high
        ? `a bad or cyclic link, 0x${low.toString(16)}`
        : `a chain with ${build.structNames[low] ?? `sType ${low}`}`;
    case "sType":
      return low in build.structNames ? `${low}, that of ${build.structNames[low]}` : String(low);
    case "indices":
      return list(setBits(value).length, (index) => String(setBits(value)[index]));
    case "kinds":
      return setBits(value).map((kind) => build.objectKinds[kind - 1]).join(", ");
    case "field":
      return build.rules()[low][1].split(":")[0];
    case "extensions":
      return [...new Uint8Array(BigUint64Array.of(value).buffer)].filter(Boolean).map((number) =>
        build.extensions[number - 1][0]
      ).join(" or ");
    case "feature":
      return build.featureName?.(low) ?? String(low);
    case "format":
      return format(low, high);
    case "formats":
      return list(high, (index) => {
        const entry = memory.read(VkSurfaceFormatKHR, low + index * VkSurfaceFormatKHR.size);
        return format(entry.format, entry.colorSpace);
      });
    case "modes":
      return list(high, (index) => nameOf("VkPresentModeKHR", memory.u32(low + index * ScPresentModeInfo.size)));
  }
  const named = type.replace("Flags", "FlagBits") as EnumType;
  const isMask = named.includes("FlagBits");
  const isKnown = Object.hasOwn(ENUMS, named);
  const more = build.valueNames?.(named);
  if (!isKnown && !more) return isMask ? `0x${value.toString(16)}` : String(value);
  const show = (one: bigint, otherwise: string): string => {
    const name = isKnown ? nameOf(named, Number(one)) : "";
    return /^-?\d*$/.test(name) ? more?.get(one) ?? otherwise : name;
  };
  if (!isMask) return show(BigInt(low | 0), String(low | 0));
  const bits = setBits(value).map((bit) => 1n << BigInt(bit));
  return list(bits.length, (index) => show(bits[index], `0x${bits[index].toString(16)}`), " | ", "0");
}
