// Random programs, run on the core and on an independent model. MODEL_CALLS=10000000 makes it a long run,
// and MODEL_SEED picks other programs. A failure prints the shortest program that shows it.
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import fc from "fast-check";
import { ScImageInfo, ScStatistics } from "../../bindings/core/generated/structs.ts";
import { createRawRig } from "../support/rig.ts";
import { Model, PERIOD_MS } from "./model.ts";
import { MODES, STEPS } from "./steps.ts";

const WANTED_CALLS = Number(process.env.MODEL_CALLS ?? 40_000);
const SEED = Number(process.env.MODEL_SEED ?? 1);
const STATES = ["free", "acquired", "rendering", "queued", "on-screen"];

const reaction = fc.constantFrom("success", "suboptimal", "out-of-date");
const platforms = fc.record({
  waitIn: fc.constantFrom("acquire", "present", "gpu"),
  acquireOrder: fc.constantFrom("oldest", "newest", "lowest"),
  maxQueuedPresents: fc.constantFrom(0, 0, 1, 2),
  onHide: fc.constantFrom("none", "block"),
  onResize: fc.record({ acquire: reaction, present: reaction }),
});
const names = Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name));
const steps = fc.noBias(
  fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(255), fc.nat(255), fc.nat(255)), { maxLength: 600, size: "max" }),
);

/** The handles of a swapchain's images, so that their states can be read many millions of times. */
function listImages({ core, vk, device }, { handle }) {
  const layout = { size: 8, fields: { image: [0, "u64"] } };
  return core.list("", layout, (...out) => vk.vkGetSwapchainImagesKHR(device.raw, handle, ...out)).map(({ image }) =>
    image
  );
}

function compare(run) {
  const { model, events, vk, out, core: { memory } } = run;
  assert.equal(run.clock.nowMs, model.nowMs);
  if (events.length || model.events.length) {
    for (const { serial, outcome, readyMs, endedMs } of events) {
      assert.equal(serial, run.endedCount++, "presents end in order");
      assert.ok(outcome !== "shown" || readyMs <= endedMs, "nothing shows before it is rendered");
    }
    assert.equal(
      events.splice(0).map((one) => [one.serial, one.outcome, one.endedMs]).join(" "),
      model.events.splice(0).join(" "),
    );
  }
  for (const swapchain of model.swapchains) {
    // The objects of a lost device can only be destroyed.
    if (swapchain.isDestroyed || model.isDeviceLost) continue;
    (swapchain.handles ??= listImages(run, swapchain.real)).forEach((handle, index) => {
      assert.equal(vk.scGetImageInfo(handle, out), 0);
      assert.equal(STATES[memory.u32(out + ScImageInfo.fields.state[0])], model.stateOf(swapchain.images[index]));
    });
  }
  vk.scGetStatistics(out);
  assert.equal(memory.data.getFloat64(out + ScStatistics.fields.deviceBytes[0], true), model.columnCount * 4);
}

/** Once the window is back, every present must end; and then everything must be freed. */
function finish(run) {
  const { model, window, clock, instance, core } = run;
  STEPS.hide[1](run, 1);
  clock.advance(3000);
  model.advance(3000);
  compare(run);
  assert.deepEqual([window.state.queuedCount, run.endedCount], [0, model.presentCount]);
  instance[Symbol.dispose]();
  const { objects, deviceBytes, pixelBytes, hostBytes } = instance.statistics;
  assert.deepEqual([objects, deviceBytes, pixelBytes, core.pixels.size], [{}, 0, 0, 0]);
  // Only the handle table stays, and its size is a power of two.
  assert.ok(Number.isInteger(Math.log2(hostBytes)), `${hostBytes} bytes are left`);
}

function play(platform, presentMode, program, counts) {
  const window = { width: 1, height: 1, refreshHz: 1000 / PERIOD_MS };
  const rig = createRawRig({ platform, window, presentMode, presentModes: MODES, minImageCount: 3 });
  const out = rig.arena.bytes(ScStatistics.size + ScImageInfo.size);
  const run = { ...rig, out, model: new Model(platform), semaphore: rig.device.createSemaphore(), endedCount: 0 };
  run.model.addSwapchain(presentMode, 3).real = rig.swapchain;
  for (const [name, ...numbers] of program) {
    if (STEPS[name][1](run, ...numbers) === false) continue;
    counts[name]++;
    compare(run);
  }
  finish(run);
}

test("random calls, window events and allocation failures agree with the model", (context) => {
  const counts = Object.fromEntries(Object.keys(STEPS).map((name) => [name, 0]));
  const total = () => Object.values(counts).reduce((sum, count) => sum + count);
  const property = fc.property(platforms, fc.constantFrom(...MODES), steps, (...program) => play(...program, counts));
  for (let seed = SEED; total() < WANTED_CALLS; seed++) fc.assert(property, { seed, numRuns: 50 });
  for (const [name, count] of Object.entries(counts)) assert.ok(count > 0, `${name} was never called`);
  if (process.env.MODEL_CALLS) context.diagnostic(`${total()} calls: ${JSON.stringify(counts)}`);
});
