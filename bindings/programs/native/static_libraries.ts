/** Finds copies of GLFW and SDL that were linked into a program, where no preloaded library can replace them. */
import { Buffer } from "node:buffer";
import process from "node:process";
import { type LibraryName, WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { ElfFile, type ElfFunction } from "./elf.ts";

/** A function of such a copy, which is to jump to its stand-in. */
export interface Redirection {
  /** The library that holds it, or an empty string for the program. */
  readonly file: string;
  readonly address: number;
  readonly name: string;
}

/** A copy, and how the stand-ins get at it. */
export interface StaticLibrary {
  readonly library: LibraryName;
  readonly redirections: readonly Redirection[];
  /** For one that cannot be redirected, the variables that choose its own headless platform. */
  readonly env?: Readonly<Record<string, string>>;
  /** For one that the stand-ins cannot serve at all, what to change. */
  readonly refusal?: string;
}

interface Traits extends Pick<StaticLibrary, "library"> {
  /** Texts that its own code has. */
  readonly marks: readonly string[];
  /** A function that every Vulkan program calls. */
  readonly key: string;
  /** How CMake makes it a shared library. */
  readonly option: string;
  readonly headless?: StaticLibrary["env"];
}

const SDL = {
  marks: ["Video subsystem has not been initialized"],
  key: "SDL_Vulkan_CreateSurface",
  option: "-DSDL_SHARED=ON -DSDL_STATIC=OFF",
};
/** Only code can choose GLFW's null platform, and SDL2's offscreen driver has no Vulkan. */
const KNOWN: readonly Traits[] = [
  { library: "glfw", marks: ["Invalid window hint 0x%08X"], key: "glfwCreateWindow", option: "-DBUILD_SHARED_LIBS=ON" },
  { ...SDL, library: "sdl3", marks: [...SDL.marks, "SDL_VIDEO_DRIVER\0"], headless: { SDL_VIDEO_DRIVER: "offscreen" } },
  { ...SDL, library: "sdl2" },
];
/** What `redirect` in `c/helpers.c` writes, on the one architecture on which it does. */
const JUMP_BYTES = 13;
const CAN_REDIRECT = process.arch === "x64";

/** A function too short for the jump can only return a constant or a variable, and is left as it is. */
function withRoomForJump(functions: ElfFunction[]): ElfFunction[] {
  return functions.sort((one, other) => one.address - other.address)
    .filter(({ address, size }, index) => Math.max(size, (functions[index + 1]?.address ?? 0) - address) >= JUMP_BYTES);
}

/** The copy in one file, if it has one. */
export function findStaticLibrary(file: string, bytes: Uint8Array): StaticLibrary | undefined {
  const contents = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const traits = KNOWN.find(({ marks }) => marks.every((mark) => contents.includes(mark)));
  if (!traits) return undefined;
  const { library, key, option, headless } = traits;
  const { title, functions: served, selfContained } = WINDOW_LIBRARIES[library];
  const functions = CAN_REDIRECT ? withRoomForJump(new ElfFile(bytes).functions()) : [];
  const redirections = functions.filter(({ name }) => Object.hasOwn(served, name) && !selfContained?.test(name)).map((
    { name, address },
  ) => ({
    file,
    address,
    name,
  }));
  if (redirections.some(({ name }) => name === key)) return { library, redirections };
  if (headless) return { library, redirections: [], env: headless };
  const verb = CAN_REDIRECT ? "Leave its symbols in (no strip, -s or link-time optimisation), or link" : "Link";
  const refusal =
    `${file || "It"} has ${title} linked into it, where that cannot be replaced. ${verb} ${title} as a shared ` +
    `library: in CMake, with ${option}. Or run it with --windows real.`;
  return { library, redirections: [], refusal };
}
