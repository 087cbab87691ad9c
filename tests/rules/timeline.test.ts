// The whole device's rules on submissions, timelines and queries.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { RULES as QUERY_RULES } from "../../bindings/core/rules/whole_device/query.ts";
import { RULES as TIMELINE_RULES } from "../../bindings/core/rules/whole_device/timeline.ts";
import { rulesWithCases } from "./boundaries.ts";
import "./cases/timeline.ts";

test("each of these rules has a case of its own, on both sides", () => {
  assert.deepEqual(
    [...TIMELINE_RULES, ...QUERY_RULES].filter((rule) => !rulesWithCases.has(rule)).map(([id]) => id),
    [],
  );
});
