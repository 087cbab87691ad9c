/** Works out a display's refresh rate from the times of animation frames. */

const FIRST_SAMPLE_COUNT = 8;
const SAMPLE_COUNT = 60;
/** A longer gap is a pause, such as a hidden tab, and says nothing about the display. */
const LONGEST_INTERVAL_MS = 250;
/** Timestamps are coarse, so smaller changes are noise. */
const SMALLEST_CHANGE = 0.003;

/** Measures in batches, the first one short so that a result comes soon. */
export class RefreshMeter {
  /** The rate, or 0 until the first batch is complete. */
  refreshHz: number = 0;
  readonly #intervalsMs = new Float64Array(SAMPLE_COUNT);
  #count = 0;
  #previousMs = -Infinity;

  /** Takes a frame's timestamp, and returns whether `refreshHz` changed. */
  add(timeMs: number): boolean {
    const intervalMs = timeMs - this.#previousMs;
    this.#previousMs = timeMs;
    if (intervalMs <= 0 || intervalMs > LONGEST_INTERVAL_MS) return false;
    this.#intervalsMs[this.#count++] = intervalMs;
    if (this.#count < (this.refreshHz ? SAMPLE_COUNT : FIRST_SAMPLE_COUNT)) return false;
    const measuredHz = 1000 / refreshPeriodMs(this.#intervalsMs.subarray(0, this.#count));
    this.#count = 0;
    if (Math.abs(measuredHz - this.refreshHz) < measuredHz * SMALLEST_CHANGE) return false;
    this.refreshHz = measuredHz;
    return true;
  }
}

/** A busy page skips refreshes, so this is the mean of the intervals that are about as long as the short ones. */
function refreshPeriodMs(intervalsMs: Float64Array): number {
  const shortMs = intervalsMs.sort()[intervalsMs.length >> 3];
  const singles = intervalsMs.filter((intervalMs) => Math.round(intervalMs / shortMs) === 1);
  return singles.reduce((sum, intervalMs) => sum + intervalMs) / singles.length;
}
