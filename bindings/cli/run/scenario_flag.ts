/** Turns the value of `--scenario` into scenarios. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { parseScenario, type Scenario } from "../../platforms/mod.ts";
import { allScenarios } from "../../scenarios/named.ts";
import { findSpelling, numberTwins } from "../names.ts";
import { parseFile } from "../user_files.ts";

/** The scenarios that `value` stands for: one of `all` by name, all of them, or a file. */
function resolveOne(value: string, all: readonly Scenario[]): readonly Scenario[] {
  const named = all.filter(({ name }) => value === "all" || name === value);
  if (named.length) return named;
  if (value !== "-" && !existsSync(value)) {
    const spelling = findSpelling([...all.map(({ name }) => name), "all"], value);
    if (spelling) return resolveOne(spelling, all);
    throw new Error(`"${value}" is neither a file nor a scenario: ${all.map(({ name }) => name).join(", ")} or all.`);
  }
  const scenario = parseFile(value, parseScenario);
  return [scenario.name === "custom" ? { ...scenario, name: basename(value, ".json") } : scenario];
}

/** The scenarios of a repeated `--scenario`, each once and under a name of its own. `seed` is the random one's. */
export function resolveScenarios(values: readonly string[], seed: number): readonly Scenario[] {
  const all = allScenarios(seed);
  return numberTwins([...new Set(values.flatMap((value) => resolveOne(value, all)))]);
}
