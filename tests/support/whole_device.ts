// Import this first, and `Program` runs on the whole device, with all its commands, extensions and features.
import { SIGNATURES } from "../../bindings/core/generated/whole_device/commands.ts";
import { WHOLE_BUILD } from "../../bindings/core/whole_build.ts";
import * as schema from "./generated/whole_schema.ts";
import { TESTED } from "./tested_build.ts";

Object.assign(TESTED, { build: WHOLE_BUILD, schema, signatures: SIGNATURES });
