// Swapchain maintenance1. Switching modes is in present_modes.test.ts, and scaling in screen.test.ts.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFails, assertRefused, createRig, holdings } from "../support/rig.ts";

test("present fences signal in order, not before the work, and then the swapchain may be destroyed", () => {
  const { device, swapchain, present, clock } = createRig();
  const fences = [device.createFence(), device.createFence()];
  for (const presentFence of fences) present({ gpuMs: 4, presentFence });
  clock.advance(3.9);
  assert.equal(fences[0].isSignaled, false);
  assert.deepEqual([fences[0].waitSync(), fences[1].isSignaled], [true, false]);
  assertRefused(() => swapchain.destroy(), "01282");
  fences[1].waitSync();
  swapchain.destroy();
  assert.equal(swapchain.isDestroyed, true);
});

test("the fence of a rejected present signals too", () => {
  const { device, window, acquire } = createRig();
  const [frame, presentFence] = [acquire(), device.createFence()];
  window.resize(9, 9);
  assert.deepEqual([frame.present({ gpuMs: 1, presentFence }), presentFence.waitSync()], ["out-of-date", true]);
});

test("a released image is never shown, keeps its content, and can be acquired again", () => {
  const { acquire, timeline, instance } = createRig({ minImageCount: 2 });
  const rounds = Array.from({ length: 50 }, (_, round) => {
    const frame = acquire();
    assert.equal(frame.pixels[0], Math.max(round - 1, 0));
    frame.pixels[0] = round + 1;
    frame.release();
    return holdings(instance);
  });
  assert.deepEqual([timeline(), rounds[49]], [[], rounds[9]]);
});

test("releasing an image that is still on screen does not free it early", () => {
  const { acquire, present, states, advanceTo } = createRig({ platform: { waitIn: "gpu" } });
  for (let count = 0; count < 3; count++) present();
  advanceTo(15);
  acquire().release();
  assert.deepEqual(states(), ["on-screen", "queued", "queued"]);
  advanceTo(20);
  assert.deepEqual([states()[0], acquire().image.index], ["free", 0]);
});

test("releasing an image of a retired swapchain frees its memory", () => {
  const { instance, device, surface, swapchain, acquire } = createRig();
  const frame = acquire();
  device.createSwapchain({ surface, oldSwapchain: swapchain }).destroy();
  assert.equal(instance.statistics.deviceBytes, 1600);
  frame.release();
  assert.equal(instance.statistics.deviceBytes, 0);
});

test("deferred allocation takes an image's memory at its first acquire, which can fail", () => {
  const { instance, acquire, swapchain } = createRig({ deferredAllocation: true });
  assert.equal(instance.statistics.deviceBytes, 0);
  acquire().present();
  instance.failAllocation("device");
  assertFails(() => swapchain.acquireSync(), "VK_ERROR_OUT_OF_DEVICE_MEMORY");
  assert.equal(instance.statistics.deviceBytes, 1600);
  assert.deepEqual([acquire().image.index, instance.statistics.deviceBytes], [1, 3200]);
});

test("capabilities can be asked for one mode", () => {
  const { surface } = createRig({
    platform: { minImageCountByMode: { mailbox: 4 }, sharedUsage: ["color-attachment"] },
  });
  const counts = [undefined, "fifo", "mailbox", "shared-demand-refresh"].map((mode) => surface.getCapabilities(mode));
  assert.deepEqual(counts.map(({ minImageCount }) => minImageCount), [2, 2, 4, 1]);
  assert.deepEqual([counts[3].maxImageCount, counts[3].supportedUsage], [1, ["color-attachment"]]);
});

test("with a list of modes, the images that the engine keeps are those of the most demanding", () => {
  const platform = { minImageCountByMode: { mailbox: 4 } };
  const { swapchain, acquire } = createRig({ platform, presentModes: ["fifo", "mailbox"], minImageCount: 4 });
  acquire();
  assertRefused(() => swapchain.acquireSync(), "07783");
});

test("the shared modes switch between continuous refresh and refresh on demand", () => {
  const presentModes = ["shared-continuous-refresh", "shared-demand-refresh"];
  const { window, acquire, clock } = createRig({ presentMode: presentModes[0], presentModes });
  const frame = acquire();
  const seen = [0, 1, 0].map((mode, round) => {
    frame.pixels.fill(round * 10);
    frame.present({ presentMode: presentModes[mode] });
    clock.advance(25);
    frame.pixels.fill(round * 10 + 1);
    clock.advance(25);
    return window.readScreen().pixels[0];
  });
  assert.deepEqual(seen, [1, 10, 21]);
});

test("images can be acquired and released any number of times while a frame waits for the GPU", () => {
  const { device, acquire, present, timeline } = createRig();
  device.queue.submit({ gpuMs: 5 });
  present({ gpuMs: 1 });
  for (let count = 0; count < 100; count++) acquire().release();
  assert.deepEqual(timeline(), ["0 shown at 10"]);
});
