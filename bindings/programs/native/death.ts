/** Says how a native program ended. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { basename, dirname } from "node:path";
import { EngineCrash } from "../../host/endings.ts";
import { MAX_STACK_LINES } from "../run_record.ts";
import { WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { type Child, CONTROL } from "./child.ts";
import { ElfFile, type ElfFunction } from "./elf.ts";
import type { RunPlan } from "./plan.ts";
import { AREAS } from "./protocol.ts";

const SIGNAL_MEANINGS: Readonly<Record<string, string>> = {
  SIGSEGV: "a bad memory access",
  SIGBUS: "a bad memory access",
  SIGABRT: "abort",
  SIGFPE: "a division by zero",
  SIGILL: "an illegal instruction",
  SIGTRAP: "a breakpoint",
};
/** Frames here only show how the signal was raised, or how `main` was called. */
const RUNTIME_LIBRARY = /^(libc|libstdc\+\+|libc\+\+abi|libgcc_s|libpthread|ld-linux.*)\.so/;

const functionsByFile = new Map<string, ElfFunction[]>();

function functionAt(path: string, offset: number): string | undefined {
  try {
    if (!functionsByFile.has(path)) functionsByFile.set(path, new ElfFile(readFileSync(path)).functions());
  } catch {
    return undefined;
  }
  return functionsByFile.get(path)!.find(({ address, size }) => offset >= address && offset < address + size)?.name;
}

interface Frame {
  /** Its library's file name, or an empty string for the program. */
  readonly file: string;
  readonly name: string;
}

/** The frames that `c/process.c` left, innermost first. Those with no symbol are in the form that addr2line takes. */
function readStack(lastWords: string, { path, toolkit }: RunPlan): Frame[] {
  return [...lastWords.matchAll(/^\t(\d+)\t(.*)$/gm)]
    .filter(([, , file]) => !RUNTIME_LIBRARY.test(basename(file)) && dirname(file) !== dirname(toolkit.loaderPath))
    .map(([, offset, file]) => ({
      file: basename(file),
      name: functionAt(file || path, Number(offset)) ?? `${basename(file || path)}+0x${Number(offset).toString(16)}`,
    }))
    .filter(({ name }) => name !== "_start").slice(0, MAX_STACK_LINES);
}

/** c++filt comes with the linker, which the native library has needed already. */
function demangle(names: string[]): string[] {
  if (!names.some((name) => name.startsWith("_Z"))) return names;
  const { status, stdout } = spawnSync("c++filt", ["--no-params"], { input: names.join("\n"), encoding: "utf8" });
  return status === 0 ? stdout.trimEnd().split("\n") : names;
}

/** A real X library that is handed the stand-in's connection, by another system library, falls over it. */
function describeUnserved(stack: Frame[]): string | undefined {
  const library = [WINDOW_LIBRARIES.xcb, WINDOW_LIBRARIES.xlib].find(({ fileName }) => fileName === stack[0]?.file);
  const entry = stack.findLast(({ file }) => file === library?.fileName);
  return entry && `The program called ${entry.name}, which the stand-in for ${library!.title} does not serve.`;
}

/** The exit code of a program that has ended by itself, or its crash. */
export function describeEnd(child: Child, plan: RunPlan): number | EngineCrash {
  const status = child.get(CONTROL.exitStatus);
  const lastWords = child.view.text(AREAS.lastWords);
  if (!(status & 0x7f)) {
    return lastWords && !lastWords.startsWith("\t") ? new EngineCrash(lastWords, "gap", []) : status >> 8 & 0xff;
  }
  const [signal = `signal ${status & 0x7f}`] =
    Object.entries(constants.signals).find(([, number]) => number === (status & 0x7f)) ?? [];
  const meaning = SIGNAL_MEANINGS[signal] ? ` (${SIGNAL_MEANINGS[signal]})` : "";
  const stack = readStack(lastWords, plan);
  const frames = demangle(stack.map(({ name }) => name));
  const unserved = describeUnserved(stack);
  if (unserved) return new EngineCrash(unserved, "gap", frames);
  const cause = /^SIG(SEGV|BUS|FPE)$/.test(signal) ? "accident" : "giving-up";
  return new EngineCrash(`The program was killed by ${signal}${meaning}.`, cause, frames);
}
