// The TypeScript API as a new user meets it: defaults, pixel views, and values that JavaScript would coerce.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createInstance } from "../../mod.ts";
import { assertRefused, createRig, holdings } from "../support/rig.ts";

test("a frame loop needs nothing but a surface, and leaves nothing behind", async () => {
  const instance = createInstance();
  {
    using surface = instance.createSurface();
    using device = instance.createDevice();
    using swapchain = device.createSwapchain({ surface });
    for (let shade = 1; shade <= 60; shade++) {
      const frame = await swapchain.acquire();
      frame.pixels[0] = shade;
      assert.equal(frame.present(), "success");
    }
    // With three images, the 60th acquire gets the 57th frame's image, when the 58th goes on screen.
    assert.equal(Math.round(instance.clock.nowMs), Math.round(58 * 1000 / 60));
    await instance.clock.sleep(40);
    const { width, height, pixels } = surface.window.readScreen();
    assert.deepEqual([width, height, pixels[0]], [1280, 720, 60]);
  }
  instance.destroy();
  const { objects, deviceBytes, pixelBytes } = instance.statistics;
  assert.deepEqual([objects, deviceBytes, pixelBytes], [{}, 0, 0]);
});

test("a swapchain's defaults come from its surface", () => {
  const formats = [{ format: "r16g16b16a16-sfloat", colorSpace: "srgb-nonlinear" }];
  const { swapchain } = createRig({ platform: { formats, minImageCount: 4, compositeAlpha: ["inherit"] } });
  assert.equal(swapchain.images.length, 5);
  assert.deepEqual([swapchain.format, swapchain.colorSpace], ["r16g16b16a16-sfloat", "srgb-nonlinear"]);
  assert.deepEqual([swapchain.extent, swapchain.presentMode], [{ width: 4, height: 100 }, "fifo"]);
  assert.equal(createRig({ platform: { minImageCount: 3, maxImageCount: 3 } }).swapchain.images.length, 3);
});

test("where the swapchain sets the size, the default is still the window's", () => {
  const { surface, swapchain } = createRig({ platform: { extent: "swapchain" } });
  assert.deepEqual(surface.getCapabilities().currentExtent, { width: 0xffffffff, height: 0xffffffff });
  assert.deepEqual(swapchain.extent, { width: 4, height: 100 });
});

test("options are copied, so changing them afterwards changes nothing", () => {
  const options = { extent: { width: 3, height: 3 }, usage: ["transfer-dst"] };
  const { swapchain } = createRig({ platform: { extent: "range" }, ...options });
  options.extent.width = 9;
  options.usage.push("sampled");
  assert.deepEqual(swapchain.extent, { width: 3, height: 3 });
  swapchain.recreate();
  assert.deepEqual(swapchain.images[0].parameters.usage, ["transfer-dst"]);
});

test("a pixel view and a read screen stay alive while the core's memory grows", () => {
  const { instance, core, window, acquire, clock, show } = createRig();
  show(5);
  const screen = window.readScreen();
  const frame = acquire();
  const { pixels } = frame;
  const before = core.backend.memory.buffer.byteLength;
  const device = instance.createDevice();
  for (let count = 0; count < 5000; count++) device.createFence();
  assert.ok(core.backend.memory.buffer.byteLength > before);
  pixels.fill(7);
  frame.present();
  clock.advance(10);
  assert.deepEqual([window.readScreen().pixels[0], screen.pixels[0], pixels.length], [7, 5, 1600]);
});

test("pixels are committed on first use, and keep their content from one acquire to the next", () => {
  const { instance, acquire, present, show } = createRig({ minImageCount: 2 });
  for (let count = 0; count < 10; count++) present();
  assert.deepEqual([instance.statistics.deviceBytes, instance.statistics.pixelBytes], [3200, 0]);
  show(1);
  assert.equal(instance.statistics.pixelBytes, 1600);
  show(2);
  assert.equal(acquire().pixels[1599], 1);
  assert.equal(instance.statistics.pixelBytes, 3200);
});

test("the pixels of an image that is not acquired are refused", () => {
  const { acquire, swapchain } = createRig();
  const frame = acquire();
  frame.pixels.fill(1);
  frame.present();
  assertRefused(() => frame.pixels, "image-not-acquired");
  assertRefused(() => swapchain.images[2].pixels, "image-not-acquired");
});

test("presenting a frame twice is refused, and the loop goes on", () => {
  const { acquire, present, timeline } = createRig();
  const frame = acquire();
  frame.present();
  assertRefused(() => frame.present({ gpuMs: 50 }), "01430");
  assertRefused(() => frame.release(), "07785");
  present();
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20"]);
});

test("a refused present submits no work, so that it can be made again", () => {
  const { acquire, present, device, timeline } = createRig();
  const fence = device.createFence();
  present({ presentId: 5 });
  const frame = acquire();
  assertRefused(() => frame.present({ gpuMs: 15, fence, presentId: 5 }), "04999");
  assert.equal(frame.present({ gpuMs: 15, fence, presentId: 6 }), "success");
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 20"]);
});

test("an aborted signal rejects a wait with its reason, and acquires nothing", async () => {
  const { swapchain, states } = createRig();
  await assert.rejects(swapchain.acquire({ signal: AbortSignal.abort("stop") }), (reason) => reason === "stop");
  assert.deepEqual(states(), ["free", "free", "free"]);
});

test("instances share no clock, and refuse each other's objects", () => {
  const [one, other] = [createRig(), createRig()];
  one.clock.advance(5);
  assert.equal(other.clock.nowMs, 0);
  assertRefused(() => one.device.createSwapchain({ surface: other.surface }), "surface-parameter");
  assertRefused(() => one.device.queue.submit({ fence: other.device.createFence() }), "fence-parameter");
  assert.throws(() => one.instance.createSurface({ window: other.window }), /window/);
});

const NOT_COUNTS = [-1, 1.5, NaN, Infinity, 2 ** 32, "3", 3n, null, true, [3]];
const NOT_TIMES = [-1, NaN, -Infinity, 1e300, "3", 3n, null];
const NOT_NAMES = ["FIFO", "fifo ", "toString", 2, null];
const create = (rig, options) => rig.device.createSwapchain({ surface: rig.surface, ...options });

const FIELDS = [
  ["options.minImageCount", NOT_COUNTS, (rig, minImageCount) => create(rig, { minImageCount })],
  ["options.extent.width", NOT_COUNTS, (rig, width) => create(rig, { extent: { width, height: 1 } })],
  ["options.queueFamilies[1]", NOT_COUNTS, (rig, family) => create(rig, { queueFamilies: [0, family] })],
  ["options.presentMode", NOT_NAMES, (rig, presentMode) => create(rig, { presentMode })],
  ["options.format", NOT_NAMES, (rig, format) => create(rig, { format })],
  ["options.usage[0]", NOT_NAMES, (rig, usage) => create(rig, { usage: [usage] })],
  ["options.clipped", [1, "false", null], (rig, clipped) => create(rig, { clipped })],
  ["options.surface", [undefined, null, {}, 1], (rig, surface) => create(rig, { surface })],
  ["changes.arrayLayers", NOT_COUNTS, (rig, arrayLayers) => rig.swapchain.recreate({ arrayLayers })],
  ["options.height", NOT_COUNTS, (rig, height) => rig.instance.createSurface({ height })],
  ["options.refreshHz", NOT_TIMES, (rig, refreshHz) => rig.window.setRefresh({ refreshHz })],
  ["options.platform.waitIn", NOT_NAMES, (rig, waitIn) => rig.instance.createWindow({ platform: { waitIn } })],
  ["options.timeoutMs", NOT_TIMES, (rig, timeoutMs) => rig.swapchain.acquireSync({ timeoutMs })],
  ["options.gpuMs", [...NOT_TIMES, Infinity], (rig, gpuMs) => rig.frame.present({ gpuMs })],
  ["options.fence", [null, {}, 0], (rig, fence) => rig.frame.present({ fence })],
  ["options.presentId", [-1, 0.5, 2 ** 53, "1"], (rig, presentId) => rig.frame.present({ presentId })],
  ["options", [null, 4, "fifo", []], (rig, options) => rig.frame.present(options)],
  ["durationMs", [...NOT_TIMES, Infinity, undefined], (rig, durationMs) => rig.clock.advance(durationMs)],
  ["width", [...NOT_COUNTS, undefined], (rig, width) => rig.window.resize(width, 1)],
  ["transform", NOT_NAMES, (rig, transform) => rig.window.rotate(transform)],
  ["layer", NOT_COUNTS, (rig, layer) => rig.window.readScreen(layer)],
  ["queueFamily", NOT_COUNTS, (rig, family) => rig.surface.isSupportedBy(family)],
  ["kind", NOT_NAMES, (rig, kind) => rig.device.getQueue(kind)],
];

for (const [path, values, call] of FIELDS) {
  test(`${path} is refused by name where JavaScript would coerce it, and nothing changes`, () => {
    const rig = createRig();
    rig.frame = rig.acquire();
    const snapshot = () => [holdings(rig.instance), rig.states(), rig.window.state, rig.clock.nowMs];
    const before = snapshot();
    for (const value of values) {
      assert.throws(() => call(rig, value), (error) => {
        assert.ok(error instanceof TypeError || error instanceof RangeError, error);
        assert.ok(error.message.startsWith(`${path} is `) && error.message.includes("must be"), error.message);
        return true;
      }, String(value));
    }
    assert.deepEqual(snapshot(), before);
  });
}

test("a misspelt option or name is refused, with the right spelling among the choices", () => {
  const rig = createRig();
  assert.throws(() => create(rig, { presentmode: "fifo" }), /"presentmode".*"presentMode"/);
  assert.throws(() => create(rig, { format: "bgra8unorm" }), /"bgra8unorm".*"b8g8r8a8-unorm"/);
  assert.throws(() => rig.acquire().present({ gpuMS: 1 }), /"gpuMS".*"gpuMs"/);
  assert.throws(() => rig.swapchain.acquireSync({ timeout: 1 }), /"timeout".*"timeoutMs"/);
  assert.throws(() => createInstance({ refreshHz: 50 }), /"refreshHz"/);
});
