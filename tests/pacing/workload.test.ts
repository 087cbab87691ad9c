import assert from "node:assert/strict";
import { test } from "node:test";
import { CostSequence, readWorkload } from "../../bindings/pacing/workload.ts";

function costsMs(workload, processor, count) {
  const sequence = new CostSequence(readWorkload(workload, "workload"), processor);
  return Array.from({ length: count }, () => sequence.nextNs() / 1e6);
}

test("a recorded list repeats, and spikes add to it", () => {
  const workload = { cpuMs: [1, 2], gpuMs: new Float32Array([4]), spikes: { everyFrames: 3, cpuMs: 10 } };
  assert.deepEqual(costsMs(workload, "cpuMs", 8), [1, 2, 1, 12, 1, 2, 11, 2]);
  assert.deepEqual(costsMs(workload, "gpuMs", 4), [4, 4, 4, 4]);
});

test("jitter is uniform within its bounds", () => {
  const costs = costsMs({ cpuMs: 10, jitterMs: 2 }, "cpuMs", 40_000);
  const quarters = [8, 9, 10, 11].map((from) => costs.filter((ms) => ms >= from && ms < from + 1).length);
  assert.equal(quarters.reduce((sum, count) => sum + count), 40_000);
  // Four standard deviations of a binomial count with p = 1/4.
  for (const count of quarters) assert.ok(Math.abs(count - 10_000) < 350, String(quarters));
});

test("jitter follows the seed, differs between CPU and GPU, and never makes a time negative", () => {
  const draw = (seed, processor) => costsMs({ cpuMs: 1, gpuMs: 1, jitterMs: 3, seed }, processor, 50);
  assert.deepEqual(draw(7, "cpuMs"), draw(7, "cpuMs"));
  assert.notDeepEqual(draw(7, "cpuMs"), draw(8, "cpuMs"));
  assert.notDeepEqual(draw(7, "cpuMs"), draw(7, "gpuMs"));
  assert.equal(Math.min(...draw(7, "cpuMs")), 0);
});

test("a bad workload is refused by field", () => {
  const refuses = (workload, pattern) => assert.throws(() => readWorkload(workload, "workload"), pattern);
  refuses({ cpuMs: -1 }, /workload\.cpuMs is -1; it must be a number from 0/);
  refuses({ cpuMs: [1, NaN] }, /workload\.cpuMs\[1\] is NaN/);
  refuses({ gpuMs: ["4"] }, /workload\.gpuMs\[0\] is "4"/);
  refuses({ gpuMs: [] }, /workload\.gpuMs\.length is 0/);
  refuses({ seed: 1.5 }, /workload\.seed is 1\.5/);
  refuses({ spikes: { cpuMs: 3 } }, /workload\.spikes\.everyFrames is undefined/);
  refuses({ jitter: 1 }, /"jitter".*"jitterMs"/);
});
