// The extensions that the reference pages name: exclusive full screen, local dimming, the barrier and displays.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFails, assertRefused, createRig, describeEvent } from "../support/rig.ts";

const EXCLUSIVE = { fullScreenExclusive: "application-controlled" };
const UNAVAILABLE = "VK_ERROR_INITIALIZATION_FAILED";

test("a surface reports exactly its platform's features", () => {
  for (const feature of createRig().window.platform.features) {
    const { features } = createRig({ platform: { features: [feature] } }).surface.getCapabilities();
    assert.deepEqual(features, feature === "vblank-counter" ? [] : [feature]);
  }
});

test("only a display has the vblank counter, and a window's swapchain that asks for it is reported", () => {
  const { instance, warnings } = createRig({ vblankCounter: true });
  assert.deepEqual(warnings.map(({ vuid }) => vuid), ["VUID-VkSwapchainCounterCreateInfoEXT-surfaceCounters-01244"]);
  instance.displays[0].acquire();
  assert.ok(instance.displays[0].createSurface().getCapabilities().features.includes("vblank-counter"));
});

test("a swapchain's status is suboptimal only where an acquire would be", () => {
  const statusAfterTurn = (acquire) => {
    const { window, swapchain } = createRig({
      window: { height: 4 },
      platform: { onRotate: { acquire, present: "suboptimal" } },
    });
    window.rotate("rotate-180");
    return swapchain.getStatus();
  };
  assert.deepEqual(["success", "suboptimal"].map(statusAfterTurn), ["success", "suboptimal"]);
});

test("exclusive full screen can be taken, lost, taken again and released", () => {
  const { swapchain, window, present } = createRig({ ...EXCLUSIVE, presentMode: "immediate" });
  const look = () => [swapchain.isFullScreenExclusive, present()];
  for (
    const end of [
      () => window.loseFullScreenExclusive(),
      () => swapchain.releaseFullScreenExclusive(),
      () => window.hide(),
    ]
  ) {
    swapchain.acquireFullScreenExclusive();
    assert.deepEqual(look(), [true, "success"]);
    end();
    assert.deepEqual(look(), [false, "full-screen-exclusive-lost"]);
  }
  assertFails(() => swapchain.acquireFullScreenExclusive(), UNAVAILABLE);
});

test("exclusive full screen needs the feature and the monitor's size", () => {
  assertFails(() => createRig({ ...EXCLUSIVE, platform: { features: [] } }), UNAVAILABLE);
  assertFails(() => createRig({ ...EXCLUSIVE, window: { monitorExtent: { width: 4, height: 101 } } }), UNAVAILABLE);
});

test("exclusive access passes from oldSwapchain, and ends with a failed create or with destroy", () => {
  const { instance, device } = createRig();
  const options = { surface: instance.createSurface({ win32: true }), ...EXCLUSIVE };
  const first = device.createSwapchain(options);
  first.acquireFullScreenExclusive();
  const second = device.createSwapchain({ ...options, oldSwapchain: first });
  assert.deepEqual([first.isFullScreenExclusive, second.isFullScreenExclusive], [false, true]);
  instance.failAllocation("host");
  assertFails(() => device.createSwapchain({ ...options, oldSwapchain: second }), "VK_ERROR_OUT_OF_HOST_MEMORY");
  assert.equal(second.isFullScreenExclusive, false);
  const third = device.createSwapchain(options);
  third.acquireFullScreenExclusive();
  third.destroy();
  assert.equal(device.createSwapchain(options).isFullScreenExclusive, false);
});

test("local dimming starts on where there is any, and can be switched", () => {
  assert.equal(createRig().swapchain.localDimming, true);
  assert.equal(createRig({ platform: { features: [] } }).swapchain.localDimming, false);
  const { swapchain } = createRig({ localDimming: false });
  assert.equal(swapchain.localDimming, false);
  swapchain.localDimming = true;
  assert.equal(swapchain.localDimming, true);
});

test("the vblank counter counts every vblank, with or without presents", () => {
  const { swapchain, present, advanceTo } = createRig({ vblankCounter: true });
  present();
  const counts = [10, 19.999999, 20, 12345].map((timeMs) => (advanceTo(timeMs), swapchain.timing.getVblankCount()));
  assert.deepEqual(counts, [1, 1, 2, 1234]);
});

test("the present barrier holds a frame until every member has one ready, or has left", () => {
  const { instance, device, acquire, present, advanceTo, timeline } = createRig({ presentBarrier: true });
  const others = [0, 1].map(() => device.createSwapchain({ surface: instance.createSurface(), presentBarrier: true }));
  present();
  present();
  acquire(others[0]).present();
  advanceTo(21);
  acquire(others[1]).present({ gpuMs: 10 });
  advanceTo(55);
  others[0].destroy();
  advanceTo(65);
  others[1].recreate({ presentBarrier: false });
  assert.deepEqual(timeline(), ["0 shown at 40", "1 shown at 70"]);
  assertFails(() => createRig({ presentBarrier: true, platform: { features: [] } }), UNAVAILABLE);
});

test("a swapchain that leaves the barrier lets its own held frames go", () => {
  const { instance, device, surface, swapchain, present, advanceTo, timeline } = createRig({ presentBarrier: true });
  device.createSwapchain({ surface: instance.createSurface(), presentBarrier: true });
  present();
  advanceTo(35);
  device.createSwapchain({ surface, oldSwapchain: swapchain });
  assert.deepEqual(timeline(), ["0 shown at 40"]);
});

test("a display must be acquired before it gets a swapchain, and releasing it loses the surface", () => {
  const { instance, device } = createRig();
  const [display] = instance.displays;
  const surface = display.createSurface();
  assertFails(() => device.createSwapchain({ surface }), UNAVAILABLE);
  display.acquire();
  const swapchain = device.createSwapchain({ surface });
  assert.deepEqual(swapchain.extent, { width: display.modes[0].width, height: display.modes[0].height });
  display.release();
  assert.equal(swapchain.acquireSync().status, "surface-lost");
});

function createDisplaySurface(display, refreshHz) {
  display.acquire();
  return display.createSurface({ width: 2, height: 2, refreshHz });
}

test("a display takes its mode at the first present, and is left as it is after destroy", () => {
  const { instance, device, show } = createRig();
  const surface = createDisplaySurface(instance.displays[0], 50);
  const swapchain = device.createSwapchain({ surface });
  const look =
    () => [surface.window.state.width, surface.window.state.refreshHz, surface.window.readScreen()?.pixels[0]];
  assert.deepEqual(look(), [1920, 60, undefined]);
  show(7, swapchain);
  swapchain.destroy();
  assert.deepEqual(look(), [2, 50, 7]);
});

test("shared swapchains show one set of images on two displays, and outlive each other", () => {
  const { instance, device, swapchain: unrelated, acquire, clock, show } = createRig();
  unrelated.destroy();
  const surfaces = [createDisplaySurface(instance.displays[0], 50), createDisplaySurface(instance.displays[1], 40)];
  const swapchains = device.createSharedSwapchains(surfaces.map((surface) => ({ surface })));
  assert.deepEqual([instance.statistics.deviceBytes, instance.statistics.objects.VkImage], [3 * 16, 3]);
  const events = [];
  for (const { window } of surfaces) window.onFrame((event) => events.push(describeEvent(event)));
  const frames = swapchains.map((swapchain) => acquire(swapchain));
  frames[0].pixels.fill(3);
  for (const frame of frames) frame.present();
  clock.advance(25);
  // Each display leaves its 60 Hz mode as it shows the image.
  assert.deepEqual(surfaces.map(({ window }) => window.state.refreshHz), [50, 40]);
  assert.deepEqual(events, ["0 shown at 16.666667", "0 shown at 16.666667"]);
  assert.deepEqual(surfaces.map(({ window }) => window.readScreen().pixels[0]), [3, 3]);
  swapchains[0].destroy();
  show(4, swapchains[1]);
  clock.advance(25);
  assert.deepEqual(surfaces.map(({ window }) => window.readScreen().pixels[0]), [3, 4]);
  instance[Symbol.dispose]();
  assert.deepEqual([instance.statistics.deviceBytes, instance.statistics.objects], [0, {}]);
});

test("if one shared swapchain cannot be made, none is", () => {
  const { instance, device, surface, swapchain } = createRig({ window: { width: 2, height: 2 } });
  swapchain.destroy();
  const options = [{ surface: createDisplaySurface(instance.displays[0], 50) }, { surface }];
  assertFails(() => device.createSharedSwapchains(options), "VK_ERROR_INCOMPATIBLE_DISPLAY_KHR");
  assert.deepEqual([instance.statistics.deviceBytes, instance.statistics.objects.VkSwapchainKHR], [0, undefined]);
});

test("a shared swapchain that is destroyed takes along its hold on an image, and its window's clipping", () => {
  const { instance, device, acquire, show } = createRig();
  const surfaces = instance.displays.map((display) => createDisplaySurface(display, 100));
  const [first, second] = device.createSharedSwapchains(surfaces.map((surface) => ({ surface, clipped: true })));
  acquire(first);
  first.destroy();
  assert.equal(second.images[0].state, "free");
  surfaces[0].window.obscure({ x: 0, y: 0, width: 1, height: 1 });
  show(1, second);
  assert.equal(surfaces[1].window.readScreen().pixels[0], 1);
});

test("the present barrier waits for a member's work, and not only for its present", () => {
  const { instance, acquire, present, timeline } = createRig({ presentBarrier: true });
  const other = instance.createDevice().createSwapchain({ surface: instance.createSurface(), presentBarrier: true });
  acquire(other).present({ gpuMs: 25 });
  present();
  assert.deepEqual(timeline(), ["0 shown at 30"]);
});

function displayRig() {
  const rig = createRig();
  for (const display of rig.instance.displays) display.acquire();
  return { ...rig, surfaces: rig.instance.displays.map((display) => display.createSurface()) };
}

test("exclusive access also passes to a swapchain that is created as shared", () => {
  const { device, surfaces: [surface] } = displayRig();
  const oldSwapchain = device.createSwapchain({ surface, ...EXCLUSIVE });
  oldSwapchain.acquireFullScreenExclusive();
  const [shared] = device.createSharedSwapchains([{ surface, ...EXCLUSIVE, oldSwapchain }]);
  assert.deepEqual([oldSwapchain.isFullScreenExclusive, shared.isFullScreenExclusive], [false, true]);
});

test("swapchains that share images must share them between the same queue families", () => {
  const { device, surfaces: [one, other] } = displayRig();
  const create = (queueFamilies) =>
    device.createSharedSwapchains([{ surface: one, queueFamilies: [0, 1] }, { surface: other, queueFamilies }]);
  assertRefused(() => create([0, 2]), "shared-swapchains-differ");
  assert.equal(create([1, 0]).length, 2);
});

test("acquiring again from any swapchain of a present frees that present's semaphore", () => {
  const { instance, device, swapchain: long } = createRig({ minImageCount: 4 });
  const short = device.createSwapchain({ surface: instance.createSurface(), minImageCount: 2 });
  const rendered = short.images.map(() => device.createSemaphore());
  for (let frame = 0; frame < 8; frame++) {
    const waitSemaphores = [device.createSemaphore(), device.createSemaphore()];
    const images = [long, short].map((swapchain, at) => ({
      swapchain,
      imageIndex: swapchain.acquireNextImage({ semaphore: waitSemaphores[at] }).imageIndex,
    }));
    const signalSemaphores = [rendered[images[1].imageIndex]];
    device.queue.submit({ gpuMs: 1, waitSemaphores, signalSemaphores });
    assert.equal(device.queue.present({ waitSemaphores: signalSemaphores, images }).status, "success");
  }
});
