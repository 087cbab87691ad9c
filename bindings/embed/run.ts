/** Runs an engine to its end, and says how it went. */
import { DEADLOCK, type Violation } from "../core/errors.ts";
import { ScStatistics } from "../core/generated/structs.ts";
import { EngineCrash } from "./endings.ts";
import type { Engine } from "./engine.ts";
import type { EngineSource } from "./engine_module.ts";
import { linkEngine } from "./link.ts";
import { textCollector } from "./output.ts";
import { type LinkOptions, readLinkOptions } from "./program_options.ts";

/** How a run went. It ended with exactly one of `exitCode`, `deadlock` and `crash`. */
export interface EngineRun {
  /** What `main` returned, or passed to `exit`. */
  readonly exitCode?: number;
  /** The wait that nothing could end. It stops the run even if a messenger took it. */
  readonly deadlock?: Violation;
  /** The trap, with the functions that were running; or why else the engine could not go on. */
  readonly crash?: string;
  /** The errors that no messenger took. The 10,000th stops the run, as a crash. */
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

type Ending = Pick<EngineRun, "exitCode" | "deadlock" | "crash">;

/** An engine that retries a refused call would otherwise fill the memory with reports. */
const MAX_REPORTS = 10_000;
const MAX_STACK_LINES = 12;
/** These go with their parents, or are not the engine's. */
const UNOWNED = /^(VkPhysicalDevice|VkQueue|VkCommandBuffer|VkImage|VkDisplayKHR|VkDisplayModeKHR|ScWindow)$/;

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

/** What `error` means for a run. Errors of the caller's own callbacks are thrown again. */
function endingOf(error: unknown): Ending {
  if (error instanceof Deadlock) return { deadlock: error.violation };
  const isStackOverflow = error instanceof Error && /call stack size|too much recursion/.test(error.message);
  if (!(error instanceof WebAssembly.RuntimeError || error instanceof EngineCrash || isStackOverflow)) throw error;
  return { crash: [error.message, ...engineFrames(error)].join("\n  in ") };
}

function leaksOf({ statistics }: Engine): Record<string, number> {
  return Object.fromEntries(Object.entries(statistics.objects).filter(([type]) => !UNOWNED.test(type)));
}

/**
 * Links an engine and runs its `main` on the virtual clock, which its own clock and sleep calls follow too. The same
 * module and options give the same run. An engine that never ends can be stopped by throwing from a callback.
 *
 * @throws {WebAssembly.LinkError} As {@linkcode linkEngine} does. What a callback throws is thrown from here too.
 */
export function runEngine(source: EngineSource, options: LinkOptions = {}): EngineRun {
  const checked = readLinkOptions(options, "options");
  const violations: Violation[] = [];
  const warnings: Violation[] = [];
  const [stdout, stderr] = [textCollector(), textCollector()];
  const engine = linkEngine(source, {
    onStdout: stdout.write,
    onStderr: stderr.write,
    ...checked,
    onReport(violation, isHeard): void {
      checked.onReport?.(violation, isHeard);
      if (violation.vuid === DEADLOCK) throw new Deadlock(violation);
    },
    onViolation(violation): void {
      checked.onViolation?.(violation);
      const reports = violation.severity === "error" ? violations : warnings;
      if (reports.length < MAX_REPORTS) reports.push(violation);
      if (violations.length === MAX_REPORTS) throw new EngineCrash(`Stopped after ${MAX_REPORTS} violations.`);
    },
  });

  // Counting leaks takes a little memory, and an engine that leaks may end with none.
  const reserve = engine.core.createArena();
  reserve.bytes(ScStatistics.size);
  let ending: Ending;
  try {
    ending = { exitCode: engine.main() };
  } catch (error) {
    ending = endingOf(error);
  }
  if (ending.exitCode !== undefined) reserve.free();
  const leaks = ending.exitCode === undefined ? {} : leaksOf(engine);
  const durationMs = engine.clock.nowMs;
  return { ...ending, violations, warnings, leaks, durationMs, stdout: stdout.text, stderr: stderr.text };
}
