/** What the host needs of an engine's module, each with the clang flags that provide it. */
export const LINK_FLAGS = {
  malloc: ["-Wl,--export=malloc"],
  free: ["-Wl,--export=free"],
  table: ["-Wl,--export-table"],
  growableTable: ["-Wl,--growable-table"],
  // With a wasi-libc from before 2023, the linker makes every export run all constructors and destructors, `malloc`
  // included, unless the constructors are exported. The host then does the work of `_start` itself.
  startUp: ["-Wl,--export=__wasm_call_ctors", "-Wl,--export-if-defined=__main_void", "-Wl,--export=exit"],
} as const;
