// Breaks the valid call of each command in every way that the registry's description of it forbids.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMANDS } from "../support/vulkan_types.ts";
import { programFor, validArguments } from "../support/vulkan_valid_calls.ts";
import { breakImplicitRules } from "./breaches.ts";

for (const command of Object.keys(COMMANDS)) {
  test(`${command} has its implicit rules`, () => {
    const program = programFor(command);
    const { missed, result, reports } = breakImplicitRules(program, command, validArguments(program, command));
    assert.deepEqual(missed, []);
    assert.deepEqual(reports.map(({ message }) => message), []);
    assert.ok(!(result < 0) || command === "scGetSurfaceWindow", `The valid call returned ${result}.`);
  });
}
