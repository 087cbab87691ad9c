/** Reports one run of an engine: its output as it comes, then what went wrong and its pacing. */
import process from "node:process";
import type { Violation } from "../../core/errors.ts";
import type { PacingSummary } from "../../pacing/run.ts";
import type { CellFailure } from "../../platforms/matrix/cell.ts";
import { describeLeaks } from "../../platforms/matrix/judge.ts";
import { formatFailure } from "../../platforms/matrix/report.ts";
import { enforceBudget, formatSummaries, type OutputFlags, writePictures } from "../pacing_output.ts";
import { printable } from "../../core/plain_text.ts";
import type { JobListeners, JobResult } from "./engine_cell.ts";

/** A rule that is broken every frame would otherwise bury all the others. */
const MAX_PRINTS_PER_RULE = 5;
const WHAT_THERE_IS = "The core has no layers, since validation is always on. docs/commands.md lists its extensions " +
  "and features.";

/** Passes an engine's output on, and prints the reports that no messenger took. */
export class LiveOutput implements Omit<JobListeners, "onEvent" | "onProcess"> {
  errorCount: number = 0;
  readonly #countsByRule = new Map<string, number>();
  readonly #printsErrors: boolean;
  readonly #stdout: "stdout" | "stderr";

  /** A cell's report has its one error in it, so there `printsErrors` is false. `stdout` takes the engine's. */
  constructor(printsErrors: boolean, stdout: "stdout" | "stderr" = "stdout") {
    this.#stdout = stdout;
    this.#printsErrors = printsErrors;
  }

  onOutput(stream: "stdout" | "stderr", bytes: Uint8Array): void {
    process[stream === "stdout" ? this.#stdout : stream].write(bytes);
  }

  onViolation({ severity, vuid, message }: Violation): void {
    if (severity === "error" && !this.#printsErrors) return;
    if (severity === "error") this.errorCount++;
    const count = (this.#countsByRule.get(vuid) ?? 0) + 1;
    this.#countsByRule.set(vuid, count);
    if (count <= MAX_PRINTS_PER_RULE) console.error(`${severity}: ${message.split("\n").map(printable).join("\n")}`);
    else if (count === MAX_PRINTS_PER_RULE + 1) console.error(`note: further reports of ${vuid} are not printed.`);
  }
}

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
  writePictures({ [path]: pacing }, flags, path, "An engine's run on the virtual clock.");
  enforceBudget({ [path]: pacing }, flags);
}

/** The failure that ended a run with no scenario early. It is not held to the rest of what a cell is. */
function findCut({ observation: { failure } }: JobResult): CellFailure | undefined {
  return failure && ["deadlock", "crash", "stopped"].includes(failure.kind) ? failure : undefined;
}

/** Prints how a run with no scenario ended, and returns its exit code: the engine's own, unless that hides a fault. */
export function reportPlainRun(result: JobResult, errorCount: number): number {
  const { ending, observation: { unmetRequest } } = result;
  const failure = findCut(result);
  if (unmetRequest) console.error(`note: ${unmetRequest}. ${WHAT_THERE_IS}`);
  if (failure) console.error(`error: ${formatFailure(failure)}`);
  const leaks = describeLeaks(ending?.leaks);
  if (leaks) console.error(`warning: ${leaks}`);
  if (errorCount) console.error(`error: ${errorCount} of the violations had no messenger to take them.`);
  return ownExitCode(ending) || Number(!!failure || errorCount > 0);
}

/** What `--json` prints for a run with no scenario. */
export function formatPlainJson(result: JobResult, violationCount: number, ok: boolean): string {
  const { observation: { frames }, ending, pacing } = result;
  const outcome = { exitCode: ending?.exitCode ?? null, frames, failure: findCut(result), violationCount };
  return JSON.stringify(
    { version: 1, ok, ...outcome, leaks: ending?.leaks ?? {}, pacing: pacing?.summary ?? null },
    null,
    2,
  );
}

/** The engine's exit code as a shell can take it: only the low byte, in which 256 would read as success. */
export function ownExitCode(ending: JobResult["ending"]): number {
  return ending?.exitCode ? ending.exitCode & 0xff || 1 : 0;
}
