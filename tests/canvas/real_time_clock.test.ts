// These run on real time, so they check what must hold however late a timer is.
import assert from "node:assert/strict";
import { test } from "node:test";
import { realTimeClock } from "../../bindings/canvas/mod.ts";
import { createInstance } from "../../mod.ts";

async function withLoop(options, use) {
  const { refreshHz = 200, presentMode = "fifo" } = options;
  const instance = createInstance({ clock: realTimeClock() });
  try {
    const surface = instance.createSurface({ width: 2, height: 2, refreshHz });
    const device = instance.createDevice();
    const swapchain = device.createSwapchain({ surface, presentMode, minImageCount: 3 });
    await use({ instance, device, swapchain, window: surface.window });
  } finally {
    instance[Symbol.dispose]();
  }
}

/** Presents all three images, so that the next acquire must wait for two vblanks. */
async function fillQueue(swapchain) {
  for (let count = 0; count < 3; count++) (await swapchain.acquire()).present();
}

/** Runs `use` with a view of the timers that are set meanwhile. */
async function watchingTimers(use) {
  const { setTimeout: set, clearTimeout: clear } = globalThis;
  const timers = { pending: new Set(), firedCount: 0 };
  globalThis.setTimeout = (callback, delayMs) => {
    const timer = set(() => (timers.pending.delete(timer), timers.firedCount++, callback()), delayMs);
    timers.pending.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => (timers.pending.delete(timer), clear(timer));
  try {
    await use(timers);
  } finally {
    Object.assign(globalThis, { setTimeout: set, clearTimeout: clear });
  }
}

test("frames are shown in order on an exact grid, never early, and reach a callback with their pixels", () =>
  withLoop({ refreshHz: 239.76 }, async ({ instance, swapchain, window }) => {
    const originMs = performance.now() - instance.clock.nowMs;
    const shown = [];
    window.onFrame(({ endedMs }) =>
      shown.push({ endedMs, realMs: performance.now() - originMs, red: window.readScreen().pixels[0] })
    );
    for (let number = 0; shown.length < 40; number++) {
      const frame = await swapchain.acquire();
      frame.pixels.fill(number);
      frame.present();
    }
    shown.forEach(({ endedMs, realMs, red }, number) => {
      const refreshes = (endedMs - shown[0].endedMs) * 239.76 / 1000;
      assert.equal(red, number);
      assert.ok(Math.abs(refreshes - Math.round(refreshes)) < 1e-5 && Math.round(refreshes) >= number);
      assert.ok(realMs >= endedMs);
    });
  }));

test("a wait sleeps on a timer, and does not poll", () =>
  watchingTimers((timers) =>
    withLoop({ refreshHz: 10 }, async ({ swapchain }) => {
      await fillQueue(swapchain);
      assert.ok((await swapchain.acquire()).ok);
      // Two vblanks, for each of which a timer may fire a little early.
      assert.ok(timers.firedCount >= 1 && timers.firedCount <= 6, `${timers.firedCount} timers fired`);
    })
  ));

test("a queued frame is shown with no further call", () =>
  withLoop({}, async ({ swapchain, window }) => {
    const ended = new Promise((resolve) => window.onFrame(resolve));
    (await swapchain.acquire()).present({ gpuMs: 3 });
    assert.equal((await ended).outcome, "shown");
  }));

test("a timeout and a sleep last at least as long as asked", () =>
  withLoop({ refreshHz: 1 }, async ({ instance, swapchain }) => {
    await fillQueue(swapchain);
    const startMs = performance.now();
    assert.equal((await swapchain.acquire({ timeoutMs: 0 })).status, "not-ready");
    assert.equal((await swapchain.acquire({ timeoutMs: 15 })).status, "timeout");
    await instance.clock.sleep(15);
    assert.ok(performance.now() - startMs >= 30);
  }));

test("an abort ends a wait with the signal's reason, and takes no image", () =>
  withLoop({ refreshHz: 1 }, async ({ swapchain }) => {
    await fillQueue(swapchain);
    const stopping = new AbortController();
    setTimeout(() => stopping.abort("enough"), 5);
    await assert.rejects(swapchain.acquire({ signal: stopping.signal }), (reason) => reason === "enough");
    assert.ok(swapchain.images.every((image) => image.state !== "acquired"));
  }));

test("a lost device ends waits that nothing else would", () =>
  withLoop({}, async ({ device }) => {
    const fence = device.createFence();
    device.queue.submit({ gpuMs: 3e9, fence });
    const waits = [fence.wait(), fence.wait()];
    setTimeout(() => device.lose(), 5);
    assert.deepEqual(await Promise.all(waits), [true, true]);
  }));

test("a loop that never has to wait still lets timers run", () =>
  withLoop({ presentMode: "mailbox" }, async ({ instance, swapchain }) => {
    let hasFired = false;
    setTimeout(() => hasFired = true, 10);
    while (!hasFired && instance.clock.nowMs < 10_000) (await swapchain.acquire()).present();
    assert.ok(hasFired);
  }));

test("what a frame listener throws reaches the loop", () =>
  withLoop({ refreshHz: 10 }, async ({ swapchain, window }) => {
    const stop = window.onFrame(() => assert.fail("from the listener"));
    await assert.rejects(fillQueue(swapchain).then(() => swapchain.acquire()), /from the listener/);
    stop();
  }));

test("destroying the instance ends its waits and leaves no timer", () =>
  watchingTimers((timers) =>
    withLoop({ refreshHz: 1 }, async ({ instance, swapchain }) => {
      await fillQueue(swapchain);
      const waits = [swapchain.acquire(), instance.clock.sleep(1e9)];
      assert.equal(timers.pending.size, 1);
      instance[Symbol.dispose]();
      assert.deepEqual((await Promise.allSettled(waits)).map(({ status }) => status), ["rejected", "rejected"]);
      assert.equal(timers.pending.size, 0);
    })
  ));

test("a clock drives one instance", () => {
  const clock = realTimeClock();
  createInstance({ clock }).destroy();
  assert.throws(() => createInstance({ clock }), /realTimeClock\(\) for each/);
});
