// What the reference pages of vkCreateSwapchainKHR, its create-info and vkDestroySwapchainKHR say must happen.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFails, assertRefused, createRig, holdings } from "../support/rig.ts";

const IMAGE_BYTES = 4 * 100 * 4;
const IN_USE = "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR";

test("a swapchain has at least minImageCount images, and more where the platform says so", () => {
  const count = (options) => createRig(options).swapchain.images.length;
  assert.deepEqual([2, 7, 16].map((minImageCount) => count({ minImageCount })), [2, 7, 16]);
  assert.equal(count({ minImageCount: 2, platform: { extraImages: 2 } }), 4);
  const platform = { createdImageCountByMode: { mailbox: 5 } };
  assert.equal(count({ platform, minImageCount: 2, presentMode: "mailbox" }), 5);
  assert.equal(count({ platform, minImageCount: 6, presentMode: "mailbox" }), 6);
  assert.equal(count({ platform, minImageCount: 2, presentMode: "fifo" }), 2);
});

test("images have the parameters that the create-info implies", () => {
  const options = { format: "r16g16b16a16-sfloat", arrayLayers: 2, usage: ["sampled"], queueFamilies: [0, 2] };
  for (const { parameters } of createRig(options).swapchain.images) {
    const implied = { flags: [], extent: { width: 4, height: 100 }, sharingMode: "concurrent", bytesPerPixel: 8 };
    assert.deepEqual(parameters, { ...options, ...implied });
  }
  const flags = (options) => createRig(options).swapchain.images[0].parameters.flags;
  assert.deepEqual(flags({ mutableFormat: true, viewFormats: ["r8g8b8a8-unorm"] }), [
    "mutable-format",
    "extended-usage",
  ]);
  assert.deepEqual(flags({ protected: true }), ["protected"]);
  assert.deepEqual(flags({ splitInstance: true, instance: { physicalDeviceCount: 2 } }), [
    "split-instance-bind-regions",
  ]);
});

test("implied parameters are checked against the device, and a mutable format widens the usage", () => {
  const options = { format: "r8g8b8a8-srgb", usage: ["storage"] };
  assertRefused(() => createRig(options), "01778");
  const mutable = { ...options, mutableFormat: true };
  const { swapchain } = createRig({ ...mutable, viewFormats: ["r8g8b8a8-srgb", "r8g8b8a8-unorm"] });
  assert.deepEqual(swapchain.images[0].parameters.usage, ["storage"]);
  assertRefused(() => createRig({ ...mutable, viewFormats: ["r8g8b8a8-srgb", "r16g16b16a16-sfloat"] }), "04099");
});

test("queue families are ignored under exclusive sharing", () => {
  const { parameters } = createRig({ sharingMode: "exclusive", queueFamilies: [9, 9] }).swapchain.images[0];
  assert.deepEqual([parameters.sharingMode, parameters.queueFamilies], ["exclusive", []]);
});

test("a window with a swapchain is in use, through any surface and for any device", () => {
  const { instance, device, surface, window, swapchain, present } = createRig();
  const otherSurface = instance.createSurface({ window });
  assertFails(() => device.createSwapchain({ surface }), IN_USE);
  assertFails(() => instance.createDevice().createSwapchain({ surface: otherSurface }), IN_USE);
  assert.equal(present(), "success");
  swapchain[Symbol.dispose]();
  assert.ok(device.createSwapchain({ surface: otherSurface }).acquireSync().ok);
});

test("another graphics API and swapchains, retired ones too, exclude each other", () => {
  const { device, surface, window, swapchain } = createRig();
  assertFails(() => window.claim(), IN_USE);
  device.createSwapchain({ surface, oldSwapchain: swapchain }).destroy();
  assertFails(() => window.claim(), IN_USE);
  swapchain.destroy();
  const giveBack = window.claim();
  assertFails(() => device.createSwapchain({ surface }), IN_USE);
  giveBack();
  assert.ok(device.createSwapchain({ surface }).acquireSync().ok);
});

test("a lost device fails every call, never shows unfinished work, and leaves its surface to a new device", () => {
  const { instance, device, surface, swapchain, acquire, present, timeline } = createRig();
  present({ gpuMs: 5 });
  const frame = acquire();
  device.lose();
  assert.deepEqual([frame.present(), swapchain.acquireSync().status], ["device-lost", "device-lost"]);
  assert.equal(device.queue.submit(), "device-lost");
  assertFails(() => device.createSwapchain({ surface }), "VK_ERROR_DEVICE_LOST");
  const fresh = instance.createDevice();
  assertFails(() => fresh.createSwapchain({ surface }), IN_USE);
  swapchain.destroy();
  device.destroy();
  acquire(fresh.createSwapchain({ surface })).present();
  assert.deepEqual(timeline(), ["0 discarded at 0", "1 shown at 10"]);
});

test("device memory runs out exactly at its size", () => {
  const create = (deviceMemoryBytes) => createRig({ instance: { deviceMemoryBytes } });
  assert.equal(create(3 * IMAGE_BYTES).instance.statistics.deviceBytes, 3 * IMAGE_BYTES);
  assertFails(() => create(3 * IMAGE_BYTES - 1), "VK_ERROR_OUT_OF_DEVICE_MEMORY");
});

for (const memory of ["host", "device"]) {
  test(`each ${memory} allocation of create can fail in turn, with nothing leaked`, () => {
    const { instance, device, surface, swapchain } = createRig();
    swapchain.destroy();
    const before = holdings(instance);
    let failureCount = 0;
    for (;; failureCount++) {
      instance.failAllocation(memory, failureCount);
      try {
        device.createSwapchain({ surface, minImageCount: 5, timingQueueSize: 2, presentBarrier: true });
        break;
      } catch (error) {
        assert.equal(error.result, `VK_ERROR_OUT_OF_${memory.toUpperCase()}_MEMORY`);
      }
      assert.deepEqual(holdings(instance), before);
    }
    assert.ok(memory === "device" ? failureCount === 5 : failureCount > 5, `${failureCount} failures`);
  });
}

test("oldSwapchain is retired even when creation fails, and frees its window", () => {
  const { instance, device, surface, swapchain } = createRig();
  instance.failAllocation("device");
  assertFails(() => device.createSwapchain({ surface, oldSwapchain: swapchain }), "VK_ERROR_OUT_OF_DEVICE_MEMORY");
  assert.deepEqual([swapchain.isRetired, instance.statistics.deviceBytes], [true, 0]);
  assertRefused(() => swapchain.acquireSync(), "01285");
  assert.equal(device.createSwapchain({ surface }).isRetired, false);
});

test("a retired swapchain frees idle images at once, and can present acquired ones", () => {
  const { instance, device, surface, swapchain, window, acquire, show, clock } = createRig();
  const images = () => instance.statistics.deviceBytes / IMAGE_BYTES;
  show(1);
  const frame = acquire();
  frame.pixels.fill(2);
  const successor = device.createSwapchain({ surface, oldSwapchain: swapchain });
  assert.equal(images(), 3 + 2);
  assert.equal(frame.present(), "success");
  clock.advance(10);
  assert.deepEqual([window.readScreen().pixels[0], images()], [2, 3 + 1]);
  show(3, successor);
  assert.deepEqual([images(), instance.statistics.pixelBytes], [3, IMAGE_BYTES]);
});

test("a replacement fits in memory that holds only one set of images", () => {
  const { device, surface, swapchain } = createRig({ instance: { deviceMemoryBytes: 3 * IMAGE_BYTES } });
  assert.equal(device.createSwapchain({ surface, oldSwapchain: swapchain }).images.length, 3);
});

test("presents to an old and a new swapchain keep their order", () => {
  const { device, surface, swapchain, acquire, present, timeline, events } = createRig();
  present();
  present();
  const late = acquire();
  acquire(device.createSwapchain({ surface, oldSwapchain: swapchain })).present();
  late.present();
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20", "2 shown at 30", "3 shown at 40"]);
  assert.deepEqual(events.map((event) => event.imageIndex), [0, 1, 0, 2]);
});

test("on some platforms a retired swapchain is out of date", () => {
  const { device, surface, swapchain, acquire, timeline } = createRig({ platform: { retiredIsOutOfDate: true } });
  const frame = acquire();
  device.createSwapchain({ surface, oldSwapchain: swapchain });
  assert.deepEqual([frame.present(), timeline()], ["out-of-date", []]);
});

test("after destroy, the image on screen keeps its memory until it is replaced", () => {
  const { instance, device, surface, swapchain, window, show } = createRig();
  show(1);
  swapchain.destroy();
  const { deviceBytes, pixelBytes, objects } = instance.statistics;
  assert.deepEqual([deviceBytes, pixelBytes, objects.VkImage], [IMAGE_BYTES, IMAGE_BYTES, undefined]);
  assert.equal(window.readScreen().pixels[0], 1);
  show(2, device.createSwapchain({ surface }));
  assert.deepEqual([instance.statistics.deviceBytes, window.readScreen().pixels[0]], [3 * IMAGE_BYTES, 2]);
});

test("after destroy, the image on screen keeps its memory until the window goes", () => {
  const { instance, device, surface, swapchain, window, show } = createRig();
  show(1);
  for (const object of [swapchain, device, surface]) object.destroy();
  assert.deepEqual([instance.statistics.deviceBytes, window.readScreen().pixels[0]], [IMAGE_BYTES, 1]);
  window.destroy();
  assert.deepEqual([instance.statistics.deviceBytes, instance.statistics.pixelBytes], [0, 0]);
});

test("the newest frame that was queued at destroy still reaches the screen", () => {
  const { swapchain, present, timeline } = createRig();
  present();
  present();
  swapchain.destroy();
  assert.deepEqual(timeline(), ["0 discarded at 0", "1 shown at 10"]);
});

test("a surface needs a format, never UNDEFINED, and both forms of one that has an SRGB twin", () => {
  const { instance } = createRig();
  const create = (names, colorSpace = "srgb-nonlinear") =>
    instance.createSurface({ platform: { formats: names.map((format) => ({ format, colorSpace })) } });
  for (const names of [[], ["undefined"], ["b8g8r8a8-unorm"], ["b8g8r8a8-srgb", "r8g8b8a8-unorm"]]) {
    assertRefused(() => create(names), "surface-formats");
  }
  const names = ["b8g8r8a8-srgb", "r5g6b5-unorm-pack16", "b8g8r8a8-unorm"];
  assert.deepEqual(create(names).getFormats().map(({ format }) => format), names);
  // Other colour spaces need no twin, but are listed only with an extension, so they cannot be all that there is.
  assertRefused(() => create(["b8g8r8a8-unorm"], "display-p3-nonlinear"), "surface-formats");
  const formats = [
    { format: "b8g8r8a8-unorm", colorSpace: "display-p3-nonlinear" },
    { format: "r5g6b5-unorm-pack16", colorSpace: "srgb-nonlinear" },
  ];
  assert.deepEqual(instance.createSurface({ platform: { formats } }).getFormats(), formats);
});

test("Vulkan SC forbids oldSwapchain and the structs that its page does not name", () => {
  const { device, surface, swapchain } = createRig({ instance: { profile: "vulkan-sc" }, vblankCounter: true });
  assertRefused(() => device.createSwapchain({ surface, oldSwapchain: swapchain }), "05073");
  swapchain.destroy();
  assertRefused(() => device.createSwapchain({ surface, presentBarrier: true }), "pNext-pNext");
});

test("where the surface sets no limit, 256 images can be made, and more is a lack of memory", () => {
  const create = (minImageCount) => createRig({ platform: { maxImageCount: 0 }, minImageCount });
  assert.equal(create(256).swapchain.images.length, 256);
  for (const count of [257, 0xffffffff]) assertFails(() => create(count), "VK_ERROR_OUT_OF_DEVICE_MEMORY");
});

test("an image past maxResourceSize, 2 GiB, is out of device memory", () => {
  const window = { width: 16384, height: 16384 };
  assert.equal(createRig({ window, arrayLayers: 2 }).swapchain.images[0].parameters.bytesPerPixel, 4);
  assertFails(
    () => createRig({ window, arrayLayers: 2, format: "r16g16b16a16-sfloat" }),
    "VK_ERROR_OUT_OF_DEVICE_MEMORY",
  );
});

test("the default mode is one of those listed for switching", () => {
  assert.equal(createRig({ presentModes: ["mailbox", "immediate"] }).swapchain.presentMode, "mailbox");
  assert.equal(createRig({ presentModes: ["mailbox", "fifo"] }).swapchain.presentMode, "fifo");
});

test("a report names a chained struct, and flags", () => {
  const { device, surface } = createRig({ instance: { profile: "vulkan-sc" } });
  const [{ value }] = device.checkSwapchain({ surface, localDimming: true });
  assert.equal(value, "a chain with VkSwapchainDisplayNativeHdrCreateInfoAMD");
  const { device: other, surface: scaling } = createRig();
  const options = { surface: scaling, scaling: { behavior: "one-to-one", gravityY: "centered" } };
  assert.equal(other.checkSwapchain(options)[0].value, "centered");
});
