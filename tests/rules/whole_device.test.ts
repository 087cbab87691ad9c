// The rules that only the whole device has. They run in one process, so that the last tests can judge the table.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { WHOLE_RULES } from "../../bindings/core/generated/whole_device/explicit_rules.ts";
import { allRules } from "../../bindings/core/rules/table.ts";
import { WHOLE_BUILD } from "../../bindings/core/whole_build.ts";
import { RULES as DESCRIPTORS } from "../../bindings/core/rules/whole_device/descriptors.ts";
import { RULES as DEVICE } from "../../bindings/core/rules/whole_device/device.ts";
import { RULES as EXTENSIONS } from "../../bindings/core/rules/whole_device/extensions.ts";
import { RULES as MACHINE } from "../../bindings/core/rules/whole_device/machine.ts";
import { RULES as MEMORY } from "../../bindings/core/rules/whole_device/memory.ts";
import { RULES as OBJECTS } from "../../bindings/core/rules/whole_device/objects.ts";
import { rulesWithCases } from "./boundaries.ts";
import "./whole_device/descriptors.ts";
import "./whole_device/device.ts";
import "./whole_device/extensions.ts";
import "./whole_device/implicit.ts";
import "./whole_device/machine.ts";
import "./whole_device/memory.ts";
import "./whole_device/objects.ts";
import "./messages.ts";
import { heard } from "./watch.ts";

test("every implicit rule of the whole device was triggered", () => {
  const triggered = new Set(heard.map(({ rule }) => rule));
  const implicit = WHOLE_BUILD.rules().slice(allRules().length + WHOLE_RULES.length);
  // With maintenance5, a query of a physical device takes any enum value or flags.
  const isWaived = ([id, field]) => /^(vkGet|Vk)PhysicalDevice/.test(id) && /:Vk|^\w+:$/.test(field);
  assert.deepEqual(implicit.filter((rule) => !triggered.has(rule) && !isWaived(rule)).map(([id]) => id), []);
});

test("every hand-written rule on memory, descriptors, objects and the device has a case of its own", () => {
  const rules = [...DESCRIPTORS, ...DEVICE, ...EXTENSIONS, ...MACHINE, ...MEMORY, ...OBJECTS];
  assert.deepEqual(rules.filter((rule) => !rulesWithCases.has(rule)).map(([id]) => id), []);
});
