// The watchdog is given ticks and CPU times, so no real time passes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CallLog, ChildState, Slot } from "../../bindings/check/call_log.ts";
import { TICK_MS, Watchdog } from "../../bindings/cli/run/watchdog.ts";

/** Why, and after how much real time, a program is stopped that gets this share of a core. */
function watch(share, eachTick = () => {}) {
  const log = new CallLog();
  let realMs = 0;
  const watchdog = new Watchdog(log, { timeoutMs: 60_000, spinTimeoutMs: 5000 }, () => realMs * share);
  for (;;) {
    realMs += TICK_MS;
    eachTick(log);
    const [name] = watchdog.tick() ?? [];
    if (name) return [name, Math.round(realMs / 1000)];
  }
}

test("a busy machine gives a program as much CPU time as an idle one", () => {
  assert.deepEqual([watch(1), watch(0.25)], [["spin", 5], ["spin", 20]]);
  const calling = (log) => log.numbers[Slot.CallCount]++;
  assert.deepEqual([watch(1, calling), watch(0.25, calling)], [["stopped", 61], ["stopped", 242]]);
});

test("a program that only sleeps is stopped by its own clock, but only if an event has struck it", () => {
  const sleeping = (isStruck, secondsAt) => {
    let tick = 0;
    return watch(1, ({ numbers }) => {
      numbers[Slot.IsStruck] = Number(isStruck);
      numbers[Slot.ClockNs] = secondsAt(++tick) * 1e9;
    })[1];
  };
  // 1.5 s in each tick makes 30 s in one real second. One long sleep is no loop.
  assert.equal(sleeping(true, (tick) => tick * 1.5), 1);
  assert.equal(sleeping(false, (tick) => tick * 1.5), 5);
  assert.equal(sleeping(true, () => 3600), 5);
});

test("each scenario of a tour has the whole timeout", () => {
  const touring = ({ numbers }) => numbers[Slot.LegCount] = Number(++numbers[Slot.CallCount] * TICK_MS > 50_000);
  assert.deepEqual(watch(1, touring), ["stopped", 111]);
});

test("a program that is blocked is stopped too, but not as spinning while a child works for it", () => {
  assert.deepEqual(watch(0), ["spin", 6]);
  assert.deepEqual(watch(0, (log) => log.numbers[Slot.ChildState] = ChildState.Waiting), ["stopped", 61]);
});
