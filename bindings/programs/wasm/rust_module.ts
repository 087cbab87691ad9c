/** What a module needs that rustc linked with no flags of ours. */
import type { ModuleEditor } from "./module_editor.ts";
import { functionIndices } from "./module_reader.ts";

/** Exported globals that hold the arguments of the standard library's `panic_with_hook`, once it has been called. */
export const PANIC_GLOBALS = ["swapchain_core_payload", "swapchain_core_vtable", "swapchain_core_location"] as const;

const exportNames = (module: WebAssembly.Module): string[] =>
  WebAssembly.Module.exports(module).map(({ name }) => name);

/** Whether it has the exports that rustc gives a program. With our flags, clang's have the constructors or `malloc`. */
export function isLinkedByRust(module: WebAssembly.Module): boolean {
  const names = exportNames(module);
  return ["main", "__main_void"].some((name) => names.includes(name)) &&
    !["malloc", "__wasm_call_ctors", "_initialize"].some((name) => names.includes(name));
}

/**
 * Whether the core can take new pages of the memory for itself. With a wasi-libc from before 2023, which is told by
 * `main` beside `_start`, the first call of `malloc` takes all the pages that there are.
 */
export function leavesNewPagesAlone(module: WebAssembly.Module): boolean {
  const names = exportNames(module);
  return isLinkedByRust(module) && (names.includes("__main_void") || !names.includes("_start"));
}

/** Exports the old C library's heap, and keeps what a panic is about where there is no standard error to say it. */
export function adaptRust(editor: ModuleEditor): void {
  const indices = functionIndices(editor.module);
  if (!leavesNewPagesAlone(editor.module) && indices.has("malloc") && indices.has("free")) {
    for (const name of ["malloc", "free"]) editor.addExport(name, "function", indices.get(name)!);
  }
  if (exportNames(editor.module).includes("_start")) return;
  const panic = [...indices.keys()].find((name) => /3std9panicking\d+(rust_)?panic_with_hook/.test(name));
  if (panic) editor.keepArguments(indices.get(panic)!, PANIC_GLOBALS);
}
