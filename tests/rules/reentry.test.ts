// A callback may look at the core, and may not call anything that changes it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program, REFUSED, VALUE_COMMANDS } from "../support/vulkan.ts";
import { TestAllocator } from "../support/vulkan_allocator.ts";
import { COMMANDS } from "../support/vulkan_types.ts";
import { programFor, validArguments } from "../support/vulkan_valid_calls.ts";

const LOOKS =
  /^sc(Get(ImageInfo|ScreenInfo|Statistics|SurfaceWindow|SwapchainInfo|WindowState)|ReadScreen|TakeDamage)$/;

/** Ways to have the core run `callback` in the middle of a call. */
const CALLERS = {
  "pfnAllocation and pfnFree": (program, onCall) => {
    const { callbacks: pAllocator } = Object.assign(new TestAllocator(program), { onCall });
    program.vkDestroyFence({ fence: program.vkCreateFence({ pAllocator }), pAllocator });
  },
  "a messenger that hears a violation": (program, pfnUserCallback) => {
    const pCreateInfo = { messageSeverity: "ERROR", messageType: "VALIDATION", pfnUserCallback };
    const messenger = program.vkCreateDebugUtilsMessengerEXT({ pCreateInfo });
    assert.equal(program.attempt("vkCreateFence", { pCreateInfo: { flags: 2 } }).result, REFUSED);
    program.vkDestroyDebugUtilsMessengerEXT({ messenger });
  },
  "a messenger that hears the program": (program, pfnUserCallback) => {
    const messenger = program.vkCreateDebugUtilsMessengerEXT({ pCreateInfo: { pfnUserCallback } });
    program.vkSubmitDebugUtilsMessageEXT();
    program.vkDestroyDebugUtilsMessengerEXT({ messenger });
  },
};

for (const [name, runCallback] of Object.entries(CALLERS)) {
  test(`every command but a look is refused inside ${name}`, () => {
    for (const command of Object.keys(COMMANDS)) {
      const program = programFor(command);
      const call = program.prepare(command, validArguments(program, command));
      const outcomes = [];
      runCallback(program, () => void outcomes.push(program.invoke(call)));
      assert.ok(outcomes.length > 0);
      for (const { result, reports } of outcomes) {
        assert.deepEqual(
          reports.map(({ vuid }) => vuid),
          LOOKS.test(command) ? [] : ["SWAPCHAIN-CORE-reentry"],
          command,
        );
        if (reports.length && result !== undefined) {
          assert.equal(result, VALUE_COMMANDS.includes(command) ? 0 : REFUSED);
        }
      }
    }
  });
}

test("a look from a messenger does not hide the outer call's other violations", () => {
  const program = new Program();
  const pfnUserCallback = () => void program.scGetWindowState();
  program.surface;
  program.vkCreateDebugUtilsMessengerEXT({
    pCreateInfo: { messageSeverity: "ERROR", messageType: "VALIDATION", pfnUserCallback },
  });
  const pCreateInfo = { minImageCount: 9, imageSharingMode: "CONCURRENT", pQueueFamilyIndices: [3, 0, 4] };
  const { result, reports } = program.attempt("vkCreateSwapchainKHR", { pCreateInfo });
  assert.equal(result, REFUSED);
  assert.deepEqual(reports.map(({ command, field }) => `${command} ${field}`), [
    "vkCreateSwapchainKHR pCreateInfo->minImageCount",
    "vkCreateSwapchainKHR pCreateInfo->pQueueFamilyIndices[0]",
    "vkCreateSwapchainKHR pCreateInfo->pQueueFamilyIndices[2]",
  ]);
});
