/** `swapchain-core flags`: prints the compiler flags that build an engine for the core. */
import type { Command } from "commander";
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { emscriptenCompileFlags, emscriptenLinkFlags } from "../../programs/emscripten/flags.ts";
import { LINK_FLAGS } from "../../programs/wasm/link_flags.ts";
import { systemHeaderFlags } from "../system_headers.ts";

/** The stack of a native main thread. The linker's default, 64 KiB, is too small for ordinary programs. */
const STACK_BYTES = 8 << 20;

/** The package's `bindings/c`, by a path that `$(...)` does not split if there is one. */
function findSourceFolder(): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, "bindings/c")) && root !== dirname(root)) root = dirname(root);
  const absolute = join(root, "bindings/c");
  const whole = [absolute, relative(process.cwd(), absolute) || "."].find((path) => !/\s/.test(path));
  if (whole) return whole.replaceAll("\\", "/");
  throw new Error(
    `The shell would split ${JSON.stringify(absolute)} at its spaces. Run this from inside the folder that ` +
      "has them, or install swapchain-core where the path has none.",
  );
}

function clangFlags(folder: string): string[] {
  return [
    `-I${folder}`,
    `-isystem${folder}/fallback`,
    ...systemHeaderFlags(),
    "-D_WASI_EMULATED_PROCESS_CLOCKS",
    "-lwasi-emulated-process-clocks",
    "-D_WASI_EMULATED_SIGNAL",
    "-lwasi-emulated-signal",
    "-D_WASI_EMULATED_MMAN",
    "-lwasi-emulated-mman",
    // vulkan.hpp refuses to compile its loader for a system that it does not know.
    "-DVULKAN_HPP_ENABLE_DYNAMIC_LOADER_TOOL=0",
    // A build in two steps passes the linker's flags to the compiler too.
    "-Wno-unused-command-line-argument",
    // Unlike --allow-undefined, this keeps an undefined variable an error. `linkEngine` names undefined functions.
    "-Wl,--import-undefined",
    "-Wl,--import-memory",
    ...Object.values(LINK_FLAGS).flat(),
    // With the stack first, an overflow traps instead of overwriting data.
    "-Wl,--stack-first",
    `-Wl,-z,stack-size=${STACK_BYTES}`,
  ];
}

function emscriptenFlags(folder: string): string[] {
  return [...emscriptenCompileFlags(folder), ...systemHeaderFlags(), ...emscriptenLinkFlags(folder)];
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  program.command("flags")
    .summary("print the compiler flags that link an engine with the core")
    .description("Print the flags that build a C or C++ Vulkan program for the core, with the system's headers.")
    .option("--emscripten", "for emcc and em++ instead of clang")
    .addHelpText(
      "after",
      `
Examples:
  clang --target=wasm32-wasi app.c $(swapchain-core flags) -o app.wasm
  em++ -fexceptions app.cpp $(swapchain-core flags --emscripten) -o app.js

Use Emscripten for C++ that needs exceptions, std::mutex or <filesystem>, which WASI lacks.`,
    )
    .action(({ emscripten }: { emscripten?: boolean }) => {
      const folder = findSourceFolder();
      console.log((emscripten ? emscriptenFlags(folder) : clangFlags(folder)).join(" "));
    });
}
