/** Writes the C functions through which a program reaches the stand-ins of window libraries. */
import { type LibraryName, WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { C_TYPES } from "../../windowing/library.ts";
import { CONSTANTS } from "./protocol.ts";

/** A function of a stand-in. */
export interface WindowFunction {
  readonly library: LibraryName;
  readonly name: string;
  readonly signature: string;
  /** Its result, if it does nothing else and so needs no round trip. */
  readonly constant: number | undefined;
}

/** All of them, in the order of their numbers. */
export const WINDOW_FUNCTIONS: readonly WindowFunction[] = Object.entries(WINDOW_LIBRARIES).flatMap((
  [library, { functions }],
) =>
  Object.entries(functions).map(([name, [signature, run]]) => {
    // The real Xlib calls this as it is loaded, in the program's children too, which are not served.
    const constant = name === "XInitThreads" ? 1 : run ? undefined : 0;
    return { library: library as LibraryName, name, signature, constant };
  })
);

/** The function of a stand-in's library that finds the real library's function of a name. */
export const FIND_REAL = "swapchain_core_find_real";

const PRELUDE = `#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#pragma GCC visibility push(default)
typedef union { uint64_t integer; double real; } Value;
typedef ${C_TYPES.I} Iterator;
uint64_t swapchain_core_call(uint32_t command, const Value *args, uint32_t args_size);
void swapchain_core_refuse(const char *name, const char *library, const char *remedy);
`;
const FORMAT = "char text[4096]; va_list list; va_start(list, format); vsnprintf(text, sizeof text, format, list); " +
  "va_end(list); ";

/** Whether a letter of a signature travels as a double. All others travel as 64-bit integers. */
export const isReal = (letter: string): boolean => letter === "f" || letter === "d";

function stub({ library, name, signature: [result, ...letters], constant }: WindowFunction, command: number): string {
  const typeOf = (letter: string): string => letter === "I" ? "Iterator" : C_TYPES[letter as keyof typeof C_TYPES];
  const parameters = letters.map((letter, at) =>
    letter === "F" ? "const char *format, ..." : `${typeOf(letter)} p${at}`
  );
  const values = letters.map((letter, at) =>
    isReal(letter) ? `{.real = p${at}}` : `{(uint64_t)${letter === "F" ? "text" : `p${at}`}}`
  );
  if (result === "I") values.unshift("{(uint64_t)&iterator}");
  const call = constant ?? `swapchain_core_call(${command}, (Value[]){${[...values, "{0}"]}}, ${values.length * 8})`;
  const endings: Record<string, string> = { v: `${call};`, I: `Iterator iterator; ${call}; return iterator;` };
  const ending = endings[result] ??
    (isReal(result) ? `return (Value){${call}}.real;` : `return (${typeOf(result)})${call};`);
  const passed = letters.map((letter, at) => letter === "F" ? `"%s", text` : `p${at}`);
  const handOver =
    `static __typeof__(${name}) *real; if (real || (real = dlsym(RTLD_NEXT, "${name}"))) return real(${passed}); `;
  const start = (letters.includes("F") ? FORMAT : "") +
    (WINDOW_LIBRARIES[library].leftToReal?.test(name) ? handOver : "");
  return `${typeOf(result)} ${name}(${parameters.join(", ") || "void"}) { ${start}${ending} }`;
}

/** The source of a shared library with all the functions that `library`'s stand-in serves. */
export function standInSource(library: LibraryName): string {
  const stubs = WINDOW_FUNCTIONS.map((one, index) =>
    one.library === library ? stub(one, CONSTANTS.firstWindowCommand + index) : ""
  );
  // `volatile` prevents a tail call, after which the search would start from its caller.
  const finder =
    `void *${FIND_REAL}(const char *name) { void *volatile found = dlsym(RTLD_NEXT, name); return found; }`;
  return PRELUDE + [...stubs.filter(Boolean), WINDOW_LIBRARIES[library].leftToReal ? finder : ""].join("\n");
}

/** The source of functions that end the program, naming themselves. `titles` has each one's library. */
export function refusalSource(titles: ReadonlyMap<string, string>, remedy: string): string {
  const refusals = [...titles].map(([name, title]) =>
    `void ${name}(void) { swapchain_core_refuse("${name}", "${title}", "${remedy}"); }`
  );
  return PRELUDE + refusals.join("\n");
}
