/** Turns the value of `--platform` into platforms. */
import { existsSync } from "node:fs";
import { DEFAULT_PLATFORM, type Platform } from "../api/platform.ts";
import { parsePlatforms, presets } from "../platforms/mod.ts";
import { printable } from "../core/plain_text.ts";
import { findSpelling, numberTwins } from "./names.ts";
import { parseFile } from "./user_files.ts";

const NUMBERED_SURFACE = /^(.+)#(\d+)$/;

function loadFile(path: string): readonly Required<Platform>[] {
  const { platforms, warnings } = parseFile(path, parsePlatforms);
  for (const warning of warnings) console.error(printable(`warning: ${path}: ${warning}`));
  return platforms;
}

/**
 * The platforms that `value` stands for, at least one: a preset, `all` presets, each surface of a platform file or
 * `vulkaninfo` dump, or with `FILE#2` its second surface. Warnings go to standard error.
 */
export function resolvePlatforms(value: string): readonly Required<Platform>[] {
  if (value === "all") return Object.values(presets);
  const named = [...Object.values(presets), DEFAULT_PLATFORM].find(({ name }) => name === value);
  if (named) return [named];
  if (value === "-" || existsSync(value)) return loadFile(value);
  const spelling = findSpelling([...Object.keys(presets), DEFAULT_PLATFORM.name, "all"], value);
  if (spelling) return resolvePlatforms(spelling);
  const [, path, number] = NUMBERED_SURFACE.exec(value) ?? [];
  if (!path) {
    throw new Error(`"${value}" is neither a file nor a platform: ${Object.keys(presets).join(", ")} or all.`);
  }
  const platforms = loadFile(path);
  const chosen = platforms[Number(number) - 1];
  if (!chosen) throw new Error(`${path} has no surface ${number}; its surfaces are 1 to ${platforms.length}.`);
  return [chosen];
}

/** The platforms of a repeated `--platform`, each once and under a name of its own. */
export function resolvePlatformList(values: readonly string[]): readonly Required<Platform>[] {
  return numberTwins([...new Set(values.flatMap(resolvePlatforms))]);
}

/** Whether the user asked for `platform` in particular, and not only through `all`. */
export function isNamed(platform: Required<Platform>, values: readonly string[] = []): boolean {
  return !Object.values(presets).includes(platform) || values.some((value) => findSpelling([platform.name], value));
}

/** The files that `values` may be read from. */
export function platformPaths(values: readonly string[] = []): string[] {
  return values.map((value) => existsSync(value) ? value : value.replace(NUMBERED_SURFACE, "$1"));
}
