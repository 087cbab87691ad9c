/** Follows one run of an engine, however it was built, and says how it went. */
import { DEADLOCK, type Violation } from "../core/errors.ts";
import { ScStatistics } from "../core/generated/structs.ts";
import { describeMishap, EngineCrash, type Mishap } from "../host/endings.ts";
import type { Engine } from "../host/engine.ts";
import { textCollector } from "../host/output.ts";
import type { ProcessOptions } from "./program_options.ts";
import { wasmFramesOf } from "../host/script_stack.ts";

/** How a run went. It ended with exactly one of `exitCode`, `deadlock` and `crash`. */
export interface EngineRun {
  /** What `main` returned, or passed to `exit`. */
  readonly exitCode?: number;
  /** The wait that nothing could end. It stops the run even if a messenger took it. */
  readonly deadlock?: Violation;
  /** The trap, with the functions that were running; or why else the engine could not go on. */
  readonly crash?: string;
  /** @ignore @internal The facts that `crash` puts in words. */
  readonly mishap?: Mishap;
  /** The first 10,000 errors that no messenger took. The 10,000th that refuses a call stops the run, as a crash. */
  readonly violations: readonly Violation[];
  /** The first 10,000 warnings that no messenger took. */
  readonly warnings: readonly Violation[];
  /** The objects that it had not destroyed when it exited, counted by type, such as `VkFence`. */
  readonly leaks: Readonly<Record<string, number>>;
  /** The virtual time that it took. */
  readonly durationMs: number;
  /** The first 64 MiB of its standard output, unless `onStdout` took that. */
  readonly stdout: string;
  /** The same for standard error. */
  readonly stderr: string;
}

type LastState = Pick<EngineRun, "exitCode" | "deadlock" | "crash" | "mishap">;

/** An engine that retries a refused call would otherwise fill the memory with reports. */
const MAX_REPORTS = 10_000;
const DEFAULT_CLOSE_FRAMES = 120;
export const MAX_STACK_LINES = 12;
/** These go with their parents, or are not the engine's. */
const UNOWNED = /^(VkPhysicalDevice|VkQueue|VkCommandBuffer|VkImage|VkDisplayKHR|VkDisplayModeKHR|ScWindow)$/;

const ALLOCATOR = /^(dl)?(malloc|free|realloc)$/;

class Deadlock extends Error {
  constructor(readonly violation: Violation) {
    super(violation.message);
  }
}

/** The engine's own functions in a stack trace of V8 or SpiderMonkey. */
function engineFrames({ stack = "" }: Error): string[] {
  return stack.split("\n").filter((line) => line.includes("wasm-function[")).slice(0, MAX_STACK_LINES)
    .map((line) =>
      /^\s*(?:at )?(?:\S+\.wasm\.)?(.+?)(?: \(wasm:|@)/.exec(line)?.[1] ?? /wasm-function\[\d+\]/.exec(line)![0]
    );
}

/** Errors of the caller's own callbacks are thrown again. */
function mishapOf(error: unknown, given: Mishap["stack"]): Mishap {
  const isStackOverflow = error instanceof Error && /call stack size|too much recursion/.test(error.message);
  if (!(error instanceof WebAssembly.RuntimeError || error instanceof EngineCrash || isStackOverflow)) throw error;
  const { message: summary } = error;
  const stack = given ?? wasmFramesOf(error);
  if (error instanceof EngineCrash) {
    return { cause: error.reason, summary, frames: error.frames ?? engineFrames(error), stack: error.places ?? stack };
  }
  const frames = engineFrames(error);
  // `abort` is the trap `unreachable`. An allocator aborts only when it finds its heap corrupt.
  const isAbort = /^unreachable/i.test(summary) && !frames.slice(0, 2).some((name) => ALLOCATOR.test(name));
  return { cause: isAbort ? "giving-up" : "accident", summary, frames, stack };
}

/** What `error` means for a run. */
function endingOf(error: unknown, stack: Mishap["stack"]): LastState {
  if (error instanceof Deadlock) return { deadlock: error.violation };
  const mishap = mishapOf(error, stack);
  return { crash: describeMishap(mishap), mishap };
}

function leaksOf({ statistics }: Engine): Record<string, number> {
  return Object.fromEntries(Object.entries(statistics.objects).filter(([type]) => !UNOWNED.test(type)));
}

export class RunRecord<Options extends ProcessOptions> {
  /** The caller's options, with the listeners that keep this record. */
  readonly options: Options & Required<Pick<ProcessOptions, "onStdout" | "onStderr">>;
  readonly #violations: Violation[] = [];
  readonly #warnings: Violation[] = [];
  readonly #stdout = textCollector();
  readonly #stderr = textCollector();
  #refusedCount = 0;
  #engine: Engine | undefined;
  #releaseReserve = (): void => {};

  constructor(given: Options) {
    this.options = {
      onStdout: this.#stdout.write,
      onStderr: this.#stderr.write,
      closeAfterFrames: DEFAULT_CLOSE_FRAMES,
      ...given,
      onLink: (engine) => {
        this.#engine = engine;
        given.onLink?.(engine);
        // Counting leaks takes a little memory, and an engine that leaks may end with none.
        const reserve = engine.core.createArena();
        reserve.bytes(ScStatistics.size);
        this.#releaseReserve = () => reserve.free();
      },
      onReport(violation, isHeard): void {
        given.onReport?.(violation, isHeard);
        if (violation.vuid === DEADLOCK) throw new Deadlock(violation);
      },
      onViolation: (violation) => {
        given.onViolation?.(violation);
        const reports = violation.severity === "error" ? this.#violations : this.#warnings;
        if (reports.length < MAX_REPORTS) reports.push(violation);
        // Whoever plays the user sets the run's limits.
        if (violation.severity !== "error" || violation.isCarriedOut || given.user) return;
        if (++this.#refusedCount === MAX_REPORTS) {
          throw new EngineCrash(`Stopped after ${MAX_REPORTS} violations.`, "gap");
        }
      },
    };
  }

  /** The result of a run that exited. */
  exited(exitCode: number): EngineRun {
    this.#releaseReserve();
    return this.#describe({ exitCode }, this.#engine ? leaksOf(this.#engine) : {});
  }

  /** The result of a run whose page was closed, which frees all that a program has. */
  closed(): EngineRun {
    return this.#describe({ exitCode: 0 }, {});
  }

  /** The result of a run that `error` unwound. Throws that again unless it is the engine's doing. `stack` is for a program whose frames are not in the error's trace. */
  failed(error: unknown, stack?: Mishap["stack"]): EngineRun {
    return this.#describe(endingOf(error, stack), {});
  }

  #describe(ending: LastState, leaks: EngineRun["leaks"]): EngineRun {
    const reports = { violations: this.#violations, warnings: this.#warnings };
    const durationMs = this.#engine?.clock.nowMs ?? 0;
    return { ...ending, ...reports, leaks, durationMs, stdout: this.#stdout.text, stderr: this.#stderr.text };
  }
}
