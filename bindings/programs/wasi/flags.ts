/** The flags that build a program for WASI, with clang or with `zig cc`. `folder` is the package's `bindings/c`. */
import { LINK_FLAGS } from "../wasm/link_flags.ts";

/** The stack of a native main thread. The linker's default, 64 KiB, is too small for ordinary programs. */
const STACK_SIZE = `-Wl,-z,stack-size=${8 << 20}`;
/** Parts of POSIX that wasi-libc keeps in libraries of their own. */
const EMULATED = ["process-clocks", "signal", "mman"];
const EMULATED_LIBRARIES = EMULATED.map((name) => `-lwasi-emulated-${name}`);

/** For compiling, with either compiler. They go before the flags that name the system's headers. */
export function wasiCompileFlags(folder: string): string[] {
  return [
    `-I${folder}`,
    `-isystem${folder}/fallback`,
    ...EMULATED.map((name) => `-D_WASI_EMULATED_${name.toUpperCase().replace("-", "_")}`),
    // vulkan.hpp refuses to compile its loader for a system that it does not know.
    "-DVULKAN_HPP_ENABLE_DYNAMIC_LOADER_TOOL=0",
    // A build in two steps may pass the linker's flags to the compiler too.
    "-Wno-unused-command-line-argument",
  ];
}

/** For linking with clang. */
export function clangLinkFlags(): string[] {
  return [
    ...EMULATED_LIBRARIES,
    // Unlike --allow-undefined, this keeps an undefined variable an error. `linkEngine` names undefined functions.
    "-Wl,--import-undefined",
    "-Wl,--import-memory",
    ...Object.values(LINK_FLAGS).flat(),
    // With the stack first, an overflow traps instead of overwriting data.
    "-Wl,--stack-first",
    STACK_SIZE,
  ];
}

/**
 * For linking with `zig cc`, which passes on only the linker flags that it knows. It puts the stack first by itself, and
 * its C library runs the constructors only once. It has no flag for a table that can grow: see `compileEngine`.
 */
export function zigLinkFlags(): string[] {
  return [
    ...EMULATED_LIBRARIES,
    "-Wl,--import-symbols",
    "-Wl,--import-memory",
    ...LINK_FLAGS.malloc,
    ...LINK_FLAGS.free,
    ...LINK_FLAGS.table,
    STACK_SIZE,
  ];
}
