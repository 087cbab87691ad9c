/** The flags that build a program for the core with Emscripten. `folder` is the package's `bindings/c`. */
import { LINK_FLAGS } from "../wasm/link_flags.ts";

/** Functions of Emscripten's C library that the host replaces, with their signatures as `trampoline` takes them. */
export const WRAPPED_FUNCTIONS = {
  dlopen: "iii",
  dlsym: "iii",
  dlclose: "ii",
  dlerror: "i",
  emscripten_thread_sleep: "vd",
  emscripten_futex_wait: "iiid",
  emscripten_futex_wake: "iii",
  sched_yield: "i",
} as const;

/** The import that `wrapped.o` calls when `pthread_create` has failed. */
export const NO_THREAD = "swapchain_core_no_thread";

/** For compiling. They go before the flags that name the system's headers. */
export function emscriptenCompileFlags(folder: string): string[] {
  return [
    `-I${folder}`,
    `-isystem${folder}/emscripten`,
    `-include${folder}/emscripten/only_wasm32.h`,
    "-Wno-unused-command-line-argument",
  ];
}

/** For linking. Emscripten 4 refuses some of them together with `-c`. */
export function emscriptenLinkFlags(folder: string): string[] {
  const wrapped = [...Object.keys(WRAPPED_FUNCTIONS), "pthread_create"];
  return [
    `--js-library=${folder}/emscripten_library.js`,
    `--js-library=${folder}/generated/emscripten_functions.js`,
    `--js-library=${folder}/emscripten_sdl.js`,
    // The core is made in this memory before the program is, so that the program can import the core's functions.
    "-sIMPORTED_MEMORY",
    "-sWASM_BIGINT",
    "-sALLOW_MEMORY_GROWTH",
    "-sALLOW_TABLE_GROWTH",
    "-sEXIT_RUNTIME",
    // These do nothing without -pthread. Threads start when they are asked for, with the stack of older versions.
    "-sPTHREAD_POOL_SIZE_STRICT=0",
    "-sDEFAULT_PTHREAD_STACK_SIZE=2MB",
    "-Wno-pthreads-mem-growth",
    // Keeps the names of functions, for the report of a crash.
    "--profiling-funcs",
    ...LINK_FLAGS.malloc,
    ...LINK_FLAGS.free,
    `-Wl,${folder}/generated/wrapped.o,${wrapped.map((name) => `--wrap=${name}`)}`,
  ];
}
