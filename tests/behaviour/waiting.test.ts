// Where a full queue makes the application wait. Vblanks fall at 10, 20, 30... ms, and the first frees no image.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readFileSync } from "node:fs";
import { needsShared, sharedPath } from "../support/environment.ts";
import { assertRefused, createRig } from "../support/rig.ts";

/** Runs frames of acquire, CPU work and present, and notes when each step ended. */
function run(waitIn, presentMode, { count = 6, cpuMs = 1, gpuMs = 2, minImageCount = 3 } = {}) {
  const rig = createRig({ platform: { waitIn }, presentMode, minImageCount });
  const acquired = [];
  const presented = [];
  for (let index = 0; index < count; index++) {
    const frame = rig.acquire();
    acquired.push(rig.clock.nowMs);
    rig.clock.advance(cpuMs);
    frame.present({ gpuMs });
    presented.push(rig.clock.nowMs);
  }
  rig.timeline();
  const ready = rig.events.map((event) => event.readyMs);
  const shown = rig.events.map((event) => event.outcome === "shown" ? event.endedMs : event.outcome);
  return { acquired, presented, ready, shown };
}

for (const mode of ["fifo", "fifo-relaxed"]) {
  const shown = [10, 20, 30, 40, 50, 60];

  test(`${mode}, waiting in acquire: the fourth acquire ends when the first image leaves the screen`, () => {
    assert.deepEqual(run("acquire", mode), {
      acquired: [0, 1, 2, 20, 30, 40],
      presented: [1, 2, 3, 21, 31, 41],
      ready: [3, 5, 7, 23, 33, 43],
      shown,
    });
  });

  test(`${mode}, waiting in present: the present that leaves no image free is the call that waits`, () => {
    assert.deepEqual(run("present", mode), {
      acquired: [0, 1, 2, 20, 30, 40],
      presented: [1, 2, 20, 30, 40, 50],
      ready: [3, 5, 7, 23, 33, 43],
      shown,
    });
  });

  test(`${mode}, waiting on the GPU: no call waits, and work starts when its image leaves the screen`, () => {
    assert.deepEqual(run("gpu", mode), {
      acquired: [0, 1, 2, 3, 4, 5],
      presented: [1, 2, 3, 4, 5, 6],
      ready: [3, 5, 7, 22, 32, 42],
      shown,
    });
  });
}

for (const waitIn of ["acquire", "present", "gpu"]) {
  test(`mailbox with three images never waits for a vblank (${waitIn})`, () => {
    assert.deepEqual(run(waitIn, "mailbox", { cpuMs: 4, gpuMs: 0.5, count: 4 }), {
      acquired: [0, 4, 8, 12],
      // At 16 ms one image is on screen, one pending and one rendering.
      presented: [4, 8, 12, waitIn === "present" ? 16.5 : 16],
      ready: [4.5, 8.5, 12.5, 16.5],
      shown: ["dropped", 10, "dropped", 20],
    });
  });

  test(`immediate runs at the speed of the GPU (${waitIn})`, () => {
    assert.deepEqual(run(waitIn, "immediate", { gpuMs: 3 }).shown, [4, 7, 10, 13, 16, 19]);
  });

  test(`mailbox with two images is held to the refresh rate (${waitIn})`, () => {
    // The second frame replaces the first, whose image the third takes. From then on one image is on screen.
    const { shown } = run(waitIn, "mailbox", { minImageCount: 2, cpuMs: 1, gpuMs: 3.5, count: 5 });
    assert.deepEqual(shown, ["dropped", 10, 20, 30, 40]);
  });

  test(`fifo-latest-ready frees images only at vblanks (${waitIn})`, () => {
    assert.deepEqual(run(waitIn, "fifo-latest-ready", { count: 7 }).shown, [
      "dropped",
      "dropped",
      10,
      "dropped",
      20,
      "dropped",
      30,
    ]);
  });
}

test("a zero timeout gives not-ready, and a finite one a timeout after exactly that long", () => {
  const { swapchain, clock, present } = createRig();
  for (let index = 0; index < 3; index++) present();
  const attempt = (timeoutMs) => [swapchain.acquireSync({ timeoutMs }).status, clock.nowMs];
  assert.deepEqual(attempt(0), ["not-ready", 0]);
  assert.deepEqual(attempt(15), ["timeout", 15]);
  assert.deepEqual(attempt(5), ["success", 20]);
});

test("waiting on the GPU, acquire's fence and semaphore signal when the image leaves the screen", () => {
  const { swapchain, device, clock, present } = createRig({ platform: { waitIn: "gpu" } });
  for (let index = 0; index < 3; index++) present();
  const [fence, done, semaphore] = [device.createFence(), device.createFence(), device.createSemaphore()];
  assert.equal(swapchain.acquireNextImage({ fence, semaphore, timeoutMs: 0 }).imageIndex, 0);
  device.queue.submit({ waitSemaphores: [semaphore], gpuMs: 3, fence: done });
  assert.deepEqual([fence.isSignaled, clock.nowMs], [false, 0]);
  assert.deepEqual([fence.waitSync(), clock.nowMs], [true, 20]);
  assert.deepEqual([done.waitSync(), clock.nowMs], [true, 23]);
});

test("waiting on the GPU, the pixels of an image that is on screen are handed out only once it has left", () => {
  const { clock, acquire, present } = createRig({ platform: { waitIn: "gpu" } });
  for (let index = 0; index < 3; index++) present();
  acquire().pixels.fill(1);
  assert.equal(clock.nowMs, 20);
});

test("a wait that nothing can end is reported as a deadlock", () => {
  const { device, clock } = createRig();
  const fence = device.createFence();
  assert.deepEqual([fence.waitSync({ timeoutMs: 7 }), clock.nowMs], [false, 7]);
  assertRefused(() => fence.waitSync(), "deadlock");
});

/** The frame loop of the reference simulator, at 62.5 Hz. */
function measureFifo(framesInFlight, minImageCount, cpuMs, gpuMs) {
  const rig = createRig({ platform: { waitIn: "gpu" }, window: { refreshHz: 62.5 }, minImageCount });
  const fences = Array.from({ length: framesInFlight }, () => rig.device.createFence({ signaled: true }));
  // The reference starts with an image on screen.
  rig.present();
  rig.advanceTo(16);
  const starts = [];
  for (let index = 0; index < 2000; index++) {
    const fence = fences[index % framesInFlight];
    fence.waitSync();
    fence.reset();
    starts.push(rig.clock.nowMs);
    const frame = rig.acquire();
    rig.clock.advance(cpuMs);
    frame.present({ gpuMs, fence });
  }
  rig.timeline();
  const shown = rig.events.slice(4).map((event) => event.endedMs);
  const latencyMs = shown.reduce((sum, timeMs, index) => sum + timeMs - starts[index + 3], 0) / shown.length;
  return { fps: (shown.length - 1) * 1000 / (shown.at(-1) - shown[0]), latencyMs };
}

const REFERENCE = "reference/fifo-pacing.csv";

test("fifo, waiting on the GPU, matches an independent simulator", needsShared(REFERENCE), () => {
  const rows = readFileSync(sharedPath(REFERENCE), "utf8").trim().split("\n").slice(1);
  assert.ok(rows.length);
  for (const row of rows) {
    const [framesInFlight, images, cpuMs, gpuMs, fps, latencyMs] = row.split(",").map(Number);
    const found = measureFifo(framesInFlight, images, cpuMs, gpuMs);
    assert.ok(Math.abs(found.fps / fps - 1) <= 0.005, `${row}: ${found.fps} fps`);
    assert.ok(Math.abs(found.latencyMs - latencyMs) <= 0.25, `${row}: ${found.latencyMs} ms`);
  }
});

test("mailbox, waiting on the GPU, promises the image that will be free first", () => {
  const promised = (gpuMs) => {
    const { swapchain, device, clock, present, presentAt } = createRig({
      platform: { waitIn: "gpu" },
      presentMode: "mailbox",
    });
    present();
    presentAt(11, { gpuMs: 2 });
    present({ gpuMs });
    const fence = device.createFence();
    return [swapchain.acquireNextImage({ fence }).imageIndex, fence.waitSync() && clock.nowMs];
  };
  // The third frame replaces the second before the vblank, or else the second pushes the first off the screen.
  assert.deepEqual([promised(2), promised(12)], [[1, 15], [0, 20]]);
});

test("mailbox with three images keeps the GPU busy, however far ahead the application is", () => {
  const { ready } = run("gpu", "mailbox", { count: 60, cpuMs: 0, gpuMs: 3 });
  assert.deepEqual(ready, Array.from({ length: 60 }, (_, index) => 3 * (index + 1)));
});
