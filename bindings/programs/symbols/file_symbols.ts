/** Names the addresses of a program from its files. Each is looked up once, however many runs meet it. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Place, Symbols } from "../../host/places.ts";
import { readLinkSettings } from "../emscripten/settings.ts";
import { demangle, functionAt } from "../native/stack.ts";
import { SCRIPT_ENDING } from "../program.ts";
import { shortenName, symbolize } from "./symbolizer.ts";
import { WasmLines } from "./wasm_lines.ts";

const MAX_SOURCE_BYTES = 16 << 20;
const MAIN = /^(main|__original_main|__main_argc_argv)$/;

const keyOf = ({ module, offset }: Place): string => `${module} ${offset}`;

/** The names of a symbol table serve where there is no line: the tools would guess the nearest. */
function findNative(module: string, frames: readonly Place[]): Place[][] {
  const offsets = frames.map(({ offset }) => Number(offset));
  const found = symbolize(module, offsets);
  const names = demangle(offsets.map((offset, at) => found[at].length ? "??" : functionAt(module, offset) ?? "??"));
  return frames.map((frame, at) =>
    found[at].length
      ? found[at].map((place) => ({ ...place, ...frame }))
      : [{ ...names[at] !== "??" && { function: shortenName(names[at]) }, ...frame }]
  );
}

/** What calls `main` is the same in every program. */
function endAtMain(stack: Place[]): Place[] {
  const rustAt = stack.findIndex((place) => place.file?.endsWith(".rs") && /^\w+::main$/.test(place.function ?? ""));
  if (rustAt >= 0) return stack.slice(0, rustAt + 1);
  const at = stack.findIndex((place) => MAIN.test(place.function ?? ""));
  return at < 0 ? stack : [...stack.slice(0, at), { ...stack[at], function: "main" }];
}

export class FileSymbols implements Symbols {
  readonly #known = new Map<string, Place[]>();
  readonly #sources = new Map<string, string[] | undefined>();
  #wasm: WasmLines | undefined;

  constructor(private readonly programPath: string) {}

  resolve(stacks: readonly (readonly Place[])[]): Place[][] {
    const unknown = new Map(
      stacks.flat().filter((one) => !this.#known.has(keyOf(one))).map((one) => [keyOf(one), one]),
    );
    for (const module of new Set([...unknown.values()].map(({ module }) => module!))) {
      const frames = [...unknown.values()].filter((frame) => frame.module === module);
      const found = module.startsWith("wasm:") ? this.#findWasm(frames) : findNative(module, frames);
      frames.forEach((frame, at) => this.#known.set(keyOf(frame), found[at]));
    }
    return stacks.map((stack) => endAtMain(stack.flatMap((frame) => this.#known.get(keyOf(frame))!)));
  }

  #findWasm(frames: readonly Place[]): Place[][] {
    const module = resolve(this.programPath.replace(SCRIPT_ENDING, ".wasm"));
    const named = frames.map((frame) => ({ ...frame, function: shortenName(frame.function!), module }));
    if (!existsSync(module)) return named.map((frame) => [frame]);
    const wasm = this.#wasm ??= new WasmLines(module, this.#readSettings());
    const offsets = frames.map(({ offset }) => wasm.toFileOffset(Number(offset)));
    return wasm.find(offsets).map((places, at) =>
      (places.length ? places : [{}]).map((place, depth) => ({
        ...named[at],
        ...place,
        // Newer LLVMs name the outermost frame from a table whose addresses count from elsewhere. The runtime knows.
        ...depth === places.length - 1 && !named[at].function.startsWith("wasm-function[") &&
          { function: named[at].function },
        offset: `0x${offsets[at].toString(16)}`,
      }))
    );
  }

  #readSettings(): ReturnType<typeof readLinkSettings> {
    if (SCRIPT_ENDING.test(this.programPath)) return readLinkSettings(readFileSync(this.programPath, "utf8")) ?? {};
  }

  linesOf(file: string): readonly string[] | undefined {
    if (!this.#sources.has(file)) this.#sources.set(file, this.#read(file));
    return this.#sources.get(file);
  }

  #read(file: string): string[] | undefined {
    try {
      const stats = statSync(file);
      if (!stats.isFile() || stats.size > MAX_SOURCE_BYTES) return undefined;
      return readFileSync(file, "utf8").replace(/\r?\n$/, "").split(/\r?\n/);
    } catch {
      return undefined;
    }
  }
}
