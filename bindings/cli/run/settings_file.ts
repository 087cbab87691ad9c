/** Reads the settings of `run` from a file beside the project. Its keys are the flags' names in camel case. */
import type { Command, Option } from "commander";
import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { anyObject, arrayOf, boolean, checkKeys, optional, refuse, text } from "../../core/options.ts";
import { decodeFile, parseJson, versionReader } from "../../platforms/user_file.ts";
import { platformPaths } from "../platform_flag.ts";
import { parseFile } from "../user_files.ts";

export const SETTINGS_FILE = "swapchain-core.json";

const VERSION = 1;
/** These belong to one use of the command, and would do harm in every one. */
const ONLY_AS_FLAGS = ["settings", "updateBaseline", "debug", "debugger"];

/** The program and its arguments, where a file gives them. */
export interface FileSettings {
  readonly program?: string;
  readonly args?: readonly string[];
}

/** The values that `option` would be given on the command line. */
function wordsOf(option: Option, value: unknown, path: string): readonly string[] {
  const word = (one: unknown, at: string): string =>
    typeof one === "number" || typeof one === "string" ? String(one) : refuse(at, one, "a string or a number");
  if (option.long === "--env") {
    return Object.entries(anyObject<object>()(value, path)).map(([name, one]) =>
      `${name}=${word(one, `${path}.${name}`)}`
    );
  }
  const isList = Array.isArray(value) && option.description.includes("may be repeated");
  return isList ? arrayOf(word)(value, path) : [word(value, path)];
}

/** Many projects have a folder called android or wayland, which is no platform file. */
const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

function readValue(option: Option, value: unknown, path: string, locate: (path: string) => string): unknown {
  if (option.isBoolean() || option.negate) return boolean(value, path);
  return wordsOf(option, value, path).reduce((earlier: unknown, word) => {
    const isPath = /<(file|folder)>/.test(option.flags) ||
      (option.flags.includes("|file>") && isFile(platformPaths([locate(word)])[0]));
    const placed = isPath ? locate(word) : word;
    try {
      return option.parseArg ? option.parseArg(placed, earlier) : placed;
    } catch (error) {
      throw new Error(`${path} is ${JSON.stringify(word)}. ${(error as Error).message}`);
    }
  }, undefined);
}

/** Gives `command` each setting of the file at `path` that no flag has given it. Paths start at the file's folder. */
export function applySettingsFile(command: Command, path: string): FileSettings {
  const locate = (name: string): string => isAbsolute(name) || dirname(path) === "." ? name : join(dirname(path), name);
  const options = new Map(command.options.map((option) => [option.attributeName(), option]));
  for (const name of ONLY_AS_FLAGS) options.delete(name);
  return parseFile(path, (content) => {
    const json = parseJson(decodeFile(content));
    checkKeys(json, "settings", { version: 0, program: 0, args: 0, ...Object.fromEntries(options) });
    const { version, program, args, ...flags } = json;
    versionReader(VERSION)(version, "settings.version");
    for (const [name, given] of Object.entries(flags)) {
      const value = readValue(options.get(name)!, given, `settings.${name}`, locate);
      // An empty list gives the flag no value.
      if (value === undefined) continue;
      if (command.getOptionValueSource(name) !== "cli") command.setOptionValueWithSource(name, value, "config");
      else if (name === "env") command.setOptionValue(name, { ...value as object, ...command.getOptionValue(name) });
    }
    return {
      program: program === undefined ? undefined : locate(text(program, "settings.program")),
      args: optional(arrayOf(text))(args, "settings.args"),
    };
  });
}
