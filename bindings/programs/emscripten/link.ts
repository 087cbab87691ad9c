/** The host's side of the libraries in `bindings/c` that Emscripten programs are built with. */
import type { CoreFunction } from "../../core/core.ts";
import { object, refuse } from "../../core/options.ts";
import { EngineHost, exportFor, type Program } from "../host.ts";
import { ENGINE_READERS, type EngineOptions } from "../options.ts";
import { SystemLibraries } from "../wasm/system_libraries.ts";
import { functionIn, type Heap, type Surroundings, WasmProgram } from "../wasm/wasm_program.ts";
import type { EmscriptenFiles } from "./files.ts";

/** The value of an Emscripten program's `swapchainCore` setting. Only that program calls it. */
export type EmscriptenLink = (...fromProgram: never[]) => void;

/** What `emscripten_library.js` hands over once the program is instantiated. */
export interface Runtime extends Heap {
  readonly table: WebAssembly.Table;
  readonly env: Record<string, string>;
  /** Absent if the program uses no files. */
  readonly files?: EmscriptenFiles;
}

/** What `emscripten_library.js` gets back. */
interface Binder {
  /** The function that the program imports as `name`. */
  bind(name: string): CoreFunction;
  /** Called before the program's constructors. */
  start(runtime: Runtime): void;
}

/** What a host that runs the program itself adds to the link. */
export interface Runner extends Surroundings {
  /** The module's own allocator, if its names are known. The script's checks refuse a call of that after `exit`. */
  readonly heap: Heap | undefined;
  /** Called before `onLink`. A program that was built with the C library has no `runtime`. */
  prepare(host: EngineHost, runtime?: Runtime): void;
  /** How many parameters the import whose value is `call` has. */
  parameterCountOf(call: CoreFunction | undefined): number | undefined;
}

/** The versions of what the libraries pass, which are built into programs that may outlive this package's version. */
const [C_LIBRARY, SCRIPT_LIBRARY] = [1, 2];
/** A `Slot` of the C library: the address of a command's name, then its function pointer. */
const SLOT_SIZE = 8;

const readEngineOptions = object(ENGINE_READERS);

function missing(name: string): never {
  throw new WebAssembly.LinkError(`The program was built for a swapchain-core that has ${name}: build it again.`);
}

function linkCLibrary(host: EngineHost, table: WebAssembly.Table, [slots, slotCount, malloc, free]: number[]): void {
  const view = host.core.memory;
  const pointers = new Map<string, number>();
  for (let index = 0; index < slotCount; index++) {
    const slot = (slots >>> 0) + index * SLOT_SIZE;
    const name = view.text(view.u32(slot));
    pointers.set(name, view.u32(slot + 4));
    table.set(pointers.get(name)!, host.tableEntry(exportFor(name) ?? missing(name)));
  }
  host.connect({
    malloc: table.get(malloc) as Program["malloc"],
    free: table.get(free) as Program["free"],
    functionAt: (pointer) => functionIn(table, pointer),
    pointerTo: (name) => pointers.get(name) ?? 0,
  });
}

/** Emscripten's own way to sleep. It suits a program whose clocks are the real ones. */
function spin(durationMs: number): void {
  for (const endMs = performance.now() + durationMs; performance.now() < endMs;);
}

function createBinder(host: EngineHost, options: EngineOptions, runner: Runner | undefined): Binder {
  const bound = new Map<string, CoreFunction>();
  const libraries = new SystemLibraries(() => host, options, {
    names: () => [...bound.keys()],
    parameterCount: (name) => runner?.parameterCountOf(bound.get(name)),
  });
  const find = (name: string): CoreFunction => {
    if (name === "emscripten_thread_sleep") return runner ? (ms: number) => host.engineClock.sleep(ms * 1e6) : spin;
    return exportFor(name) ? host.command(exportFor(name)!) : libraries.find(name) ?? missing(name);
  };
  return {
    bind: (name) => bound.set(name, find(name)).get(name)!,
    start(runtime): void {
      host.connect(new WasmProgram(host, runner?.heap ?? runtime, runtime.table, runner ?? {}));
      runner?.prepare(host, runtime);
      options.onLink?.(host);
    },
  };
}

/** `linkEmscripten` with options that have been checked. */
export function createLink(options: EngineOptions, runner?: Runner): EmscriptenLink {
  return (
    version: number,
    memory: WebAssembly.Memory,
    table: WebAssembly.Table,
    ...numbers: number[]
  ): Binder | void => {
    if (version !== C_LIBRARY && version !== SCRIPT_LIBRARY) {
      refuse("The program's library version", version, `${C_LIBRARY} or ${SCRIPT_LIBRARY}`, true);
    }
    if (!(memory.buffer instanceof ArrayBuffer)) {
      throw new WebAssembly.LinkError("The engine's memory is shared: build it without -pthread.");
    }
    const host = new EngineHost(memory, options);
    if (version === SCRIPT_LIBRARY) return createBinder(host, options, runner);
    linkCLibrary(host, table, numbers);
    runner?.prepare(host);
    options.onLink?.(host);
  };
}

/**
 * Links a program that Emscripten built with `swapchain-core flags --emscripten`. Pass the result to the program as
 * its `swapchainCore` setting; `onLink` then gets the engine before the program's constructors run. The program keeps
 * Emscripten's own clocks, files and output: {@linkcode runEmscripten} replaces those too.
 */
export function linkEmscripten(options: EngineOptions = {}): EmscriptenLink {
  return createLink(readEngineOptions(options, "options"));
}
