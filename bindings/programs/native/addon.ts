/** The host's own native code, which `c/addon.c` defines. Each thread has at most one child at a time. */
import process from "node:process";

/** The addon's functions. */
export interface Addon {
  /** Backs all of a WebAssembly memory's buffer with the file that the child maps. Call it again after each growth. */
  share(buffer: ArrayBuffer): void;
  /** Starts the keeper. Each buffer holds strings that end with a zero byte. */
  start(args: ArrayBuffer, variables: ArrayBuffer): void;
  /** Passes the turn to the program. */
  pass(): void;
  /** Waits for the program to pass the turn or end, for up to `timeoutMs`. Returns one of `TURNS`. */
  wait(timeoutMs: number): number;
  /** Reads what there is of standard output (0) or error (1), and returns how many bytes that was. */
  read(stream: number, buffer: ArrayBuffer): number;
  /** Points `copy` at the process that has just greeted the host. */
  reach(): void;
  /** Copies from its memory to the scratch area, or back. Returns 0 if the address is bad or the system forbids it. */
  copy(address: number, size: number, isWrite: 0 | 1): number;
  /** Ends the child and all that it started. */
  stop(): void;
  /** Makes way for another child. The next `share` empties the memory. */
  release(): void;
}

const loaded = new Map<string, unknown>();

export function loadAddon<Functions = Addon>(path: string): Functions {
  if (!loaded.has(path)) {
    const module = { exports: {} };
    try {
      process.dlopen(module, path);
    } catch (error) {
      throw new Error(
        `Code in the cache cannot be run: ${(error as Error).message}. If its file system is mounted noexec, set ` +
          "XDG_CACHE_HOME to a folder on another.",
      );
    }
    loaded.set(path, module.exports);
  }
  return loaded.get(path) as Functions;
}
