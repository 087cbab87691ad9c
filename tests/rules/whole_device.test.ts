// The rules that only the whole device has. They run in one process, so that the last tests can judge the table.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { WHOLE_RULES } from "../../bindings/core/generated/whole_device/explicit_rules.ts";
import { allRules } from "../../bindings/core/rules/table.ts";
import { WHOLE_BUILD } from "../../bindings/core/whole_build.ts";
import "./whole_device/implicit.ts";
import { heard } from "./watch.ts";

test("every implicit rule of the whole device was triggered", () => {
  const triggered = new Set(heard.map(({ rule }) => rule));
  const implicit = WHOLE_BUILD.rules().slice(allRules().length + WHOLE_RULES.length);
  assert.deepEqual(implicit.filter((rule) => !triggered.has(rule)).map(([id]) => id), []);
});
