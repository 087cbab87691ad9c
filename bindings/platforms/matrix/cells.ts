/** Runs every combination of platforms and scenarios, whatever kind of program it is. */
import type { Platform } from "../../api/platform.ts";
import type { Scenario, ScenarioEvent } from "../scenario/scenario.ts";
import { shrinkEvents } from "../scenario/shrink.ts";
import type { Cell, Matrix, Observation } from "./cell.ts";
import { GRACE_FRAMES } from "./recovery.ts";

/** Runs the program once. `isTrial` marks a run that only serves to judge or shrink another. */
export type Runner = (platform: Platform, events: readonly ScenarioEvent[], isTrial: boolean) => Promise<Observation>;

/** A program that never ends would otherwise take its whole limit in every cell. */
const MAX_STOPPED_IN_A_ROW = 3;

/** Only a run without events can tell a program that gave up from one whose last frame met an error. */
async function observe(run: Runner, ...[platform, events, isTrial]: Parameters<Runner>): Promise<Observation> {
  const { suspicion, unmetRequest: _, ...observation } = await run(platform, events, isTrial);
  if (!suspicion) return observation;
  const undisturbed = await run(platform, [], true);
  const hadMoreToDraw = undisturbed.frames >= observation.frames + GRACE_FRAMES;
  return hadMoreToDraw ? { frames: observation.frames, failure: suspicion, notes: [] } : observation;
}

async function runCell(run: Runner, platform: Platform, scenario: Scenario): Promise<Cell> {
  const observation = await observe(run, platform, scenario.events, false);
  const cell = { platform: platform.name, scenario: scenario.name, ...observation };
  const { failure } = observation;
  if (!failure || scenario.seed === undefined) return cell;
  const events = await shrinkEvents(scenario.events, async (fewer) => {
    const other = (await observe(run, platform, fewer, true)).failure;
    return other?.kind === failure.kind && other.vuid === failure.vuid;
  });
  return { ...cell, replay: { name: `${scenario.name}-shrunk`, seed: scenario.seed, events } };
}

/** Runs the cells, as many at a time as there are `runners`. */
export async function runCells(
  runners: readonly Runner[],
  platforms: readonly Platform[],
  scenarios: readonly Scenario[],
): Promise<Matrix> {
  const waiting = platforms.flatMap((platform) => scenarios.map((scenario) => ({ platform, scenario })));
  const cells: Cell[] = [];
  let startedCount = 0;
  let stoppedInARow = 0;
  await Promise.all(runners.map(async (run) => {
    while (startedCount < waiting.length && stoppedInARow < MAX_STOPPED_IN_A_ROW) {
      const index = startedCount++;
      cells[index] = await runCell(run, waiting[index].platform, waiting[index].scenario);
      stoppedInARow = cells[index].failure?.kind === "stopped" ? stoppedInARow + 1 : 0;
    }
  }));
  const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
  return { ok: cells.every((cell) => !cell.failure), platforms: names(platforms), scenarios: names(scenarios), cells };
}
