/** Runs a command module. `LINK_FLAGS.startUp` says why that is not always a call of `_start`. */
import { EngineExit } from "../../host/endings.ts";
import type { EngineHost } from "../host.ts";

/** An export that a host calls. */
export type Entry = (...args: number[]) => number | undefined;

/** `WebAssembly.promising` */
export type Promising = (call: Entry) => (...args: number[]) => Promise<number | undefined>;

/** The two ways to run the module, only one of which may be used, once. `afterEnd` is called however it ends. */
export function mainFunctions(
  host: EngineHost,
  exports: WebAssembly.Exports,
  afterEnd: () => void,
): { main(): number; mainAsync(promising: Promising): Promise<number> } {
  const { _start: start, __wasm_call_ctors: construct, __main_void: main, exit } = exports as Record<string, Entry>;
  // Each step gets the result of the one before, which is how `exit` gets that of `main`.
  const steps = "__wasm_call_ctors" in exports ? [construct, main, exit] : [start];
  let hasRun = false;
  const begin = (): void => {
    if (!start) {
      throw new TypeError("The engine has no main: call its exports, or build it without -mexec-model=reactor.");
    }
    if (hasRun) throw new TypeError("The engine's main has run: link the engine again for another run.");
    hasRun = host.isInMain = true;
  };
  /** `_start` returns for an exit code of 0. Every other ending is an error that unwinds the engine. */
  const end = (ending: unknown = new EngineExit(0)): number => {
    host.isInMain = false;
    host.core.exports.scLeaveCallback();
    afterEnd();
    if (ending instanceof EngineExit) return ending.exitCode;
    throw ending;
  };
  return {
    main(): number {
      begin();
      try {
        steps.reduce((result, step) => step(result) ?? 0, 0);
      } catch (error) {
        return end(error);
      }
      return end();
    },
    async mainAsync(promising): Promise<number> {
      begin();
      try {
        let result = 0;
        for (const step of steps) result = await promising(step)(result) ?? 0;
      } catch (error) {
        return end(error);
      }
      return end();
    },
  };
}
