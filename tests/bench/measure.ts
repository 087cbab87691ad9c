// What the benchmarks share: timing side by side, and one format for results.

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Times each `work(repeats)` in turns, so that a busy machine slows them alike.
 * Returns the median nanoseconds per repeat of each, after two rounds of warm-up.
 */
export function timeSideBySide(works, repeats, rounds = 15) {
  const samples = works.map(() => []);
  for (let round = -2; round < rounds; round++) {
    works.forEach((work, index) => {
      const start = performance.now();
      work(repeats);
      if (round >= 0) samples[index].push((performance.now() - start) * 1e6 / repeats);
    });
  }
  return samples.map(median);
}

export function formatNs(ns) {
  const [divisor, unit] = ns >= 1e5 ? [1e6, "ms"] : ns >= 1e3 ? [1e3, "µs"] : [1, "ns"];
  return `${Number((ns / divisor).toPrecision(3))} ${unit}`;
}

/** Prints a figure with its baseline, its target, and whether the target is met. */
export function printResult(work, result, target, isMet) {
  console.log(`${isMet ? "met   " : "MISSED"}  ${work}: ${result} (target: ${target})`);
}
