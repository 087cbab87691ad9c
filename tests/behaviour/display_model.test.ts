// Fractional rates, variable refresh, compositor latency and tear lines, against arithmetic.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createRig } from "../support/rig.ts";

const DAY_MS = 24 * 60 * 60 * 1000;

/** When frames that are presented at `times` are seen. */
function shownAt(window, times, presentMode = "fifo") {
  const { presentAt, timeline, events } = createRig({ window, presentMode, minImageCount: 8 });
  for (const timeMs of times) presentAt(timeMs);
  timeline();
  return events.map((event) => event.endedMs);
}

const every = (intervalMs, count, firstMs = intervalMs) =>
  Array.from({ length: count }, (_, index) => firstMs + index * intervalMs);
const gaps = (times) => times.slice(1).map((timeMs, index) => timeMs - times[index]);

test("after 24 hours, a fractional rate's vblanks are where whole-number arithmetic puts them", () => {
  for (const [cycles, seconds] of [[60000n, 1001n], [5994n, 100n], [143856n, 1000n], [60n, 1n]]) {
    const refreshHz = Number(cycles) / Number(seconds);
    const { presentAt, window, timeline, events } = createRig({ window: { refreshHz } });
    presentAt(DAY_MS + 1);
    const count = BigInt(DAY_MS + 1) * cycles / (seconds * 1000n);
    assert.equal(window.state.vblankCount, Number(count));
    timeline();
    const expectedNs = Number((count + 1n) * seconds * 1_000_000_000n / cycles);
    assert.ok(Math.abs(events[0].endedMs * 1e6 - expectedNs) <= 1.1, `${refreshHz} Hz`);
  }
});

test("a frame at every vblank for 24 hours does not drift", () => {
  // A slow rate keeps the number of frames down; its period, 10/3 s, is no whole number of nanoseconds.
  const { present, clock } = createRig({ window: { refreshHz: 0.3 } });
  // The acquire of frame n ends at vblank n - 2.
  for (let count = 0; count < 0.3 * 86400 + 2; count++) present();
  assert.equal(clock.nowMs, DAY_MS);
});

test("24 frames a second on 60 Hz stay for three and two refreshes in turn", () => {
  const refreshes = gaps(shownAt({ refreshHz: 60 }, every(1000 / 24, 9, 1))).map((gapMs) => Math.round(gapMs * 0.06));
  assert.deepEqual(refreshes, [2, 3, 2, 3, 2, 3, 2, 3]);
});

test("60 frames a second on 59.94 Hz drop one in 1001", () => {
  const { presentAt, timeline, events } = createRig({ window: { refreshHz: 60000 / 1001 }, presentMode: "mailbox" });
  for (const timeMs of every(1000 / 60, 4000, 8)) presentAt(timeMs);
  timeline();
  assert.deepEqual(gaps(events.filter(({ outcome }) => outcome === "dropped").map(({ serial }) => serial)), [
    1001,
    1001,
    1001,
  ]);
});

test("a change of rate counts from that moment, and moves a frame that is waiting", () => {
  const { presentAt, advanceTo, window, timeline } = createRig();
  presentAt(21);
  presentAt(22);
  advanceTo(25);
  window.setRefresh({ refreshHz: 50 });
  advanceTo(65);
  assert.deepEqual([window.state.vblankCount, timeline()], [4, ["0 shown at 45", "1 shown at 65"]]);
});

// Refreshes last from 10 to 25 ms.
const VARIABLE = { refreshHz: 100, minRefreshHz: 40 };

test("variable refresh shows frames inside its range at once, where a fixed rate judders", () => {
  assert.deepEqual(shownAt(VARIABLE, every(22, 5)), [22, 44, 66, 88, 110]);
  assert.deepEqual(shownAt({}, every(22, 5)), [30, 50, 70, 90, 110]);
});

test("above its range, variable refresh runs at the top rate, and only immediate mode tears", () => {
  assert.deepEqual(shownAt(VARIABLE, every(4, 4, 13)), [13, 23, 33, 43]);
  const { presentAt, timeline } = createRig({ window: VARIABLE, presentMode: "immediate" });
  for (const timeMs of [13, 17, 30]) presentAt(timeMs);
  assert.deepEqual(timeline(), ["0 shown at 13", "1 shown at 17, torn at 40", "2 shown at 30"]);
});

test("below its range, a frame waits for the repeat that the panel was forced to start", () => {
  // A repeat starts 25 ms after each frame and takes 10: frames 28 ms apart collide with it until they are 10 ms late.
  const window = { ...VARIABLE, lowFramerateCompensation: false };
  assert.deepEqual(shownAt(window, every(28, 6, 20)), [20, 55, 76, 111, 132, 167]);
});

test("low-frame-rate compensation spaces the repeats so that steady frames do not wait", () => {
  // The first slow frame surprises the driver; after it, each frame is repeated once, 14 ms in.
  assert.deepEqual(shownAt(VARIABLE, every(28, 6, 20)).slice(0, 2), [20, 55]);
  assert.deepEqual(shownAt(VARIABLE, every(28, 12, 20)).slice(-4), [244, 272, 300, 328]);
  const { presentAt, window, clock } = createRig({ window: VARIABLE });
  const counts = every(60, 8).map((timeMs) => (presentAt(timeMs), clock.advance(1), window.state.vblankCount));
  assert.deepEqual(gaps(counts).slice(-3), [3, 3, 3]);
});

test("an idle variable-refresh display repeats at its lowest rate", () => {
  const { window, advanceTo } = createRig({ window: VARIABLE });
  advanceTo(1000);
  assert.equal(window.state.vblankCount, 40);
});

test("compositor latency delays what is seen, and not the rate", () => {
  const { present, timeline, clock } = createRig({ window: { compositorLatencyMs: 12.5 } });
  for (let count = 0; count < 4; count++) present();
  assert.equal(clock.nowMs, 20);
  assert.deepEqual(timeline(), ["0 shown at 22.5", "1 shown at 32.5", "2 shown at 42.5", "3 shown at 52.5"]);
});

test("a tear falls at the share of the rows that the refresh has scanned", () => {
  const { presentAt, events } = createRig({ window: { height: 1080, refreshHz: 60 }, presentMode: "immediate" });
  const times = every(7.001, 200);
  for (const timeMs of times) presentAt(timeMs);
  const expected = times.map((timeMs) => Math.floor(timeMs * 0.06 % 1 * 1080));
  assert.deepEqual(events.slice(1).map((event) => event.tearLine), expected.slice(1));
});

test("windows at different rates keep their own vblanks on one clock", () => {
  const { instance, device, clock } = createRig();
  const seen = [];
  for (const refreshHz of [40, 125, 50]) {
    const surface = instance.createSurface({ refreshHz });
    surface.window.onFrame(() => seen.push(clock.nowMs));
    const swapchain = device.createSwapchain({ surface });
    for (let count = 0; count < 3; count++) swapchain.acquireSync({ timeoutMs: 0 }).present();
  }
  clock.advance(100);
  assert.deepEqual(seen, [8, 16, 20, 24, 25, 40, 50, 60, 75]);
});

test("a window that opens late starts its vblanks then, and has missed none", () => {
  const { instance, device, acquire, clock } = createRig();
  clock.advance(1003);
  const surface = instance.createSurface({ refreshHz: 100 });
  const seen = [];
  surface.window.onFrame((event) => seen.push(event.endedMs));
  clock.advance(2);
  acquire(device.createSwapchain({ surface, presentMode: "fifo-relaxed" })).present();
  clock.advance(20);
  assert.deepEqual(seen, [1013]);
});

test("the time before variable refresh is switched on does not count as a slow frame", () => {
  const { window, advanceTo, presentAt, timeline } = createRig();
  advanceTo(1000);
  window.setRefresh(VARIABLE);
  for (const timeMs of [1020, 1044.9]) presentAt(timeMs);
  assert.deepEqual(timeline(), ["0 shown at 1020", "1 shown at 1044.9"]);
});

test("compensation makes no repeat that would be shorter than a scan", () => {
  // Refreshes last from 10 to 12.5 ms. Half of 13 ms is too short, so the panel repeats after 12.5.
  assert.deepEqual(shownAt({ minRefreshHz: 80 }, [13, 34.5]), [22.5, 34.5]);
});
