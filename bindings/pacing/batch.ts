/** Frames on their way into a summary. */
import { OUTCOMES } from "../api/frame_event.ts";
import { NS_PER_MS } from "../api/time.ts";
import type { TimelineFrame } from "./timeline.ts";
import { WaitLog } from "./wait_log.ts";

export const BATCH_SIZE = 128;

/** `value`, or null if it is unknown. JSON has no NaN. */
export const orNull = (value: number): number | null => Number.isFinite(value) ? value : null;

const column = (unknown: number): Float64Array => new Float64Array(BATCH_SIZE).fill(unknown);

/**
 * The fields of some `TimelineFrame`s as columns, which are filled again and again. A loop over a column is several
 * times faster than a call for each frame, and allocates nothing. What is unknown is NaN.
 */
export class FrameBatch {
  /** The index of the frame in row 0. */
  firstIndex = 0;
  /** An `ScFrameOutcome`. */
  readonly outcome = column(0);
  readonly cpuStartNs = column(NaN);
  readonly acquiredNs = column(NaN);
  readonly submittedNs = column(NaN);
  readonly presentedNs = column(NaN);
  readonly gpuDoneNs = column(NaN);
  readonly endedNs = column(NaN);
  readonly cpuNs = column(NaN);
  readonly gpuNs = column(NaN);
  readonly frameTimeNs = column(NaN);
  readonly latencyNs = column(NaN);
  readonly displayIntervalNs = column(NaN);
  readonly animationErrorNs = column(NaN);
  readonly vblank = column(NaN);
  readonly missedVblanks = column(0);
  /** -1 if it did not tear. */
  readonly tearLine = column(-1);
  readonly imageIndex = column(NaN);
  /** A row's waits are the positions in `waits` from its own entry to the next row's. */
  readonly firstWait = new Int32Array(BATCH_SIZE + 1);
  readonly waits = new WaitLog();

  /** Makes way for the frames that follow its `count` rows. */
  clear(count: number): void {
    this.firstIndex += count;
    this.waits.forget(this.firstWait[count]);
  }

  /** A copy of a row that can be kept. */
  toFrame(row: number): TimelineFrame {
    const ms = (timesNs: Float64Array): number => timesNs[row] / NS_PER_MS;
    return {
      index: this.firstIndex + row,
      outcome: OUTCOMES[this.outcome[row]],
      cpuStartMs: ms(this.cpuStartNs),
      acquiredMs: ms(this.acquiredNs),
      submittedMs: ms(this.submittedNs),
      presentedMs: ms(this.presentedNs),
      gpuDoneMs: ms(this.gpuDoneNs),
      endedMs: ms(this.endedNs),
      cpuMs: ms(this.cpuNs),
      gpuMs: ms(this.gpuNs) || 0,
      frameTimeMs: orNull(ms(this.frameTimeNs)),
      latencyMs: orNull(ms(this.latencyNs)),
      displayIntervalMs: orNull(ms(this.displayIntervalNs)),
      animationErrorMs: orNull(ms(this.animationErrorNs)),
      vblank: orNull(this.vblank[row]),
      missedVblanks: this.missedVblanks[row],
      tearLine: this.tearLine[row] < 0 ? null : this.tearLine[row],
      imageIndex: orNull(this.imageIndex[row]),
      waits: this.waits.copy(this.firstWait[row], this.firstWait[row + 1]),
    };
  }
}
