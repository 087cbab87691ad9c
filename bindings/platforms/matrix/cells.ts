/** Runs every combination of platforms and scenarios, whatever kind of program it is. */
import type { Platform } from "../../api/platform.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { Cell, Matrix, Observation } from "./cell.ts";
import { runCell, type Runner } from "./cell_runs.ts";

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

/** `run`, except that each platform's whole run without events is made only once, whichever runner makes it. */
function sharingSteady(run: Runner, steadyRuns: Map<Required<Platform>, Promise<Observation>>): Runner {
  return (request) => {
    if (request.events.length) return run(request);
    if (!steadyRuns.has(request.platform)) steadyRuns.set(request.platform, run(request));
    return steadyRuns.get(request.platform)!;
  };
}

/** Runs the cells, as many at a time as there are `runners`. */
export async function runCells(runners: readonly Runner[], plan: MatrixPlan): Promise<Matrix> {
  const { platforms, scenarios } = plan;
  const allowed = new Set(plan.allow);
  const waiting = platforms.flatMap((platform) => scenarios.map((scenario) => ({ platform, scenario })));
  const steadyRuns = new Map<Required<Platform>, Promise<Observation>>();
  const cells: Cell[] = [];
  let startedCount = 0;
  let stoppedInARow = 0;
  await Promise.all(
    runners.map((runner) => sharingSteady(runner, steadyRuns)).map(async (run) => {
      while (startedCount < waiting.length && stoppedInARow < MAX_STOPPED_IN_A_ROW) {
        const index = startedCount++;
        const { platform, scenario } = waiting[index];
        const steady = (): Promise<Observation> => run({ platform, events: [], isTrial: true });
        const cell = cells[index] = await runCell({ run, platform, allowed, steady }, scenario);
        stoppedInARow = cell.findings.some(({ kind }) => kind === "stopped") ? stoppedInARow + 1 : 0;
        plan.onCell?.(cell);
      }
    }),
  );
  const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
  return { ok: cells.every((cell) => !cell.failure), platforms: names(platforms), scenarios: names(scenarios), cells };
}
