/** What the user asked of `run`, and the jobs and workers for that. */
import { MAX_CELL_FRAMES } from "../../check/supervise/limits.ts";
import type { RunRequest } from "../../check/matrix/runner_pool.ts";
import { framesToKeep, type OutputFlags } from "../pacing_output.ts";
import { fileError } from "../user_files.ts";
import type { Job } from "../../check/program/engine_cell.ts";
import { EngineWorker, type WorkerListeners } from "./engine_worker.ts";
import type { LaunchSettings, ProgramFile } from "../../programs/program.ts";

export interface RunFlags extends OutputFlags, Omit<LaunchSettings, "platform" | "args"> {
  readonly platform?: readonly string[];
  readonly scenario?: readonly string[];
  readonly seed: number;
  readonly allow?: readonly string[];
  readonly requireRecovery?: boolean;
  readonly json?: boolean;
  readonly frames?: number;
  readonly timeoutMs: number;
  readonly spinTimeoutMs: number;
}

export interface Request extends ProgramFile {
  readonly args: readonly string[];
  readonly flags: RunFlags;
}

/** `isShown` is for the one run whose output and pacing the user sees. */
export function toJob({ args, flags }: Request, { platform, ...run }: RunRequest, isShown: boolean): Job {
  const { width, height, refreshHz, gpuMs, env, dir, frames, timeoutMs, requireRecovery } = flags;
  return {
    link: { platform, width, height, refreshHz, gpuMs, env, dir, args },
    supervision: { ...run, frames, maxFrames: MAX_CELL_FRAMES, timeoutMs, requiresRecovery: requireRecovery },
    recording: isShown ? { timelineFrames: framesToKeep(flags) } : undefined,
  };
}

/** Calls `use` with `count` workers, and ends them afterwards. */
export async function withWorkers<T>(
  { path, bytes, flags }: Request,
  count: number,
  listeners: WorkerListeners,
  use: (workers: readonly EngineWorker[]) => Promise<T>,
): Promise<T> {
  const workers = Array.from(
    { length: count },
    () => new EngineWorker({ path, bytes }, flags.spinTimeoutMs, listeners),
  );
  try {
    return await use(workers);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    await Promise.all(workers.map((worker) => worker.close()));
  }
}
