/** Builds the native code that every program needs. */
import { type LibraryName, WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import type { SocketCalls } from "../../windowing/servers/sockets.ts";
import { type Addon, loadAddon } from "./addon.ts";
import { Compiler } from "./compiler.ts";
import { LOADER_FILES } from "./loader_files.ts";
import { refusalSource, standInSource } from "./stubs.ts";

/** The name under which programs load Vulkan. */
export const LOADER = "libvulkan.so.1";
export const LIBRARY_NAMES = Object.keys(WINDOW_LIBRARIES) as LibraryName[];

export class Toolkit {
  readonly addon: Addon;
  readonly keeperPath: string;
  /** The library that takes the place of the Vulkan loader. */
  readonly loaderPath: string;
  readonly #compiler = new Compiler();

  /** Compiles whatever the cache lacks. */
  constructor() {
    const flags = ["-O2", "-shared", `-Wl,-soname,${LOADER}`, "-pthread", "-ldl"];
    this.loaderPath = this.#compiler.build("vulkan.so", { files: LOADER_FILES, flags });
    this.keeperPath = this.#compiler.build("keeper", { files: ["keeper.c", "family.c"], flags: [] });
    this.addon = loadAddon(this.#compiler.build("addon.node", { files: ["addon.c"], flags: ["-O2", "-shared"] }));
  }

  /** The library with a stand-in's functions. Under the real library's name it keeps that from being looked for. */
  standInPath(library: LibraryName, takesName: boolean): string {
    const naming = takesName ? [`-Wl,-soname,${WINDOW_LIBRARIES[library].fileName}`] : [];
    return this.#compiler.build(`${library}.so`, { text: standInSource(library), flags: ["-shared", ...naming] });
  }

  /** A library whose functions end the program, naming themselves. `titles` has each one's window library. */
  refusalsPath(titles: ReadonlyMap<string, string>, remedy: string): string {
    return this.#compiler.build("unserved.so", { text: refusalSource(titles, remedy), flags: ["-shared"] });
  }

  /** The library that a program with a real window server gets in place of the stand-ins. */
  connectionsPath(): string {
    return this.#compiler.build("connections.so", { files: ["connections.c"], flags: ["-shared", "-ldl"] });
  }

  loadSockets(): SocketCalls {
    return loadAddon(this.#compiler.build("sockets.node", { files: ["sockets.c"], flags: ["-shared"] }));
  }
}
