/** Statistics of short lists in which NaN stands for an unknown value. */

/** The middle of the values that are numbers; NaN if there are none. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The value below which `share` of the values that are numbers lie; NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return sorted[Math.min(Math.floor(sorted.length * share), sorted.length - 1)] ?? NaN;
}

/** The mean of the values that are numbers; NaN if there are none. */
export function mean(values: readonly number[]): number {
  const known = values.filter(Number.isFinite);
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}

/** The step from each value to the next. */
export const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, at) => value - values[at]);
