/** Finds the text of a Rust panic, of which the host sees only the trap `unreachable`. */
import { bytesAt, viewAt } from "../../host/engine_memory.ts";
import type { EngineHost } from "../host.ts";
import { PANIC_GLOBALS } from "../wasm/rust_module.ts";

const MAX_TEXT_BYTES = 2000;
/** In a vtable: the size of the value; and `PanicPayload::get`, which formats the message, as of Rust 1.81. */
const [SIZE_SLOT, GET_SLOT] = [1, 5];
/** The word at which the address and length of a text start, by the size of its `&str` or `String`. */
const TEXT_WORDS: Readonly<Record<number, number>> = { 8: 0, 12: 1 };
/** What the standard library prints under WASI. */
const REPORT = /^thread '.*?'(?: \(\d+\))? panicked (at [^]*?)\s*(?:^note: run with|^stack backtrace:|$(?![^]))/m;

/** Follows standard error, where a WASI program reports its panic. */
export class PanicReport {
  readonly #decoder = new TextDecoder();
  #text = "";

  write(bytes: Uint8Array): void {
    const text = this.#text + this.#decoder.decode(bytes, { stream: true });
    const start = text.lastIndexOf("thread '");
    this.#text = start < 0 ? text.slice(-"thread ".length) : text.slice(start, start + MAX_TEXT_BYTES);
  }

  /** Where and why it panicked, if it did. */
  get text(): string | undefined {
    return REPORT.exec(this.#text)?.[1].replace(":\n", ": ");
  }
}

/** Reading fails with another version of Rust, or a message that panics in turn. */
function attempt(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/**
 * The same from memory, since wasm32-unknown-unknown prints nothing and does not even format the message.
 * Rust does not promise these layouts, and link-time optimisation drops arguments, so what does not fit is left out.
 */
export function readPanic({ memory, program }: EngineHost, exports: WebAssembly.Exports): string | undefined {
  const [payload, vtable, location] = PANIC_GLOBALS.map((name) => (exports[name] as WebAssembly.Global)?.value);
  const word = (address: number, index: number): number => viewAt(memory, address + 4 * index, 4).getUint32(0, true);
  const textAt = (address: number, index: number): string =>
    new TextDecoder().decode(bytesAt(memory, word(address, index), Math.min(word(address, index + 1), MAX_TEXT_BYTES)));
  if (!payload && !vtable && !location) return undefined;
  const place = attempt(() => `${textAt(location, 0).replace("\0", "")}:${word(location, 2)}:${word(location, 3)}`);
  const message = attempt(() => {
    const any = program.malloc(8);
    program.functionAt(word(vtable, GET_SLOT))!(any, payload);
    const start = TEXT_WORDS[word(word(any, 1), SIZE_SLOT)];
    return start === undefined ? "" : textAt(word(any, 0), start);
  });
  return `at ${/^[^\0\n]+\.rs:/.test(place) ? place : "an unknown place"}${message && `: ${message}`}`;
}
