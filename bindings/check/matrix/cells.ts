/** Runs every combination of platforms and scenarios, whatever kind of program it is. */
import type { Platform } from "../../api/platform.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import type { Cell, Matrix } from "../cell.ts";
import { type Acceptance, type CellName, conclude, isGreen } from "../judge/outcome.ts";
import { type DoneCell, judgeMatrix } from "../judge/whole_matrix.ts";
import type { Testimony } from "../observation.ts";
import { type CellChoice, orderCells, type PlannedCell } from "./cell_order.ts";
import { canHappen, type CellContext, runCell } from "./cell_runs.ts";
import { inLanes } from "./lanes.ts";
import { runQuickly } from "./quick.ts";
import { type Runner, RunnerPool } from "./runner_pool.ts";
import { type Details, findDetails, withDetails } from "./second_run.ts";

/** What is to be run, and how it is judged. */
export interface MatrixPlan extends CellChoice {
  readonly accept: Acceptance;
  /** Whether the user asked for a platform by name. There, what only a port would meet fails too. */
  isNamed?(platform: Required<Platform>): boolean;
  /** No cell is started once one has failed. */
  readonly failsFast?: boolean;
  /** Hears of each cell as it ends, and how long it took in real time. */
  onCell?(cell: Cell, durationMs: number): void;
  /** Settles to end the matrix at once, with the cells that are done. */
  readonly interruption?: Promise<unknown>;
}

/** A program that never ends would otherwise take its whole limit in every cell. */
const MAX_STOPPED_IN_A_ROW = 3;

/** A matrix, and what it was judged from. */
export interface MatrixRecord {
  readonly matrix: Matrix;
  readonly done: readonly DoneCell[];
  readonly details: Details;
}

export const findPlanned = ({ platforms, scenarios }: CellChoice, cell: CellName): PlannedCell => ({
  platform: platforms.find(({ name }) => name === cell.platform)!,
  scenario: scenarios.find(({ name }) => name === cell.scenario)!,
});

/** Runs the cells, as many at a time as there are `runners`. */
export async function runCells(runners: readonly Runner[], plan: MatrixPlan): Promise<MatrixRecord> {
  const { platforms, scenarios, accept } = plan;
  const names = { platforms: platforms.map(({ name }) => name), scenarios: scenarios.map(({ name }) => name) };
  const cells = orderCells(plan);
  if (!plan.shard && cells.length && !cells.some(({ scenario, platform }) => canHappen(scenario, platform))) {
    throw new Error(
      `Nothing would be tested, since ${names.scenarios.join(" or ")} cannot happen on ` +
        `${names.platforms.join(" or ")}. Add another platform or scenario, such as steady.`,
    );
  }
  const pool = new RunnerPool(runners);
  const finished: DoneCell[] = [];
  let stoppedInARow = 0;
  let cutShort: Matrix["cutShort"];
  const mayGoOn = (): boolean => !cutShort;
  const finish = ({ platform, scenario }: PlannedCell, testimony: Testimony, durationMs: number): void => {
    const name = { platform: platform.name, scenario: scenario.name };
    finished.push({ name, windowSystem: platform.windowSystem, isNamed: plan.isNamed?.(platform) ?? false, testimony });
    const cell = conclude(name, testimony, accept);
    plan.onCell?.(cell, durationMs);
    stoppedInARow = testimony.stop ? stoppedInARow + 1 : 0;
    if (stoppedInARow >= MAX_STOPPED_IN_A_ROW) cutShort ??= "stopped";
    // A cell on a foreign platform is not known to fail until the program's own have been seen.
    if (plan.failsFast && !isGreen(cell) && !judgeMatrix(names, finished, accept).ok) cutShort ??= "failed";
  };
  const scenariosOn = (platform: Required<Platform>): Scenario[] =>
    cells.filter((cell) => cell.platform === platform).map(({ scenario }) => scenario);
  const contexts = new Map(platforms.map((platform): [Required<Platform>, CellContext] => {
    const own = scenariosOn(platform);
    const hasSteady = plan.isQuick || own.some(({ name }) => name === "steady");
    const understudies = hasSteady ? own.filter(({ events }) => events.length) : [];
    return [platform, { pool, platform, understudies, accept, mayGoOn }];
  }));
  const runOne = async (cell: PlannedCell): Promise<void> => {
    const startMs = performance.now();
    finish(cell, await runCell(contexts.get(cell.platform)!, cell.scenario), performance.now() - startMs);
  };
  const runPlatform = async (platform: Required<Platform>): Promise<void> => {
    let sinceMs = performance.now();
    await runQuickly(contexts.get(platform)!, scenariosOn(platform), (scenario, testimony) => {
      const nowMs = performance.now();
      finish({ platform, scenario }, testimony, nowMs - sinceMs);
      sinceMs = nowMs;
    });
  };
  const running = plan.isQuick
    ? inLanes([...new Set(cells.map(({ platform }) => platform))], pool.size, mayGoOn, runPlatform)
    : inLanes(cells, pool.size, mayGoOn, runOne);
  const interruption = plan.interruption?.then(() => void (cutShort = "interrupted")) ?? [];
  await Promise.race([running, interruption].flat()).finally(() => pool.close());
  const done = [...finished];
  if (done.length === cells.length && cutShort !== "interrupted") cutShort = undefined;
  const plain = judgeMatrix({ ...names, cutShort }, done, accept);
  const detailing = cutShort === "interrupted" ? {} : findDetails(plain, (cell) => findPlanned(plan, cell), runners[0]);
  const details = await Promise.race([detailing, interruption].flat()) ?? {};
  return { matrix: judgeMatrix({ ...names, cutShort }, withDetails(done, details), accept), done, details };
}
