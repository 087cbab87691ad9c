/** The mean and percentiles of any number of durations, in constant memory. */
import { NS_PER_MS } from "../api/time.ts";

/**
 * Statistics of a duration, in milliseconds. A percentile is the nearest rank, so it is a value that occurred. It is
 * exact for up to 16,384 values, and at most 0.1 % too high for more. All are null if there is no value.
 */
export interface Statistics {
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
  private recent = new Float64Array(64);
  private recentCount = 0;
  /** For each bucket, a count and the largest value. Empty until `recent` overflows. */
  private buckets = new Float64Array(0);
  private bucketedCount = 0;
  private bucketedSumNs = 0;
  private bucketedMinNs = Infinity;

  /** Adds a duration, unless it is NaN or negative. */
  add(valueNs: number): void {
    if (!(valueNs >= 0)) return;
    if (this.recentCount === this.recent.length) this.makeRoom();
    this.recent[this.recentCount++] = valueNs;
  }

  /** The statistics so far, and the mean of the largest 1 % of the values. */
  summarize(): { statistics: Statistics; slowestMeanMs: number } {
    if (this.bucketedCount) this.fillBuckets();
    const count = this.bucketedCount + this.recentCount;
    if (!count) {
      return { statistics: { mean: null, min: null, p50: null, p95: null, p99: null, max: null }, slowestMeanMs: NaN };
    }
    const groups = this.groupsLargestFirst();
    const percentile = (percent: number): number => valueAt(groups, count - Math.ceil(count * percent / 100));
    const slowestCount = Math.ceil(count / 100);
    return {
      statistics: {
        mean: (this.bucketedCount ? this.bucketedSumNs : sumOfFirst(groups, count)) / count / NS_PER_MS,
        min: Math.min(this.bucketedMinNs, groups[groups.length - 1][1]) / NS_PER_MS,
        p50: percentile(50) / NS_PER_MS,
        p95: percentile(95) / NS_PER_MS,
        p99: percentile(99) / NS_PER_MS,
        max: groups[0][1] / NS_PER_MS,
      },
      slowestMeanMs: sumOfFirst(groups, slowestCount) / slowestCount / NS_PER_MS,
    };
  }

  private makeRoom(): void {
    if (this.recentCount === EXACT_COUNT) return this.fillBuckets();
    const larger = new Float64Array(this.recentCount * 2);
    larger.set(this.recent);
    this.recent = larger;
  }

  private fillBuckets(): void {
    if (!this.bucketedCount) this.buckets = new Float64Array(BUCKET_COUNT * 2);
    const { recent, recentCount, buckets } = this;
    let sumNs = 0;
    // Paced frames repeat their times exactly, so equal neighbours go in together.
    for (let start = 0, end = 1; start < recentCount; start = end++) {
      const valueNs = recent[start];
      while (end < recentCount && recent[end] === valueNs) end++;
      float[0] = valueNs + 1;
      const at = 2 * Math.min((floatBits[0] >> 13) - BUCKET_OF_ONE, BUCKET_COUNT - 1);
      buckets[at] += end - start;
      if (valueNs > buckets[at + 1]) buckets[at + 1] = valueNs;
      if (valueNs < this.bucketedMinNs) this.bucketedMinNs = valueNs;
      sumNs += valueNs * (end - start);
    }
    this.bucketedSumNs += sumNs;
    this.bucketedCount += recentCount;
    this.recentCount = 0;
  }

  private groupsLargestFirst(): Group[] {
    const groups = Array.from(this.recent.slice(0, this.recentCount).sort(), (valueNs): Group => [1, valueNs]);
    for (let at = 0; at < this.buckets.length; at += 2) {
      if (this.buckets[at]) groups.push([this.buckets[at], this.buckets[at + 1]]);
    }
    return groups.reverse();
  }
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
