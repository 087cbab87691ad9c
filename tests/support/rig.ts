// A window, a device and a swapchain to test with. The display has 100 rows and a vblank every 10 ms,
// so that expected times and tear lines can be worked out in one's head.
import assert from "node:assert/strict";
import { createInstance, ValidationError, VulkanError } from "../../mod.ts";

/** `window` and `instance` are their options; all else goes to `createSwapchain`. */
export function createRig({ window: windowOptions = {}, instance: instanceOptions = {}, platform, ...options } = {}) {
  const warnings = [];
  const instance = createInstance({ onWarning: (warning) => warnings.push(warning), ...instanceOptions });
  const window = instance.createWindow({ width: 4, height: 100, refreshHz: 100, platform, ...windowOptions });
  const surface = instance.createSurface({ window });
  const device = instance.createDevice();
  const swapchain = device.createSwapchain({ surface, ...options });
  const { clock } = instance;
  const events = [];
  window.onFrame((event) => events.push(event));

  const advanceTo = (timeMs) => clock.advance(timeMs - clock.nowMs);
  const acquire = (from = swapchain) => {
    const frame = from.acquireSync();
    assert.ok(frame.ok, frame.status);
    return frame;
  };
  const present = (presentOptions = undefined) => acquire().present(presentOptions);
  const presentAt = (timeMs, presentOptions = undefined) => {
    advanceTo(timeMs);
    return present(presentOptions);
  };
  /** Lets the queue run dry, and tells what became of each present. */
  const timeline = () => {
    clock.advance(1000);
    return events.map(describeEvent);
  };
  const states = () => swapchain.images.map((image) => image.state);
  /** Presents an image whose bytes are all `byte`, or as `draw` leaves them, and waits until it is on screen. */
  const show = (draw, from = swapchain) => {
    const frame = acquire(from);
    if (typeof draw === "number") frame.pixels.fill(draw);
    else draw(frame.pixels);
    frame.present();
    clock.advance(20);
  };
  const parts = { instance, window, surface, device, swapchain, clock, events, warnings, core: instance.context.core };
  return { ...parts, advanceTo, acquire, present, presentAt, timeline, states, show };
}

/** A rig that also reaches the core's exports. `call` throws what they report, and returns their result. */
export function createRawRig(options = {}) {
  const rig = createRig(options);
  const { core } = rig;
  const call = (command, ...args) => {
    const result = core.exports[command](...args);
    core.finish();
    return result;
  };
  return { ...rig, call, vk: core.exports, arena: core.createArena(), gpu: rig.instance.physicalDevice };
}

export function describeEvent({ serial, outcome, endedMs, tearLine }) {
  return `${serial} ${outcome} at ${endedMs}${tearLine === undefined ? "" : `, torn at ${tearLine}`}`;
}

/** Asserts that `action` is refused, under a rule whose id ends with `ending`. Returns that violation. */
export function assertRefused(action, ending) {
  let found;
  assert.throws(action, (error) => {
    if (!(error instanceof ValidationError)) throw error;
    found = error.violations.find(({ vuid }) => vuid.endsWith(ending));
    assert.ok(found, `${ending} is not among the violations: ${error.message}`);
    return true;
  });
  return found;
}

/** Asserts that `action` fails with a legal `VkResult`. */
export function assertFails(action, result) {
  assert.throws(action, (error) => {
    if (!(error instanceof VulkanError)) throw error;
    assert.equal(error.result, result);
    return true;
  });
}

/** The red channel of what `window` shows, row by row. */
export function readReds(window, layer = 0) {
  const { width, height, pixels } = window.readScreen(layer);
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => pixels[(y * width + x) * 4]));
}

/** For `show`: gives the first pixels these reds. */
export const drawReds = (...reds) => (pixels) => reds.forEach((red, index) => pixels.set([red, 0, 0, 255], index * 4));

/** What `instance` holds, less the count that only ever rises. */
export function holdings(instance) {
  const { allocationCount: _, ...held } = instance.statistics;
  return held;
}
