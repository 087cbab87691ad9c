/** A run through platforms and scenarios, and all that is written of it. */
import { availableParallelism } from "node:os";
import process from "node:process";
import { printable } from "../../core/plain_text.ts";
import type { Matrix } from "../../check/cell.ts";
import { allowing } from "../../check/judge/outcome.ts";
import { CELL_POLICY } from "../../check/policy.ts";
import { type MatrixPlan, runCells } from "../../check/matrix/cells.ts";
import { formatMatrix } from "../../report/matrix_text.ts";
import type { Runner } from "../../check/matrix/runner_pool.ts";
import { groupFindings } from "../../report/summary.ts";
import { isBuiltIn, SWEEP } from "../../scenarios/named.ts";
import { isNamed, resolvePlatformList } from "../platform_flag.ts";
import { writePieces } from "../user_files.ts";
import type { JobResult } from "../../check/program/engine_cell.ts";
import type { EngineWorker } from "./engine_worker.ts";
import { matrixSuites } from "../../report/matrix_junit.ts";
import { liveOutput } from "./live_output.ts";
import { formatMatrixPage, type PageEntry } from "../../report/matrix_page.ts";
import { MatrixProgress } from "./matrix_progress.ts";
import { repeatCommand } from "./repeat_command.ts";
import { type Order, toJob, withWorkers } from "./order.ts";
import { resolveScenarios } from "./scenario_flag.ts";
import { ownExitCode, reportPacing, writeJUnit } from "./single_run.ts";

const MAX_WORKERS = 16;

/** Runs each distinct finding's cell once more, with a trace, since keeping one in every cell would slow them all. */
async function traceFindings(matrix: Matrix, plan: MatrixPlan, run: Runner, order: Order): Promise<PageEntry[]> {
  const entries = [];
  for (const group of groupFindings(matrix)) {
    const { finding, cell } = group;
    const platform = plan.platforms.find(({ name }) => name === cell.platform)!;
    const { events } = finding.replay ?? plan.scenarios.find(({ name }) => name === cell.scenario)!;
    const again = order.interruption.exitCode ? undefined : await run({
      platform,
      events,
      isBuiltIn: isBuiltIn(events),
      waitsForStart: isBuiltIn(events),
      isTrial: true,
      traces: true,
    });
    const { timeMs } = again?.findings.find(({ signature }) => signature === finding.signature) ?? finding;
    entries.push({ ...group, command: repeatCommand(order, cell, finding), trace: again?.trace ?? [], timeMs });
  }
  return entries;
}

/** A misspelt id, or a mistake that has been mended, should not stay on a team's list unnoticed. */
function warnOfUnused(allow: readonly string[], { cells }: Matrix): void {
  const used = new Set(cells.flatMap(({ accepted = [] }) => accepted.map(({ id }) => id)));
  for (const id of allow.filter((id) => !used.has(id))) {
    console.error(`note: --allow ${id} excused no failure.`);
  }
}

/** `pacingFlag` is one of those that only a single run can serve, if the user gave any. */
export async function runMatrix(order: Order, pacingFlag: string | undefined): Promise<void> {
  const { path, flags } = order;
  const platforms = resolvePlatformList(flags.platform ?? ["generic"]);
  const scenarios = resolveScenarios(flags.scenario ?? ["steady"], flags.seed);
  const cellCount = platforms.length * scenarios.length;
  const isShown = cellCount === 1 && !flags.json && scenarios[0].events !== SWEEP.events;
  if (pacingFlag && !isShown) {
    throw new Error(`${pacingFlag} needs one platform and one scenario other than sweep, and no --json.`);
  }

  let shown: JobResult | undefined;
  const toRunner = (worker: EngineWorker): Runner => async (run) => {
    const job = toJob(order, run, CELL_POLICY, isShown && !run.isTrial);
    const result = await worker.run(job);
    if (job.recording) shown = result;
    return result.observation;
  };
  const progress = new MatrixProgress(cellCount);
  const plan: MatrixPlan = {
    platforms,
    scenarios,
    accept: allowing(flags.allow),
    namedPlatforms: platforms.filter((platform) => isNamed(platform, flags.platform)).map(({ name }) => name),
    interruption: order.interruption.promise,
    onCell: (cell) => progress.noteCell(cell),
  };
  const workerCount = Math.min(cellCount, availableParallelism(), MAX_WORKERS);
  const output = liveOutput({ printsReports: false, stdout: "stdout" });
  const pagePath = isShown ? undefined : flags.report;
  const [matrix, entries] = await withWorkers(order, workerCount, output, async (workers) => {
    const cells = await runCells(workers.map(toRunner), plan).finally(() => progress.clear());
    const matrix: Matrix = { ...cells, windows: workers.find(({ windows }) => windows)?.windows };
    return [matrix, pagePath === undefined ? [] : await traceFindings(matrix, plan, toRunner(workers[0]), order)];
  });

  if (shown) reportPacing(shown, path, flags);
  // One cell's standard output is the engine's own.
  if (isShown) console.error(`\n${formatMatrix(matrix)}`);
  else console.log(flags.json ? JSON.stringify({ version: 1, ...matrix }, null, 2) : formatMatrix(matrix));
  if (cellCount > 1 && !matrix.cutShort) warnOfUnused(flags.allow ?? [], matrix);
  if (!matrix.ok) process.exitCode = order.interruption.exitCode ?? (ownExitCode(shown?.ending) || 1);
  writeJUnit(order, matrixSuites(matrix, (cell, finding) => repeatCommand(order, cell, finding)), shown?.pacing);
  if (pagePath === undefined) return;
  writePieces(pagePath, [formatMatrixPage(path, matrix, entries)]);
  console.error(`Wrote ${printable(pagePath)}.`);
}
