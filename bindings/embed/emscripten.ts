/** The host's side of `bindings/c/emscripten_library.c`. */
import { object, refuse } from "../core/options.ts";
import { EngineHost, exportFor, type Program } from "./host.ts";
import { ENGINE_READERS, type EngineOptions } from "./options.ts";
import { functionIn } from "./wasm_program.ts";

/** The value of an Emscripten program's `swapchainCore` setting. Only that program calls it. */
export type EmscriptenLink = (...fromProgram: never[]) => void;

/** The version of what the library passes, which is built into programs that may outlive this package's version. */
const LIBRARY_VERSION = 1;
/** A `Slot`: the address of a command's name, then its function pointer. */
const SLOT_SIZE = 8;

const readEngineOptions = object(ENGINE_READERS);

function missingCommand(name: string): never {
  throw new WebAssembly.LinkError(`The program was built for a swapchain-core that has ${name}: build it again.`);
}

/**
 * Links a program that Emscripten built with `swapchain-core flags --emscripten`. Pass the result to the program as
 * its `swapchainCore` setting; `onLink` then gets the engine before the program's constructors run.
 */
export function linkEmscripten(options: EngineOptions = {}): EmscriptenLink {
  const checked = readEngineOptions(options, "options");
  return (
    version: number,
    memory: WebAssembly.Memory,
    table: WebAssembly.Table,
    slots: number,
    slotCount: number,
    malloc: number,
    free: number,
  ) => {
    if (version !== LIBRARY_VERSION) refuse("The program's library version", version, `${LIBRARY_VERSION}`, true);
    const host = new EngineHost(memory, checked);
    const view = host.core.memory;
    const pointers = new Map<string, number>();
    for (let index = 0; index < slotCount; index++) {
      const slot = (slots >>> 0) + index * SLOT_SIZE;
      const name = view.text(view.u32(slot));
      pointers.set(name, view.u32(slot + 4));
      table.set(pointers.get(name)!, host.tableEntry(exportFor(name) ?? missingCommand(name)));
    }
    host.connect({
      malloc: table.get(malloc) as Program["malloc"],
      free: table.get(free) as Program["free"],
      functionAt: (pointer) => functionIn(table, pointer),
      pointerTo: (name) => pointers.get(name) ?? 0,
    });
    checked.onLink?.(host);
  };
}
