/** Which cells of a matrix a command runs, and in what order. */
import type { Platform } from "../../api/platform.ts";
import { SWEEP } from "../../scenarios/named.ts";
import type { Scenario } from "../../scenarios/scenario.ts";

/** One of `count` parts of a matrix, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface CellChoice {
  readonly platforms: readonly Required<Platform>[];
  readonly scenarios: readonly Scenario[];
  readonly shard?: Shard;
  /** Many scenarios share a run, and only those that show something get their own. */
  readonly isQuick?: boolean;
}

export interface PlannedCell {
  readonly platform: Required<Platform>;
  readonly scenario: Scenario;
}

/** Where real programs fail most often. The others follow in the order given. */
const LIKELY_SCENARIOS = ["steady", "resize", "minimize", "surface-lost", "first-acquire", "rotate"];
const LIKELY_PLATFORMS = ["strict", "wayland", "android", "windows-nvidia"];

function rank(likely: readonly string[], { name }: { name: string }): number {
  return likely.includes(name) ? likely.indexOf(name) : likely.length;
}

/** The part of `all` that falls to a shard. */
const partOf = <T>(all: readonly T[], { index, count }: Shard = { index: 1, count: 1 }): T[] =>
  all.slice(Math.ceil(all.length * (index - 1) / count), Math.ceil(all.length * index / count));

/** The cells of the shard, or else all, with those first that are likeliest to fail. A sweep is slow, and comes last. */
export function orderCells({ platforms, scenarios, shard, isQuick }: CellChoice): PlannedCell[] {
  const cellsOn = (platform: Required<Platform>): PlannedCell[] =>
    scenarios.map((scenario) => ({ platform, scenario }));
  // A platform's cells share runs, so they stay together. Tours would not even be the same if they were parted.
  const cells = isQuick ? partOf(platforms, shard).flatMap(cellsOn) : partOf(platforms.flatMap(cellsOn), shard);
  const cost = ({ platform, scenario }: PlannedCell): number =>
    scenario.events === SWEEP.events ? Infinity : rank(LIKELY_SCENARIOS, scenario) + rank(LIKELY_PLATFORMS, platform);
  const row = ({ scenario }: PlannedCell): number => scenarios.indexOf(scenario);
  return cells.sort((one, other) => cost(one) - cost(other) || row(one) - row(other));
}
