/** Refuses a native program that cannot be served, and finds the libraries that it loads. */
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import process from "node:process";
import { ElfFile } from "./elf.ts";
import { findScriptRunner, refusalOf } from "./file_kinds.ts";
import { findStaticLibrary, type StaticLibrary } from "./static_libraries.ts";

/** What a program or one of its own libraries needs from window libraries. */
export interface Part {
  readonly imports: readonly string[];
  readonly staticLibrary: StaticLibrary | undefined;
}

/** A program that can be run here. */
export interface Binary extends Part {
  readonly path: string;
  /** The ELF file that starts: for a script, the one that its first line names. */
  readonly executable: string;
  readonly isScript: boolean;
  /** The path of its dynamic linker. */
  readonly interpreter: string;
}

/** ELF's machine numbers, under Node's names where it has them. */
const MACHINES: Readonly<Record<number, string>> = {
  3: "32-bit x86",
  8: "MIPS",
  21: "ppc64",
  22: "s390x",
  40: "32-bit ARM",
  62: "x64",
  183: "arm64",
  243: "RISC-V",
};
const SERVED_MACHINES = ["x64", "arm64"];
const [SYSTEM_V, LINUX] = [0, 3];

function checkMachine(elf: ElfFile): void {
  if (process.platform !== "linux") {
    throw new Error(`A native program can be run only on Linux, not on ${process.platform}. Build it for WebAssembly.`);
  }
  if (![SYSTEM_V, LINUX].includes(elf.operatingSystem)) throw new Error("It is for another system than Linux.");
  const machine = MACHINES[elf.machine] ?? `machine number ${elf.machine}`;
  if (machine !== process.arch) {
    throw new Error(`It is built for ${machine}, and this machine is ${process.arch}. Build it for this one.`);
  }
  if (!elf.is64BitLittleEndian || !SERVED_MACHINES.includes(machine)) {
    throw new Error(`Only 64-bit programs for ${SERVED_MACHINES.join(" and ")} can be run. Build it for WebAssembly.`);
  }
}

function checkPermission(path: string): void {
  try {
    accessSync(path, constants.X_OK);
  } catch {
    throw new Error("It may not be executed. Allow that with chmod +x.");
  }
}

/** Returns the path of the program's dynamic linker. */
function checkProgram(path: string, bytes: Uint8Array): string {
  const refusal = refusalOf(bytes);
  if (refusal) throw new Error(refusal);
  const elf = new ElfFile(bytes);
  checkMachine(elf);
  const { interpreter } = elf;
  if (!interpreter && (!elf.entryPoint || /\.so(\.|$)/.test(basename(path)))) {
    throw new Error("It is a library or an object file. Run the program that uses it.");
  }
  if (!interpreter) {
    throw new Error("It is linked statically, so its Vulkan loader cannot be replaced. Link it without -static.");
  }
  if (!/^ld-linux/.test(basename(interpreter)) || !existsSync(interpreter)) {
    throw new Error(`It needs the dynamic linker ${interpreter}. Only programs for this machine's glibc can be run.`);
  }
  checkPermission(path);
  return interpreter;
}

function describePart(file: string, bytes: Uint8Array): Part {
  return { imports: new ElfFile(bytes).imports(), staticLibrary: findStaticLibrary(file, bytes) };
}

export const describeLibrary = (path: string): Part => describePart(path, readFileSync(path));

/** Linux lets the runner of a script be a script, this many times over. */
const MAX_SCRIPT_DEPTH = 4;

function openScript(path: string, runner: string, depth: number): Binary {
  checkPermission(path);
  const start = `It is a script for ${JSON.stringify(runner)}`;
  if (runner.endsWith("\r")) throw new Error(`${start}. Give it Unix line endings.`);
  if (!statSync(runner, { throwIfNoEntry: false })?.isFile()) throw new Error(`${start}, which is not installed.`);
  if (depth === MAX_SCRIPT_DEPTH) throw new Error(`${start}, and scripts name each other too deeply.`);
  try {
    return { ...openBinary(runner, readFileSync(runner), depth + 1), path: resolve(path), isScript: true };
  } catch (error) {
    throw depth ? error : new Error(`${start}, which cannot be run. ${(error as Error).message}`);
  }
}

/** Looks at the program at `path`, whose contents are `bytes`. Throws, saying what to do, if it cannot be run here. */
export function openBinary(path: string, bytes: Uint8Array, scriptDepth: number = 0): Binary {
  const runner = findScriptRunner(bytes);
  if (runner !== undefined) return openScript(path, runner, scriptDepth);
  try {
    const [executable, interpreter] = [resolve(path), checkProgram(path, bytes)];
    return { path: executable, executable, isScript: false, interpreter, ...describePart("", bytes) };
  } catch (error) {
    throw error instanceof RangeError
      ? new Error("It starts like a Linux program, but is cut short or damaged.")
      : error;
  }
}

/** The libraries that the program loads as it starts, each with its path if it can be found. */
export function listLibraries(
  { executable, interpreter }: Binary,
  env: NodeJS.ProcessEnv,
): Map<string, string | undefined> {
  const options = { env: { ...env, LD_TRACE_LOADED_OBJECTS: "1" }, encoding: "utf8", timeout: 60_000 } as const;
  const { stdout, stderr, status } = spawnSync(interpreter, [realpathSync(executable)], options);
  if (status !== 0) throw new Error(`The dynamic linker cannot load it. ${stderr?.trim() ?? ""}`.trim());
  const lines = [...stdout.matchAll(/^\t(\S+) => (?:not found|(.+) \(0x\w+\))$/gm)];
  return new Map(lines.map(([, name, found]) => [name, found]));
}
