// Every VUID on the reference pages is a rule of the core.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { allRules, vuidOf } from "../../bindings/core/rules/table.ts";
import { needsShared, sharedPath } from "../support/environment.ts";

const FORMATS = "VUID-vkGetPhysicalDeviceSurfaceFormatsKHR";

/** The current VUIDs of rules that the specification has renumbered since those pages. */
const RENUMBERED = { [`${FORMATS}-surface-02739`]: `${FORMATS}-surface-06525` };

test("each VUID on the reference pages is in the table", needsShared("spec"), () => {
  const text = readdirSync(sharedPath("spec")).map((name) => readFileSync(sharedPath(`spec/${name}`), "utf8")).join();
  const vuids = new Set(text.match(/VUID-[\w-]+/g));
  const table = new Set(allRules().map(([id]) => vuidOf(id)));
  assert.ok(vuids.size > 50);
  assert.deepEqual([...vuids].filter((vuid) => !table.has(RENUMBERED[vuid] ?? vuid)), []);
  assert.deepEqual(Object.keys(RENUMBERED).filter((vuid) => !vuids.has(vuid) || table.has(vuid)), []);
});
