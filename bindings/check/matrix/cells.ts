/** Runs every combination of platforms and scenarios, whatever kind of program it is. */
import type { Platform } from "../../api/platform.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import type { Cell, Matrix } from "../cell.ts";
import { type Acceptance, conclude, isGreen } from "../judge/outcome.ts";
import { type DoneCell, judgeMatrix } from "../judge/whole_matrix.ts";
import type { Testimony } from "../observation.ts";
import { requestFor, runCell, steady } from "./cell_runs.ts";
import { runTours } from "./tours.ts";
import { orderCells, type PlannedCell, type Shard } from "./cell_order.ts";
import { type Runner, RunnerPool } from "./runner_pool.ts";
import { SWEEP } from "../../scenarios/named.ts";
import { findRelated, type Showcase } from "./second_run.ts";

/** What is to be run, and how it is judged. */
export interface MatrixPlan {
  readonly platforms: readonly Required<Platform>[];
  readonly scenarios: readonly Scenario[];
  readonly accept: Acceptance;
  /** Whether the user asked for a platform by name. There, what only a port would meet fails too. */
  isNamed?(platform: Required<Platform>): boolean;
  readonly shard?: Shard;
  /** Many scenarios share a run, and only those that show something get their own. */
  readonly isQuick?: boolean;
  /** No cell is started once one has failed. */
  readonly failsFast?: boolean;
  /** Hears of each cell as it ends, and how long it took in real time. */
  onCell?(cell: Cell, durationMs: number): void;
  /** Settles to end the matrix at once, with the cells that are done. */
  readonly interruption?: Promise<unknown>;
}

/** A program that never ends would otherwise take its whole limit in every cell. */
const MAX_STOPPED_IN_A_ROW = 3;

/** For each mistake, the first cell that shows it. One that needs no scenario file goes before one that does. */
function chooseShowcases({ cells }: Matrix, { platforms, scenarios }: MatrixPlan): Showcase[] {
  const chosen = new Map<string, Showcase>();
  for (const cell of cells.filter(({ findings }) => findings.length)) {
    const platform = platforms.find(({ name }) => name === cell.platform)!;
    const scenario = scenarios.find(({ name }) => name === cell.scenario)!;
    // What a sweep finds without a scenario file, it finds without any event.
    const request = { platform, ...scenario.events === SWEEP.events ? { events: [] } : requestFor(scenario, platform) };
    for (const finding of cell.findings) {
      const { signature, replay } = finding;
      if (chosen.has(signature) && (replay || !chosen.get(signature)!.finding.replay)) continue;
      chosen.set(signature, { finding, request: replay ? { platform, events: replay.events } : request });
    }
  }
  return [...chosen.values()];
}

/** Runs the cells, as many at a time as there are `runners`. `done` is what the matrix was judged from. */
export async function runCells(
  runners: readonly Runner[],
  plan: MatrixPlan,
): Promise<{ matrix: Matrix; done: DoneCell[] }> {
  const { platforms, scenarios, accept } = plan;
  const names = { platforms: platforms.map(({ name }) => name), scenarios: scenarios.map(({ name }) => name) };
  let waiting = orderCells(platforms, scenarios, plan.shard);
  const hasSteady = !plan.shard && scenarios.some(({ name }) => name === "steady");
  const pool = new RunnerPool(runners);
  const done: DoneCell[] = [];
  let { isQuick } = plan;
  let stoppedInARow = 0;
  let cutShort: Matrix["cutShort"];
  const finish = ({ platform, scenario }: PlannedCell, testimony: Testimony, durationMs: number): void => {
    const name = { platform: platform.name, scenario: scenario.name };
    done.push({ name, windowSystem: platform.windowSystem, isNamed: plan.isNamed?.(platform) ?? false, testimony });
    const cell = conclude(name, testimony, accept);
    plan.onCell?.(cell, durationMs);
    stoppedInARow = testimony.stop ? stoppedInARow + 1 : 0;
    if (!waiting.length) return;
    if (stoppedInARow >= MAX_STOPPED_IN_A_ROW) cutShort ??= "stopped";
    // A cell on a foreign platform is not known to fail until the program's own have been seen.
    if (plan.failsFast && !isGreen(cell) && !judgeMatrix(names, done, accept).ok) cutShort ??= "failed";
  };
  const work = async (): Promise<void> => {
    while (waiting.length && !cutShort) {
      const [{ platform, scenario }] = waiting;
      const isTour = isQuick;
      const batch = isTour ? waiting.filter((cell) => cell.platform === platform) : waiting.slice(0, 1);
      waiting = waiting.filter((cell) => !batch.includes(cell));
      const startMs = performance.now();
      const context = { pool, platform, hasSteady, accept };
      if (isTour && (await steady(context)).stop) {
        // Taken one by one, the cells of such a program do not each use up a limit.
        [isQuick, waiting] = [false, [...batch, ...waiting]];
        continue;
      }
      const seen = isTour
        ? await runTours(context, batch.map((cell) => cell.scenario))
        : [await runCell(context, scenario)];
      batch.forEach((cell, at) => finish(cell, seen[at], (performance.now() - startMs) / batch.length));
    }
  };
  const interruption = plan.interruption?.then(() => void (cutShort = "interrupted")) ?? [];
  await Promise.race([Promise.all(runners.map(work)), interruption].flat()).finally(() => pool.close());
  const judged = [...done];
  const matrix = judgeMatrix({ ...names, cutShort }, judged, accept);
  const showcases = cutShort === "interrupted" ? [] : chooseShowcases(matrix, plan);
  const addRelated = showcases.length && await Promise.race([findRelated(showcases, runners[0]), interruption].flat());
  if (!addRelated) return { matrix, done: judged };
  const detailed = judged.map(({ testimony, ...one }) => ({
    ...one,
    testimony: { ...testimony, findings: testimony.findings.map(addRelated) },
  }));
  return { matrix: judgeMatrix({ ...names, cutShort }, detailed, accept), done: detailed };
}
