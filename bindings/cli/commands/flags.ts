/** `swapchain-core flags`: prints the compiler flags that build an engine for the core. */
import type { Command } from "commander";
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { LINK_FLAGS } from "../../embed/link_flags.ts";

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
    "-D_WASI_EMULATED_PROCESS_CLOCKS",
    "-lwasi-emulated-process-clocks",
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

/** Adds the command to `program`. */
export function register(program: Command): void {
  program.command("flags")
    .summary("print the compiler flags that link an engine with the core")
    .description("Print the flags that build a C or C++ Vulkan program for the core, all but the Vulkan include path.")
    .option("--emscripten", "for emcc instead of clang: the library, and the folder of swapchain_core.h")
    .addHelpText(
      "after",
      `
Examples:
  clang --target=wasm32-wasi -O2 -Iinclude app.c $(swapchain-core flags) -o app.wasm
  emcc -O2 -Iinclude app.c $(swapchain-core flags --emscripten) -sMODULARIZE -o app.cjs`,
    )
    .action(({ emscripten }: { emscripten?: boolean }) => {
      const folder = findSourceFolder();
      console.log((emscripten ? [`-I${folder}`, `${folder}/emscripten_library.c`] : clangFlags(folder)).join(" "));
    });
}
