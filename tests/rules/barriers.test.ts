// The whole device's rules on barriers, events, stages, subpass dependencies and device masks.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { RULES as BARRIERS } from "../../bindings/core/rules/whole_device/barriers.ts";
import { RULES as GROUPS } from "../../bindings/core/rules/whole_device/groups.ts";
import { RULES as STAGES } from "../../bindings/core/rules/whole_device/stages.ts";
import { RULES as SUBPASSES } from "../../bindings/core/rules/whole_device/subpasses.ts";
import { rulesWithCases } from "./boundaries.ts";
import "./whole_device/barriers.ts";
import "./whole_device/groups.ts";
import "./whole_device/in_pass.ts";
import "./whole_device/stages.ts";
import "./whole_device/subpasses.ts";
import "./messages.ts";

test("each of these rules has a case of its own, on both sides", () => {
  assert.deepEqual(
    [...BARRIERS, ...GROUPS, ...STAGES, ...SUBPASSES].filter((rule) => !rulesWithCases.has(rule)).map(([id]) => id),
    [],
  );
});
