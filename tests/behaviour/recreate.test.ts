// `Swapchain.recreate` in every awkward state.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFails, assertRefused, createRig, holdings } from "../support/rig.ts";

test("recreate follows the window's size, keeps the options, and leaves the last frame on screen", () => {
  const { swapchain, window, show } = createRig({ presentMode: "mailbox", minImageCount: 4, format: "b8g8r8a8-srgb" });
  show(9);
  window.resize(6, 8);
  assert.equal(swapchain.acquireSync().status, "out-of-date");
  assert.equal(swapchain.recreate(), true);
  const { extent, presentMode, format, images } = swapchain;
  assert.deepEqual([extent, presentMode, format, images.length], [
    { width: 6, height: 8 },
    "mailbox",
    "b8g8r8a8-srgb",
    4,
  ]);
  assert.equal(window.readScreen().pixels[0], 9);
  assert.equal(swapchain.acquireSync().pixels.length, 6 * 8 * 4);
});

test("changes last through later recreations", () => {
  const { swapchain } = createRig();
  swapchain.recreate({ presentMode: "immediate" });
  swapchain.recreate({ minImageCount: 5 });
  assert.deepEqual([swapchain.presentMode, swapchain.images.length], ["immediate", 5]);
});

test("a change to undefined brings back the default", () => {
  const { swapchain } = createRig({ minImageCount: 5 });
  swapchain.recreate({ minImageCount: undefined });
  assert.equal(swapchain.images.length, 3);
});

test("recreate keeps the mode that a present switched to", () => {
  const { swapchain, present } = createRig({ presentModes: ["fifo", "mailbox"] });
  present({ presentMode: "mailbox" });
  swapchain.recreate();
  assert.equal(swapchain.presentMode, "mailbox");
});

test("recreate goes to a shared mode and back", () => {
  const { swapchain, show, window } = createRig();
  const counts = ["shared-continuous-refresh", "shared-demand-refresh", "fifo"].map((presentMode, index) => {
    swapchain.recreate({ presentMode });
    show(index + 1);
    assert.equal(window.readScreen().pixels[0], index + 1);
    return swapchain.images.length;
  });
  assert.deepEqual(counts, [1, 1, 3]);
});

test("while the window has no area, recreate says false and changes nothing", () => {
  const { swapchain, window, instance, present } = createRig();
  window.minimize();
  const before = holdings(instance);
  assert.deepEqual([swapchain.recreate(), swapchain.isRetired, holdings(instance)], [false, false, before]);
  window.resize(5, 0);
  window.restore();
  assert.equal(swapchain.recreate(), false);
  window.resize(5, 5);
  assert.deepEqual([swapchain.recreate(), present()], [true, "success"]);
});

for (const waitIn of ["acquire", "present", "gpu"]) {
  test(`recreate with frames rendering, queued and acquired leaks nothing (${waitIn})`, () => {
    const { swapchain, instance, present, acquire, clock } = createRig({ platform: { waitIn } });
    const rounds = Array.from({ length: 4 }, () => {
      for (let count = 0; count < 5; count++) present({ gpuMs: 3 });
      const frame = acquire();
      swapchain.recreate();
      assertRefused(() => frame.present(), "pSwapchains-parameter");
      clock.advance(100);
      return holdings(instance);
    });
    assert.deepEqual(rounds[3], rounds[1]);
  });
}

test("while a hidden window holds work up, recreate reports the deadlock that the platform would have", () => {
  const { swapchain, window, present } = createRig({ platform: { waitIn: "gpu", onHide: "block" } });
  for (let count = 0; count < 4; count++) present({ gpuMs: 1 });
  window.hide();
  window.resize(8, 8);
  assertRefused(() => swapchain.recreate(), "deadlock");
  window.restore();
  swapchain.recreate();
  assert.deepEqual([present(), swapchain.extent], ["success", { width: 8, height: 8 }]);
});

test("a refused recreate changes nothing", () => {
  const { swapchain, acquire } = createRig();
  const frame = acquire();
  assertRefused(() => swapchain.recreate({ minImageCount: 1 }), "02839");
  assert.deepEqual([swapchain.isRetired, frame.present()], [false, "success"]);
  assert.equal(swapchain.recreate(), true);
});

test("after each allocation of recreate fails in turn, the next recreate works and nothing has leaked", () => {
  for (const memory of ["host", "device"]) {
    const { swapchain, instance, present, clock } = createRig({ timingQueueSize: 4 });
    const settle = () => {
      assert.equal(present({ timing: {} }), "success");
      clock.advance(20);
      return holdings(instance);
    };
    const before = settle();
    let skipCount = 0;
    for (;; skipCount++) {
      instance.failAllocation(memory, skipCount);
      try {
        swapchain.recreate();
        break;
      } catch (error) {
        assert.equal(error.result, `VK_ERROR_OUT_OF_${memory.toUpperCase()}_MEMORY`);
      }
      assert.equal(swapchain.acquireSync().status, "out-of-date", `${memory} ${skipCount}`);
      swapchain.recreate();
      assert.deepEqual(settle(), before);
    }
    assert.ok(skipCount >= 3);
  }
});

test("after a lost surface, recreate fails until it is given a new one", () => {
  const { swapchain, window, instance, surface, present } = createRig({ minImageCount: 4 });
  present({ gpuMs: 3 });
  window.loseSurfaces();
  assertFails(() => swapchain.recreate(), "VK_ERROR_SURFACE_LOST_KHR");
  assert.equal(swapchain.acquireSync().status, "surface-lost");
  swapchain.recreate({ surface: instance.createSurface({ window }) });
  surface.destroy();
  assert.deepEqual([present(), swapchain.images.length], ["success", 4]);
});

test("after a lost device, recreate fails and acquire goes on saying why", () => {
  const { swapchain, device } = createRig();
  device.lose();
  assertFails(() => swapchain.recreate(), "VK_ERROR_DEVICE_LOST");
  assert.equal(swapchain.acquireSync().status, "device-lost");
  swapchain.destroy();
  device.destroy();
});

test("recreate moves to another surface of the same window, or to another window", () => {
  const { swapchain, instance, window, device, surface, present } = createRig();
  swapchain.recreate({ surface: instance.createSurface({ window }) });
  assert.equal(present(), "success");
  swapchain.recreate({ surface: instance.createSurface({ width: 7, height: 7 }) });
  assert.deepEqual([present(), swapchain.extent], ["success", { width: 7, height: 7 }]);
  assert.ok(device.createSwapchain({ surface }).acquireSync().ok);
});

test("a retired swapchain can be recreated once its successor is gone", () => {
  const { swapchain, device, surface, present } = createRig();
  const successor = device.createSwapchain({ surface, oldSwapchain: swapchain });
  assertFails(() => swapchain.recreate(), "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR");
  successor.destroy();
  assert.deepEqual([swapchain.recreate(), present()], [true, "success"]);
});

test("recreate works under Vulkan SC, which has no oldSwapchain", () => {
  const { swapchain, window, present } = createRig({ instance: { profile: "vulkan-sc" } });
  window.resize(8, 8);
  assert.deepEqual([swapchain.recreate(), present()], [true, "success"]);
});

test("recreate takes up a turned device's transform", () => {
  const onRotate = { acquire: "success", present: "suboptimal" };
  const { swapchain, window, present } = createRig({ platform: { extent: "range", onRotate, onResize: onRotate } });
  window.rotate("rotate-90");
  assert.equal(present(), "suboptimal");
  swapchain.recreate();
  assert.deepEqual([swapchain.preTransform, swapchain.extent], ["rotate-90", { width: 4, height: 100 }]);
  assert.equal(present(), "success");
});
