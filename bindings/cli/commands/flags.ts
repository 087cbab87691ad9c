/** `swapchain-core flags`: prints the compiler flags that build a program for the core. */
import { type Command, Option } from "commander";
import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { emscriptenCompileFlags, emscriptenLinkFlags } from "../../programs/emscripten/flags.ts";
import { clangLinkFlags, wasiCompileFlags, zigLinkFlags } from "../../programs/wasi/flags.ts";
import { allScenarios, DEFAULT_SEED } from "../../scenarios/named.ts";
import { findHeaderFolders, systemHeaderFlags } from "../system_headers.ts";

type FlagsOptions = Partial<
  Record<"wasi" | "emscripten" | "zig" | "cflags" | "libs" | "cmake" | "cmakeVariables", boolean>
>;

const withSlashes = (path: string): string => path.replaceAll("\\", "/");

/** The package's `bindings/c`. */
function findSourceFolder(): string {
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, "bindings/c")) && root !== dirname(root)) root = dirname(root);
  return withSlashes(join(root, "bindings/c"));
}

/** The same folder by a path that `$(...)` does not split. */
function inOneWord(absolute: string): string {
  const whole = [absolute, relative(process.cwd(), absolute) || "."].find((path) => !/\s/.test(path));
  if (whole) return withSlashes(whole);
  throw new Error(
    `The shell would split ${JSON.stringify(absolute)} at its spaces. Run this from inside the folder that ` +
      "has them, or install swapchain-core where the path has none.",
  );
}

function flagsFor({ emscripten, zig }: FlagsOptions, folder: string): { cflags: string[]; libs: string[] } {
  return {
    cflags: [...(emscripten ? emscriptenCompileFlags : wasiCompileFlags)(folder), ...systemHeaderFlags()],
    libs: emscripten ? emscriptenLinkFlags(folder) : zig ? zigLinkFlags() : clangLinkFlags(),
  };
}

/** What `bindings/c/cmake` needs to know, as CMake commands. Bracket arguments keep every character of a path. */
function cmakeVariables(options: FlagsOptions, folder: string): string {
  const scenarios = allScenarios(DEFAULT_SEED).map(({ name }) => name);
  return Object.entries({ ...flagsFor(options, folder), headers: findHeaderFolders(), scenarios })
    .map(([name, values]) => `set(_swapchain_core_${name} ${values.map((value) => `[==[${value}]==]`).join(" ")})`)
    .join("\n");
}

function textFor(options: FlagsOptions): string {
  const folder = findSourceFolder();
  if (options.cmakeVariables) return cmakeVariables(options, folder);
  if (options.cmake && options.wasi) return `-DCMAKE_TOOLCHAIN_FILE=${folder}/cmake/wasi.cmake`;
  if (options.cmake) return `-DCMAKE_PROJECT_INCLUDE=${folder}/cmake/swapchain-core-config.cmake`;
  const { cflags, libs } = flagsFor(options, inOneWord(folder));
  return (options.cflags === options.libs ? [...cflags, ...libs] : options.cflags ? cflags : libs).join(" ");
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  program.command("flags")
    .summary("print the compiler flags that link a program with the core")
    .description("Print the flags that build a C or C++ Vulkan program for the core, with the system's headers.")
    .addOption(new Option("--wasi", "for clang, which is the default but for --cmake").conflicts(["emscripten", "zig"]))
    .option("--emscripten", "for emcc and em++ instead of clang")
    .addOption(new Option("--zig", "for zig cc instead of clang").conflicts("emscripten"))
    .option("--cflags", "only the flags for compiling")
    .option("--libs", "only the flags for linking")
    .addOption(
      new Option("--cmake", "the one option that a CMake project needs; with --wasi, it also chooses clang")
        .conflicts(["cflags", "libs", "zig"]),
    )
    .addOption(new Option("--cmake-variables").hideHelp())
    .addHelpText(
      "after",
      `
Examples:
  clang --target=wasm32-wasi app.c $(swapchain-core flags) -o app.wasm
  em++ -fexceptions app.cpp $(swapchain-core flags --emscripten) -o app.js
  emcc -c app.c $(swapchain-core flags --emscripten --cflags)
  zig cc -target wasm32-wasi app.c $(swapchain-core flags --zig) -o app.wasm
  emcmake cmake -B build "$(swapchain-core flags --cmake)"

Use Emscripten for C++ that needs exceptions, std::mutex or <filesystem>, which WASI lacks.`,
    )
    .action((options: FlagsOptions) => console.log(textFor(options)));
}
