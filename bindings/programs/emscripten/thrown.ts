/** What it means when something is thrown out of an Emscripten program. */
import { EngineCrash } from "../../host/endings.ts";
import type { EngineHost } from "../host.ts";
import { describeException } from "../wasm/cpp_exception.ts";
import { ModuleEditor } from "../wasm/module_editor.ts";
import { readSection, SECTION } from "../wasm/module_reader.ts";

/** Emscripten's `getExceptionMessage`, where the program has it: the type, and the text of a `std::exception`. */
export type ExceptionReader = (thrown: unknown) => readonly [type: string, what?: string] | undefined;

/** A C++ exception, as plain data. */
export interface CppThrow {
  /** 0 if it is not known. */
  readonly address: number;
  readonly type?: string;
  readonly what?: string;
  readonly isUncatchable: boolean;
}

/** Whether `thrown` only leaves the program's stack, for an exit or for a main loop. Threads get this as text. */
export function isUnwinding(thrown: unknown): boolean {
  return thrown === "unwind" || (thrown as Error | undefined)?.name === "ExitStatus";
}

/**
 * The C++ exception that `thrown` is, if any. It may be an address, a text that starts with one, an object that holds
 * one, or WebAssembly's own exception. Threads get this function as text, so it uses nothing outside itself.
 */
export function readCppThrow(thrown: unknown, read: ExceptionReader | undefined): CppThrow | undefined {
  const isText = typeof thrown === "string";
  const address = isText || typeof thrown === "number"
    ? parseInt(String(thrown))
    : (thrown as { excPtr?: number } | undefined)?.excPtr;
  if (!address && Object.prototype.toString.call(thrown) !== "[object WebAssembly.Exception]") return undefined;
  let [type, what]: (string | undefined)[] = [];
  try {
    [type, what] = read?.(address || thrown) ?? [];
  } catch {
    // It runs the program's code, which may be past use.
  }
  return { address: address || 0, type, what, isUncatchable: isText };
}

/** WebAssembly's own exception holds the address of an `_Unwind_Exception` of this size, and the object follows it. */
const UNWIND_HEADER_BYTES = 32;

interface WasmException {
  is?(tag: unknown): boolean;
  getArg(tag: unknown, index: number): number;
}

/** The module with its exceptions' tags exported, if it has any. Old versions have no other way to read one. */
export function exportTags(bytes: Uint8Array, module: WebAssembly.Module): Uint8Array | undefined {
  const editor = new ModuleEditor(bytes, module);
  const count = readSection(bytes, SECTION.tag).number();
  for (let index = 0; index < count; index++) editor.addExport(`swapchainCore.tag${index}`, "tag", index);
  return editor.finish();
}

/** The address of the object in WebAssembly's own exception, or 0. */
export function addressInException(thrown: unknown, exports: WebAssembly.Exports): number {
  const exception = thrown as WasmException;
  const tag = Object.entries(exports).find(([name, tag]) =>
    name.startsWith("swapchainCore.tag") && exception.is?.(tag)
  );
  return tag ? exception.getArg(tag[1], 0) + UNWIND_HEADER_BYTES : 0;
}

/** The end of a program that did not catch this. */
export function uncaught({ address, type, what, isUncatchable }: CppThrow, host: EngineHost | undefined): EngineCrash {
  const text = what ? `: ${what}` : host && address && describeException(host, address) || (type ? `: ${type}` : ".");
  const advice = isUncatchable ? "\nWithout -fexceptions, no catch block takes it." : "";
  return new EngineCrash(`The program threw a C++ exception that nothing caught${text}${advice}`, "giving-up");
}

/** What Emscripten aborts with when the program has damaged its memory. */
const DAMAGE = /stack overflow|corrupted its heap|segmentation fault|alignment fault/i;
/** What it aborts with, or throws, for a call that this build or our page cannot serve. */
const NOT_SERVED = /^missing function|Please compile your program with|not enabled/;

/** The end of a program for which Emscripten's `abort` was called with `what`. */
export function aborted(what: unknown): EngineCrash {
  const text = String(what || "The program called abort.");
  return new EngineCrash(text, DAMAGE.test(text) ? "accident" : NOT_SERVED.test(text) ? "gap" : "giving-up");
}

/** A crash may unwind the calls of other threads than its own. */
const traced = new WeakSet<EngineCrash>();

/** `crash` with the stack of the thread that it began in: `trace`, or else the main thread's, on which it was made. */
export function withTrace(crash: EngineCrash, trace: string | undefined): EngineCrash {
  if (trace !== undefined && !traced.has(crash)) crash.stack = trace;
  traced.add(crash);
  return crash;
}

/** The end of a program whose JavaScript failed, most often because it wants something that a real page has. */
export function scriptFailed(thrown: unknown): EngineCrash {
  return new EngineCrash(
    `The program's JavaScript failed: ${thrown}\nIt runs in a page that has no elements, sound or network.`,
    "gap",
  );
}
