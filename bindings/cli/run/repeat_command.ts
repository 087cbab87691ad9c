/** The command that brings a finding about again. */
import { DEFAULT_PLATFORM } from "../../api/platform.ts";
import type { Cell, Finding } from "../../check/cell.ts";
import { presets } from "../../platforms/presets.ts";
import { allScenarios, DEFAULT_SEED } from "../../scenarios/named.ts";
import { stringifyScenario } from "../../scenarios/read.ts";
import { findSpelling } from "../names.ts";
import type { Order } from "./order.ts";

const quote = (word: string): string => /^[\w.,/=:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
const repeated = (flag: string, values: readonly string[] = []): string[] => values.flatMap((value) => [flag, value]);

/** `name` if it is one of the `builtIn` ones that were `given`; or else the files among those, which hold it. */
function valuesFor(name: string, builtIn: readonly string[], given: readonly string[] = [name]): readonly string[] {
  const spellings = given.map((value) => findSpelling([...builtIn, "all"], value));
  const isBuiltIn = builtIn.includes(name) && (spellings.includes(name) || spellings.includes("all"));
  const files = given.filter((_, at) => !spellings[at]);
  if (isBuiltIn) return [name];
  // Names that clash are numbered, and then either may be meant.
  return /#\d+$/.test(name) ? given : files;
}

/** A line for a POSIX shell, to be run in the same folder. */
export function repeatCommand({ path, args, flags }: Order, cell: Cell, { replay }: Finding): string {
  const { width, height, refreshHz, gpuMs, dir, windows, frames, seed } = flags;
  const isSeeded = !replay && cell.scenario === "random" && seed !== DEFAULT_SEED;
  const settings = {
    width,
    height,
    "refresh-hz": refreshHz,
    "gpu-ms": gpuMs,
    dir,
    windows,
    frames,
    ...isSeeded && { seed },
  };
  const scenarioNames = allScenarios(seed).map(({ name }) => name);
  const words = [
    "swapchain-core",
    "run",
    path,
    ...repeated(
      "--platform",
      valuesFor(cell.platform, [...Object.keys(presets), DEFAULT_PLATFORM.name], flags.platform),
    ),
    ...repeated("--scenario", replay ? ["-"] : valuesFor(cell.scenario, scenarioNames, flags.scenario)),
    ...Object.entries(settings).flatMap(([name, value]) => value === undefined ? [] : [`--${name}`, String(value)]),
    ...repeated("--env", Object.entries(flags.env ?? {}).map((pair) => pair.join("="))),
    ...repeated("--allow", flags.allow),
    ...flags.requireRecovery ? ["--require-recovery"] : [],
    ...args.length ? ["--", ...args] : [],
  ];
  const file = replay && stringifyScenario({ name: "replay", events: replay.events }).replace(/\n */g, "");
  return `${file ? `echo ${quote(file)} | ` : ""}${words.map(quote).join(" ")}`;
}
