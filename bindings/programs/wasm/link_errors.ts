/** Says, all at once, why a module cannot be linked. */
import { LINK_FLAGS } from "./link_flags.ts";
import { leavesNewPagesAlone } from "./rust_module.ts";

const ADD_ALL = "`swapchain-core flags` prints every flag that a program needs.";
/** Threads and their locks, exceptions, `<filesystem>`, signals, processes and long jumps. */
const BEYOND_WASI =
  /pthread|mutex|thread|filesystem|^__cxa|^_Unwind|^(signal|raise|fork|execvp|waitpid|\w*(set|long)jmp)$/;

/** A matrix links one module hundreds of times. */
const checkedModules = new WeakSet<WebAssembly.Module>();

/** Where a program goes whose needs WASI does not meet. */
export const USE_EMSCRIPTEN = "WASI has no C++ exceptions, mutexes, signals or <filesystem>. Emscripten has them: " +
  "em++ -fexceptions app.cpp $(swapchain-core flags --emscripten) -o app.js";

/** An error that asks for `flags`, because the engine `fault`. */
export function needsFlags(fault: string, flags: readonly string[]): WebAssembly.LinkError {
  return new WebAssembly.LinkError(`The program ${fault}: link it with ${flags.join(" ")}. ${ADD_ALL}`);
}

/** Throws if any import is `missing`. */
export function checkImports(missing: readonly WebAssembly.ModuleImportDescriptor[]): void {
  if (missing.some(({ name }) => name.startsWith("emscripten_"))) {
    throw new WebAssembly.LinkError(
      "The program was built by Emscripten: run its .js file in place of the .wasm, or use linkEmscripten().",
    );
  }
  const commands = missing.filter(({ name }) => /^vk[A-Z]/.test(name));
  const others = missing.filter((one) => !commands.includes(one));
  const faults = [
    commands.length &&
    `The program calls ${commands.map(({ name }) => name).join(", ")}, which swapchain-core does not have. ` +
      "docs/commands.md lists the commands that it has.",
    others.length &&
    `The program uses ${others.map(({ module, name }) => `${module}.${name}`).join(", ")}, which nothing defines. ` +
      "Link the source file or library that does, or pass it in options.imports.",
    others.some(({ name }) => BEYOND_WASI.test(name)) && USE_EMSCRIPTEN,
  ].filter(Boolean);
  if (faults.length) throw new WebAssembly.LinkError(faults.join("\n"));
}

/** Whether each export runs the constructors and destructors, and has some to run. Only a name section shows it. */
function rerunsConstructors(module: WebAssembly.Module): boolean {
  const names = new TextDecoder("utf-8").decode(WebAssembly.Module.customSections(module, "name")[0]);
  return names.includes("malloc.command_export") && /_GLOBAL__sub_I|atexit/.test(names);
}

/** Throws unless `module` gives the core a memory, an allocator and a function table. */
export function checkExports(module: WebAssembly.Module): void {
  if (checkedModules.has(module)) return;
  const exports = WebAssembly.Module.exports(module);
  const shared = [...exports, ...WebAssembly.Module.imports(module)];
  const hasFunction = (wanted: string): boolean =>
    exports.some(({ name, kind }) => name === wanted && kind === "function");
  const needs: [what: string, isPresent: boolean, flags: readonly string[]][] = [
    ["its memory", shared.some(({ kind }) => kind === "memory"), ["-Wl,--import-memory"]],
    ["malloc", hasFunction("malloc") || leavesNewPagesAlone(module), LINK_FLAGS.malloc],
    ["free", hasFunction("free") || leavesNewPagesAlone(module), LINK_FLAGS.free],
    ["its function table", shared.some(({ kind }) => kind === "table"), LINK_FLAGS.table],
    [
      "__main_void and exit",
      !hasFunction("_start") || !hasFunction("__wasm_call_ctors") ||
      (hasFunction("__main_void") && hasFunction("exit")),
      LINK_FLAGS.startUp,
    ],
  ];
  const absent = needs.filter(([, isPresent]) => !isPresent);
  if (absent.length) {
    const list = absent.map(([what]) => what).join(", ");
    throw needsFlags(`does not export ${list}`, absent.flatMap(([, , flags]) => flags));
  }
  if (!hasFunction("__wasm_call_ctors") && rerunsConstructors(module)) {
    throw needsFlags("would run its constructors and destructors in each call of malloc", LINK_FLAGS.startUp);
  }
  checkedModules.add(module);
}
