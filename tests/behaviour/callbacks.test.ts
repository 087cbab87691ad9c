// Allocation callbacks and frame listeners: what they hear, and what happens when they throw or call back.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createInstance } from "../../mod.ts";
import { assertFails, assertRefused, createRig, holdings } from "../support/rig.ts";

function createAllocator() {
  const live = new Set();
  return {
    live,
    allocate: (allocation) => void live.add(allocation),
    free: (allocation) => assert.ok(live.delete(allocation), "freed twice, or by another allocator"),
    scopes: () => [...live].map(({ scope }) => scope),
  };
}

const fail = () => {
  throw new Error("from the callback");
};

test("allocation callbacks hear each object's scope and alignment, and get everything back", () => {
  const allocator = createAllocator();
  const instance = createInstance({ allocator });
  const surface = instance.createSurface();
  instance.createDevice().createSwapchain({ surface });
  assert.deepEqual(allocator.scopes(), ["instance", "object", "device", "object"]);
  for (const { size, alignment } of allocator.live) assert.ok(size > 0 && alignment === 8);
  instance[Symbol.dispose]();
  assert.equal(allocator.live.size, 0);
});

test("the most specific allocator serves", () => {
  const [ofInstance, ofDevice, ofSwapchain] = [createAllocator(), createAllocator(), createAllocator()];
  const instance = createInstance({ allocator: ofInstance });
  const device = instance.createDevice({ allocator: ofDevice });
  device.createFence();
  device.createSwapchain({ surface: instance.createSurface(), allocator: ofSwapchain });
  assert.deepEqual(ofInstance.scopes(), ["instance", "object"]);
  assert.deepEqual(ofDevice.scopes(), ["device", "object"]);
  assert.deepEqual(ofSwapchain.scopes(), ["object"]);
});

test("destroy checks that the allocator is compatible", () => {
  const allocator = createAllocator();
  const { swapchain } = createRig({ allocator });
  assertRefused(() => swapchain.destroy({ allocator: undefined }), "01283");
  assertRefused(() => swapchain.destroy({ allocator: createAllocator() }), "01283");
  assertRefused(() => createRig().swapchain.destroy({ allocator }), "01284");
  swapchain.recreate();
  assert.equal(allocator.live.size, 1);
  swapchain.destroy();
  assert.equal(allocator.live.size, 0);
});

test("an allocator that refuses or throws fails the call, and nothing leaks", () => {
  const { instance, device, surface, swapchain } = createRig();
  swapchain.destroy();
  const before = holdings(instance);
  const create = (allocate) => device.createSwapchain({ surface, allocator: { allocate, free: assert.fail } });
  assertFails(() => create(() => false), "VK_ERROR_OUT_OF_HOST_MEMORY");
  assert.throws(() => create(fail), /from the callback/);
  assert.deepEqual(holdings(instance), before);
  assert.ok(device.createSwapchain({ surface }).acquireSync().ok);
});

test("what free throws reaches the caller, and the object is destroyed all the same", () => {
  const { instance, swapchain } = createRig({ allocator: { allocate() {}, free: fail } });
  assert.throws(() => swapchain.destroy(), /from the callback/);
  assert.deepEqual([swapchain.isDestroyed, instance.statistics.objects.VkSwapchainKHR], [true, undefined]);
});

test("a callback that calls back is refused", () => {
  const { device, window, clock, present, swapchain } = createRig();
  const allocator = { allocate: () => void device.createFence(), free() {} };
  assertRefused(() => device.createSemaphore({ allocator }), "reentry");
  for (const call of [() => clock.advance(1), () => swapchain.acquireSync(), () => swapchain.destroy()]) {
    const stop = window.onFrame(call);
    present();
    assertRefused(() => clock.advance(10), "reentry");
    stop();
  }
  assert.deepEqual([clock.nowMs, present()], [30, "success"]);
});

test("a listener runs at the frame's moment, and may read the screen and states", () => {
  const { window, clock, states, show } = createRig();
  const seen = [];
  window.onFrame(() => seen.push([clock.nowMs, window.readScreen().pixels[0], states(), window.state.vblankCount]));
  show(1);
  show(2);
  assert.deepEqual(seen, [[10, 1, ["on-screen", "free", "free"], 1], [20, 2, ["free", "on-screen", "free"], 2]]);
});

test("a listener that throws disturbs neither the timeline nor the other listeners", () => {
  const { window, clock, present, timeline } = createRig();
  const stop = window.onFrame(fail);
  const counts = [];
  window.onFrame(() => counts.push(window.state.vblankCount));
  present();
  present();
  assert.throws(() => clock.advance(25), /from the callback/);
  stop();
  assert.deepEqual([clock.nowMs, counts], [25, [1, 2]]);
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20"]);
});

test("a listener that throws during acquire or present costs no image", () => {
  for (const presentMode of ["fifo", "immediate"]) {
    const { window, present, states, clock } = createRig({ presentMode });
    const stop = window.onFrame(fail);
    let thrownCount = 0;
    for (let count = 0; count < 100; count++) {
      try {
        present();
      } catch (error) {
        assert.equal(error.message, "from the callback");
        thrownCount++;
      }
    }
    stop();
    clock.advance(100);
    assert.ok(thrownCount > 30);
    assert.deepEqual(states().sort(), ["free", "free", "on-screen"]);
  }
});

test("a listener that throws during recreate leaves a swapchain that works", () => {
  const { window, swapchain, present } = createRig();
  for (let count = 0; count < 3; count++) present();
  const stop = window.onFrame(fail);
  assert.throws(() => swapchain.recreate(), /from the callback/);
  stop();
  assert.deepEqual([swapchain.images.length, present()], [3, "success"]);
});

test("a listener that throws does not stop dispose", () => {
  const { window, instance, present } = createRig();
  for (let count = 0; count < 3; count++) present({ gpuMs: 8 });
  window.onFrame(fail);
  assert.throws(() => instance[Symbol.dispose](), /from the callback/);
  assert.deepEqual(instance.statistics.objects, {});
});
