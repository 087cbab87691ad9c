// Runs every case in one process, so that the last tests can judge the table of rules as a whole.
import assert from "node:assert/strict";
import { test } from "node:test";
import { EXPLICIT_RULES } from "../../bindings/core/rules/explicit.ts";
import { allRules } from "../../bindings/core/rules/table.ts";
import { rulesWithCases } from "./boundaries.ts";
import "./cases/acquire.ts";
import "./cases/allocators.ts";
import "./cases/device.ts";
import "./cases/pointers.ts";
import "./cases/present.ts";
import "./cases/recording.ts";
import "./cases/resources.ts";
import "./cases/simulation.ts";
import "./cases/submit.ts";
import "./cases/surface.ts";
import "./cases/swapchain.ts";
import "./cases/timing.ts";
import "./cases/transfer.ts";
import "./implicit.ts";
import { distinct } from "./messages.ts";
import { heard } from "./watch.ts";

test("every rule in the table was triggered", () => {
  const triggered = new Set(heard.map(({ rule }) => rule));
  assert.deepEqual(allRules().filter((rule) => !triggered.has(rule)).map(([id, field]) => `${id} on ${field}`), []);
});

test("every hand-written rule has a case of its own, on both sides", () => {
  assert.deepEqual(EXPLICIT_RULES.filter((rule) => !rulesWithCases.has(rule)).map(([id]) => id), []);
});

test("every field path leads to something that the call was given", () => {
  const isGiven = ({ field, paths, command }) => {
    // A sentence may hold a path. The rules on windows use the names of a platform's options.
    const path = /^[A-Z]/.test(field) ? /\bp[A-Z]\w+\[\S+/.exec(field)?.[0] : field;
    if (
      !path || (/^sc(CreateWindow|SetWindowRefresh|SetWindowFormats|Configure)$/.test(command) && !path.includes("->"))
    ) return true;
    return paths.some((given) => given === path || given.startsWith(`${path}.`));
  };
  const lost = heard.filter((report) => !isGiven(report));
  assert.deepEqual(distinct(lost.map(({ command, field, vuid }) => `${command}: ${field} in ${vuid}`)), []);
});
