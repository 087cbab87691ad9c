// Present wait, VK_GOOGLE_display_timing and VK_EXT_present_timing. Vblanks fall at 10, 20, 30... ms.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createRig } from "../support/rig.ts";

for (const presentWait2 of [false, true]) {
  const name = presentWait2 ? "present wait 2" : "present wait";

  test(`${name} ends when that present, or a later one, goes on screen`, async () => {
    const { swapchain: { timing }, present, clock } = createRig({ presentWait2 });
    for (const presentId of [1, undefined, 2 ** 40]) present({ presentId });
    const wait = async (...args) => [await timing.waitForPresent(...args), clock.nowMs];
    assert.deepEqual(await wait(1, { timeoutMs: 0 }), ["timeout", 0]);
    assert.deepEqual(await wait(1, { timeoutMs: 4 }), ["timeout", 4]);
    assert.deepEqual(await wait(1), ["success", 10]);
    assert.deepEqual(await wait(2), ["success", 30]);
    assert.deepEqual(await wait(1), ["success", 30]);
  });

  test(`${name} for a replaced frame ends no later than for the one that replaced it`, () => {
    const { swapchain: { timing }, present, clock } = createRig({ presentWait2, presentMode: "mailbox" });
    for (const presentId of [1, 2]) present({ presentId, gpuMs: 1 });
    assert.equal(timing.waitForPresentSync(1), "success");
    assert.ok(clock.nowMs <= 10);
    assert.deepEqual([timing.waitForPresentSync(2), clock.nowMs], ["success", 10]);
  });

  test(`${name} ends early if the frame can no longer be shown`, () => {
    for (const status of ["surface-lost", "device-lost"]) {
      const { swapchain, present, window, device, clock } = createRig({ presentWait2 });
      present({ presentId: 1, gpuMs: 5 });
      if (status === "surface-lost") window.loseSurfaces();
      else device.lose();
      assert.deepEqual([swapchain.timing.waitForPresentSync(1), clock.nowMs], [status, 0]);
    }
  });
}

test("a wait for a present that was rejected says out of date", () => {
  const { swapchain, acquire, window } = createRig();
  const frame = acquire();
  window.resize(9, 9);
  frame.present({ presentId: 1 });
  assert.equal(swapchain.timing.waitForPresentSync(1), "out-of-date");
});

test("waiting for the last present brings FIFO's latency from three refreshes down to one", () => {
  const latencyMs = (waits) => {
    const { swapchain, acquire, clock, timeline, events } = createRig({ minImageCount: 4 });
    let startMs;
    for (let presentId = 1; presentId <= 20; presentId++) {
      if (waits && presentId > 1) swapchain.timing.waitForPresentSync(presentId - 1);
      const frame = acquire();
      startMs = clock.nowMs;
      clock.advance(2);
      frame.present({ gpuMs: 3, presentId });
    }
    assert.equal(timeline().at(-1), "19 shown at 200");
    return events.at(-1).endedMs - startMs;
  };
  assert.deepEqual([latencyMs(false), latencyMs(true)], [30, 10]);
});

test("display timing holds a frame, and those behind it, until its desired time, and reports each once", () => {
  const { swapchain: { timing }, present, timeline } = createRig({ minImageCount: 4 });
  [0, 35, 0].forEach((desiredPresentTimeMs, index) =>
    present({ presentId: index + 1, desiredPresentTimeMs, gpuMs: 2 })
  );
  present();
  assert.deepEqual(timing.getPastDisplayTimings(), []);
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 40", "2 shown at 50", "3 shown at 60"]);
  const row = (presentId, desiredPresentTimeMs, actualPresentTimeMs, earliestPresentTimeMs, presentMarginMs) => (
    { presentId, desiredPresentTimeMs, actualPresentTimeMs, earliestPresentTimeMs, presentMarginMs }
  );
  assert.deepEqual(timing.getPastDisplayTimings(), [
    row(1, 0, 10, 10, 8),
    row(2, 35, 40, 20, 16),
    row(3, 0, 50, 50, 44),
  ]);
  assert.deepEqual(timing.getPastDisplayTimings(), []);
});

test("a desired time on a vblank makes it, and holds even a late fifo-relaxed frame", () => {
  const { present, presentAt, timeline } = createRig({ presentMode: "fifo-relaxed" });
  present({ desiredPresentTimeMs: 20 });
  presentAt(35, { desiredPresentTimeMs: 40.000001 });
  assert.deepEqual(timeline(), ["0 shown at 20", "1 shown at 50"]);
});

test("display timing leaves out dropped frames, and in immediate mode the earliest time is the actual one", () => {
  const past = (presentMode) => {
    const { swapchain, present, timeline } = createRig({ presentMode });
    for (const presentId of [1, 2]) present({ presentId, desiredPresentTimeMs: 0, gpuMs: 3 });
    timeline();
    return swapchain.timing.getPastDisplayTimings().map((
      one,
    ) => [one.presentId, one.actualPresentTimeMs, one.earliestPresentTimeMs]);
  };
  assert.deepEqual(past("mailbox"), [[2, 10, 10]]);
  assert.deepEqual(past("immediate"), [[1, 3, 3], [2, 6, 6]]);
});

test("display timing keeps the newest 32 results", () => {
  const { swapchain, present, timeline } = createRig();
  for (let presentId = 1; presentId <= 50; presentId++) present({ presentId, desiredPresentTimeMs: 0 });
  timeline();
  const ids = swapchain.timing.getPastDisplayTimings().map(({ presentId }) => presentId);
  assert.deepEqual(ids, Array.from({ length: 32 }, (_, index) => 19 + index));
});

function shownAt(timings, window = {}) {
  const { present, timeline, events } = createRig({ timingQueueSize: 8, minImageCount: 8, window });
  for (const timing of timings) present({ timing });
  timeline();
  return events.map((event) => event.endedMs);
}

test("a target time takes the first vblank that is not early, or the nearest", () => {
  assert.deepEqual(shownAt([20, 41, 64].map((targetMs) => ({ targetMs }))), [20, 50, 70]);
  assert.deepEqual(shownAt([20, 44.999999, 65].map((targetMs) => ({ targetMs, nearest: true }))), [20, 40, 70]);
});

test("a relative target counts from when the previous frame was seen, and means nothing for the first", () => {
  assert.deepEqual(shownAt([50, 30, 21].map((targetMs) => ({ targetMs, relative: true }))), [10, 40, 70]);
});

test("the latest-ready mode drops no frame for one whose target counts from it", () => {
  const { present, timeline } = createRig({ timingQueueSize: 8, minImageCount: 8, presentMode: "fifo-latest-ready" });
  for (let count = 0; count < 3; count++) present({ timing: { targetMs: 20, relative: true } });
  assert.deepEqual(timeline(), ["0 shown at 10", "1 shown at 30", "2 shown at 50"]);
});

test("targets are about when a frame is seen, after the compositor's latency", () => {
  const window = { compositorLatencyMs: 13 };
  assert.deepEqual(shownAt([{ targetMs: 33 }, { targetMs: 20, relative: true }, { targetMs: 74 }], window), [
    33,
    53,
    83,
  ]);
  const { present, timeline } = createRig({ window });
  present({ desiredPresentTimeMs: 33 });
  assert.deepEqual(timeline(), ["0 shown at 33"]);
});

test("with variable refresh a target is met exactly", () => {
  const timings = [{ targetMs: 13.5 }, { targetMs: 30, nearest: true }];
  assert.deepEqual(shownAt(timings, { minRefreshHz: 40 }), [13.5, 30]);
});

test("present timing gives the time of each stage, for dropped frames too", () => {
  const options = { timingQueueSize: 4, presentMode: "fifo-latest-ready", window: { compositorLatencyMs: 1 } };
  const { swapchain: { timing }, present, timeline } = createRig(options);
  present({ presentId: 7, gpuMs: 2, timing: {} });
  present({ presentId: 8, gpuMs: 2, timing: { targetMs: 5 } });
  present({ presentId: 9, gpuMs: 20, timing: { record: false } });
  timeline();
  assert.deepEqual(timing.getPastPresentTimings(), [
    { presentId: 7, targetMs: 0, readyMs: 2, dequeuedMs: 10, visibleMs: undefined },
    { presentId: 8, targetMs: 5, readyMs: 4, dequeuedMs: 10, visibleMs: 11 },
  ]);
  assert.deepEqual(timing.getPastPresentTimings(), []);
});

test("a full timing queue rejects recorded presents until results are taken", () => {
  const { swapchain: { timing }, present, clock } = createRig({ timingQueueSize: 2 });
  const record = () => present({ timing: {} });
  assert.deepEqual([record(), record(), record()], ["success", "success", "timing-queue-full"]);
  clock.advance(10);
  assert.deepEqual([record(), present({ timing: { record: false } })], ["timing-queue-full", "success"]);
  clock.advance(50);
  assert.equal(timing.getPastPresentTimings().length, 2);
  assert.deepEqual([record(), record()], ["success", "success"]);
});

test("refresh properties follow the display", () => {
  const { swapchain: { timing }, window } = createRig();
  assert.deepEqual(timing.getRefreshProperties(), { refreshDurationMs: 10, isVariable: false });
  window.setRefresh({ refreshHz: 125, minRefreshHz: 48 });
  assert.deepEqual(timing.getRefreshProperties(), { refreshDurationMs: 8, isVariable: true });
});

test("a present inherits no id and no timing from earlier ones", () => {
  const { swapchain: { timing }, present, timeline } = createRig();
  for (let presentId = 1; presentId <= 8; presentId++) present({ presentId, desiredPresentTimeMs: 0 });
  timing.waitForPresentSync(8);
  for (let count = 0; count < 8; count++) {
    present();
    timeline();
    assert.equal(timing.waitForPresentSync(8, { timeoutMs: 0 }), "success");
  }
  const earliest = timing.getPastDisplayTimings().map((past) => past.earliestPresentTimeMs);
  assert.deepEqual(earliest, [10, 20, 30, 40, 50, 60, 70, 80]);
});

test("out of date counts for more than a full timing queue", () => {
  const { present, acquire, window } = createRig({ timingQueueSize: 1 });
  present({ timing: {} });
  const frame = acquire();
  window.resize(9, 9);
  assert.equal(frame.present({ timing: {} }), "out-of-date");
});
