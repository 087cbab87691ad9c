/** A build of the core: its module, and the tables that give names to the numbers that it reports. */
import { COMMAND_NAMES, ENTRY_POINTS, EXTENSIONS, OBJECT_KINDS } from "./generated/commands.ts";
import { STRUCT_NAMES } from "./generated/enums.ts";
import { STRUCT_PATHS } from "./generated/implicit_rules.ts";
import { coreModule } from "./module.ts";
import type { RuleText } from "./rules/rule.ts";
import { allRules } from "./rules/table.ts";

/** What differs between the core and the whole device. Each list of the whole device starts with the core's. */
export interface Build {
  readonly isWholeDevice: boolean;
  module(): WebAssembly.Module;
  rules(): readonly RuleText[];
  readonly commandNames: readonly string[];
  readonly entryPoints: typeof ENTRY_POINTS;
  readonly extensions: typeof EXTENSIONS;
  readonly objectKinds: readonly string[];
  readonly structNames: typeof STRUCT_NAMES;
  readonly structPaths: typeof STRUCT_PATHS;
  /** The C names of the values of an enum or a type of flag bits, beyond those that the main entry knows. */
  valueNames?(type: string): ReadonlyMap<bigint, string> | undefined;
}

/** The swapchain and what surrounds it, which is all that the main entry loads. */
export const CORE_BUILD: Build = {
  isWholeDevice: false,
  module: coreModule,
  rules: allRules,
  commandNames: COMMAND_NAMES,
  entryPoints: ENTRY_POINTS,
  extensions: EXTENSIONS,
  objectKinds: OBJECT_KINDS,
  structNames: STRUCT_NAMES,
  structPaths: STRUCT_PATHS,
};
