// Displays through the core's exports: rectangles, events, power and hotplug.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as Vk from "../support/generated/structs.ts";
import { createRawRig, drawReds, readReds } from "../support/rig.ts";

const rect = (x, y, width, height) => ({ offset: { x, y }, extent: { width, height } });

/** A swapchain of 4x2 on the first display, which goes from 60 Hz to 100 Hz with the first image shown. */
function setUp() {
  const rig = createRawRig();
  const { instance, device, core, vk, gpu, arena } = rig;
  const listDisplays = () =>
    core.list("", Vk.VkDisplayPropertiesKHR, (...out) => vk.vkGetPhysicalDeviceDisplayPropertiesKHR(gpu, ...out))
      .map(({ display }) => display);
  instance.displays[0].acquire();
  const surface = instance.displays[0].createSurface({ width: 4, height: 2, refreshHz: 100 });
  const swapchain = device.createSwapchain({ surface });
  const waitFor = (fence, timeoutNs) =>
    rig.call("vkWaitForFences", device.raw, 1, arena.handles([fence]), 1, timeoutNs) === 0;
  return { ...rig, surface, swapchain, window: surface.window, display: listDisplays()[0], listDisplays, waitFor };
}

test("a present's rectangles pick a part of the image and scale it to a part of the display", () => {
  const { arena, call, device, swapchain, window, acquire, clock, show } = setUp();
  const frame = acquire(swapchain);
  drawReds(1, 2, 3, 4, 5, 6, 7, 8)(frame.pixels);
  const info = arena.struct(Vk.VkPresentInfoKHR, {
    pNext: arena.struct(Vk.VkDisplayPresentInfoKHR, { srcRect: rect(1, 1, 2, 1), dstRect: rect(2, 0, 2, 2) }),
    swapchainCount: 1,
    pSwapchains: arena.handles([swapchain.handle]),
    pImageIndices: arena.words([frame.image.index]),
  });
  call("vkQueuePresentKHR", device.queue.raw, info);
  clock.advance(17);
  assert.deepEqual(readReds(window), [[0, 0, 6, 7], [0, 0, 6, 7]]);
  for (let count = 0; count < 4; count++) {
    show(9, swapchain);
    assert.deepEqual(readReds(window), [[9, 9, 9, 9], [9, 9, 9, 9]]);
  }
});

test("a display event's fence signals at the next vblank", () => {
  const { arena, core, vk, device, display, swapchain, show, clock, waitFor } = setUp();
  show(1, swapchain);
  clock.advance(3);
  const info = arena.struct(Vk.VkDisplayEventInfoEXT);
  const times = [0, 1, 2].map(() => {
    const fence = core.create("", (out) => vk.vkRegisterDisplayEventEXT(device.raw, display, info, 0, out));
    return waitFor(fence, -1n) && clock.nowMs;
  });
  // The new mode starts with the first image, at the old mode's first vblank.
  assert.deepEqual(times, [26.666667, 36.666667, 46.666667]);
});

test("unplugging a display signals device events, loses its surface and takes it off the list", () => {
  const { arena, core, vk, call, device, display, swapchain, show, listDisplays, waitFor } = setUp();
  const info = arena.struct(Vk.VkDeviceEventInfoEXT);
  const fence = core.create("", (out) => vk.vkRegisterDeviceEventEXT(device.raw, info, 0, out));
  const vblankInfo = arena.struct(Vk.VkDisplayEventInfoEXT);
  core.create("", (out) => vk.vkRegisterDisplayEventEXT(device.raw, display, vblankInfo, 0, out));
  show(1, swapchain);
  assert.equal(waitFor(fence, 0n), false);
  const [, other] = listDisplays();
  call("scSetDisplayConnected", display, 0);
  assert.deepEqual([waitFor(fence, 0n), swapchain.getStatus(), listDisplays()], [true, "surface-lost", [other]]);
  call("scSetDisplayConnected", display, 1);
  assert.deepEqual(listDisplays(), [display, other]);
});

test("a display event happens once, and at once if the display goes", () => {
  const { arena, core, vk, call, instance, device, display, clock, waitFor } = setUp();
  const info = arena.struct(Vk.VkDisplayEventInfoEXT);
  const register = () => core.create("", (out) => vk.vkRegisterDisplayEventEXT(device.raw, display, info, 0, out));
  const first = register();
  clock.advance(20);
  call("vkResetFences", device.raw, 1, arena.handles([first]));
  const second = register();
  instance.displays[0].release();
  assert.deepEqual([waitFor(first, 0n), waitFor(second, 0n)], [false, true]);
});

test("a display that is off shows nothing new until it is on again", () => {
  const { arena, call, device, display, swapchain, window, show, clock } = setUp();
  const [OFF, ON] = [0, 2];
  const power = (powerState) =>
    call("vkDisplayPowerControlEXT", device.raw, display, arena.struct(Vk.VkDisplayPowerInfoEXT, { powerState }));
  show(1, swapchain);
  power(OFF);
  show(2, swapchain);
  assert.equal(window.readScreen().pixels[0], 1);
  power(ON);
  clock.advance(10);
  assert.equal(window.readScreen().pixels[0], 2);
});
