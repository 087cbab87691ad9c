/** Finds each import of an engine: among the user's, the core's, the window libraries', WASI's, and a few that WASI lacks. */
import type { CoreFunction } from "../../core/core.ts";
import { importedFunctions, importsOf } from "../wasm/engine_module.ts";
import { type EngineHost, exportFor } from "../host.ts";
import { checkImports } from "../wasm/link_errors.ts";
import { type CheckedOptions, folderOf, type LinkOptions } from "../program_options.ts";
import { runtimeImports } from "./runtime_imports.ts";
import { SystemLibraries, X11_ENVIRONMENT } from "../wasm/system_libraries.ts";
import { createWasi } from "./wasi.ts";

const MAY_REACH_X11 = /^(xcb_connect|XOpenDisplay|dlopen)$/;

/** What the user passes for an import. */
export function givenImport(
  { imports }: LinkOptions,
  { module, name }: WebAssembly.ModuleImportDescriptor,
): WebAssembly.ImportValue | undefined {
  return imports?.[module] && Object.hasOwn(imports[module], name) ? imports[module][name] : undefined;
}

/**
 * Every import but the memory, with the core's exports as functions that look them up on each call.
 * `host` is not called before the engine runs.
 * @throws {WebAssembly.LinkError} If an import is nowhere.
 */
export function resolveImports(
  module: WebAssembly.Module,
  options: CheckedOptions,
  host: () => EngineHost,
): WebAssembly.Imports {
  const runtime = runtimeImports(host);
  const wanted = importsOf(module);
  const libraries = new SystemLibraries(host, options, importedFunctions(module));
  const wasi = createWasi({
    memory: () => host().memory,
    clock: { read: () => host().engineClock.read(), sleep: (durationNs) => host().engineClock.sleep(durationNs) },
    args: ["engine", ...options.args ?? []],
    env: { ...wanted.some(({ name }) => MAY_REACH_X11.test(name)) && X11_ENVIRONMENT, ...options.env },
    seed: options.seed ?? 0,
    folder: folderOf(options),
    onStdout: options.onStdout,
    onStderr: options.onStderr,
  });
  const findFunction = (from: string, name: string): CoreFunction | undefined => {
    if (from === "wasi_snapshot_preview1") return wasi(name);
    const exported = exportFor(name);
    return exported ? (...args) => host().command(exported)(...args) : libraries.find(name) ?? runtime.get(name);
  };

  const imports: WebAssembly.Imports = Object.create(null);
  for (const one of wanted) {
    const value = givenImport(options, one) ??
      (one.kind === "function" ? findFunction(one.module, one.name) : undefined);
    (imports[one.module] ??= Object.create(null))[one.name] = value!;
  }
  checkImports(wanted.filter(({ module, name, kind }) => kind !== "memory" && imports[module][name] === undefined));
  return imports;
}
