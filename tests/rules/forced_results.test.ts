// Every result that the registry allows a swapchain command can be had from a valid call of it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMAND_NAMES } from "../../bindings/core/generated/commands.ts";
import { FORCED_RESULTS, SWAPCHAIN_RESULTS } from "../../bindings/core/generated/whole_device/commands.ts";
import { programFor, validArguments } from "../support/vulkan_valid_calls.ts";

/** A wait times out only if it is finite, and an acquire is not ready only if it does not wait. */
const waitsOf = (timeout) => ({
  vkAcquireNextImageKHR: { timeout },
  vkAcquireNextImage2KHR: { pAcquireInfo: { fence: "fence", timeout } },
  vkWaitForPresentKHR: { timeout },
  vkWaitForPresent2KHR: { pPresentWait2Info: { timeout } },
});

for (const [command, results] of Object.entries(SWAPCHAIN_RESULTS)) {
  test(`${command} returns each result that is forced on it`, () => {
    for (const result of results) {
      const program = programFor(command);
      const surface = /SharedSwapchains|Counter/.test(command) ? "displaySurface" : "surface";
      const where = { window: program.scGetSurfaceWindow({ surface }), command: COMMAND_NAMES.indexOf(command) };
      const values = { ...validArguments(program, command), ...waitsOf(result === "not-ready" ? 0 : 5)[command] };
      // This makes the objects that the call needs, which may take calls of the same command.
      program.prepare(command, values);
      program.scForceResult({ ...where, result: FORCED_RESULTS[result].value, count: 1 });
      assert.equal(program.attempt(command, values).result, FORCED_RESULTS[result].value, result);
    }
  });
}
