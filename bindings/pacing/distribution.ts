/** The mean and percentiles of any number of durations, in constant memory. */
import { NS_PER_MS } from "../api/time.ts";

/**
 * Statistics of a duration, in milliseconds. A percentile is the nearest rank, so it is a value that occurred. It is
 * exact for up to 16,384 values, and at most 0.1 % too high for more. All are null if there is no value.
 */
export interface DurationStatistics {
  /** The average. */
  readonly mean: number | null;
  /** The smallest value. */
  readonly min: number | null;
  /** The median. */
  readonly p50: number | null;
  /** The value that 95 % do not exceed. */
  readonly p95: number | null;
  /** The value that 99 % do not exceed. */
  readonly p99: number | null;
  /** The largest value. */
  readonly max: number | null;
}

const EXACT_COUNT = 16384;

// A bucket is a float's exponent and the first 10 bits of its fraction. Math.log would differ between engines.
const BUCKET_COUNT = 56 << 10;
const BUCKET_OF_ONE = 127 << 10;
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** Collects durations in nanoseconds. */
export class Distribution {
  /** Every value, until there are too many. */
  private readonly exact: number[] = [];
  /** From then on: for each bucket, a count and the largest value. */
  private buckets: Float64Array | undefined;
  private count = 0;
  private sumNs = 0;
  private minNs = Infinity;

  /** NaN if there is no value. */
  get meanNs(): number {
    return this.sumNs / this.count;
  }

  /** Adds the sizes of `valuesNs` from `from` to before `until`, except for NaNs. Returns the largest, or 0. */
  add(valuesNs: Float64Array, from: number, until: number): number {
    let largestNs = 0;
    // Paced frames repeat their times exactly, so equal neighbours go in together.
    for (let start = from, end = from + 1; start < until; start = end++) {
      const signedNs = valuesNs[start];
      if (Number.isNaN(signedNs)) continue;
      while (end < until && valuesNs[end] === signedNs) end++;
      const valueNs = Math.abs(signedNs);
      this.count += end - start;
      this.sumNs += valueNs * (end - start);
      if (valueNs < this.minNs) this.minNs = valueNs;
      if (valueNs > largestNs) largestNs = valueNs;
      if (this.buckets) addToBucket(this.buckets, valueNs, end - start);
      else for (let at = start; at < end; at++) this.exact.push(valueNs);
    }
    if (this.exact.length > EXACT_COUNT) {
      this.buckets = new Float64Array(BUCKET_COUNT * 2);
      for (const valueNs of this.exact.splice(0)) addToBucket(this.buckets, valueNs, 1);
    }
    return largestNs;
  }

  /** The statistics so far, and the mean of the largest 1 % of the values. */
  summarize(): { statistics: DurationStatistics; slowestMeanMs: number } {
    const { count } = this;
    if (!count) {
      return { statistics: { mean: null, min: null, p50: null, p95: null, p99: null, max: null }, slowestMeanMs: NaN };
    }
    const groups = this.groupsLargestFirst();
    const percentile = (percent: number): number => valueAt(groups, count - Math.ceil(count * percent / 100));
    const slowestCount = Math.ceil(count / 100);
    return {
      statistics: {
        mean: this.sumNs / count / NS_PER_MS,
        min: this.minNs / NS_PER_MS,
        p50: percentile(50) / NS_PER_MS,
        p95: percentile(95) / NS_PER_MS,
        p99: percentile(99) / NS_PER_MS,
        max: groups[0][1] / NS_PER_MS,
      },
      slowestMeanMs: sumOfFirst(groups, slowestCount) / slowestCount / NS_PER_MS,
    };
  }

  private groupsLargestFirst(): Group[] {
    const { exact, buckets = [] } = this;
    const groups = Array.from(Float64Array.from(exact).sort(), (valueNs): Group => [1, valueNs]);
    for (let at = 0; at < buckets.length; at += 2) if (buckets[at]) groups.push([buckets[at], buckets[at + 1]]);
    return groups.reverse();
  }
}

function addToBucket(buckets: Float64Array, valueNs: number, count: number): void {
  float[0] = valueNs + 1;
  const at = 2 * Math.min((floatBits[0] >> 13) - BUCKET_OF_ONE, BUCKET_COUNT - 1);
  buckets[at] += count;
  if (valueNs > buckets[at + 1]) buckets[at + 1] = valueNs;
}

type Group = readonly [count: number, valueNs: number];

function valueAt(groups: readonly Group[], position: number): number {
  return groups.find(([count]) => (position -= count) < 0)![1];
}

function sumOfFirst(groups: readonly Group[], wanted: number): number {
  let sum = 0;
  for (const [count, valueNs] of groups) {
    const taken = Math.min(count, wanted);
    sum += taken * valueNs;
    wanted -= taken;
  }
  return sum;
}
