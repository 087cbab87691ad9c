/** The heap and function table of an engine that runs as WebAssembly. */
import type { Callback } from "../../core/backend.ts";
import type { EngineHost, EngineServices } from "../host.ts";
import { needsFlags } from "./link_errors.ts";
import { LINK_FLAGS } from "./link_flags.ts";

export type Heap = Pick<EngineServices, "malloc" | "free">;
export type Surroundings = Pick<EngineServices, "log" | "readFile">;

/** The function that `pointer` stands for in `table`, if any. */
export function functionIn(table: WebAssembly.Table, pointer: number): Callback | undefined {
  return (pointer >>> 0 < table.length && table.get(pointer >>> 0) as Callback | null) || undefined;
}

export class WasmProgram implements EngineServices {
  readonly malloc: EngineServices["malloc"];
  readonly free: EngineServices["free"];
  readonly log: EngineServices["log"];
  readonly readFile: EngineServices["readFile"];
  readonly #host: EngineHost;
  readonly #table: WebAssembly.Table;
  readonly #pointers = new Map<string, number>();

  constructor(host: EngineHost, { malloc, free }: Heap, table: WebAssembly.Table, { log, readFile }: Surroundings) {
    this.#host = host;
    this.#table = table;
    this.malloc = malloc;
    this.free = free;
    this.log = log;
    this.readFile = readFile;
  }

  functionAt(pointer: number): Callback | undefined {
    return functionIn(this.#table, pointer);
  }

  pointerTo(name: string): number {
    return this.addFunction(name, () => this.#host.tableEntry(name));
  }

  /** A pointer to the function called `name`. The first call adds what `create` makes to the table. */
  addFunction(name: string, create: () => ReturnType<EngineHost["tableEntry"]>): number {
    if (!this.#pointers.has(name)) {
      this.#pointers.set(name, this.growTable());
      this.#table.set(this.#pointers.get(name)!, create());
    }
    return this.#pointers.get(name)!;
  }

  /** Adds an empty slot, and returns its index. */
  growTable(): number {
    try {
      return this.#table.grow(1);
    } catch {
      throw needsFlags("looks up commands, but its function table cannot grow", LINK_FLAGS.growableTable);
    }
  }
}
