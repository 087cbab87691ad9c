import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { Distribution } from "../../bindings/pacing/distribution.ts";

function summarize(valuesNs) {
  const distribution = new Distribution();
  const all = Float64Array.from(valuesNs);
  for (let at = 0; at < all.length; at += 100) distribution.add(all, at, Math.min(at + 100, all.length));
  return distribution.summarize();
}

test("percentiles of 1 to 200 ms are the nearest ranks", () => {
  const { statistics, slowestMeanMs } = summarize(Array.from({ length: 200 }, (_, at) => (200 - at) * 1e6));
  assert.deepEqual(statistics, { mean: 100.5, min: 1, p50: 100, p95: 190, p99: 198, max: 200 });
  assert.equal(slowestMeanMs, 199.5);
});

test("unknown values are left out, and no values give nulls", () => {
  assert.equal(summarize([NaN, 4e6, NaN]).statistics.mean, 4);
  assert.deepEqual(Object.values(summarize([NaN]).statistics), Array(6).fill(null));
});

test("percentiles are exact up to 16,384 values, and at most 0.1 % high beyond", () => {
  const counts = fc.constantFrom(1, 2, 99, 16384, 16385, 50_000);
  const property = fc.property(counts, fc.integer({ min: 1, max: 50 }), fc.nat(), (count, bits, seed) => {
    let state = seed % 2147483646 + 1;
    const random = () => (state = state * 48271 % 2147483647) / 2147483647;
    const values = Array.from({ length: count }, () => Math.floor(2 ** (random() * bits)) - 1);
    const { statistics } = summarize(values);
    const sorted = Float64Array.from(values).sort();
    for (const percent of [50, 95, 99]) {
      const exact = sorted[Math.ceil(count * percent / 100) - 1] / 1e6;
      const actual = statistics[`p${percent}`];
      assert.ok(actual >= exact && actual <= exact * (count > 16384 ? 1.001 : 1) + 1e-9, `${actual} for ${exact}`);
    }
    assert.deepEqual([statistics.min, statistics.max], [sorted[0] / 1e6, sorted[count - 1] / 1e6]);
    const mean = values.reduce((sum, value) => sum + value) / count / 1e6;
    assert.ok(Math.abs(statistics.mean - mean) <= mean * 1e-9);
  });
  fc.assert(property, { seed: 6, numRuns: 30 });
});

test("the slowest 1 % of a long run of repeats", () => {
  const { statistics, slowestMeanMs } = summarize(Array.from({ length: 100_000 }, (_, at) => at % 200 ? 10e6 : 30e6));
  assert.deepEqual([statistics.mean, statistics.p99, slowestMeanMs], [10.1, 10, 20]);
});
