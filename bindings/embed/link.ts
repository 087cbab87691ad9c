/** Links an engine that was built for WASI with a core. */
import { EngineExit } from "./endings.ts";
import type { Engine } from "./engine.ts";
import { givenImport, resolveImports } from "./engine_imports.ts";
import { compileEngine, createMemory, type EngineSource } from "./engine_module.ts";
import { EngineHost, exportFor, type Program } from "./host.ts";
import { checkExports, needsFlags } from "./link_errors.ts";
import { LINK_FLAGS } from "./link_flags.ts";
import { type LinkOptions, readLinkOptions } from "./program_options.ts";

/** An engine that {@linkcode linkEngine} has linked. */
export interface LinkedEngine extends Engine {
  /** What the engine's module exports. */
  readonly exports: WebAssembly.Exports;
  /**
   * Runs its constructors, `main` and its destructors, once. Use this in place of `exports._start`.
   * @returns The exit code.
   * @throws {TypeError} If it has no `main`, or has run.
   */
  main(): number;
  /** @internal `main` for an engine whose imports suspend; `promising` is `WebAssembly.promising`. */
  mainAsync(promising: (call: Entry) => () => Promise<number | undefined>): Promise<number>;
}

/** @internal An export that a host calls. */
export type Entry = (...args: number[]) => number | undefined;

const LOOKUPS = ["vkGetInstanceProcAddr", "vkGetDeviceProcAddr", "dlsym"];

function growTable(table: WebAssembly.Table): number {
  try {
    return table.grow(1);
  } catch {
    throw needsFlags("looks up commands, but its function table cannot grow", LINK_FLAGS.growableTable);
  }
}

function programOf(host: EngineHost, exports: WebAssembly.Exports, table: WebAssembly.Table): Program {
  const pointers = new Map<string, number>();
  return {
    malloc: exports.malloc as Program["malloc"],
    free: exports.free as Program["free"],
    table,
    pointerTo(name): number {
      if (!pointers.has(name)) {
        pointers.set(name, growTable(table));
        table.set(pointers.get(name)!, host.tableEntry(name));
      }
      return pointers.get(name)!;
    },
  };
}

/** The two ways to run a command module. See `LINK_FLAGS.startUp` for why they do not just call `_start`. */
function mainFunctions(host: EngineHost, exports: WebAssembly.Exports): Pick<LinkedEngine, "main" | "mainAsync"> {
  const { _start: start, __wasm_call_ctors: construct, __main_void: main, exit } = exports as Record<string, Entry>;
  let hasRun = false;
  const begin = (): Entry => {
    if (!start) {
      throw new TypeError("The engine has no main: call its exports, or build it without -mexec-model=reactor.");
    }
    if (hasRun) throw new TypeError("The engine's main has run: link the engine again for another run.");
    hasRun = host.isInMain = true;
    construct?.();
    return construct === undefined ? start : main;
  };
  const end = (exitCode: number = 0): number => {
    if (construct !== undefined) exit(exitCode);
    host.isInMain = false;
    return exitCode;
  };
  const unwound = (error: unknown): number => {
    host.isInMain = false;
    host.core.exports.scLeaveCallback();
    if (error instanceof EngineExit) return error.exitCode;
    throw error;
  };
  return {
    main(): number {
      try {
        return end(begin()());
      } catch (error) {
        return unwound(error);
      }
    },
    mainAsync: (promising) => Promise.resolve().then(() => promising(begin())()).then(end).catch(unwound),
  };
}

/**
 * Instantiates an engine's module, and a core in the engine's memory. If the module imports its memory, as it does
 * with `swapchain-core flags`, its Vulkan calls go straight to the core; otherwise they pass through JavaScript.
 * A reactor's constructors have run when this returns. Output goes to the console unless options say otherwise.
 *
 * @throws {WebAssembly.LinkError} Naming each function that nothing defines, or each linker flag that is missing.
 */
export function linkEngine(source: EngineSource, options: LinkOptions = {}): LinkedEngine {
  const checked = readLinkOptions(options, "options");
  const module = compileEngine(source);
  let host: EngineHost | undefined;
  const imports = resolveImports(module, checked, () => host!);
  checkExports(module);

  const wanted = WebAssembly.Module.imports(module);
  const memoryImport = wanted.find(({ kind }) => kind === "memory");
  if (memoryImport) {
    const memory = imports[memoryImport.module][memoryImport.name] ??= createMemory(module, imports);
    host = new EngineHost(memory as WebAssembly.Memory, checked);
    for (const one of wanted.filter((one) => exportFor(one.name) && !givenImport(checked, one))) {
      imports[one.module][one.name] = host.commands[exportFor(one.name)!];
    }
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  const shared = [...Object.values(exports), ...wanted.map(({ module, name }) => imports[module][name])];
  host ??= new EngineHost(shared.find((value) => value instanceof WebAssembly.Memory)!, checked);
  const table = shared.find((value) => value instanceof WebAssembly.Table)!;
  // Fails now what would otherwise fail in the middle of a run.
  if (wanted.some(({ name }) => LOOKUPS.includes(name))) growTable(table);

  host.connect(programOf(host, exports, table));
  const engine = Object.assign(host, { exports }, mainFunctions(host, exports));
  checked.onLink?.(engine);
  (exports._initialize as Entry | undefined)?.();
  return engine;
}
