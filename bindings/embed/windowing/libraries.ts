/** Every window library that has a stand-in. */
import { GLFW } from "./glfw/library.ts";
import type { Library } from "./library.ts";

/** SDL2 and SDL3 share many names, with other signatures, so a call always names its library. */
export const WINDOW_LIBRARIES = { glfw: GLFW } as const satisfies Record<string, Library>;

export type LibraryName = keyof typeof WINDOW_LIBRARIES;
