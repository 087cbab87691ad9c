// `destroy` follows Vulkan's rules; `Symbol.dispose` works in any order and any state.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertRefused, createRig } from "../support/rig.ts";

function permutations(items) {
  if (!items.length) return [[]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

function assertEmpty({ instance }, message) {
  const { objects, deviceBytes, pixelBytes } = instance.statistics;
  assert.deepEqual([objects, deviceBytes, pixelBytes, instance.context.core.pixels.size], [{}, 0, 0, 0], message);
}

test("dispose frees everything in any order, with frames in flight", () => {
  for (const order of permutations(["instance", "window", "surface", "device", "swapchain"])) {
    const rig = createRig();
    rig.show(1);
    rig.present({ gpuMs: 30, fence: rig.device.createFence(), presentFence: rig.device.createFence() });
    rig.acquire().pixels.fill(2);
    for (const name of order) rig[name][Symbol.dispose]();
    assertEmpty(rig, order.join());
  }
});

const AWKWARD_STATES = {
  "a lost device": [{}, ({ device }) => device.lose()],
  "a lost surface": [{}, ({ window }) => window.loseSurfaces()],
  "an acquire whose semaphore is still to be signalled": [{ waitIn: "gpu" }, ({ acquire }) => acquire()],
  "work that waits for a window that is hidden": [{ waitIn: "gpu", onHide: "block" }, ({ window, present }) => {
    present({ gpuMs: 1 });
    window.hide();
  }],
  "a retired swapchain beside its successor": [{}, ({ device, surface, swapchain }) => {
    device.createSwapchain({ surface, oldSwapchain: swapchain }).acquireSync().present({ gpuMs: 5 });
  }],
};

for (const [name, [platform, arrange]] of Object.entries(AWKWARD_STATES)) {
  test(`dispose copes with ${name}`, () => {
    const rig = createRig({ platform });
    for (let count = 0; count < 3; count++) rig.present({ gpuMs: 2 });
    arrange(rig);
    rig.instance[Symbol.dispose]();
    assertEmpty(rig);
  });
}

test("destroy refuses a parent before its children, and leaves it working", () => {
  const rig = createRig();
  assertRefused(() => rig.instance.destroy(), "00629");
  assertRefused(() => rig.device.destroy(), "05137");
  assertRefused(() => rig.surface.destroy(), "01266");
  assertRefused(() => rig.window.destroy(), "window-in-use");
  assert.equal(rig.present(), "success");
  for (const name of ["swapchain", "surface", "device", "window", "instance"]) {
    rig[name].destroy();
    rig[name].destroy();
  }
  assertEmpty(rig);
});

test("destroy refuses a swapchain until its work is done, where dispose waits", () => {
  const [one, other] = [createRig(), createRig()];
  for (const { present } of [one, other]) present({ gpuMs: 7 });
  assertRefused(() => one.swapchain.destroy(), "01282");
  one.device.waitIdleSync();
  one.swapchain.destroy();
  other.swapchain[Symbol.dispose]();
  for (const { clock, swapchain } of [one, other]) assert.deepEqual([clock.nowMs, swapchain.isDestroyed], [7, true]);
});

test("disposing of something that no work uses takes no time", () => {
  const { device, present, clock } = createRig();
  present({ gpuMs: 7 });
  device.createFence()[Symbol.dispose]();
  device.createSemaphore()[Symbol.dispose]();
  assert.equal(clock.nowMs, 0);
});

test("what is destroyed cannot be used, even once its memory serves another object", () => {
  const { swapchain, device, surface, acquire } = createRig();
  const frame = acquire();
  const fence = device.createFence();
  fence.destroy();
  swapchain.destroy();
  const successor = device.createSwapchain({ surface });
  acquire(successor);
  device.createFence();
  const uses = [
    () => swapchain.acquireSync(),
    () => swapchain.recreate(),
    () => swapchain.presentMode,
    () => frame.present(),
    () => frame.present({ gpuMs: 1 }),
    () => frame.release(),
    () => frame.pixels,
    () => fence.isSignaled,
    () => fence.reset(),
  ];
  for (const use of uses) assertRefused(use, "-parameter");
  assert.deepEqual(successor.images.map((image) => image.state), ["acquired", "free", "free"]);
});

test("a destroyed instance makes nothing more", () => {
  const rig = createRig();
  rig.instance[Symbol.dispose]();
  for (const name of ["createSurface", "createDevice", "createWindow"]) assert.throws(() => rig.instance[name](), name);
  assertEmpty(rig);
});

test("a surface's own window closes with its last surface", () => {
  const { instance } = createRig();
  const first = instance.createSurface();
  const second = instance.createSurface({ window: first.window });
  first.destroy();
  assert.equal(instance.statistics.objects.ScWindow, 2);
  second.destroy();
  assert.equal(instance.statistics.objects.ScWindow, 1);
});
