/** How a window library's stand-in is declared: a table of functions, each with its C signature. */
import type { Desktop } from "./desktop.ts";
import type { Steps, Value } from "./guest.ts";

/**
 * The C type of each letter of a signature, which has one for the result and then one for each parameter.
 *
 * `I` is `xcb_screen_iterator_t` as a result: the call gets a pointer to it as an extra first argument. `F` is a printf
 * format with all that follows it: the call gets the formatted text as a string.
 */
export const C_TYPES = {
  v: "void",
  b: "_Bool",
  c: "uint8_t",
  s: "int16_t",
  h: "uint16_t",
  i: "int32_t",
  u: "uint32_t",
  j: "uint64_t",
  z: "size_t",
  f: "float",
  d: "double",
  p: "void *",
  I: "struct { void *data; int rem, index; }",
  F: "const char *, ...",
} as const;

/** What a function of a stand-in returns. Nothing counts as 0. */
export type Result = Value | boolean | void;

/** A function: its signature, and what it does. With nothing to do it returns 0. */
export type Row<State> = readonly [signature: string, run?: (state: State, ...args: never[]) => Result | Steps<Result>];

/** Functions by name. */
export type Rows<State> = Readonly<Record<string, Row<State>>>;

/** One library. */
export interface Library {
  /** Its name in messages. */
  readonly title: string;
  /** The name under which Linux programs load it. */
  readonly fileName: string;
  /** Matches the names of all its functions, served or not. */
  readonly prefix: RegExp;
  readonly functions: Rows<never>;
  /** The functions that need no window, and that the real library therefore serves where a program has it. */
  readonly leftToReal?: RegExp;
  /** Those of them that share no state with the stand-in, which a copy linked into the program can keep too. */
  readonly selfContained?: RegExp;
  /**
   * A function that programs call in every frame, with one argument. `argument` gives one for which it is sure to
   * return 0 and call nothing, so long as no other function is called first.
   */
  readonly foreseeable?: { readonly name: string; argument(state: never): number | undefined };
  /** Makes the state that its functions share in one run. */
  open(desktop: Desktop): unknown;
}

/** Checks that the functions take the state that `open` makes. */
export function defineLibrary<State>(
  library: Omit<Library, "functions" | "open"> & { functions: Rows<State>; open(desktop: Desktop): State },
): Library {
  return library;
}

/** Rows for functions that do nothing and return 0, from their names and signatures. */
export function quiet(signatures: Readonly<Record<string, string>>): Rows<unknown> {
  return Object.fromEntries(Object.entries(signatures).map(([name, signature]) => [name, [signature]]));
}
