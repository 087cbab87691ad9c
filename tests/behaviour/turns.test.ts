// Async waits that share one virtual clock.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createInstance } from "../../mod.ts";

function setUp() {
  const instance = createInstance();
  const device = instance.createDevice();
  const { clock } = instance;
  const open = (refreshHz, options = {}) =>
    device.createSwapchain({ surface: instance.createSurface({ refreshHz }), ...options });
  const at = (promise) => promise.then((value) => [value, clock.nowMs]);
  return { clock, device, open, at };
}

test("sleeps overlap, and each ends at its own time", async () => {
  const { clock, at } = setUp();
  const ends = await Promise.all([100, 30, 100, 0].map((durationMs) => at(clock.sleep(durationMs))));
  assert.deepEqual(ends.map(([, timeMs]) => timeMs), [100, 30, 100, 0]);
});

test("each loop runs at its own display's rate, however deep its awaits", async () => {
  const { clock, open } = setUp();
  const counts = await Promise.all([[50, 0], [125, 200], [200, 3]].map(async ([refreshHz, depth]) => {
    const swapchain = open(refreshHz);
    let shown = 0;
    swapchain.surface.window.onFrame(({ endedMs }) => shown += Number(endedMs <= 1000));
    while (clock.nowMs < 1000) {
      (await swapchain.acquire()).present();
      for (let level = 0; level < depth; level++) await level;
    }
    return () => shown;
  }));
  assert.deepEqual(counts.map((read) => read()), [50, 125, 200]);
});

test("a wait ends by what another loop does later, or at its timeout", async () => {
  const { clock, device, at } = setUp();
  const [fence, never] = [device.createFence(), device.createFence()];
  const submit = clock.sleep(10).then(() => device.queue.submit({ gpuMs: 5, fence }));
  const ends = await Promise.all([at(fence.wait()), at(never.wait({ timeoutMs: 12.5 })), submit]);
  assert.deepEqual(ends.slice(0, 2), [[true, 15], [false, 12.5]]);
});

test("waits that nothing can end are each a deadlock", async () => {
  const { clock, device } = setUp();
  const waits = [clock.sleep(5), device.createFence().wait(), device.createFence().wait()];
  const ends = await Promise.allSettled(waits);
  assert.deepEqual(ends.map(({ reason }) => reason?.name), [undefined, "ValidationError", "ValidationError"]);
  assert.equal(clock.nowMs, 5);
});

test("one loop can abort another's wait", async () => {
  const { clock, at } = setUp();
  const stopping = new AbortController();
  clock.sleep(7).then(() => stopping.abort("enough"));
  assert.deepEqual(await at(clock.sleep(1000, { signal: stopping.signal }).catch(String)), [
    "enough",
    7,
  ]);
});

test("a loop that only polls does not keep time from passing for another", async () => {
  const { clock, device } = setUp();
  const fence = device.createFence();
  clock.sleep(20).then(() => device.queue.submit({ fence }));
  while (!await fence.wait({ timeoutMs: 0 }));
  assert.equal(clock.nowMs, 20);
});

test("what a frame listener throws reaches those who wait", async () => {
  const { clock, open } = setUp();
  const swapchain = open(100);
  swapchain.surface.window.onFrame(() => assert.fail("from the listener"));
  swapchain.acquireSync().present();
  await Promise.all([50, 60].map((durationMs) => assert.rejects(clock.sleep(durationMs), /from the listener/)));
});

test("a wait that began alone goes on first, and keeps the next from moving the clock at once", async () => {
  const { clock, device, at } = setUp();
  const [first, second] = [device.createFence(), device.createFence()];
  device.queue.submit({ gpuMs: 5, fence: first });
  device.queue.submit({ gpuMs: 20, fence: second });
  assert.deepEqual(await Promise.all([at(first.wait()), at(second.wait())]), [[true, 5], [true, 25]]);
  assert.equal(clock.nowMs, 25);
});

test("a wait that is alone rejects, and does not throw", async () => {
  const { device, open } = setUp();
  await assert.rejects(open(60).acquire({ timeoutMs: -1 }), /timeoutMs/);
  await assert.rejects(open(60).acquire({ signal: AbortSignal.abort(new Error("enough")) }), /enough/);
  await assert.rejects(device.createFence().wait(), { name: "ValidationError" });
});
