/** Finds copies of GLFW and SDL that were linked into a program, where no preloaded library can replace them. */
import { Buffer } from "node:buffer";
import process from "node:process";
import { type LibraryName, WINDOW_LIBRARIES } from "../embed/windowing/libraries.ts";
import { ElfFile } from "./elf.ts";

/** A function of such a copy, which is to jump to its stand-in. */
export interface Redirection {
  /** The library that holds it, or an empty string for the program. */
  readonly file: string;
  readonly address: number;
  readonly name: string;
}

/** A copy that can be served. */
export interface StaticLibrary {
  readonly library: LibraryName;
  readonly redirections: readonly Redirection[];
}

/** For each library: a text that only its own code has, a function that every user calls, and how to link it. */
const MARKS = [
  ["glfw", "Invalid window hint 0x%08X", "glfwCreateWindow", "-DBUILD_SHARED_LIBS=ON"],
  ["sdl3", "SDL_VIDEO_DRIVER\0", "SDL_Vulkan_CreateSurface", "-DSDL_SHARED=ON and the target SDL3::SDL3-shared"],
  [
    "sdl2",
    "Video subsystem has not been initialized",
    "SDL_Vulkan_CreateSurface",
    "-DSDL_SHARED=ON and the target SDL2::SDL2",
  ],
] as const;
/** What `redirect` in `c/helpers.c` writes. */
const JUMP_BYTES = 13;

/** The copy in one file, if it has one. Throws, naming the build option to change, if that cannot be served. */
export function findStaticLibrary(file: string, bytes: Uint8Array): StaticLibrary | undefined {
  const contents = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const elf = new ElfFile(bytes);
  const found = MARKS.find(([, text, key]) => contents.includes(text) && !elf.imports().includes(key));
  if (!found) return undefined;
  const [library, , key, option] = found;
  const { title, functions: served } = WINDOW_LIBRARIES[library];
  const functions = elf.functions().sort((one, other) => one.address - other.address);
  if (process.arch !== "x64" || !functions.some(({ name }) => name === key)) {
    const other = process.arch === "x64"
      ? "Leave its symbols in (no strip, -s or link-time optimisation), or link"
      : "Link";
    throw new Error(
      `${file || "It"} has ${title} linked into it, where that cannot be replaced. ${other} ${title} as a shared ` +
        `library: in CMake, with ${option}.`,
    );
  }
  // A function too short for the jump can only return a constant or a variable.
  const redirections = functions
    .filter(({ name, address, size }, index) =>
      Object.hasOwn(served, name) && Math.max(size, (functions[index + 1]?.address ?? 0) - address) >= JUMP_BYTES
    ).map(({ name, address }) => ({ file, address, name }));
  return { library, redirections };
}
