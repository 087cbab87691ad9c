/** Runs every combination of platforms and scenarios, whatever kind of program it is. */
import type { Platform } from "../../api/platform.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import type { Cell, Matrix } from "../cell.ts";
import { Homeland, type PlatformTestimony } from "../judge/foreign.ts";
import { type Acceptance, type CellName, conclude, isGreen } from "../judge/outcome.ts";
import { runCell } from "./cell_runs.ts";
import { type Runner, RunnerPool } from "./runner_pool.ts";

/** What is to be run, and how it is judged. */
export interface MatrixPlan {
  readonly platforms: readonly Required<Platform>[];
  readonly scenarios: readonly Scenario[];
  readonly accept: Acceptance;
  /** Those of `platforms` that the user asked for by name. There, what only a port would meet fails too. */
  readonly namedPlatforms?: readonly string[];
  /** Hears of each cell as it ends. */
  onCell?(cell: Cell): void;
  /** Settles to end the matrix at once, with the cells that are done. */
  readonly interruption?: Promise<unknown>;
}

/** A cell that has been run. */
interface DoneCell extends PlatformTestimony {
  readonly name: CellName;
}

/** A program that never ends would otherwise take its whole limit in every cell. */
const MAX_STOPPED_IN_A_ROW = 3;

function concludeAll(done: readonly DoneCell[], { accept, namedPlatforms = [] }: MatrixPlan): Cell[] {
  const homeland = new Homeland(done);
  return done.map((one) => {
    const [own, conditional] = homeland.sort(one, namedPlatforms.includes(one.platform.name));
    return { ...conclude(one.name, own, accept), ...conditional.length > 0 && { conditional } };
  });
}

/** Runs the cells, as many at a time as there are `runners`. */
export async function runCells(runners: readonly Runner[], plan: MatrixPlan): Promise<Matrix> {
  const { platforms, scenarios, accept } = plan;
  const waiting = platforms.flatMap((platform) => scenarios.map((scenario) => ({ platform, scenario })));
  const pool = new RunnerPool(runners);
  const done: DoneCell[] = [];
  let startedCount = 0;
  let stoppedInARow = 0;
  let cutShort: Matrix["cutShort"];
  const work = async (): Promise<void> => {
    while (startedCount < waiting.length && !cutShort) {
      const index = startedCount++;
      const { platform, scenario } = waiting[index];
      const name = { platform: platform.name, scenario: scenario.name };
      const testimony = await runCell({ pool, platform, isAccepted: (one) => !!accept(one, name) }, scenario);
      done[index] = { name, platform, testimony };
      stoppedInARow = testimony.stop ? stoppedInARow + 1 : 0;
      if (stoppedInARow >= MAX_STOPPED_IN_A_ROW && startedCount < waiting.length) cutShort ??= "stopped";
      plan.onCell?.(conclude(name, testimony, accept));
    }
  };
  const interruption = plan.interruption?.then(() => void (cutShort = "interrupted")) ?? [];
  await Promise.race([Promise.all(runners.map(work)), interruption].flat()).finally(() => pool.close());
  const cells = concludeAll(done.filter(Boolean), plan);
  const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
  const ok = !cutShort && cells.every(isGreen);
  return { ok, platforms: names(platforms), scenarios: names(scenarios), cells, ...cutShort && { cutShort } };
}
