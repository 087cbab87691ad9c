/** A run through platforms and scenarios, and all that is written of it. */
import { availableParallelism } from "node:os";
import process from "node:process";
import manifest from "../../../package.json" with { type: "json" };
import type { Matrix } from "../../check/cell.ts";
import type { CellName } from "../../check/judge/outcome.ts";
import { orderCells } from "../../check/matrix/cell_order.ts";
import { findPlanned, type MatrixPlan, type MatrixRecord, runCells } from "../../check/matrix/cells.ts";
import type { Runner, RunRequest } from "../../check/matrix/runner_pool.ts";
import { requestToShow } from "../../check/matrix/second_run.ts";
import { findingsIn, type Observation } from "../../check/observation.ts";
import { CELL_POLICY } from "../../check/policy.ts";
import type { JobResult } from "../../check/program/engine_cell.ts";
import type { PageEntry } from "../../report/matrix_page.ts";
import { formatMatrixIn } from "../../report/matrix_text.ts";
import { recordCell, type ShardRecord } from "../../report/shards.ts";
import { nameCell } from "../../report/summary.ts";
import { rankFindings } from "../../report/titles.ts";
import { SWEEP } from "../../scenarios/named.ts";
import { budgetCases } from "../pacing_output.ts";
import { isNamed, resolvePlatformList } from "../platform_flag.ts";
import type { EngineWorker, WorkerListeners } from "./engine_worker.ts";
import { Interruption } from "./interruption.ts";
import { liveOutput } from "./live_output.ts";
import { MatrixProgress } from "./matrix_progress.ts";
import { type RunOrder, toJob, withWorkers } from "./order.ts";
import { describeSettings, repeatCommand } from "./repeat_command.ts";
import { RepeatedOutput } from "./repeated_output.ts";
import { type RunResult, writePage, writeResultFiles } from "./result_files.ts";
import { resolveScenarios } from "./scenario_flag.ts";
import { ownExitCode, reportPacing } from "./single_run.ts";

/** Unless `--jobs` asks for more. */
const MAX_WORKERS = 16;

/** Runs each distinct finding's cell once more, with a trace, since keeping one in every cell would slow them all. */
async function traceFindings(
  matrix: Matrix,
  plan: MatrixPlan,
  run: (request: RunRequest) => Promise<Observation | undefined>,
  order: RunOrder,
): Promise<PageEntry[]> {
  const entries = [];
  for (const ranked of rankFindings(matrix)) {
    const { finding: { signature }, cell } = ranked;
    const again = await run({ ...requestToShow(findPlanned(plan, cell), ranked.finding), traces: true });
    const finding = again && findingsIn(again).find((one) => one.signature === signature);
    const rerun = finding && { trace: again.trace ?? [], finding };
    entries.push({ ...ranked, command: repeatCommand(order, cell, ranked.finding), rerun });
  }
  return entries;
}

function recordShard(
  order: RunOrder,
  { done, details }: MatrixRecord,
  durationMsOf: (cell: CellName) => number,
): ShardRecord | undefined {
  const { flags: { shard, quick, seed }, path: program, known } = order;
  if (!shard) return undefined;
  const cells = done.map((one) =>
    recordCell(one, durationMsOf(one.name), known.accept, (cell, finding) => repeatCommand(order, cell, finding))
  );
  const settings = [...quick ? ["--quick"] : [], `--seed ${seed}`, ...describeSettings(order)].join(" ");
  return { ...shard, release: manifest.version, program, settings, isQuick: !!quick, cells, details };
}

/** `pacingFlag` is one of those that only a single run can serve, if the user gave any. */
export async function runMatrix(order: RunOrder, pacingFlag: string | undefined): Promise<void> {
  const { path, flags, known } = order;
  const platforms = resolvePlatformList(flags.platform ?? ["generic"]);
  const scenarios = resolveScenarios(flags.scenario ?? ["steady"], flags.seed);
  const isShown = platforms.length * scenarios.length === 1 && !flags.json && scenarios[0].events !== SWEEP.events;
  const singleFlag = order.debug ? "--debug" : pacingFlag;
  if (singleFlag && !isShown) {
    throw new Error(`${singleFlag} needs one platform and one scenario other than sweep, and no --json.`);
  }

  const interruption = new Interruption(order.debug);
  let shown: JobResult | undefined;
  const streams = { stdout: new RepeatedOutput(), stderr: new RepeatedOutput() };
  const toRunner = (worker: EngineWorker): Runner => async (run) => {
    const job = toJob(order, run, CELL_POLICY, isShown && !run.isTrial);
    if (job.recording) Object.values(streams).forEach((stream) => stream.restart());
    const result = await worker.run(job);
    if (job.recording) shown = result;
    return result.observation;
  };
  // A tour has no output or pacing to show, and a baseline is for every cell.
  const choice = {
    platforms,
    scenarios,
    shard: flags.shard,
    isQuick: flags.quick && !isShown && !flags.updateBaseline,
  };
  const cellCount = orderCells(choice).length;
  const progress = new MatrixProgress(cellCount);
  const durations = new Map<string, number>();
  const plan: MatrixPlan = {
    ...choice,
    accept: known.accept,
    isNamed: (platform) => isNamed(platform, flags.platform),
    failsFast: flags.failFast,
    interruption: interruption.promise,
    onCell(cell, durationMs): void {
      durations.set(nameCell(cell), Math.round(durationMs));
      progress.noteCell(cell);
    },
  };
  // A worker starts its thread only when it is first needed, and even one cell may have many runs.
  const workerCount = flags.jobs ?? Math.min(availableParallelism(), MAX_WORKERS);
  const live = liveOutput({ printsReports: false, stdout: "stdout" });
  const output: WorkerListeners = {
    ...live,
    onOutput: (stream, bytes, done) => live.onOutput(stream, streams[stream].takeNew(bytes), done),
  };
  const pagePath = isShown ? undefined : flags.report;
  const { matrix, record, entries } = await withWorkers(order, workerCount, output, async (workers) => {
    const record = await runCells(workers.map(toRunner), plan).finally(() => progress.clear());
    const matrix: Matrix = { ...record.matrix, windows: workers.find(({ windows }) => windows)?.windows };
    const trace = async (request: RunRequest): Promise<Observation | undefined> =>
      interruption.exitCode ? undefined : await Promise.race([toRunner(workers[0])(request), interruption.promise]);
    return { matrix, record, entries: pagePath === undefined ? [] : await traceFindings(matrix, plan, trace, order) };
  });

  const durationMsOf = (cell: CellName): number => durations.get(nameCell(cell))!;
  const result: RunResult = {
    program: path,
    matrix,
    durationMsOf,
    commandFor: (cell, one) => repeatCommand(order, cell, one),
  };
  if (shown) reportPacing(shown, path, flags);
  // One cell's standard output is the engine's own.
  if (isShown) console.error(`\n${formatMatrixIn(matrix, process.cwd())}`);
  else if (!flags.json) console.log(formatMatrixIn(matrix, process.cwd()));
  else console.log(JSON.stringify({ version: 1, ...matrix, shard: recordShard(order, record, durationMsOf) }, null, 2));
  if (!matrix.ok) process.exitCode = interruption.exitCode ?? (ownExitCode(shown?.ending) || 1);
  known.finish(matrix.cells, !matrix.cutShort && !flags.shard && !plan.isQuick);
  writeResultFiles(result, flags, shown?.pacing && budgetCases(shown.pacing, flags));
  if (pagePath !== undefined) writePage(pagePath, result, entries);
}
