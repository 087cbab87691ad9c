/** Every window library that has a stand-in. */
import { GLFW } from "./glfw/library.ts";
import type { Library } from "./library.ts";

/** SDL2 and SDL3 share many names, with other signatures, so a call always names its library. */
export const WINDOW_LIBRARIES = { glfw: GLFW } as const satisfies Record<string, Library>;

export type LibraryName = keyof typeof WINDOW_LIBRARIES;

/** The functions that a program imports, from which its version of SDL is told. */
export interface ImportedFunctions {
  names(): readonly string[];
  /** Absent if the program does not import it, or its types are not known. */
  parameterCount(name: string): number | undefined;
}

/** The library that a program means by `name`, whether or not that function is served. */
export function libraryOf(name: string, _imported: ImportedFunctions): LibraryName | undefined {
  return (Object.keys(WINDOW_LIBRARIES) as LibraryName[]).find((one) => WINDOW_LIBRARIES[one].prefix.test(name));
}
