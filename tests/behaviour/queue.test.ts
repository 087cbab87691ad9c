// Vulkan's own acquire, submit and present, with fences and semaphores.
import assert from "node:assert/strict";
import { test } from "node:test";
import { VkSubmitInfo } from "../../bindings/core/generated/structs.ts";
import { assertRefused, createRawRig, createRig } from "../support/rig.ts";

/** Acquires with a fence, so that the image can be presented with no semaphore. */
function take(swapchain) {
  const fence = swapchain.device.createFence();
  const { imageIndex } = swapchain.acquireNextImage({ fence });
  fence.waitSync();
  return { swapchain, imageIndex };
}

test("work runs in order on one queue, and side by side on two", () => {
  const { device, clock } = createRig();
  const ends = [["graphics", 4], ["compute", 5], ["graphics", 3]].map(([kind, gpuMs]) => {
    const fence = device.createFence();
    device.getQueue(kind).submit({ gpuMs, fence });
    return fence;
  }).map((fence) => fence.waitSync() && clock.nowMs);
  assert.deepEqual(ends, [4, 5, 7]);
});

test("a semaphore orders work across queues, each time that it is used", () => {
  const { device, clock } = createRig();
  const semaphore = device.createSemaphore();
  for (let round = 0; round < 2; round++) {
    device.getQueue("transfer").submit({ gpuMs: 4, signalSemaphores: [semaphore] });
    device.queue.submit({ gpuMs: 3, waitSemaphores: [semaphore] });
  }
  device.waitIdleSync();
  assert.equal(clock.nowMs, 11);
});

test("a long backlog of work keeps its order", () => {
  const { device, clock } = createRig();
  const submit = () => {
    const fence = device.createFence();
    device.queue.submit({ gpuMs: 1, fence });
    return fence;
  };
  const fences = Array.from({ length: 20 }, submit);
  clock.advance(10.5);
  fences.push(...Array.from({ length: 300 }, submit));
  fences.slice(10).forEach((fence, index) => assert.deepEqual([fence.waitSync(), clock.nowMs], [true, 11 + index]));
});

test("a fence is signalled when its work ends, until it is reset", async () => {
  const { device, clock } = createRig();
  const fence = device.createFence({ signaled: true });
  assert.equal(fence.isSignaled, true);
  fence.reset();
  device.queue.submit({ gpuMs: 5, fence });
  assert.deepEqual([await fence.wait({ timeoutMs: 4.999999 }), fence.isSignaled], [false, false]);
  assert.deepEqual([await fence.wait({ timeoutMs: 0.000001 }), fence.isSignaled, clock.nowMs], [true, true, 5]);
});

test("a submission of several batches takes its GPU time once", () => {
  const { arena, call, device, clock } = createRawRig();
  call("scSetGpuTime", 4e6);
  call("vkQueueSubmit", device.queue.raw, 3, arena.structs(VkSubmitInfo, [{}, {}, {}]), 0n);
  device.waitIdleSync();
  assert.equal(clock.nowMs, 4);
});

test("work of unknown length ends one submission at a time, when the host says so", () => {
  const { arena, call, device } = createRawRig();
  const fences = [device.createFence(), device.createFence()];
  call("scSetGpuTime", Infinity);
  for (const { handle } of fences) call("vkQueueSubmit", device.queue.raw, 1, arena.struct(VkSubmitInfo), handle);
  call("scCompleteWork", device.queue.raw);
  assert.deepEqual(fences.map((fence) => fence.isSignaled), [true, false]);
});

test("work that waits on an acquire keeps its swapchain in use, unlike later work with the same semaphore", () => {
  const { device, swapchain } = createRig();
  const semaphore = device.createSemaphore();
  swapchain.acquireNextImage({ semaphore });
  device.queue.submit({ gpuMs: 1, waitSemaphores: [semaphore] });
  assertRefused(() => swapchain.destroy(), "01282");
  device.waitIdleSync();
  device.queue.submit({ signalSemaphores: [semaphore] });
  device.queue.submit({ gpuMs: 1, waitSemaphores: [semaphore] });
  swapchain.destroy();
  assert.equal(swapchain.isDestroyed, true);
});

test("a lost device leaves no event on the clock", () => {
  const { call, device } = createRawRig();
  device.queue.submit({ gpuMs: 5 });
  assert.equal(call("scGetNextEventTime"), 5e6);
  device.lose();
  assert.equal(call("scGetNextEventTime"), Infinity);
});

test("a lost device ends a wait for a fence at once, so that a frame loop gets to hear of the loss", () => {
  const { device, clock } = createRig();
  const fence = device.createFence();
  device.queue.submit({ gpuMs: 5, fence });
  device.lose();
  assert.deepEqual([fence.waitSync(), clock.nowMs], [true, 0]);
});

test("a present waits for all its semaphores, and does not hold up later work", () => {
  const { device, swapchain, timeline, clock } = createRig();
  const waitSemaphores = [["compute", 12], ["transfer", 24]].map(([kind, gpuMs]) => {
    const semaphore = device.createSemaphore();
    device.getQueue(kind).submit({ gpuMs, signalSemaphores: [semaphore] });
    return semaphore;
  });
  device.queue.present({ images: [take(swapchain)], waitSemaphores });
  const fence = device.createFence();
  device.queue.submit({ gpuMs: 1, fence });
  assert.deepEqual([fence.waitSync(), clock.nowMs, timeline()], [true, 1, ["0 shown at 30"]]);
});

test("images are shown in the order of their presents, whichever queue is done first", () => {
  const { device, swapchain, timeline, events } = createRig();
  const [first, second] = [take(swapchain), take(swapchain)];
  device.queue.submit({ gpuMs: 15 });
  device.queue.present({ images: [second] });
  device.getQueue("compute").present({ images: [first] });
  assert.deepEqual(timeline(), ["0 shown at 20", "1 shown at 30"]);
  assert.deepEqual(events.map((event) => [event.imageIndex, event.readyMs]), [[1, 15], [0, 0]]);
});

test("only the families that a surface names can present to it", () => {
  const { device, swapchain, surface } = createRig();
  assert.deepEqual([0, 1, 2].map((family) => surface.isSupportedBy(family)), [true, true, false]);
  assertRefused(() => device.getQueue("transfer").present({ images: [take(swapchain)] }), "01292");
});

test("a present to several swapchains gives each one's result, and the worst of them", () => {
  const { instance, device } = createRig();
  const spoil = {
    "success": () => {},
    "suboptimal": (window) => window.rotate("rotate-180"),
    "full-screen-exclusive-lost": (window) => window.loseFullScreenExclusive(),
    "out-of-date": (window) => window.resize(9, 9),
    "surface-lost": (window) => window.loseSurfaces(),
  };
  const platform = { onRotate: { acquire: "suboptimal", present: "suboptimal" } };
  const ranked = Object.keys(spoil);
  for (const [rank, worst] of ranked.entries()) {
    for (const statuses of ranked.slice(0, rank + 1).flatMap((other) => [[worst, other], [other, worst]])) {
      const images = statuses.map((status) => {
        const surface = instance.createSurface({ platform });
        const swapchain = device.createSwapchain({ surface, fullScreenExclusive: "application-controlled" });
        swapchain.acquireFullScreenExclusive();
        const image = take(swapchain);
        spoil[status](surface.window);
        return image;
      });
      assert.deepEqual(device.queue.present({ images }), { status: worst, statuses });
      const queued = images.map(({ swapchain }) => swapchain.surface.window.state.queuedCount);
      assert.deepEqual(queued, statuses.map((status) => ranked.indexOf(status) < 2 ? 1 : 0));
    }
  }
});

test("a rejected present still waits on its semaphore, which can then be used again", () => {
  const { device, swapchain, window } = createRig();
  const semaphore = device.createSemaphore();
  const { imageIndex } = swapchain.acquireNextImage({ semaphore });
  window.resize(9, 9);
  const { status } = device.queue.present({ images: [{ swapchain, imageIndex }], waitSemaphores: [semaphore] });
  swapchain.recreate();
  assert.deepEqual([status, swapchain.acquireNextImage({ semaphore }).status], ["out-of-date", "success"]);
});

test("an acquire that fails leaves its semaphore and fence alone", () => {
  const { device, swapchain, present } = createRig();
  for (let count = 0; count < 3; count++) present();
  const signals = { semaphore: device.createSemaphore(), fence: device.createFence() };
  assert.equal(swapchain.acquireNextImage({ ...signals, timeoutMs: 5 }).status, "timeout");
  assert.equal(signals.fence.isSignaled, false);
  assert.deepEqual([swapchain.acquireNextImage(signals).imageIndex, signals.fence.isSignaled], [0, true]);
});

test("all images can be acquired at once, but an endless wait for the last is refused", () => {
  const { swapchain, acquire } = createRig();
  acquire();
  acquire();
  assertRefused(() => swapchain.acquireSync(), "07783");
  assert.deepEqual([0, 0].map((timeoutMs) => swapchain.acquireSync({ timeoutMs }).status), ["success", "not-ready"]);
});

test("an application that never waits is held back once the presents in flight reach their limit", () => {
  for (const presentMode of ["fifo", "shared-demand-refresh"]) {
    const { acquire, clock, timeline } = createRig({ presentMode, platform: { waitIn: "gpu" } });
    const shared = presentMode === "fifo" ? undefined : acquire();
    for (let count = 0; count < 100; count++) (shared ?? acquire()).present({ gpuMs: 10 });
    assert.ok(clock.nowMs > 700 && clock.nowMs < 900, `${clock.nowMs} ms`);
    assert.deepEqual(timeline(), Array.from({ length: 100 }, (_, serial) => `${serial} shown at ${serial * 10 + 10}`));
  }
});

test("a device group presents from the devices that an image was acquired for", () => {
  const instance = { physicalDeviceCount: 2 };
  const { device, swapchain, timeline } = createRig({ instance, deviceGroupModes: ["local", "remote", "sum"] });
  for (const [deviceGroupMode, deviceMask] of [["local", 1], ["remote", 2], ["sum", 3]]) {
    const { imageIndex } = swapchain.acquireNextImage({ fence: device.createFence(), deviceMask, timeoutMs: 0 });
    device.queue.present({ images: [{ swapchain, imageIndex, deviceMask }], deviceGroupMode });
  }
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20", "2 shown at 30"]);
});

test("the usual loop, with a semaphore for each frame in flight and one for each image, gets no report", () => {
  const { device, swapchain, timeline } = createRig();
  const rendered = swapchain.images.map(() => device.createSemaphore());
  const slots = [0, 1].map(() => ({
    semaphore: device.createSemaphore(),
    fence: device.createFence({ signaled: true }),
  }));
  for (let count = 0; count < 12; count++) {
    const { semaphore, fence } = slots[count % 2];
    fence.waitSync();
    fence.reset();
    const { imageIndex } = swapchain.acquireNextImage({ semaphore });
    const done = [rendered[imageIndex]];
    device.queue.submit({ gpuMs: 4, waitSemaphores: [semaphore], signalSemaphores: done, fence });
    device.queue.present({ images: [{ swapchain, imageIndex }], waitSemaphores: done });
  }
  assert.equal(timeline().at(-1), "11 shown at 120");
});
