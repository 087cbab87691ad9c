/** A run with no scenario: the program's output as it comes, then what went wrong and its pacing. */
import process from "node:process";
import { HEADLESS_PLATFORM } from "../../programs/options.ts";
import type { Finding } from "../../check/cell.ts";
import { describeLeaks } from "../../check/judge/judge.ts";
import { formatFailure } from "../../report/matrix_text.ts";
import { jsonExtras } from "../pacing_output.ts";
import type { JobResult } from "../../check/program/engine_cell.ts";
import { findingsCase, writeJUnit } from "./junit_results.ts";
import { liveOutput } from "./live_output.ts";
import { type Request, type RunFlags, toJob, withWorkers } from "./request.ts";
import { ownExitCode, reportPacing } from "./single_run.ts";

/** A single run may be a long measurement, so it gets far more than a cell. */
const MAX_PLAIN_FRAMES = 1_000_000;
const WHAT_THERE_IS = "docs/commands.md lists the layers, extensions and features that there are.";

/** What a plain run is held to, which is less than a cell is. */
interface PlainVerdict {
  /** The finding that ended it early, unless that was the program's own exit. */
  readonly cut?: Finding;
  /** Mistakes that no messenger took, and that are not allowed. */
  readonly violationCount: number;
  /** Those that one did take. */
  readonly heardCount: number;
  /** All that fails it. */
  readonly findings: readonly Finding[];
}

function judgePlain(
  { observation, unheardCounts, expectedIds }: JobResult,
  allow: readonly string[] = [],
): PlainVerdict {
  const end = observation.findings.find(({ signature }) => signature === observation.endedBy);
  const isExcused = (id: string): boolean =>
    allow.includes(id) || Boolean(expectedIds?.has(id) && !unheardCounts?.has(id));
  const mistakes = observation.findings.filter(({ kind, id }) => kind === "violation" && !isExcused(id));
  const unheard = [...unheardCounts ?? []].filter(([vuid]) => !allow.includes(vuid));
  const violationCount = unheard.reduce((sum, [, count]) => sum + count, 0);
  const heardCount = mistakes.reduce((sum, { count }) => sum + count, 0) - violationCount;
  const findings = [...new Set([...mistakes, ...end ? [end] : []])];
  return { cut: end?.kind === "exit" ? undefined : end, violationCount, heardCount, findings };
}

function printVerdict({ ending, observation, unheardCounts }: JobResult, verdict: PlainVerdict): void {
  const { cut, violationCount, heardCount, findings } = verdict;
  // A messenger need not print what it is given.
  for (
    const finding of findings.filter((one) => one.kind === "violation" && one !== cut && !unheardCounts?.has(one.id))
  ) {
    console.error(`error: ${formatFailure({ ...finding, calls: [] })}`);
  }
  const leaks = describeLeaks(ending?.leaks);
  if (observation.unmetRequest) console.error(`note: ${observation.unmetRequest}. ${WHAT_THERE_IS}`);
  if (cut) console.error(`error: ${formatFailure({ ...cut, output: undefined })}`);
  if (leaks) console.error(`warning: ${leaks}`);
  if (heardCount > 0) console.error(`error: ${heardCount} of the violations went to the program's messenger.`);
  if (violationCount) console.error(`error: ${violationCount} of the violations had no messenger to take them.`);
}

function formatJson({ observation, ending, pacing }: JobResult, verdict: PlainVerdict, flags: RunFlags): string {
  const { cut: failure, violationCount, findings } = verdict;
  const outcome = { exitCode: ending?.exitCode ?? null, frames: observation.frames, failure, violationCount, findings };
  const json = {
    version: 1,
    ok: !process.exitCode,
    ...outcome,
    leaks: ending?.leaks ?? {},
    pacing: pacing?.summary ?? null,
  };
  return JSON.stringify({ ...json, ...pacing && jsonExtras(pacing, flags) }, null, 2);
}

/** Runs the program once on a headless surface. The exit code is the program's own, unless that hides a fault. */
export async function runPlain(request: Request): Promise<void> {
  const { path, flags } = request;
  const output = liveOutput({ printsReports: true, stdout: flags.json ? "stderr" : "stdout", allow: flags.allow });
  const job = toJob(request, { platform: HEADLESS_PLATFORM, events: [] }, true);
  const supervision = { ...job.supervision, maxFrames: MAX_PLAIN_FRAMES, isLenient: true };
  const result = await withWorkers(request, 1, output, ([worker]) => worker.run({ ...job, supervision }));
  const verdict = judgePlain(result, flags.allow);
  reportPacing(result, path, flags);
  printVerdict(result, verdict);
  process.exitCode = ownExitCode(result.ending) || Number(verdict.findings.length > 0) || process.exitCode;
  const cases = [findingsCase("run", verdict.findings, formatFailure)];
  writeJUnit(request, [{ name: HEADLESS_PLATFORM.name, cases }], result.pacing);
  if (flags.json) console.log(formatJson(result, verdict, flags));
}
