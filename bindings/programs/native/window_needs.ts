/** Looks at what a program asks of window libraries, to choose between the stand-ins and a real server. */
import { readFileSync } from "node:fs";
import { type LibraryName, WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { type Binary, describeLibrary, listLibraries } from "./binary.ts";
import type { StaticLibrary } from "./static_libraries.ts";
import { LIBRARY_NAMES, LOADER } from "./toolkit.ts";

/** What has been found out about a program without running it. */
export interface WindowNeeds {
  /** The libraries that it loads as it starts, each with its path if it can be found. */
  readonly found: ReadonlyMap<string, string | undefined>;
  /** The copies of GLFW and SDL that are linked into it. */
  readonly copies: readonly StaticLibrary[];
  /** The stand-ins that it would get. */
  readonly standIns: readonly LibraryName[];
  /** The functions that it imports and that they lack, each with its library's title. */
  readonly unserved: ReadonlyMap<string, string>;
  /** Whether they serve all that it does, may serve what it does in a run, or cannot be counted on at all. */
  readonly standInsServe: "all" | "some" | "nothing";
  readonly isWaylandOnly: boolean;
}

export const fileNameOf = (library: LibraryName): string => WINDOW_LIBRARIES[library].fileName;

export const SERVED_FILES: readonly string[] = [LOADER, ...LIBRARY_NAMES.map(fileNameOf)];
const SYSTEM_LIBRARY = /^(\/usr)?\/lib(64)?\//;
/** The rest of SDL (threads, files, sound) needs no window system, so the real library can serve it. */
const NEEDS_SDL_VIDEO = /Window|Display|Video|Vulkan|Render|_GL_|Event/;
/** These are in libraries of their own, which build on xcb's served functions or only translate keys. */
const XCB_UTILITY = /^xcb_(icccm_|ewmh_|key_|is_\w+_key$)/;
/** Toolkits speak to the server through plug-ins and extensions, far beyond what a stand-in has. */
const TOOLKIT = /^lib(Qt\dGui|gtk-|gdk-\d|wx_|fltk)/;
/** These would be given a stand-in's connection, and take it for a real one. */
const X11_EXTENSION = /^(xkb_x11_|glX|egl|XR[Re]|XI[A-Z]|XShm|Xkb|Xcursor|Xinerama|XFixes|XF86)/;
/** With no other function of X11, it only tells X11 from Wayland. Dear ImGui links it for that, and does not call it. */
const SYSTEM_PROBE = "glfwGetX11Display";
const WAYLAND_FUNCTION = /^wl_(display|proxy)_/;
const BARE_LIBRARIES = ["libX11.so", "libxcb.so", "libwayland-client.so"];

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

/** Whether a program that imports no window function may still open a window that the stand-ins would not get. */
function mayOpenOwnWindow(path: string, loaded: readonly string[]): boolean {
  const contents = readFileSync(path);
  const names = (text: string): boolean => contents.includes(text) || loaded.some((name) => name.startsWith(text));
  if (["libglfw", "libSDL"].some((name) => contents.includes(name))) return false;
  // A launcher, an interpreter or a host of plug-ins does not even name Vulkan.
  return BARE_LIBRARIES.some(names) || !names("libvulkan");
}

/** `env` has the variables that the dynamic linker goes by. */
export function findWindowNeeds(binary: Binary, env: NodeJS.ProcessEnv): WindowNeeds {
  const found = listLibraries(binary, env);
  const loaded = [...found.keys()];
  const ownLibraries = [...found].flatMap(([name, path]) =>
    path && !SYSTEM_LIBRARY.test(path) && !SERVED_FILES.includes(name) ? describeLibrary(path) : []
  );
  const parts = [binary, ...ownLibraries];
  const imports = parts.flatMap((part) => part.imports);
  const copies = parts.flatMap(({ staticLibrary }) => staticLibrary ?? []);
  // The two versions of SDL have functions of the same names.
  const hasSdl3 = found.has(fileNameOf("sdl3")) || copies.some(({ library }) => library === "sdl3");
  const standIns = LIBRARY_NAMES.filter((library) => library !== (hasSdl3 ? "sdl2" : "sdl3"));
  const unserved = findUnserved(imports, standIns, found);

  const usesStandIn = copies.length > 0 ||
    imports.some((name) => standIns.some((library) => WINDOW_LIBRARIES[library].prefix.test(name)));
  // What a linked-in copy imports is never called, once its own functions lead to a stand-in.
  const called = parts.flatMap((part) => part.staticLibrary?.redirections.length ? [] : part.imports);
  const usesWayland = called.some((name) => WAYLAND_FUNCTION.test(name));
  const mayUseX11 = (): boolean =>
    usesStandIn || found.has(fileNameOf("xcb")) || readFileSync(binary.executable).includes("libX11.so");
  const isWaylandOnly = usesWayland && !mayUseX11();
  const isBeyond = binary.isScript || isWaylandOnly || copies.some(({ refusal }) => refusal) ||
    !usesStandIn && loaded.some((name) => TOOLKIT.test(name));
  const isDoubtful = (): boolean =>
    called.some((name) => unserved.has(name) && name !== SYSTEM_PROBE) || usesWayland || copies.some(({ env }) =>
      env
    ) || loaded.some((name) => TOOLKIT.test(name)) ||
    (usesStandIn ? called.some(isUnservedExtension) : mayOpenOwnWindow(binary.executable, loaded));
  const standInsServe = isBeyond ? "nothing" : isDoubtful() ? "some" : "all";
  return { found, copies, standIns, unserved, standInsServe, isWaylandOnly };
}

function isUnservedExtension(name: string): boolean {
  return X11_EXTENSION.test(name) && !Object.hasOwn(WINDOW_LIBRARIES.xlib.functions, name);
}
