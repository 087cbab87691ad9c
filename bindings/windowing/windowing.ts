/** The stand-ins of window libraries for one run of one program. */
import { EngineCrash } from "../host/endings.ts";
import { BadAddress } from "../host/engine_memory.ts";
import { Desktop, type DesktopHost } from "./desktop.ts";
import type { Guest, Steps, Value } from "./guest.ts";
import type { GuestMemory } from "./guest_memory.ts";
import { type LibraryName, WINDOW_LIBRARIES } from "./libraries.ts";
import type { Result } from "./library.ts";

/** A caller may leave anything in the bits beyond a type's width, and WebAssembly has no unsigned types. */
function narrow(letter: string, value: Value | string, pointerBytes: number): Value | string {
  if (typeof value === "string") return value;
  if (letter === "j") return BigInt.asUintN(64, BigInt(value));
  const number = Number(value);
  switch (letter) {
    case "b":
    case "c":
      return number & 0xff;
    case "h":
      return number & 0xffff;
    case "s":
      return number << 16 >> 16;
    case "i":
      return number | 0;
    case "f":
    case "d":
      return number;
    default:
      return letter === "u" || pointerBytes === 4 ? number >>> 0 : number;
  }
}

/** A bad pointer would crash the real library. */
function blame(name: string, error: unknown): unknown {
  return error instanceof BadAddress ? new EngineCrash(`${name} was given a bad pointer. ${error.message}`) : error;
}

function toValue(signature: string, result: Result): Value {
  if (signature[0] !== "j") return Number(result ?? 0);
  return BigInt(typeof result === "number" ? Math.trunc(result) || 0 : result ?? 0);
}

function* complete(name: string, signature: string, steps: Steps<Result>): Steps<Value> {
  try {
    return toValue(signature, yield* steps);
  } catch (error) {
    throw blame(name, error);
  }
}

export class Windowing {
  readonly #desktop: Desktop;
  readonly #states = new Map<LibraryName, unknown>();

  /** Touches neither `guest` nor `host` before the first call. */
  constructor(guest: Guest, host: DesktopHost) {
    this.#desktop = new Desktop(guest, host);
  }

  /**
   * Makes a call of a function in `WINDOW_LIBRARIES`, or starts it if it may take steps. The result is a bigint for
   * `j`, and else a number.
   */
  begin(libraryName: LibraryName, name: string, args: readonly (Value | string)[]): Value | Steps<Value> {
    const desktop = this.#desktop;
    const library = WINDOW_LIBRARIES[libraryName];
    const { 0: signature, 1: run } = library.functions[name];
    const narrowed = [];
    for (let at = signature[0] === "I" ? 0 : 1; at < signature.length; at++) {
      narrowed.push(narrow(signature[at], args[narrowed.length] ?? 0, desktop.guest.pointerBytes));
    }
    try {
      let state = this.#states.get(libraryName);
      if (!state) this.#states.set(libraryName, state = library.open(desktop));
      desktop.callName = name;
      const returned = run?.(state as never, ...narrowed as never[]);
      return typeof returned === "object" ? complete(name, signature, returned) : toValue(signature, returned);
    } catch (error) {
      throw blame(name, error);
    }
  }

  /** The argument with which a library's `foreseeable` function would now return 0, if there is one. */
  foresee(libraryName: LibraryName): number | undefined {
    const state = this.#states.get(libraryName);
    return state ? WINDOW_LIBRARIES[libraryName].foreseeable?.argument(state as never) : undefined;
  }

  /** Lets `use` read and write the program's memory for the function called `name`. */
  guard<T>(name: string, use: (memory: GuestMemory) => T): T {
    try {
      return use(this.#desktop.memory);
    } catch (error) {
      throw blame(name, error);
    }
  }
}
