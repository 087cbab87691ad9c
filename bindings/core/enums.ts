/** Translates between Vulkan's enum values, their C names and their string-union names. */
import { ENUMS } from "./generated/enums.ts";
import { shortName } from "./short_name.ts";

/** An enum type whose values have names. */
export type EnumType = keyof typeof ENUMS;

interface Names {
  byName: Map<string, number>;
  byValue: Map<number, { short: string; vulkan: string }>;
}

const cache = new Map<EnumType, Names>();

function namesOf(type: EnumType): Names {
  let names = cache.get(type);
  if (!names) {
    cache.set(type, names = { byName: new Map(), byValue: new Map() });
    const [prefix, ...cells] = ENUMS[type].split(" ");
    let value = -1;
    for (const [name, given] of cells.map((cell) => cell.split(":"))) {
      value = given ? Number(given) : value + 1;
      const short = shortName(name);
      names.byName.set(short, value);
      names.byValue.set(value, { short, vulkan: prefix + name });
    }
  }
  return names;
}

/** What the C names of `type` start with. */
export function enumPrefix(type: EnumType): string {
  return ENUMS[type].split(" ", 1)[0];
}

/** Every string-union name of `type`. */
export function enumNames(type: EnumType): string[] {
  return [...namesOf(type).byName.keys()];
}

/** The value of a string-union name, or undefined. */
export function enumValue(type: EnumType, name: string): number | undefined {
  return namesOf(type).byName.get(name);
}

/** The string-union name of a value, or the number as text. */
export function enumName<Name extends string>(type: EnumType, value: number): Name {
  return (namesOf(type).byValue.get(value)?.short ?? String(value)) as Name;
}

/** The C name of a value, or the number as text. */
export function vulkanName(type: EnumType, value: number): string {
  return namesOf(type).byValue.get(value)?.vulkan ?? String(value);
}

/** The single bits of `mask`, lowest first. */
export function splitBits(mask: number): number[] {
  return Array.from({ length: 32 }, (_, bit) => 2 ** bit).filter((bit) => mask & bit);
}

/** The string-union names of the bits of `mask`. */
export function flagNames<Name extends string>(type: EnumType, mask: number): Name[] {
  return splitBits(mask).map((bit) => enumName<Name>(type, bit));
}

/** The mask that has the named bits. */
export function flagMask(type: EnumType, names: readonly string[]): number {
  return names.reduce((mask, name) => mask | enumValue(type, name)!, 0);
}
