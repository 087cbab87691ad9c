// What holds for every refused call and every report, whatever the rule, and the record of which rules have fired.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { isRefusal, REFUSED, VALUE_COMMANDS } from "../support/vulkan.ts";
import { STACK_END } from "../support/vulkan_backend.ts";

/** Every report so far, with the paths of all that its call was given. */
export const heard = [];

/** These play the call forward in scratch fields of the objects, so their memory differs where their state does not. */
const TRIAL_COMMANDS = [
  "vkQueueSubmit",
  "vkQueueSubmit2",
  "vkCmdBeginRendering",
  "vkCmdBeginRenderPass",
  "vkCmdBeginRenderPass2",
  "vkQueuePresentKHR",
  "vkBindImageMemory2",
];

function visibleState(program) {
  const { watch, objects, core } = program;
  program.watch = (_call, run) => run();
  const { allocationCount: _, ...statistics } = core.statistics();
  const look = (command, values) => program.attempt(command, values).output;
  const state = [
    statistics,
    core.exports.scGetNextEventTime(),
    objects.window && look("scGetWindowState"),
    objects.swapchain && look("vkGetSwapchainImagesKHR").map((image) => look("scGetImageInfo", { image })),
    objects.looseAlias && look("scGetImageInfo", { image: "looseAlias" }),
    objects.fence && program.attempt("vkGetFenceStatus").result,
  ];
  program.watch = watch;
  return state;
}

function snapshot(program, command) {
  const { core, backend } = program;
  const isTried = TRIAL_COMMANDS.includes(command);
  const state = isTried && visibleState(program);
  const copy = (start, end) => core.memory.bytes.slice(start, end);
  const blocks = isTried ? [] : [...backend.live].map(([block, size]) => copy(block, block + size));
  return { state, timeNs: core.exports.scGetTime(), bytes: Buffer.concat([copy(0, STACK_END), ...blocks]) };
}

/** From now on, a call of `program` that reports a refusal must return that and change nothing. */
export function watched(program) {
  program.watch = (call, run) => {
    const { command } = call;
    const before = snapshot(program, command);
    const { result, reports } = run();
    const paths = reports.length ? call.slots.map(({ path }) => path) : [];
    heard.push(...reports.map((report) => ({ ...report, paths })));
    if (reports.some(isRefusal)) {
      const after = snapshot(program, command);
      const expected = result === undefined ? undefined : VALUE_COMMANDS.includes(command) ? 0 : REFUSED;
      assert.equal(
        result === 0n ? 0 : result,
        expected,
        `${command} reported ${reports[0].vuid}, and was not refused.`,
      );
      assert.deepEqual([after.state, after.timeNs], [before.state, before.timeNs]);
      assert.ok(after.bytes.equals(before.bytes), `${command} reported ${reports[0].vuid}, and changed memory.`);
    }
    return { result, reports };
  };
  return program;
}
