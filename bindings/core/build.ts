/** A build of the core: its module, and the tables that give names to the numbers that it reports. */
import { COMMAND_NAMES, EXTENSIONS, OBJECT_KINDS } from "./generated/commands.ts";
import { STRUCT_NAMES } from "./generated/enums.ts";
import { STRUCT_PATHS } from "./generated/implicit_rules.ts";
import type { EngineImports, Host } from "./host_imports.ts";
import { coreModule } from "./module.ts";
import { allRules } from "./rules/table.ts";
import type { Tables } from "./tables.ts";

/** What differs between the core and the whole device. */
export interface Build extends Tables {
  module(): WebAssembly.Module;
  engineImports?(core: Host): EngineImports;
}

/** The swapchain and what surrounds it, which is all that the main entry loads. */
export const CORE_BUILD: Build = {
  isWholeDevice: false,
  module: coreModule,
  rules: allRules,
  commandNames: COMMAND_NAMES,
  extensions: EXTENSIONS,
  objectKinds: OBJECT_KINDS,
  structNames: STRUCT_NAMES,
  structPaths: STRUCT_PATHS,
};
