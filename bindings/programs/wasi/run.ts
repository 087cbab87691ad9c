/** Runs a WASI engine to its end. */
import type { EngineSource } from "../wasm/engine_module.ts";
import { linkChecked } from "./link.ts";
import { type LinkOptions, readLinkOptions } from "../program_options.ts";
import { type EngineRun, RunRecord } from "../run_record.ts";

/**
 * Links an engine and runs its `main` on the virtual clock, which its own clock and sleep calls follow too. The same
 * module and options give the same run. An engine that never ends can be stopped by throwing from a callback.
 *
 * @throws {WebAssembly.LinkError} As {@linkcode linkEngine} does. What a callback throws is thrown from here too.
 */
export function runEngine(source: EngineSource, options: LinkOptions = {}): EngineRun {
  const record = new RunRecord(readLinkOptions(options, "options"));
  const engine = linkChecked(source, record.options);
  let exitCode: number;
  try {
    exitCode = engine.main();
  } catch (error) {
    return record.failed(error);
  }
  return record.exited(exitCode);
}
