// The core's two calls for a frame, against the five Vulkan commands that an intercepted core is given instead.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createInstance } from "../../mod.ts";
import { Random } from "../fuzz/random.ts";

/** All that a random loop can see, with mistakes whose verdict depends on what the frames' fences have proved. */
function traceOf(seed, onCommand = undefined) {
  const random = new Random(seed);
  const trace = [];
  const instance = createInstance({ onWarning: ({ message }) => trace.push(message) });
  if (onCommand) instance.context.core.intercept((name, call) => (onCommand(name), call));
  const device = instance.createDevice();
  const surface = instance.createSurface();
  const open = () => device.createSwapchain({ surface, presentMode: random.pick(["fifo", "mailbox", "immediate"]) });
  let swapchain = open();
  const semaphores = [];
  const onFrame = (use) => () => {
    const frame = swapchain.acquireSync({ timeoutMs: random.pick([0, 5, 1000]) });
    return frame.ok ? [frame.image.index, use(frame)] : frame.status;
  };
  const plainFrame = onFrame((frame) => frame.present());
  const slowFrame = onFrame((frame) => frame.present({ gpuMs: random.below(30) }));
  const commonSteps = [plainFrame, plainFrame, plainFrame, slowFrame, () => {
    semaphores.push(device.createSemaphore());
    return device.queue.submit({ gpuMs: random.below(3), signalSemaphores: [semaphores.at(-1)] });
  }];
  const rareSteps = [
    onFrame((frame) => frame.release()),
    onFrame((frame) => [frame.present(), frame.present()]),
    () => semaphores.splice(0).forEach((semaphore) => semaphore.destroy()),
    () => semaphores.shift()?.destroy(),
    () => instance.clock.advance(random.below(100)),
    () => random.oneIn(8) && surface.window.resize(100 + random.below(9), 100),
    () => random.oneIn(2) && swapchain.recreate(),
    () => random.oneIn(4) && (swapchain.destroy(), swapchain = open(), true),
    () => random.oneIn(20) && device.lose(),
  ];
  for (let count = 0; count < 300; count++) {
    try {
      trace.push(random.pick(random.oneIn(6) ? rareSteps : commonSteps)(), instance.clock.nowMs);
    } catch (error) {
      assert.match(error.name, /^(Validation|Vulkan)Error$/, error.stack);
      trace.push(error.message);
    }
  }
  return [...trace, instance.statistics];
}

test("a frame in two calls has the results, times and reports of its five commands", () => {
  const seen = new Set();
  for (let seed = 1; seed <= 30; seed++) {
    assert.deepEqual(traceOf(seed), traceOf(seed, (name) => seen.add(name)), `seed ${seed}`);
  }
  assert.deepEqual([...seen].filter((name) => /Frame$/.test(name)), []);
  assert.ok(seen.has("vkResetFences"));
});
