// Which build `Program` runs on. A test file changes this by importing whole_device.ts before anything else.
import { CORE_BUILD } from "../../bindings/core/build.ts";
import { ENTRY_POINTS } from "../../bindings/core/generated/commands.ts";
import { engineImports } from "../../bindings/core/program_imports.ts";
import { SIGNATURES } from "../../bindings/core/generated/signatures.ts";
import * as schema from "./generated/core_schema.ts";

export const TESTED = {
  build: { ...CORE_BUILD, engineImports: (core) => engineImports(core, ENTRY_POINTS) },
  extras: {},
  schema,
  signatures: SIGNATURES,
};
