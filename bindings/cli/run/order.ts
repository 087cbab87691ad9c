/** What the user asked of `run`, and the jobs and workers for that. */
import type { Shard } from "../../check/matrix/cell_order.ts";
import type { RunRequest } from "../../check/matrix/runner_pool.ts";
import type { Policy } from "../../check/policy.ts";
import type { Job } from "../../check/program/engine_cell.ts";
import type { LaunchSettings, ProgramFile } from "../../programs/program.ts";
import { framesToKeep, type OutputFlags } from "../pacing_output.ts";
import { fileError } from "../user_files.ts";
import type { Debugger } from "./debugger.ts";
import { EngineWorker, type WorkerListeners } from "./engine_worker.ts";
import type { AcceptFlags, KnownFindings } from "./known_findings.ts";
import type { FileFlags } from "./result_files.ts";
import type { TimeLimits } from "./watchdog.ts";

export interface RunFlags
  extends OutputFlags, AcceptFlags, FileFlags, TimeLimits, Omit<LaunchSettings, "platform" | "args"> {
  readonly platform?: readonly string[];
  readonly scenario?: readonly string[];
  readonly seed: number;
  readonly settings?: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly quick?: boolean;
  readonly failFast?: boolean;
  readonly requireRecovery?: boolean;
  readonly json?: boolean;
  readonly debug?: boolean;
  readonly debugger?: string;
  readonly frames?: number;
  readonly startAtFrame?: number;
  readonly startAtMs?: number;
  readonly startAtOutput?: string;
}

export interface RunOrder extends ProgramFile {
  readonly args: readonly string[];
  readonly flags: RunFlags;
  /** The values that the user gave, on the command line or in a file, by their flags. */
  readonly given: ReadonlyMap<string, unknown>;
  readonly known: KnownFindings;
  readonly debug?: Debugger;
}

/** `isShown` is for the one run whose output and pacing the user sees. */
export function toJob(
  { args, flags, debug }: RunOrder,
  { platform, ...run }: RunRequest,
  policy: Policy,
  isShown: boolean,
): Job {
  const { width, height, refreshHz, gpuMs, env, dir, root, windows, batch, frames, timeoutMs, requireRecovery } = flags;
  const startAt = { frame: flags.startAtFrame, ms: flags.startAtMs, output: flags.startAtOutput };
  return {
    link: { platform, width, height, refreshHz, gpuMs, env, dir, root, windows, batch, args },
    supervision: { ...run, frames, policy, startAt, timeoutMs, requiresRecovery: requireRecovery },
    recording: isShown ? { timelineFrames: framesToKeep(flags) } : undefined,
    debug: isShown && debug ? { allow: flags.allow ?? [] } : undefined,
  };
}

/** Calls `use` with `count` workers, and ends them afterwards. */
export async function withWorkers<T>(
  { path, bytes, flags, debug }: RunOrder,
  count: number,
  listeners: WorkerListeners,
  use: (workers: readonly EngineWorker[]) => Promise<T>,
): Promise<T> {
  const workers = Array.from(
    { length: count },
    () => new EngineWorker({ path, bytes }, flags, listeners, debug),
  );
  try {
    return await use(workers);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
  }
}
