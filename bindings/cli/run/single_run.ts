/** What is told of a run that is the only one: its pacing and its exit code. */
import type { PacingSummary } from "../../pacing/run.ts";
import { formatSummaries, type OutputFlags, reportBrokenBudgets, writePictures } from "../pacing_output.ts";
import type { JobResult } from "../../check/program/engine_cell.ts";

/** A summary has only the frames that left the first window's queue, and a crash leaves some in it. */
function formatPacing(summary: PacingSummary, presentCount: number): string {
  const total = Math.max(presentCount, summary.frames);
  if (!total) return "Pacing: no frames were presented.";
  const table = `\nPacing\n${formatSummaries(["presents"], [[[String(total)], summary]])}`;
  if (total === summary.frames) return table;
  return `${table}\nThe figures leave out ${
    total - summary.frames
  } of these: still queued at the end, or for another window.`;
}

/** Prints the pacing summary, writes pictures, and sets the exit code if a budget is broken. */
export function reportPacing({ pacing, observation }: JobResult, path: string, flags: OutputFlags): void {
  if (!pacing) return;
  console.error(formatPacing(pacing.summary, observation.frames));
  writePictures({ [path]: pacing }, flags, path, "A program's run on the virtual clock.");
  reportBrokenBudgets({ [path]: pacing }, flags);
}

/** The engine's exit code as a shell can take it: only the low byte, in which 256 would read as success. */
export function ownExitCode(ending: JobResult["ending"]): number {
  return ending?.exitCode ? ending.exitCode & 0xff || 1 : 0;
}
