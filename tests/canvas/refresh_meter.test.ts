import assert from "node:assert/strict";
import { test } from "node:test";
import { RefreshMeter } from "../../bindings/canvas/refresh_meter.ts";

/** Feeds the meter the refreshes of a display that `isSeen` keeps, on a clock that counts in steps of `grainMs`. */
function feed(meter, { hz, count = 300, startMs = 0, grainMs = 0.1, isSeen = (_) => true }) {
  for (let refresh = 0; refresh < count; refresh++) {
    if (isSeen(refresh)) meter.add(Math.floor((startMs + refresh * 1000 / hz) / grainMs) * grainMs);
  }
  return meter;
}

const assertRate = (meter, hz) => assert.ok(Math.abs(meter.refreshHz / hz - 1) < 0.01, `${meter.refreshHz} for ${hz}`);

test("the refresh rate is found from timestamps as coarse as a millisecond", () => {
  for (const hz of [24, 50, 59.94, 75, 120, 144, 240]) assertRate(feed(new RefreshMeter(), { hz, grainMs: 1 }), hz);
});

test("skipped animation frames do not lower the measured rate", () => {
  assertRate(feed(new RefreshMeter(), { hz: 144, isSeen: (refresh) => ![0, 1, 3, 5].includes(refresh % 8) }), 144);
});

test("the measured rate follows a move to another display, across a pause", () => {
  assertRate(feed(feed(new RefreshMeter(), { hz: 60 }), { hz: 165, startMs: 60_000 }), 165);
});

test("frames throttled to one a second give no rate", () => {
  assert.equal(feed(new RefreshMeter(), { hz: 1 }).refreshHz, 0);
});
