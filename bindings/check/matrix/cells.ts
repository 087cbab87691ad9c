/** Runs every combination of platforms and scenarios, whatever kind of program it is. */
import type { Platform } from "../../api/platform.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import type { Cell, Matrix } from "../cell.ts";
import { runCell } from "./cell_runs.ts";
import { type Runner, RunnerPool } from "./runner_pool.ts";

/** What is to be run, and how it is judged. */
export interface MatrixPlan {
  readonly platforms: readonly Required<Platform>[];
  readonly scenarios: readonly Scenario[];
  /** The ids of findings that fail nothing. */
  readonly allow?: readonly string[];
  /** Hears of each cell as it ends. */
  onCell?(cell: Cell): void;
}

/** A program that never ends would otherwise take its whole limit in every cell. */
const MAX_STOPPED_IN_A_ROW = 3;

/** Runs the cells, as many at a time as there are `runners`. */
export async function runCells(runners: readonly Runner[], plan: MatrixPlan): Promise<Matrix> {
  const { platforms, scenarios } = plan;
  const allowed = new Set(plan.allow);
  const waiting = platforms.flatMap((platform) => scenarios.map((scenario) => ({ platform, scenario })));
  const pool = new RunnerPool(runners);
  const cells: Cell[] = [];
  let startedCount = 0;
  let stoppedInARow = 0;
  await Promise.all(
    runners.map(async () => {
      while (startedCount < waiting.length && stoppedInARow < MAX_STOPPED_IN_A_ROW) {
        const index = startedCount++;
        const { platform, scenario } = waiting[index];
        const cell = cells[index] = await runCell({ pool, platform, allowed }, scenario);
        stoppedInARow = cell.findings.some(({ kind }) => kind === "stopped") ? stoppedInARow + 1 : 0;
        plan.onCell?.(cell);
      }
    }),
  );
  const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
  return { ok: cells.every((cell) => !cell.failure), platforms: names(platforms), scenarios: names(scenarios), cells };
}
