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
  [/^23212?0?2f/, "It is a script. Run the program that it starts, and give that its variables with --env."],
];

const startOf = (bytes: Uint8Array): string => Buffer.from(bytes.subarray(0, 4)).toString("hex");

/** What to tell someone who runs a script, or a program for another system than Linux. */
export function refusalOf(bytes: Uint8Array): string | undefined {
  return FOREIGN_FILES.find(([pattern]) => pattern.test(startOf(bytes)))?.[1];
}

/** Whether `bytes` are a program for some operating system, and so no WebAssembly engine. */
export function isNativeProgram(bytes: Uint8Array): boolean {
  const isJavaScript = /^#!.*\bnode\b/.test(Buffer.from(bytes.subarray(0, 80)).toString());
  return startOf(bytes) === ELF || (!isJavaScript && refusalOf(bytes) !== undefined);
}
