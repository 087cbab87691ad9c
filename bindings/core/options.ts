/**
 * Readers for values that come from JavaScript or JSON. Each returns its input, typed, or throws an error that names
 * the field, the value and what is allowed. They guard the translation into C types; Vulkan's rules are the core's.
 */
import { enumNames, type EnumType, enumValue } from "./enums.ts";

/** Checks `value`, which is called `path` in errors. */
export type Reader<T> = (value: unknown, path: string) => T;

/** `value` as it would be written in source, cut short if long, with control characters escaped. */
export function describe(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value).replace(/[\x7f-\x9f]/g, "?");
}

/** Throws a `RangeError` if `isRightType`, and a `TypeError` otherwise. */
export function refuse(path: string, value: unknown, allowed: string, isRightType: boolean = false): never {
  throw new (isRightType ? RangeError : TypeError)(`${path} is ${describe(value)}; it must be ${allowed}.`);
}

/** A finite number from `least` to `most`. */
export function real(least: number, most: number): Reader<number> {
  return (value, path) =>
    typeof value === "number" && value >= least && value <= most
      ? value
      : refuse(path, value, `a number from ${least} to ${most}`, typeof value === "number");
}

/** A whole number from `least` to `most`. */
export function integer(least: number, most: number): Reader<number> {
  return (value, path) =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most
      ? value as number
      : refuse(path, value, `a whole number from ${least} to ${most}`, typeof value === "number");
}

/** What fits a `uint32_t`. */
export const uint32: Reader<number> = /* @__PURE__ */ integer(0, 0xffffffff);

/** `true` or `false`. */
export const boolean: Reader<boolean> = (value, path) =>
  typeof value === "boolean" ? value : refuse(path, value, "true or false");

/** Any string. */
export const text: Reader<string> = (value, path) =>
  typeof value === "string" ? value : refuse(path, value, "a string");

/** Any object but an array, whose properties are taken on trust. */
export function anyObject<T>(): Reader<T> {
  return (value, path) =>
    typeof value === "object" && value && !Array.isArray(value) ? value as T : refuse(path, value, "an object");
}

/** A function, whose signature is taken on trust. */
export function callable<T>(): Reader<T> {
  return (value, path) => typeof value === "function" ? value as T : refuse(path, value, "a function");
}

/** The choices, quoted; of a long list, those that look most like `value`. */
function listChoices(choices: readonly string[], value: unknown): string {
  const squeeze = (word: string): string => word.toLowerCase().replace(/[^a-z0-9]/g, "");
  const wanted = typeof value === "string" ? squeeze(value.slice(0, 60)) : "";
  const likeness = (choice: string): number =>
    [...wanted].filter((_, at) => squeeze(choice).includes(wanted.slice(at, at + 3))).length - choice.length / 100;
  const shown = choices.length > 40 ? [...choices].sort((a, b) => likeness(b) - likeness(a)).slice(0, 6) : choices;
  const rest = choices.length - shown.length;
  return `one of ${shown.map((choice) => `"${choice}"`).join(", ")}${rest ? ` or ${rest} others` : ""}`;
}

/** One of a few strings. */
export function oneOf<const T extends string>(choices: readonly T[]): Reader<T> {
  return (value, path) =>
    choices.includes(value as T)
      ? value as T
      : refuse(path, value, listChoices(choices, value), typeof value === "string");
}

/** The string-union name of a value of a Vulkan enum. */
export function named<T extends string>(type: EnumType): Reader<T> {
  return (value, path) =>
    enumValue(type, value as string) === undefined ? oneOf(enumNames(type))(value, path) as T : value as T;
}

/** An array of what `element` reads. */
export function arrayOf<T>(element: Reader<T>, maxLength: number = 4096): Reader<readonly T[]> {
  return (value, path) => {
    if (!Array.isArray(value)) refuse(path, value, "an array");
    if (value.length > maxLength) refuse(`${path}.length`, value.length, `at most ${maxLength}`, true);
    return Array.from(value, (item, index) => element(item, `${path}[${index}]`));
  };
}

/** What `reader` reads, or nothing. */
export function optional<T>(reader: Reader<T>): Reader<T | undefined> {
  return (value, path) => value === undefined ? undefined : reader(value, path);
}

/** An instance of a class, called `name` in errors because minifiers rename classes. */
export function instanceOf<T>(type: { prototype: T }, name: string): Reader<T> {
  return (value, path) =>
    Object.prototype.isPrototypeOf.call(type.prototype, value as object)
      ? value as T
      : refuse(path, value, `a ${name}`);
}

/** A reader for each property of `T`. */
export type Readers<T> = { readonly [Key in keyof T]-?: Reader<T[Key]> };

/** Refuses anything but an object whose own keys are all in `known`. Allocates nothing when it passes. */
export function checkKeys(value: unknown, path: string, known: object): asserts value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) refuse(path, value, "an object");
  for (const key in value) {
    if (!Object.hasOwn(known, key)) refuse(`A key of ${path}`, key, listChoices(Object.keys(known), key));
  }
}

/** An object with these properties and no others. The copy that it returns leaves out undefined ones. */
export function object<T>(readers: Readers<T>): Reader<T> {
  return (value, path) => {
    checkKeys(value, path, readers);
    const copy: Record<string, unknown> = {};
    for (const key in readers) {
      const property = readers[key](value[key], `${path}.${key}`);
      if (property !== undefined) copy[key] = property;
    }
    return copy as T;
  };
}

/** The same readers, each of which also accepts nothing. */
export function allOptional<T>(readers: Readers<T>): Readers<Partial<T>> {
  const entries = Object.entries<Reader<unknown>>(readers).map(([key, reader]) => [key, optional(reader)]);
  return Object.fromEntries(entries);
}
