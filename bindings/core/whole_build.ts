/** The build for engines, which has all of Vulkan 1.4. The main entry must not import this file. */
import type { Build } from "./build.ts";
import { ENTRY_POINTS as SMALL_ENTRY_POINTS } from "./generated/commands.ts";
import {
  ENTRY_POINTS,
  EXTENSIONS,
  FEATURES,
  OBJECT_KINDS,
  WHOLE_COMMAND_NAMES,
} from "./generated/whole_device/commands.ts";
import { WHOLE_RULES } from "./generated/whole_device/explicit_rules.ts";
import { IMPLICIT_RULES, STRUCT_PATHS } from "./generated/whole_device/implicit_rules.ts";
import { STRUCT_NAMES, VALUE_NAMES } from "./generated/whole_device/names.ts";
import { engineImports } from "./program_imports.ts";
import type { RuleText } from "./rules/rule.ts";
import { allRules, implicitRules } from "./rules/table.ts";
import { wholeModule } from "./whole_module.ts";

let rules: readonly RuleText[] | undefined;

function valueNames(type: string): Map<bigint, string> | undefined {
  if (!Object.hasOwn(VALUE_NAMES, type)) return undefined;
  const [prefix, ...cells] = VALUE_NAMES[type].split(" ");
  return new Map(cells.map((cell) => cell.split(":")).map(([name, value]) => [BigInt(value), prefix + name]));
}

/** Whether `name` is a command that the small build lacks. */
export const needsWholeDevice = (name: string): boolean => name in ENTRY_POINTS && !(name in SMALL_ENTRY_POINTS);

/** The whole device. */
export const WHOLE_BUILD: Build = {
  isWholeDevice: true,
  module: wholeModule,
  rules: () => rules ??= allRules().concat(WHOLE_RULES, implicitRules(IMPLICIT_RULES)),
  commandNames: WHOLE_COMMAND_NAMES,
  extensions: EXTENSIONS,
  objectKinds: OBJECT_KINDS,
  featureName: (feature) => Object.keys(FEATURES).find((name) => FEATURES[name][0] === feature),
  structNames: STRUCT_NAMES,
  structPaths: STRUCT_PATHS,
  valueNames,
  engineImports: (core) => engineImports(core, ENTRY_POINTS),
};
