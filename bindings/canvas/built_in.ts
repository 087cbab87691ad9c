/** The runtime's own classes, which may be absent. */
import { type Reader, refuse } from "../core/options.ts";

/** An object of the global class `Name`, or any object in a project whose types lack that class. */
export type BuiltIn<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer T }> ? T : object;

/** By tag, since an object of another frame is no instance of this frame's class. */
export function isBuiltIn(value: unknown, name: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

export function builtIn<T>(...names: string[]): Reader<T> {
  return (value, path) =>
    names.some((name) => isBuiltIn(value, name)) ? value as T : refuse(path, value, `of class ${names.join(" or ")}`);
}
