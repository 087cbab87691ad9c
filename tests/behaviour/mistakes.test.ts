// Races in the TypeScript API: warnings by default, and none from the library's own frame loop.
import assert from "node:assert/strict";
import { test } from "node:test";
import { presets } from "../../bindings/platforms/mod.ts";
import { ValidationError } from "../../mod.ts";
import { Random } from "../fuzz/random.ts";
import { createRig } from "../support/rig.ts";

const RESET = "VUID-vkResetFences-pFences-01123";

/** A fence whose work ended long ago, though nothing has waited for it. */
function unseenFence({ device, clock }) {
  const fence = device.createFence();
  device.queue.submit({ gpuMs: 1, fence });
  clock.advance(100);
  return fence;
}

test("a missing wait is a warning that names the call, the frame and the wait, and the call is carried out", () => {
  const rig = createRig();
  rig.present();
  const fence = unseenFence(rig);
  fence.reset();
  const [{ vuid, severity, isCarriedOut, message }, ...others] = rig.warnings;
  assert.deepEqual([vuid, severity, isCarriedOut, others, fence.isSignaled], [RESET, "warning", true, [], false]);
  assert.match(
    message,
    new RegExp(`vkQueueSubmit of frame 2 .* Wait for VkFence 0x${fence.handle.toString(16)} first`),
  );
});

test("throwOnMistake turns that warning into an error", () => {
  const rig = createRig({ instance: { throwOnMistake: true } });
  const fence = unseenFence(rig);
  assert.throws(() => fence.reset(), (error) => error instanceof ValidationError && error.violations[0].vuid === RESET);
  assert.deepEqual([rig.warnings, fence.isSignaled], [[], false]);
});

test("disposing of an object whose work has ended unseen is silent, and takes no time", () => {
  const rig = createRig();
  unseenFence(rig)[Symbol.dispose]();
  assert.deepEqual([rig.warnings, rig.clock.nowMs], [[], 100]);
});

test("a present semaphore from a ring is found out when MAILBOX returns images out of turn", () => {
  const vuidsFor = (choose) => {
    const { device, swapchain, clock, warnings } = createRig({ presentMode: "mailbox" });
    const ring = Array.from({ length: swapchain.images.length + 1 }, () => device.createSemaphore());
    const fence = device.createFence();
    for (let frame = 0; frame < 40; frame++) {
      const { imageIndex } = swapchain.acquireNextImage({ fence });
      fence.waitSync();
      fence.reset();
      clock.advance(1);
      const semaphores = [ring[choose(frame, imageIndex) % ring.length]];
      device.queue.submit({ signalSemaphores: semaphores });
      device.queue.present({ waitSemaphores: semaphores, images: [{ swapchain, imageIndex }] });
    }
    return [...new Set(warnings.map(({ vuid }) => vuid))];
  };
  assert.deepEqual(vuidsFor((_, imageIndex) => imageIndex), []);
  assert.deepEqual(vuidsFor((frame) => frame), ["VUID-vkQueueSubmit-pSignalSemaphores-00067"]);
});

test("a present that is rejected as out of date still holds its semaphore", () => {
  const { device, swapchain, window, clock, warnings } = createRig();
  const [fence, semaphores] = [device.createFence(), [device.createSemaphore()]];
  const { imageIndex } = swapchain.acquireNextImage({ fence });
  fence.waitSync();
  device.queue.submit({ signalSemaphores: semaphores });
  window.resize(8, 8);
  assert.equal(
    device.queue.present({ waitSemaphores: semaphores, images: [{ swapchain, imageIndex }] }).status,
    "out-of-date",
  );
  clock.advance(100);
  device.queue.submit({ signalSemaphores: semaphores });
  assert.deepEqual(warnings.map(({ vuid }) => vuid), ["VUID-vkQueueSubmit-pSignalSemaphores-00067"]);
});

test("the library's own loop gives no warning in any mode on any preset", () => {
  const random = new Random(1);
  for (const platform of Object.values(presets)) {
    for (const presentMode of platform.presentModes) {
      const { swapchain, window, clock, warnings } = createRig({ platform, presentMode });
      for (let count = 0; count < 150; count++) {
        if (random.oneIn(50)) window.resize(4 + random.below(8), 100);
        const frame = swapchain.acquireSync();
        if (frame.ok && random.oneIn(10)) frame.release();
        else if (!frame.ok || frame.present({ gpuMs: random.pick([0, 0, 3, 25]) }) !== "success") swapchain.recreate();
      }
      clock.advance(1000);
      swapchain.destroy();
      assert.deepEqual(warnings.map(({ message }) => message), [], `${platform.name} in ${presentMode}`);
    }
  }
});
