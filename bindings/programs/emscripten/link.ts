/** The host's side of the libraries in `bindings/c` that Emscripten programs are built with. */
import type { Build } from "../../core/build.ts";
import type { CoreFunction } from "../../core/core.ts";
import { object, type Reader, refuse } from "../../core/options.ts";
import { type ImportedFunctions, libraryOf } from "../../windowing/libraries.ts";
import { EngineHost, type EngineServices, exportFor } from "../host.ts";
import { ENGINE_READERS, type EngineOptions } from "../options.ts";
import { SystemLibraries } from "../wasm/system_libraries.ts";
import { functionIn, type Heap, type Surroundings, WasmProgram } from "../wasm/wasm_program.ts";
import type { EmscriptenFiles } from "./files.ts";
import { NO_THREAD } from "./flags.ts";
import { checkJspi, type LinkSettings, readLinkSettings, refusal } from "./settings.ts";
import type { ExceptionReader } from "./thrown.ts";

/** The value of an Emscripten program's `swapchainCore` setting. Only that program calls it. */
export type EmscriptenLink = (...fromProgram: never[]) => void;

/** What `emscripten_library.js` hands over once the program is instantiated. */
export interface Runtime extends Heap {
  readonly table: WebAssembly.Table;
  readonly env: Record<string, string>;
  /** If the program uses no files it is absent, or in a build with assertions a stub that has no `mkdir`. */
  readonly files?: EmscriptenFiles;
  /** Absent, like all that follow, in the first release's library. */
  readonly describe?: ExceptionReader;
  /** Ends the program, even inside a main loop. */
  readonly exit?: (exitCode: number) => void;
  /** Absent too if there is no `main`. It returns a promise if `main` may have been suspended. */
  readonly callMain?: (args: string[]) => number | undefined | Promise<number>;
  /** Runs `work`, which may enter the program, at any point of its main thread. */
  readonly interrupt?: (work: () => void) => void;
}

/** What serves a program that has threads. */
export interface ThreadServer {
  /** The core, for a shared memory. */
  readonly build: Build;
  /** `options`, with what makes calls take turns. */
  wrap(options: EngineOptions): EngineOptions;
  /** The main thread's import called `name`. `find` gives it as it is without threads. */
  bind(name: string, find: () => CoreFunction): CoreFunction;
  /** Makes what the core borrows from the program. */
  connect(host: EngineHost, runtime: Runtime, heap: Heap, surroundings: Surroundings): EngineServices;
}

/** What `emscripten_library.js` gets back. */
interface Binder {
  /** The function that the program imports as `name`. */
  bind(name: string): CoreFunction;
  /** Called before the program's constructors. */
  start(runtime: Runtime): void;
  /** Takes the task that runs the constructors, so that what they throw does not end in a promise of Emscripten's. */
  defer?(task: () => void): void;
}

/** What a host that runs the program itself adds to the link. */
export interface ScriptRunner extends Surroundings {
  /** The module's own allocator, if its names are known. The script's checks refuse a call of that after `exit`. */
  readonly heap: Heap | undefined;
  /** Called before `onLink`. A program that was built with the C library has no `runtime`. */
  prepare(host: EngineHost, runtime?: Runtime): void;
  /** How many parameters the import with this value or name has. */
  parameterCountOf(call: CoreFunction | undefined, name: string): number | undefined;
  readonly threads: ThreadServer | undefined;
  /** The program tried to start a thread, and was built without them. */
  noteMissingThreads(): void;
  /** Runs `task` at the page's next turn. */
  defer(task: () => void): void;
  /** `call`, with what it throws taken as the end of the run, whatever the program does as that unwinds it. */
  guard<Call extends CoreFunction>(call: Call): Call;
}

/** The versions of what the libraries pass, which are built into programs that may outlive this package's version. */
const [C_LIBRARY, FIRST_SCRIPT_LIBRARY, SCRIPT_LIBRARY] = [1, 2, 3];
/** A `Slot` of the C library: the address of a command's name, then its function pointer. */
const SLOT_SIZE = 8;

export const readEngineOptions: Reader<EngineOptions> = object(ENGINE_READERS);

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
    malloc: table.get(malloc) as EngineServices["malloc"],
    free: table.get(free) as EngineServices["free"],
    functionAt: (pointer) => functionIn(table, pointer),
    pointerTo: (name) => pointers.get(name) ?? 0,
  });
}

/** Emscripten's own way to sleep. It suits a program whose clocks are the real ones. */
function spin(durationMs: number): void {
  for (const endMs = performance.now() + durationMs; performance.now() < endMs;);
}

function createBinder(host: EngineHost, options: EngineOptions, settings: LinkSettings, runner?: ScriptRunner): Binder {
  const bound = new Map<string, CoreFunction>();
  const imported: ImportedFunctions = {
    names: () => [...bound.keys()],
    parameterCount: (name) => runner?.parameterCountOf(bound.get(name), name),
  };
  const libraries = new SystemLibraries(() => host, options, imported);
  let sdlVersion: number | undefined;
  let started: Runtime;
  const ofOneThread: Record<string, CoreFunction> = {
    emscripten_thread_sleep: runner ? (ms: number) => host.engineClock.sleep(ms * 1e6) : spin,
    emscripten_futex_wait: () => 0,
    emscripten_futex_wake: () => 0,
    sched_yield: () => 0,
    sdlVersion: () => sdlVersion ??= libraryOf("SDL_Init", imported) === "sdl3" ? 3 : 2,
    [NO_THREAD]: () => settings.PTHREADS || runner?.noteMissingThreads(),
    exit: (exitCode: number) => started.exit!(exitCode),
  };
  const find = (name: string): CoreFunction => {
    if (exportFor(name)) return host.command(exportFor(name)!);
    const call = Object.hasOwn(ofOneThread, name) ? ofOneThread[name] : libraries.find(name) ?? missing(name);
    return runner && settings.WASM_EXCEPTIONS ? runner.guard(call) : call;
  };
  return {
    bind: (name) => bound.set(name, runner?.threads?.bind(name, () => find(name)) ?? find(name)).get(name)!,
    defer: runner?.defer.bind(runner),
    start(runtime): void {
      started = runtime;
      const heap = runner?.heap ?? runtime;
      host.connect(
        runner?.threads?.connect(host, runtime, heap, runner) ??
          new WasmProgram(host, heap, runtime.table, runner ?? {}),
      );
      runner?.prepare(host, runtime);
      options.onLink?.(host);
    },
  };
}

/** With WebAssembly's exceptions, an error of ours runs the program's destructors, which may abort in its place. */
function guardCommands(options: EngineOptions, runner: ScriptRunner): EngineOptions {
  return { ...options, intercept: (name, call) => runner.guard(options.intercept?.(name, call) ?? call) };
}

/**
 * `linkEmscripten` with options that have been checked. `suspending` gives those that make waits suspend the program,
 * which only a build with JSPI can take.
 */
export function createLink(
  given: EngineOptions,
  runner?: ScriptRunner,
  suspending?: () => EngineOptions,
): EmscriptenLink {
  return (version: number, memory: WebAssembly.Memory, ...rest: unknown[]): Binder | void => {
    if (![C_LIBRARY, FIRST_SCRIPT_LIBRARY, SCRIPT_LIBRARY].includes(version)) {
      refuse("The program's library version", version, `${C_LIBRARY} to ${SCRIPT_LIBRARY}`, true);
    }
    if (!(memory.buffer instanceof ArrayBuffer) && !runner?.threads) {
      throw refusal("-pthread", "Threads need today's flags, and `swapchain-core run` or runEmscripten.");
    }
    const settings = version === SCRIPT_LIBRARY ? readLinkSettings(rest[0] as string)! : {};
    checkJspi(settings);
    let options = runner?.threads?.wrap(given) ?? { ...given, ...settings.JSPI && suspending?.() };
    if (runner && settings.WASM_EXCEPTIONS) options = guardCommands(options, runner);
    const host = new EngineHost(memory, options, runner?.threads?.build);
    if (version !== C_LIBRARY) return createBinder(host, options, settings, runner);
    linkCLibrary(host, rest[0] as WebAssembly.Table, rest.slice(1) as number[]);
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
