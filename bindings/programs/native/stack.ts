/** Names the frames that `c/crash.c` leaves. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { ElfFile, type ElfFunction } from "./elf.ts";

/** A function that was running. */
export interface NativeFrame {
  readonly path: string;
  readonly offset: number;
  /** Without a symbol, it is in the form that addr2line takes. */
  readonly name: string;
}

const functionsByFile = new Map<string, ElfFunction[]>();

export function functionAt(path: string, offset: number): string | undefined {
  try {
    if (!functionsByFile.has(path)) functionsByFile.set(path, new ElfFile(readFileSync(path)).functions());
  } catch {
    return undefined;
  }
  return functionsByFile.get(path)!.find(({ address, size }) => offset >= address && offset < address + size)?.name;
}

/** The frames in `lastWords`, innermost first. */
export function readStack(lastWords: string): NativeFrame[] {
  return [...lastWords.matchAll(/^(\d+)\t(.*)$/gm)].map(([, offset, path]) => ({
    path,
    offset: Number(offset),
    name: functionAt(path, Number(offset)) ?? `${basename(path)}+0x${Number(offset).toString(16)}`,
  }));
}

/** c++filt comes with the linker, which the native library has needed already. */
export function demangle(names: string[]): string[] {
  if (!names.some((name) => name.startsWith("_Z"))) return names;
  const { status, stdout } = spawnSync("c++filt", ["--no-params"], { input: names.join("\n"), encoding: "utf8" });
  return status === 0 ? stdout.trimEnd().split("\n") : names;
}
