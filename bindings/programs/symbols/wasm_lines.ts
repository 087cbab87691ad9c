/** Finds the lines of offsets in a WebAssembly module, in its DWARF or its source map. */
import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, resolve } from "node:path";
import type { Place } from "../../host/places.ts";
import { editModule } from "../emscripten/build.ts";
import type { LinkSettings } from "../emscripten/settings.ts";
import { placesBeforeTurns } from "../emscripten/threads/turns.ts";
import { editEngine } from "../wasm/engine_module.ts";
import { readSection, SECTION } from "../wasm/module_reader.ts";
import { symbolize } from "./symbolizer.ts";

/** Where in the file the code section's content starts, and where each function's body ends. */
function measureCode(bytes: Uint8Array): { start: number; ends: number[] } {
  const reader = readSection(bytes, SECTION.code);
  const start = reader.bytes.byteOffset - bytes.byteOffset;
  return { start, ends: Array.from({ length: reader.number() }, () => (reader.sized(), start + reader.at)) };
}

function readMap(path: string): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

export class WasmLines {
  readonly #code: ReturnType<typeof measureCode>;
  readonly #runningEnds: readonly number[];
  readonly #map: SourceMap | undefined;
  readonly #undoTurns: ReturnType<typeof placesBeforeTurns> | undefined;

  /** A module is edited before it runs. `settings` are those of one that Emscripten built. */
  constructor(readonly path: string, settings: LinkSettings | undefined) {
    const bytes = readFileSync(path);
    this.#code = measureCode(bytes);
    this.#runningEnds = measureCode(settings ? editModule(bytes, settings) : editEngine(bytes).finish() ?? bytes).ends;
    this.#undoTurns = settings?.PTHREADS ? placesBeforeTurns(bytes) : undefined;
    this.#map = readMap(`${path}.map`);
  }

  /** The offset in the file of one in the running module. Only turns are added after a function's start. */
  toFileOffset(offset: number): number {
    const index = this.#runningEnds.findIndex((end) => offset < end);
    if (index < 0) return offset;
    const distance = this.#runningEnds[index] - offset;
    return this.#code.ends[index] - (this.#undoTurns?.(index, distance) ?? distance);
  }

  /** For each offset in the file, its frames that have a line. */
  find(offsets: readonly number[]): Place[][] {
    // Emscripten's -gseparate-dwarf writes that file. Addresses in DWARF count from the code section.
    const debugPath = [`${this.path}.debug.wasm`, this.path].find((path) => existsSync(path))!;
    const found = symbolize(debugPath, offsets.map((offset) => offset - this.#code.start));
    return found.map((places, at) => places.length ? places : this.#findInMap(offsets[at]));
  }

  #findInMap(offset: number): Place[] {
    const entry = this.#map?.findEntry(0, offset);
    if (!entry || !("originalSource" in entry) || !entry.originalSource) return [];
    // A function without debug information would get the last line of the one before it.
    if (this.#code.ends.some((end) => entry.generatedColumn < end && end <= offset)) return [];
    return [{ file: resolve(dirname(this.path), entry.originalSource), line: entry.originalLine + 1 }];
  }
}
