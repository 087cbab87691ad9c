/** An engine's compiled module, and a memory that it accepts. */
import { PAGE_BYTES } from "../../core/backend.ts";
import { refuse } from "../../core/options.ts";
import { type ImportType, readImportTypes } from "./import_types.ts";
import { ModuleEditor } from "./module_editor.ts";
import { adaptRust, isLinkedByRust } from "./rust_module.ts";
import type { ImportedFunctions } from "../../windowing/libraries.ts";

/** The bytes of a `.wasm` file, or its compiled module. */
export type EngineSource = ArrayBuffer | ArrayBufferView | WebAssembly.Module;

const MAGIC = [0, 0x61, 0x73, 0x6d];
const MAX_PAGES = 65536;
const POWERS_OF_TWO = Array.from({ length: Math.log2(MAX_PAGES) + 1 }, (_, power) => 2 ** power);

const knownLimits = new WeakMap<WebAssembly.Module, WebAssembly.MemoryDescriptor>();
const knownTypes = new WeakMap<WebAssembly.Module, readonly ImportType[]>();
const knownImports = new WeakMap<WebAssembly.Module, readonly WebAssembly.ModuleImportDescriptor[]>();

/** `WebAssembly.Module.imports`, which builds its list anew at each call. */
export function importsOf(module: WebAssembly.Module): readonly WebAssembly.ModuleImportDescriptor[] {
  if (!knownImports.has(module)) knownImports.set(module, WebAssembly.Module.imports(module));
  return knownImports.get(module)!;
}

/** Compiles `source` unless that is done. */
export function compileEngine(source: EngineSource): WebAssembly.Module {
  if (source instanceof WebAssembly.Module) return source;
  const given: unknown = source;
  const bytes = ArrayBuffer.isView(given)
    ? new Uint8Array(given.buffer as ArrayBuffer, given.byteOffset, given.byteLength)
    : given instanceof ArrayBuffer
    ? new Uint8Array(given)
    : refuse("source", given, "the bytes of a .wasm file, or a WebAssembly.Module");
  const editor = editEngine(bytes);
  const edited = editor.finish();
  return edited ? compileModule(edited) : editor.module;
}

/**
 * Zig and Rust do not take all of our linker flags, so a copy of the module gets what those would have done.
 * @internal
 */
export function editEngine(bytes: Uint8Array): ModuleEditor {
  const editor = new ModuleEditor(bytes, compileModule(bytes));
  editor.openTable();
  if (isLinkedByRust(editor.module)) adaptRust(editor);
  return editor;
}

/** Compiles a module, and keeps what only its bytes tell. */
export function compileModule(bytes: Uint8Array, mayShare: boolean = false): WebAssembly.Module {
  if (MAGIC.some((byte, index) => bytes[index] !== byte)) {
    throw new WebAssembly.CompileError("The program is not WebAssembly: build it with clang --target=wasm32-wasi.");
  }
  const module = new WebAssembly.Module(bytes as Uint8Array<ArrayBuffer>);
  knownTypes.set(module, readImportTypes(bytes));
  const limits = knownTypes.get(module)!.find((type) => type.limits)?.limits;
  if (limits?.is64Bit) {
    throw new WebAssembly.LinkError("The program's memory is 64-bit: build it for wasm32, without -sMEMORY64.");
  }
  if (limits?.isShared && !mayShare) {
    throw new WebAssembly.LinkError("The program's memory is shared: build it without -pthread and --shared-memory.");
  }
  if (limits) knownLimits.set(module, { initial: limits.initial, maximum: limits.maximum });
  return module;
}

/** The size at which a module's memory starts, if it imports that and was compiled here. */
export function initialBytesOf(module: WebAssembly.Module): number | undefined {
  const limits = knownTypes.get(module)?.find((type) => type.limits)?.limits;
  return limits && limits.initial * PAGE_BYTES;
}

/** How many parameters the first import that `matches` has. Only a module that was compiled here tells. */
export function parameterCountOf(
  module: WebAssembly.Module,
  matches: (one: WebAssembly.ModuleImportDescriptor) => boolean,
): number | undefined {
  return knownTypes.get(module)?.[importsOf(module).findIndex(matches)]?.parameterCount;
}

/** What tells the window libraries of a module whose imports have their own names. */
export function importedFunctions(module: WebAssembly.Module): ImportedFunctions {
  return {
    names: () => importsOf(module).map(({ name }) => name),
    parameterCount: (name) => parameterCountOf(module, (one) => one.name === name),
  };
}

/** Whether `module` links with such a memory. Nothing of it runs but a start function, if it has one. */
function accepts(
  module: WebAssembly.Module,
  limits: WebAssembly.MemoryDescriptor,
  given: WebAssembly.Imports,
): boolean {
  const imports: WebAssembly.Imports = Object.create(null);
  for (const { module: from, name, kind } of importsOf(module)) {
    const value = kind === "memory"
      ? new WebAssembly.Memory(limits)
      : kind === "function"
      ? () => {}
      : given[from][name];
    (imports[from] ??= Object.create(null))[name] = value;
  }
  try {
    new WebAssembly.Instance(module, imports);
    return true;
  } catch (error) {
    return !(error instanceof WebAssembly.LinkError);
  }
}

/** A compiled module does not tell its limits, so they are found by trial, to a power of two. */
function findLimits(module: WebAssembly.Module, given: WebAssembly.Imports): WebAssembly.MemoryDescriptor {
  const initial = POWERS_OF_TWO.find((pages) => accepts(module, { initial: pages, maximum: pages }, given));
  if (!initial) {
    throw new WebAssembly.LinkError(
      "The limits of the program's memory cannot be found from a compiled module: pass the module's bytes, or a " +
        "memory in options.imports.env.memory.",
    );
  }
  return { initial, maximum: POWERS_OF_TWO.findLast((maximum) => accepts(module, { initial, maximum }, given)) };
}

/** A new memory for a module that imports one. `given` holds its imports that are neither that nor functions. */
export function createMemory(module: WebAssembly.Module, given: WebAssembly.Imports): WebAssembly.Memory {
  if (!knownLimits.has(module)) knownLimits.set(module, findLimits(module, given));
  return new WebAssembly.Memory(knownLimits.get(module)!);
}
