/** The command that brings a finding about again. */
import { DEFAULT_PLATFORM } from "../../api/platform.ts";
import type { Finding } from "../../check/cell.ts";
import type { CellName } from "../../check/judge/outcome.ts";
import { presets } from "../../platforms/presets.ts";
import { allScenarios, DEFAULT_SEED } from "../../scenarios/named.ts";
import { stringifyScenario } from "../../scenarios/read.ts";
import { quoteForShell, showVariable } from "../flag_values.ts";
import { findSpelling } from "../names.ts";
import type { RunOrder } from "./order.ts";

/** The flags that choose the cells, or say what is done with the result. Every other one may matter to a run. */
const NOT_OF_ONE_RUN = new Set(
  ("platform scenario seed env settings json report trace junit sarif timeline-frames baseline update-baseline " +
    "jobs shard fail-fast quick debug debugger").split(" ").map((name) => `--${name}`),
);

const repeated = (flag: string, values: readonly unknown[] = []): string[] =>
  values.flatMap((value) => typeof value === "boolean" ? flag : [flag, quoteForShell(String(value))]);

/** `name` if it is one of the `builtIn` ones that were `given`; or else the files among those, which hold it. */
function valuesFor(name: string, builtIn: readonly string[], given: readonly string[] = [name]): readonly string[] {
  const spellings = given.map((value) => findSpelling([...builtIn, "all"], value));
  const isBuiltIn = builtIn.includes(name) && (spellings.includes(name) || spellings.includes("all"));
  const files = given.filter((_, at) => !spellings[at]);
  if (isBuiltIn) return [name];
  // Names that clash are numbered, and then either may be meant.
  return /#\d+$/.test(name) ? given : files;
}

function chooseCell({ flags }: RunOrder, { platform, scenario }: CellName, { replay }: Finding): string[] {
  if (!flags.platform && !flags.scenario) return [];
  const { seed } = flags;
  const scenarioNames = allScenarios(seed).map(({ name }) => name);
  return [
    ...repeated("--platform", valuesFor(platform, [...Object.keys(presets), DEFAULT_PLATFORM.name], flags.platform)),
    ...repeated("--scenario", replay ? ["-"] : valuesFor(scenario, scenarioNames, flags.scenario)),
    ...repeated("--seed", !replay && scenario === "random" && seed !== DEFAULT_SEED ? [seed] : []),
  ];
}

/** The flags and arguments that bear on every run, as words for a shell. */
export function describeSettings({ args, flags, given }: RunOrder): string[] {
  return [
    ...[...given].flatMap(([flag, value]) => NOT_OF_ONE_RUN.has(flag) ? [] : repeated(flag, [value].flat())),
    ...Object.keys(flags.env ?? {}).map((name) => `--env ${showVariable(name)}`),
    ...args.length ? ["--", ...args.map(quoteForShell)] : [],
  ];
}

/** A line for a POSIX shell, to be run in the same folder. It takes the values of `--env` from the shell's own. */
export function repeatCommand(order: RunOrder, cell: CellName, finding: Finding): string {
  const words = [
    "swapchain-core run",
    quoteForShell(order.path),
    ...chooseCell(order, cell, finding),
    ...describeSettings(order),
  ];
  const file = finding.replay &&
    stringifyScenario({ name: "replay", events: finding.replay.events }).replace(/\n */g, "");
  return `${file ? `printf %s ${quoteForShell(file)} | ` : ""}${words.join(" ")}`;
}
