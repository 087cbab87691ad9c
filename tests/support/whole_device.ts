// Import this first, and `Program` runs on the whole device, with all its commands, extensions and features.
import { SIGNATURES } from "../../bindings/core/generated/whole_device/commands.ts";
import { WHOLE_BUILD } from "../../bindings/core/whole_build.ts";
import * as schema from "./generated/whole_schema.ts";
import { TESTED } from "./tested_build.ts";
import { recorderOf, WHOLE_EXTRAS } from "./whole_objects.ts";

const { DEFAULTS } = WHOLE_EXTRAS;
for (
  const command of WHOLE_BUILD.commandNames.slice(TESTED.build.commandNames.length).filter((name) =>
    name.startsWith("vkCmd")
  )
) {
  DEFAULTS[command] = { commandBuffer: recorderOf(command), ...DEFAULTS[command] };
}

Object.assign(TESTED, { extras: WHOLE_EXTRAS, build: WHOLE_BUILD, schema, signatures: SIGNATURES });
