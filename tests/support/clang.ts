// Builds C and C++ for the core as a user would: with the output of `swapchain-core flags`.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import process from "node:process";
import { isOnPath, needs, runCli, scratchFolder } from "./environment.ts";

const SYSTEM_HEADERS = "/usr/include";
const hasHeaders = existsSync(join(SYSTEM_HEADERS, "vulkan/vulkan_core.h"));

/** Whether clang finds this file of the wasm32 toolchain: it prints the bare name of one that it does not. */
const hasToolchainFile = (name) =>
  existsSync(
    spawnSync("clang", ["--target=wasm32-wasi", `-print-file-name=${name}`], { encoding: "utf8" }).stdout?.trim() ?? "",
  );

/** Test options for C. */
export const needsClang = () =>
  needs(
    "clang for wasm32 with the Vulkan headers",
    hasHeaders && hasToolchainFile("crt1.o"),
    "clang lld wasi-libc libclang-rt-dev-wasm32 libvulkan-dev",
  );

/** Test options for C++. */
export const needsClangCpp = () => ({
  ...needs("libc++ for wasm32", hasToolchainFile("libc++.a"), "libc++-dev-wasm32"),
  ...needsClang(),
});

/** Test options for Emscripten. */
export const needsEmscripten = () =>
  needs("Emscripten with the Vulkan headers", hasHeaders && isOnPath("emcc"), "emscripten libvulkan-dev");

/** Test options for a library's header. */
export const needsHeader = (header, packages) => needs(header, existsSync(join(SYSTEM_HEADERS, header)), packages);

/** The example engine's C files. */
export const engineSources = () =>
  readdirSync("examples/engine").filter((name) => name.endsWith(".c")).map((name) => resolve("examples/engine", name));

let folder;
let fileCount = 0;
const newPath = (ending) => join(folder ??= scratchFolder(), `program${fileCount++}${ending}`);

let headerFolder;
/** A folder with Vulkan's headers alone: the rest of the system's would shadow the wasm32 ones. */
export function vulkanHeaders() {
  if (!headerFolder) {
    mkdirSync(headerFolder = newPath("-include"));
    for (const name of ["vulkan", "vk_video"]) symlinkSync(join(SYSTEM_HEADERS, name), join(headerFolder, name));
  }
  return headerFolder;
}

const printedFlags = new Map();
/** The words that `swapchain-core flags` prints. */
export function coreFlags(...args) {
  if (!printedFlags.has(args.join())) {
    const { status, stdout, stderr } = runCli(["flags", ...args]);
    if (status !== 0) throw new Error(stderr);
    printedFlags.set(args.join(), stdout.trim().split(" "));
  }
  return printedFlags.get(args.join());
}

/** Writes source text to a new file, and returns its path. */
export function sourceFile(text, ending = ".c") {
  const path = newPath(ending);
  writeFileSync(path, text);
  return path;
}

/** The environment of the compilers. */
export const toolchainEnvironment = () => ({
  ...process.env,
  // npm puts AssemblyScript's wasm-opt first, which is JavaScript and takes most of a second to start.
  PATH: process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules")).join(delimiter),
  // Debian's Emscripten finds its optimizer's modules only in Debian's own folder.
  NODE_PATH: "/usr/share/nodejs",
});

function compile(compiler, args, output) {
  const { status, stderr, error } = spawnSync(compiler, [`-I${vulkanHeaders()}`, ...args, "-o", output], {
    encoding: "utf8",
    env: toolchainEnvironment(),
  });
  if (status !== 0) throw new Error(`${compiler} failed:\n${error ?? stderr}`);
  return output;
}

/**
 * Builds one source file or several, as C++ if one ends in ".cpp", and returns the module's path. `flags` are added,
 * and the core's flags that contain one of `without` are left out. Throws the compiler's messages if it fails.
 */
export function buildWasm(sources, { flags = [], without = [] } = {}) {
  const paths = [sources].flat();
  const kept = coreFlags().filter((flag) => !without.some((part) => flag.includes(part)));
  const compiler = paths.some((path) => path.endsWith(".cpp")) ? "clang++" : "clang";
  return compile(compiler, ["--target=wasm32-wasi", "-O2", ...paths, ...kept, ...flags], newPath(".wasm"));
}

/** Builds C source text, and returns the module's bytes. */
export const compileC = (text, options = {}) => readFileSync(buildWasm(sourceFile(text), options));

/**
 * Builds with Emscripten, and returns the path of a CommonJS file that exports the module's factory. With `isPlain`
 * it adds no setting of its own, and the script has a `.wasm` file beside it.
 */
export function buildEmscripten(sources, { flags = [], isPlain = false } = {}) {
  const paths = [sources].flat();
  const args = [
    ...isPlain ? [] : ["-O2", "-sMODULARIZE", "-sSINGLE_FILE"],
    ...paths,
    ...coreFlags("--emscripten"),
    ...flags,
  ];
  return compile(
    paths.some((path) => path.endsWith(".cpp")) ? "em++" : "emcc",
    args,
    newPath(isPlain ? ".js" : ".cjs"),
  );
}
