/** Runs a command module. `LINK_FLAGS.startUp` says why that is not always a call of `_start`. */
import { EngineCrash, EngineExit } from "../../host/endings.ts";
import type { EngineHost } from "../host.ts";

/** An export that a host calls. */
export type Entry = (...args: number[]) => number | undefined;

/** `WebAssembly.promising` */
export type Promising = (call: Entry) => (...args: number[]) => Promise<number | undefined>;

/**
 * The two ways to run the module, only one of which may be used, once. `afterEnd` is called however it ends, and
 * `findPanic` after the trap with which Rust ends a panic.
 */
export function mainFunctions(
  host: EngineHost,
  exports: WebAssembly.Exports,
  afterEnd: () => void,
  findPanic: () => string | undefined,
): { main(): number; mainAsync(promising: Promising): Promise<number> } {
  const { _start: start, __wasm_call_ctors: construct, __main_void: main, exit } = exports as Record<string, Entry>;
  // Without WASI there is no `_start` and no `exit`: `main` is all, and its result is the exit code.
  const bareMain = "_start" in exports || "_initialize" in exports ? undefined : exports.main as Entry | undefined;
  // Each step gets the result of the one before, which is how `exit` gets that of `main`.
  const steps = bareMain ? [bareMain] : "__wasm_call_ctors" in exports ? [construct, main, exit] : [start];
  let hasRun = false;
  const begin = (): void => {
    if (!start && !bareMain) {
      throw new TypeError("The program has no main: call its exports, or build it without -mexec-model=reactor.");
    }
    if (hasRun) throw new TypeError("The program's main has run: link the program again for another run.");
    hasRun = host.isInMain = true;
  };
  /** Every ending but a return is an error that unwinds the engine. */
  const end = (ending: unknown): number => {
    host.isInMain = false;
    host.core.exports.scLeaveCallback();
    afterEnd();
    if (ending instanceof EngineExit) return ending.exitCode;
    const panic = ending instanceof WebAssembly.RuntimeError && /unreachable/.test(ending.message) && findPanic();
    // The text has the place, and the functions on the stack are those of the panic itself.
    throw panic ? new EngineCrash(`The program panicked ${panic}`, "giving-up", []) : ending;
  };
  return {
    main(): number {
      begin();
      let result = 0;
      try {
        for (const step of steps) result = step(result) ?? 0;
      } catch (error) {
        return end(error);
      }
      return end(new EngineExit(result));
    },
    async mainAsync(promising): Promise<number> {
      begin();
      let result = 0;
      try {
        for (const step of steps) result = await promising(step)(result) ?? 0;
      } catch (error) {
        return end(error);
      }
      return end(new EngineExit(result));
    },
  };
}
