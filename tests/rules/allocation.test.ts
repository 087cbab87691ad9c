// Every allocation of every command that makes something fails in turn, and nothing leaks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { isCreator, Program } from "../support/vulkan.ts";
import { TestAllocator } from "../support/vulkan_allocator.ts";
import { COMMANDS, RESULTS } from "../support/vulkan_types.ts";
import { programFor, validArguments } from "../support/vulkan_valid_calls.ts";

const { VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_OUT_OF_DEVICE_MEMORY } = RESULTS;
const CREATORS = Object.keys(COMMANDS).filter(isCreator);
const WITH_CALLBACKS = CREATORS.filter((command) => COMMANDS[command].some(({ name }) => name === "pAllocator"));

/** VkSystemAllocationScope */
const SCOPES = { object: 1, device: 3, instance: 4 };

/** Once all is destroyed, only the table of handles is left. */
function assertNothingLeaks(program) {
  program.destroyAll();
  const { deviceBytes, pixelBytes, objects } = program.core.statistics();
  assert.deepEqual({ deviceBytes, pixelBytes, objects }, { deviceBytes: 0, pixelBytes: 0, objects: {} });
  assert.ok(program.backend.live.size <= 1, `${program.backend.live.size} blocks are left.`);
  program.backend.verify();
}

/** A window that the host made for the call is the host's to destroy, or goes with its display. */
function objectsOf(program) {
  const { ScWindow: _, ...objects } = program.core.statistics().objects;
  return objects;
}

/** Makes the call with its first allocation failing, then its second, and so on. Returns how many there were. */
function failInTurn(command, expected, arm) {
  for (let position = 0;; position++) {
    const program = programFor(command);
    const values = validArguments(program, command);
    // Laying the call out makes the objects that it names.
    program.withStack(() => program.prepare(command, values));
    const before = objectsOf(program);
    const extra = arm(program, position);
    const { result, reports } = program.attempt(command, { ...values, ...extra });
    for (const memory of ["HOST", "DEVICE"]) program.scFailAllocation({ memory, skipCount: -1 });
    assert.deepEqual(reports, []);
    if (result !== 0) {
      assert.equal(result, expected);
      assert.deepEqual(objectsOf(program), before);
      // The failed call has retired any old swapchain.
      const retry = command === "vkCreateSwapchainKHR" ? {} : values;
      program.succeed(command, retry);
    }
    assertNothingLeaks(program);
    if (result === 0) return position;
  }
}

const injecting = (memory) => (program, skipCount) => void program.scFailAllocation({ memory, skipCount });

for (const command of CREATORS) {
  test(`${command} survives each host allocation failing`, () => {
    assert.ok(failInTurn(command, VK_ERROR_OUT_OF_HOST_MEMORY, injecting("HOST")) > 0);
  });

  test(`${command} survives each device allocation failing`, () => {
    const counts = { vkAllocateMemory: 1, vkCreateSwapchainKHR: 3, vkCreateSharedSwapchainsKHR: 3 };
    assert.equal(failInTurn(command, VK_ERROR_OUT_OF_DEVICE_MEMORY, injecting("DEVICE")), counts[command] ?? 0);
  });
}

for (const command of WITH_CALLBACKS) {
  test(`${command} survives each call of pfnAllocation failing`, () => {
    const arm = (program, failsAt) => ({
      pAllocator: Object.assign(new TestAllocator(program), { failsAt }).callbacks,
    });
    assert.ok(failInTurn(command, VK_ERROR_OUT_OF_HOST_MEMORY, arm) > 0);
  });

  test(`${command} gives its callbacks the right scope, alignment and user data`, () => {
    const program = programFor(command);
    const allocator = new TestAllocator(program, 0xbeef);
    program.succeed(command, { ...validArguments(program, command), pAllocator: allocator.callbacks });
    const scope = { vkCreateInstance: SCOPES.instance, vkCreateDevice: SCOPES.device }[command] ?? SCOPES.object;
    assert.ok(allocator.live.size > 0);
    // Objects hold 64-bit handles, which wasm32 aligns to 8.
    for (const { size, ...request } of allocator.requests) {
      assert.deepEqual(request, { userData: 0xbeef, alignment: 8, scope });
      assert.ok(size > 0);
    }
    assertNothingLeaks(program);
    assert.equal(allocator.live.size, 0);
  });
}

test("an object with no callbacks of its own uses its device's, or else its instance's", () => {
  const program = new Program();
  const [ofInstance, ofDevice] = [new TestAllocator(program), new TestAllocator(program)];
  program.objects.instance = program.vkCreateInstance({ pAllocator: ofInstance.callbacks });
  const grownBy = (step) => {
    const before = [ofInstance.live.size, ofDevice.live.size];
    step();
    return [ofInstance.live.size > before[0], ofDevice.live.size > before[1]];
  };
  assert.deepEqual(grownBy(() => program.surface), [true, false]);
  assert.deepEqual(grownBy(() => program.vkCreateFence()), [true, false]);
  program.objects.device = program.vkCreateDevice({ pAllocator: ofDevice.callbacks });
  assert.deepEqual(grownBy(() => program.swapchain), [false, true]);
  assertNothingLeaks(program);
});

test("a swapchain's callbacks are all repaid at its destruction, even with its image on screen", () => {
  const program = new Program();
  const allocator = new TestAllocator(program);
  program.objects.swapchain = program.vkCreateSwapchainKHR({ pAllocator: allocator.callbacks });
  program.show();
  program.vkDestroySwapchainKHR({ swapchain: "swapchain", pAllocator: allocator.callbacks });
  assert.equal(allocator.live.size, 0);
  assert.equal(program.attempt("scReadScreen", { pixelCount: 32 }).result, 0);
  assertNothingLeaks(program);
});

test("a block from pfnAllocation that is misaligned or outside memory counts as a failure", () => {
  for (const block of [0x404, 0xfffffff8]) {
    const program = new Program();
    const pAllocator = { ...new TestAllocator(program).callbacks, pfnAllocation: () => block, pfnFree: () => {} };
    assert.equal(program.attempt("vkCreateSwapchainKHR", { pAllocator }).result, VK_ERROR_OUT_OF_HOST_MEMORY);
    assertNothingLeaks(program);
  }
});

test("the table of handles failing to grow fails the call that needed it, and no other", () => {
  const program = new Program();
  const allocate = program.backend.allocate.bind(program.backend);
  program.device;
  // A fence is far smaller than the table.
  program.backend.allocate = (size) => size < 1000 ? allocate(size) : 0;
  const results = Array.from({ length: 300 }, () => program.attempt("vkCreateFence").result);
  const madeCount = results.indexOf(VK_ERROR_OUT_OF_HOST_MEMORY);
  assert.equal(program.core.statistics().objects.VkFence, madeCount);
  program.backend.allocate = allocate;
  program.vkCreateFence();
  assertNothingLeaks(program);
});

test("recording that runs out of memory fails at vkEndCommandBuffer, and can be begun again", () => {
  const program = new Program();
  program.acquire();
  program.image;
  const commandBuffer = program.recorder;
  program.scFailAllocation({ skipCount: 0 });
  program.vkCmdPipelineBarrier({ pImageMemoryBarriers: [{}] });
  assert.equal(program.attempt("vkEndCommandBuffer").result, VK_ERROR_OUT_OF_HOST_MEMORY);
  program.vkBeginCommandBuffer({ commandBuffer });
  program.vkEndCommandBuffer();
  program.submit({ pCommandBuffers: [commandBuffer] });
  assertNothingLeaks(program);
});
