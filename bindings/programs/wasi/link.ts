/** Links an engine that was built for WASI with a core. */
import type { Engine } from "../../host/engine.ts";
import { givenImport, resolveImports } from "./engine_imports.ts";
import { compileEngine, createMemory, type EngineSource, importsOf } from "../wasm/engine_module.ts";
import { EngineHost, exportFor } from "../host.ts";
import { checkExports } from "../wasm/link_errors.ts";
import { type Entry, mainFunctions, type Promising } from "./main.ts";
import { consoleStream } from "../../host/output.ts";
import { type CheckedOptions, type LinkOptions, readLinkOptions, surroundingsOf } from "../program_options.ts";
import { pageHeap } from "../wasm/page_heap.ts";
import { PanicReport, readPanic } from "./rust_panic.ts";
import { type Heap, WasmProgram } from "../wasm/wasm_program.ts";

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
  /** @ignore @internal `main` for an engine whose imports suspend; `promising` is `WebAssembly.promising`. */
  mainAsync(promising: Promising): Promise<number>;
}

const LOOKUPS = ["vkGetInstanceProcAddr", "vkGetDeviceProcAddr", "dlsym"];

/**
 * Instantiates an engine's module, and a core in the engine's memory. If the module imports its memory, as it does
 * with `swapchain-core flags`, its Vulkan calls go straight to the core; otherwise they pass through JavaScript.
 * A reactor's constructors have run when this returns. Output goes to the console unless options say otherwise.
 *
 * @throws {WebAssembly.LinkError} Naming each function that nothing defines, or each linker flag that is missing.
 */
export function linkEngine(source: EngineSource, options: LinkOptions = {}): LinkedEngine {
  const streams = [consoleStream("log"), consoleStream("error")];
  const checked = { onStdout: streams[0].write, onStderr: streams[1].write, ...readLinkOptions(options, "options") };
  return linkChecked(source, checked, () => streams.forEach((stream) => stream.flush()));
}

/** `linkEngine` with options that have been checked. `afterEnd` is called however `main` ends. */
export function linkChecked(source: EngineSource, checked: CheckedOptions, afterEnd = (): void => {}): LinkedEngine {
  const module = compileEngine(source);
  let host: EngineHost | undefined;
  const report = new PanicReport();
  const onStderr = (bytes: Uint8Array): void => {
    report.write(bytes);
    checked.onStderr(bytes);
  };
  const imports = resolveImports(module, { ...checked, onStderr }, () => host!);
  checkExports(module);

  const wanted = importsOf(module);
  const memoryImport = wanted.find(({ kind }) => kind === "memory");
  if (memoryImport) {
    const memory = imports[memoryImport.module][memoryImport.name] ??= checked.memory ?? createMemory(module, imports);
    host = new EngineHost(memory as WebAssembly.Memory, checked);
    for (const one of wanted) {
      const exported = exportFor(one.name);
      if (exported && !givenImport(checked, one)) imports[one.module][one.name] = host.command(exported);
    }
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  const shared = [...Object.values(exports), ...wanted.map(({ module, name }) => imports[module][name])];
  host ??= new EngineHost(shared.find((value) => value instanceof WebAssembly.Memory)!, checked);
  const table = shared.find((value) => value instanceof WebAssembly.Table)!;
  const heap = "malloc" in exports ? exports as unknown as Heap : pageHeap(host.memory);
  const program = new WasmProgram(host, heap, table, surroundingsOf(checked));
  // Fails now what would otherwise fail in the middle of a run.
  if (wanted.some(({ name }) => LOOKUPS.includes(name))) program.growTable();

  host.connect(program);
  const findPanic = (): string | undefined => report.text ?? readPanic(host, exports);
  const engine = Object.assign(host, { exports }, mainFunctions(host, exports, afterEnd, findPanic));
  checked.onLink?.(engine);
  (exports._initialize as Entry | undefined)?.();
  return engine;
}
