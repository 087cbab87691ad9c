/** The runtime's own classes, which may be absent. */
import { type Reader, refuse } from "../core/options.ts";

/** An object of the global class `Name`, or any object in a project whose types lack that class. */
export type BuiltIn<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer T }> ? T : object;

/**
 * Reads an object by what it can do: it has all the members of one of `abilities`. Neither its class nor its tag would
 * do, since another frame has other classes, and Deno's objects have no tags.
 */
export function capable<T>(what: string, ...abilities: (readonly string[])[]): Reader<T> {
  return (value, path) =>
    typeof value === "object" && value && abilities.some((members) => members.every((member) => member in value))
      ? value as T
      : refuse(path, value, what);
}
