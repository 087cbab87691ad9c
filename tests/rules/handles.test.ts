// A handle is never given out twice, however often its slot is reused. Each command's own handles are in implicit.ts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program, REFUSED } from "../support/vulkan.ts";

/** More than twice the 2048 generations that a 32-bit handle has room for. */
const CYCLES = 5000;

/** Makes and destroys an object over and over, and returns its handles. */
function churn(program, creator, destroyer, values, path) {
  return program.withStack(() => {
    const create = program.prepare(creator);
    const destroy = program.prepare(destroyer, values);
    return Array.from({ length: CYCLES }, () => {
      assert.deepEqual(program.invoke(create), { result: 0, reports: [] });
      const [handle] = create.output;
      destroy.slotAt(path).set(handle);
      assert.deepEqual(program.invoke(destroy).reports, []);
      return handle;
    });
  });
}

const churnCommandBuffers = (program) =>
  churn(program, "vkAllocateCommandBuffers", "vkFreeCommandBuffers", { pCommandBuffers: [0] }, "pCommandBuffers[0]");
const churnFences = (program) => churn(program, "vkCreateFence", "vkDestroyFence", {}, "fence");

test("32-bit handles stay stale past the end of their generations", () => {
  const program = new Program();
  const handles = churnCommandBuffers(program);
  const live = program.commandBuffer;
  assert.equal(new Set([...handles, live]).size, CYCLES + 1);
  for (const handle of handles) assert.equal(program.core.exports.vkResetCommandBuffer(handle, 0), REFUSED);
  program.vkResetCommandBuffer({ commandBuffer: live });
});

test("slots that pass between 64-bit and 32-bit handles keep both stale", () => {
  const program = new Program();
  const handles = [churnFences, churnCommandBuffers, churnFences].flatMap((run) => run(program));
  assert.equal(new Set([...handles, program.fence, program.commandBuffer]).size, 3 * CYCLES + 2);
  for (const handle of handles) {
    assert.equal(program.core.exports.vkGetFenceStatus(program.device, BigInt(handle)), REFUSED);
    assert.equal(program.core.exports.vkResetCommandBuffer(Number(BigInt(handle) & 0xffffffffn), 0), REFUSED);
  }
});

test("worn slots are reused, so churn leaves memory flat", () => {
  const program = new Program();
  churnFences(program);
  const { hostBytes } = program.core.statistics();
  for (let round = 0; round < 4; round++) churnFences(program);
  assert.equal(program.core.statistics().hostBytes, hostBytes);
});

test("no change of one bit turns a handle into another that is accepted", () => {
  const program = new Program();
  const { device, signaledFence, core: { exports } } = program;
  program.semaphore;
  assert.equal(exports.vkGetFenceStatus(device, signaledFence), 0);
  for (let bit = 0; bit < 64; bit++) {
    assert.equal(exports.vkGetFenceStatus(device, signaledFence ^ 1n << BigInt(bit)), REFUSED);
    assert.equal(exports.vkGetFenceStatus(device ^ 1 << bit % 32, signaledFence), REFUSED);
  }
});

test("what dies with its owner is stale too", () => {
  const vuidsOf = (program, command) => program.attempt(command).reports.map(({ vuid }) => vuid);
  const program = new Program();
  ["image", "commandBuffer", "queue", "displayMode"].forEach((name) => program[name]);
  program.vkDestroySwapchainKHR({ swapchain: "swapchain" });
  assert.deepEqual(vuidsOf(program, "vkCreateImageView"), ["VUID-VkImageViewCreateInfo-image-parameter"]);
  program.vkDestroyCommandPool({ commandPool: "commandPool" });
  assert.deepEqual(vuidsOf(program, "vkBeginCommandBuffer"), ["VUID-vkBeginCommandBuffer-commandBuffer-parameter"]);
  program.destroyAll();
  assert.deepEqual(vuidsOf(program, "vkQueueWaitIdle"), ["VUID-vkQueueWaitIdle-queue-parameter"]);
  assert.deepEqual(vuidsOf(program, "vkCreateDevice"), ["VUID-vkCreateDevice-physicalDevice-parameter"]);
});
