/** Works out which libraries and variables put the stand-ins in a program's way. */
import process from "node:process";
import { type LibraryName, WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { type Binary, describeLibrary, listLibraries } from "./binary.ts";
import type { Redirection } from "./static_libraries.ts";
import { LIBRARY_NAMES, LOADER, type Toolkit } from "./toolkit.ts";

/** All that it takes to start a native program. */
export interface RunPlan {
  readonly path: string;
  readonly toolkit: Toolkit;
  /** The libraries to load before the program's own. */
  readonly preloads: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly redirections: readonly Redirection[];
}

const fileNameOf = (library: LibraryName): string => WINDOW_LIBRARIES[library].fileName;

const SERVED_FILES = [LOADER, ...LIBRARY_NAMES.map(fileNameOf)];
const SYSTEM_LIBRARY = /^(\/usr)?\/lib(64)?\//;
/** The rest of SDL (threads, files, sound) needs no window system, so the real library can serve it. */
const NEEDS_SDL_VIDEO = /Window|Display|Video|Vulkan|Render|_GL_|Event/;
/** These are in libraries of their own, which build on xcb's served functions or only translate keys. */
const XCB_UTILITY = /^xcb_(icccm_|ewmh_|key_|is_\w+_key$)/;

/** Programs want a display to be named. These two values keep the real libraries from reaching any. */
const NO_DISPLAY = { DISPLAY: ":swapchain-core", WAYLAND_DISPLAY: undefined, WAYLAND_SOCKET: "none" };
const DEFAULTS = { SDL_AUDIODRIVER: "dummy", SDL_AUDIO_DRIVER: "dummy" };

/** The functions among `imports` that would meet a stand-in's objects in a real library, with that one's title. */
function findUnserved(imports: string[], libraries: LibraryName[], found: Map<string, unknown>): Map<string, string> {
  return new Map(libraries.flatMap((library) => {
    const { title, prefix, functions, fileName } = WINDOW_LIBRARIES[library];
    const isLeftToRealOne = (name: string): boolean =>
      XCB_UTILITY.test(name) || name.startsWith("SDL_") && !!found.get(fileName) && !NEEDS_SDL_VIDEO.test(name);
    return imports.filter((name) => /^\w+$/.test(name) && prefix.test(name))
      .filter((name) => !Object.hasOwn(functions, name) && !isLeftToRealOne(name)).map((name) =>
        [name, title] as const
      );
  }));
}

/** What `c/dlopen.c` reads: the start of each name that a library goes by, and its replacement. */
function listStandIns(paths: readonly (readonly [fileName: string, path: string])[]): string {
  return paths.flatMap(([fileName, path]) => {
    const start = fileName.replace(/\.so.*/, ".so");
    return [...new Set([start, start.replace(/-[\d.]+\.so/, ".so")])].map((name) => `${name}=${path} `);
  }).join("");
}

function checkFound(found: Map<string, string | undefined>): void {
  const missing = [...found].filter(([name, path]) => !path && !SERVED_FILES.includes(name)).map(([name]) => name);
  if (!missing.length) return;
  throw new Error(
    `It needs ${
      missing.join(", ")
    }, which cannot be found. Install that, or give its folder with --env LD_LIBRARY_PATH=...`,
  );
}

/** Plans runs of `binary` with `given` added to this process's environment. Throws if it cannot be served. */
export function planRuns(binary: Binary, toolkit: Toolkit, given: Readonly<Record<string, string>>): RunPlan {
  const env: NodeJS.ProcessEnv = { ...DEFAULTS, ...process.env, ...NO_DISPLAY, ...given };
  const found = listLibraries(binary, env);
  checkFound(found);
  const ownLibraries = [...found].flatMap(([name, path]) =>
    path && !SYSTEM_LIBRARY.test(path) && !SERVED_FILES.includes(name) ? describeLibrary(path) : []
  );
  const parts = [binary, ...ownLibraries];
  const copies = parts.flatMap(({ staticLibrary }) => staticLibrary ?? []);
  // The two versions of SDL have functions of the same names.
  const hasSdl3 = found.has(fileNameOf("sdl3")) || copies.some(({ library }) => library === "sdl3");
  const used = LIBRARY_NAMES.filter((library) => library !== (hasSdl3 ? "sdl2" : "sdl3"));
  const unserved = findUnserved(parts.flatMap(({ imports }) => imports), used, found);
  const pathOf = (library: LibraryName): string =>
    toolkit.standInPath(library, found.has(fileNameOf(library)) && !found.get(fileNameOf(library)));
  const replacements = LIBRARY_NAMES.map((library) => [fileNameOf(library), pathOf(library)] as const);
  const refusals = unserved.size ? [toolkit.refusalsPath(unserved)] : [];
  return {
    path: binary.path,
    toolkit,
    preloads: [toolkit.loaderPath, ...used.map(pathOf), ...refusals, env.LD_PRELOAD ?? ""],
    env: {
      ...env,
      ...Object.fromEntries(copies.flatMap((copy) => Object.entries(copy.env ?? {}))),
      LD_PRELOAD: undefined,
      SWAPCHAIN_CORE_STAND_INS: listStandIns([[LOADER, toolkit.loaderPath], ...replacements]),
      // AddressSanitizer would refuse to come after a preloaded library, and take the stand-ins' blocks for leaks.
      ASAN_OPTIONS: `verify_asan_link_order=0:detect_leaks=0:${env.ASAN_OPTIONS ?? ""}`,
    },
    redirections: copies.flatMap(({ redirections }) => redirections),
  };
}
