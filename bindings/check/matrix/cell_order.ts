/** Which cells of a matrix a command runs, and in what order. */
import type { Platform } from "../../api/platform.ts";
import { SWEEP } from "../../scenarios/named.ts";
import type { Scenario } from "../../scenarios/scenario.ts";

/** One of `count` parts of a matrix, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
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

/** The cells of `shard`, or else all, with those first that are likeliest to fail. A sweep is slow, and comes last. */
export function orderCells(
  platforms: readonly Required<Platform>[],
  scenarios: readonly Scenario[],
  { index, count }: Shard = { index: 1, count: 1 },
): PlannedCell[] {
  const cost = ({ platform, scenario }: PlannedCell): number =>
    scenario.events === SWEEP.events ? Infinity : rank(LIKELY_SCENARIOS, scenario) + rank(LIKELY_PLATFORMS, platform);
  // Dealt out row by row, each shard gets its share of the slow scenarios.
  return scenarios.flatMap((scenario) => platforms.map((platform) => ({ platform, scenario })))
    .filter((_, at) => at % count === index - 1).sort((one, other) => cost(one) - cost(other) || 0);
}
