/** Every window library that has a stand-in. */
import { GLFW } from "./glfw/library.ts";
import type { Library } from "./library.ts";
import { SDL2 } from "./sdl/sdl2.ts";
import { SDL3 } from "./sdl/sdl3.ts";
import { XCB } from "./xcb/library.ts";
import { XLIB } from "./xlib/library.ts";

/** SDL2 and SDL3 share many names, with other signatures, so a call always names its library. */
export const WINDOW_LIBRARIES = { glfw: GLFW, sdl2: SDL2, sdl3: SDL3, xcb: XCB, xlib: XLIB } as const satisfies Record<
  string,
  Library
>;

export type LibraryName = keyof typeof WINDOW_LIBRARIES;

/** The functions that a program imports, from which its version of SDL is told. */
export interface ImportedFunctions {
  names(): readonly string[];
  /** Absent if the program does not import it, or its types are not known. */
  parameterCount(name: string): number | undefined;
}

/** The two versions' `SDL_CreateWindow` differ. Where its type is not known, a name that only version 3 has decides. */
function usesSdl3(imported: ImportedFunctions): boolean {
  const parameterCount = imported.parameterCount("SDL_CreateWindow");
  if (parameterCount !== undefined) return parameterCount === SDL3.functions.SDL_CreateWindow[0].length - 1;
  return imported.names().some((name) => Object.hasOwn(SDL3.functions, name) && !Object.hasOwn(SDL2.functions, name));
}

/** The library that a program means by `name`, whether or not that function is served. */
export function libraryOf(name: string, imported: ImportedFunctions): LibraryName | undefined {
  const library = (Object.keys(WINDOW_LIBRARIES) as LibraryName[]).find((one) =>
    WINDOW_LIBRARIES[one].prefix.test(name)
  );
  return library === "sdl2" && usesSdl3(imported) ? "sdl3" : library;
}
