/** Catches `--scenario a b`, whose second value would silently become an argument of the program. */
import { DEFAULT_PLATFORM } from "../../api/platform.ts";
import { printable } from "../../core/plain_text.ts";
import { parsePlatforms } from "../../platforms/platform_file.ts";
import { presets } from "../../platforms/presets.ts";
import { allScenarios, DEFAULT_SEED } from "../../scenarios/named.ts";
import { parseScenario } from "../../scenarios/read.ts";
import { findSpelling } from "../names.ts";
import { platformPaths } from "../platform_flag.ts";
import { parseFile } from "../user_files.ts";

const KINDS = {
  "--platform": { names: [...Object.keys(presets), DEFAULT_PLATFORM.name, "all"], parse: parsePlatforms },
  "--scenario": { names: [...allScenarios(DEFAULT_SEED).map(({ name }) => name), "all"], parse: parseScenario },
};

function isOfKind(word: string, { names, parse }: typeof KINDS[keyof typeof KINDS]): boolean {
  if (findSpelling(names, word)) return true;
  try {
    return word !== "-" && !!parseFile<unknown>(platformPaths([word])[0], parse);
  } catch {
    return false;
  }
}

/** `words` are the command line's, and `args` those of them that would go to the program. */
export function refuseStrayValues(words: readonly string[], args: readonly string[]): void {
  const own = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  for (const [at, word] of own.entries()) {
    const flag = /^--(platform|scenario)(?==|$)/.exec(word)?.[0];
    const next = own[at + (word === flag ? 2 : 1)];
    if (!flag || !args.includes(next)) continue;
    const [meant] = Object.entries(KINDS).find(([, kind]) => isOfKind(next, kind)) ?? [];
    const advice = "If it is an argument of the program, put it after --.";
    if (meant) throw new Error(`"${next}" needs its own ${meant}. ${advice}`);
    console.error(printable(`note: "${next}" goes to the program, and is no second value of ${flag}. ${advice}`));
  }
}
