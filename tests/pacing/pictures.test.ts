import assert from "node:assert/strict";
import { test } from "node:test";
import { formatReport, formatTrace, simulate } from "../../bindings/pacing/mod.ts";

const eventsOf = (runs) => JSON.parse(formatTrace(runs)).traceEvents;
const jittery = (presentMode) => simulate({ presentMode, frames: 200, minImageCount: 5, workload: { jitterMs: 9 } });

test("a trace has each lane's slices and the vblanks, in microseconds", () => {
  const workload = { cpuMs: [4, 30], gpuMs: 6 };
  const events = eventsOf({ mine: simulate({ refreshHz: 50, framesInFlight: 1, workload }) });
  const lane = (name) => {
    const { tid } = events.find((event) => event.name === "thread_name" && event.args.name === name);
    return events.filter((event) => event.tid === tid && event.ph !== "M")
      .map(({ name, ts, dur = 0 }) => [name, ts / 1000, dur / 1000]);
  };
  assert.equal(events.find((event) => event.name === "process_name").args.name, "mine");
  assert.deepEqual(lane("CPU"), [["Frame 0", 0, 4], ["Waiting for a fence", 4, 6], ["Frame 1", 10, 30]]);
  assert.deepEqual(lane("GPU"), [["Frame 0", 4, 6], ["Frame 1", 40, 6]]);
  assert.deepEqual(lane("Queue"), [["Frame 0", 10, 10], ["Frame 1", 46, 14]]);
  assert.deepEqual(lane("Screen")[0], ["Frame 0", 20, 40]);
  assert.deepEqual(lane("Vblanks"), [["Vblank", 20, 0], ["Missed vblank", 40, 0], ["Vblank", 60, 0]]);
});

test("the slices of a thread never overlap, which Perfetto requires", () => {
  const ends = new Map();
  for (const { ph, tid, ts, dur } of eventsOf({ fifo: jittery("fifo"), mailbox: jittery("mailbox") })) {
    if (ph !== "X") continue;
    assert.ok(Math.round(ts * 1000) >= (ends.get(tid) ?? 0), `thread ${tid} at ${ts}`);
    ends.set(tid, Math.round(ts * 1000) + Math.round(dur * 1000));
  }
  assert.ok(ends.size > 8);
});

test("vblanks are placed rightly where every frame tears", () => {
  const vblanks = eventsOf({ torn: jittery("immediate") }).filter((event) => event.cat === "vblank");
  assert.ok(vblanks.length > 100);
  for (const { ts } of vblanks) assert.ok(Math.abs(ts * 60e-6 - Math.round(ts * 60e-6)) < 1 / 700, String(ts));
});

test("a report stays sound and small for extreme runs", () => {
  const runs = {
    one: simulate({ frames: 1 }),
    empty: simulate({ timelineFrames: 0 }),
    instant: simulate({ presentMode: "immediate", workload: { cpuMs: 0, gpuMs: 0 } }),
    flood: simulate({ presentMode: "mailbox", frames: 10_000, workload: { cpuMs: 0.01, gpuMs: 0.01 } }),
    stall: simulate({ frames: 50, workload: { spikes: { everyFrames: 20, cpuMs: 3e6 } } }),
  };
  for (const some of [runs, ...Object.values(runs).map((run) => ({ run }))]) {
    const page = formatReport(some);
    assert.doesNotMatch(page, /NaN|Infinity|undefined|width="-/);
    assert.ok(page.length < 2e6, String(page.length));
  }
});

test("pictures need named runs", () => {
  for (const format of [formatReport, formatTrace]) {
    assert.throws(() => format(simulate({ frames: 1 })), /an object that names each run/);
    assert.throws(() => format({}), /an object that names each run/);
    assert.throws(() => format({ fifo: 1 }), /runs\["fifo"\] is 1/);
  }
});

test("a trace says which version it is", () => {
  assert.deepEqual(JSON.parse(formatTrace({ run: jittery("fifo") })).otherData, { version: "swapchain-core trace 1" });
});
