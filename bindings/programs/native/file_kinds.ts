/** Recognises the programs of operating systems by their first bytes. */
import { Buffer } from "node:buffer";

/** How files start, in hexadecimal. */
const ELF = "7f454c46";
const FOREIGN_FILES: readonly (readonly [start: RegExp, refusal: string])[] = [
  [/^4d5a/, "It is a Windows program. Build it for Linux or for WebAssembly, and choose Windows with --platform."],
  [
    /^(c[ef]faedfe|feedfac[ef]|cafebab[ef])/,
    "It is a macOS program. Build it for Linux or for WebAssembly, and choose macOS with --platform.",
  ],
];

const startOf = (bytes: Uint8Array): string => Buffer.from(bytes.subarray(0, 4)).toString("hex");

/** What to tell someone who runs a program for another system than Linux. */
export function refusalOf(bytes: Uint8Array): string | undefined {
  return FOREIGN_FILES.find(([pattern]) => pattern.test(startOf(bytes)))?.[1];
}

/** The program that the first line of a script names. Linux reads no further than this for it. */
export function findScriptRunner(bytes: Uint8Array): string | undefined {
  return /^#![ \t]*([^ \t\n\0]*)/.exec(Buffer.from(bytes.subarray(0, 256)).toString())?.[1];
}

/** Whether `bytes` are a program for some operating system, and so no WebAssembly engine. */
export function isNativeProgram(bytes: Uint8Array): boolean {
  if (/^#!.*\bnode\b/.test(Buffer.from(bytes.subarray(0, 80)).toString())) return false;
  return startOf(bytes) === ELF || (refusalOf(bytes) ?? findScriptRunner(bytes)) !== undefined;
}
