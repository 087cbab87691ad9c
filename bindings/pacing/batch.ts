/** Frames on their way into a summary. */
import { OUTCOMES } from "../api/frame_event.ts";
import { NS_PER_MS } from "../api/time.ts";
import { SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import { type FrameCost, type TimelineFrame, WAIT_NUMBERS } from "./timeline.ts";
import { WaitLog } from "./wait_log.ts";

export const BATCH_SIZE = 128;

/** `value`, or null if it is unknown. JSON has no NaN. */
export const orNull = (value: number): number | null => Number.isFinite(value) ? value : null;

/** What a loop says of a frame, beyond what the core knows. */
export interface FrameNote extends Pick<TimelineFrame, "animationTimeMs" | "idleRefreshes" | "hiddenMs"> {
  /** The animation's largest jump from the last picture before a hidden tab to this one. */
  readonly hiddenStepMs?: number;
}

/** An unseen frame is blamed for a late picture if it cost this many times as much, and this share of the gap. */
const BLAMED_RATIO = 1.25;
const BLAMED_SHARE = 1 / 3;

const column = (unknown: number): Float64Array => new Float64Array(BATCH_SIZE).fill(unknown);

/**
 * The fields of some `TimelineFrame`s as columns, which are filled again and again. A loop over a column is several
 * times faster than a call for each frame, and allocates nothing. What is unknown is NaN.
 */
export class FrameBatch {
  /** The index of the frame in row 0. */
  firstIndex = 0;
  /** An `ScFrameOutcome`. */
  readonly outcome: Float64Array = column(0);
  readonly cpuStartNs: Float64Array = column(NaN);
  readonly acquiredNs: Float64Array = column(NaN);
  readonly submittedNs: Float64Array = column(NaN);
  readonly presentedNs: Float64Array = column(NaN);
  readonly gpuDoneNs: Float64Array = column(NaN);
  readonly endedNs: Float64Array = column(NaN);
  readonly cpuNs: Float64Array = column(NaN);
  readonly gpuNs: Float64Array = column(NaN);
  readonly frameTimeNs: Float64Array = column(NaN);
  readonly latencyNs: Float64Array = column(NaN);
  readonly displayIntervalNs: Float64Array = column(NaN);
  readonly animationErrorNs: Float64Array = column(NaN);
  readonly animationStepNs: Float64Array = column(NaN);
  readonly vblank: Float64Array = column(NaN);
  readonly missedVblanks: Float64Array = column(0);
  /** -1 if it did not tear. */
  readonly tearLine: Float64Array = column(-1);
  readonly imageIndex: Float64Array = column(NaN);
  /** A row's waits are the positions in `waits` from its own entry to the next row's. */
  readonly firstWait: Int32Array = new Int32Array(BATCH_SIZE + 1);
  readonly waits = new WaitLog();
  /** Empty unless the loop says anything. */
  readonly notes: (FrameNote | undefined)[] = [];
  /** The slowest of the unseen frames that came just before row 0. */
  private earlierUnseen: { readonly costNs: number; readonly frame: FrameCost } | undefined;

  /** Makes way for the frames that follow its `count` rows. */
  clear(count: number): void {
    this.earlierUnseen = this.slowestUnseen(count, 0);
    this.notes.length = 0;
    this.firstIndex += count;
    this.waits.forget(this.firstWait[count]);
  }

  /** The longest thing that a row's loop chose to do: work on one processor, or sleep. */
  private costNs(row: number): number {
    const { reason, startNs, endNs } = this.waits;
    let costNs = Math.max(this.cpuNs[row] || 0, this.gpuNs[row] || 0);
    for (let at = this.firstWait[row]; at < this.firstWait[row + 1]; at++) {
      if (reason[at] === WAIT_NUMBERS.limiter) costNs = Math.max(costNs, endNs[at] - startNs[at]);
    }
    return costNs;
  }

  /** The slowest frame between the last picture and `row`, if it cost more than `leastNs`. */
  private slowestUnseen(row: number, leastNs: number): FrameBatch["earlierUnseen"] {
    let slowest = -1;
    while (--row >= 0 && this.outcome[row] !== SC_FRAME_OUTCOME_SHOWN) {
      const costNs = this.costNs(row);
      if (costNs <= leastNs) continue;
      leastNs = costNs;
      slowest = row;
    }
    if (row < 0 && this.earlierUnseen && this.earlierUnseen.costNs > leastNs) return this.earlierUnseen;
    if (slowest < 0) return undefined;
    return { costNs: leastNs, frame: this.costOf(slowest) };
  }

  private costOf(row: number): FrameCost {
    const { index, cpuMs, gpuMs, waits } = this.commonFields(row);
    return { index, cpuMs, gpuMs, waits };
  }

  /** A frame since the last picture, or that picture, whose CPU work alone is longer than `row`'s display interval. */
  private slowPredecessor(row: number): FrameCost | undefined {
    for (let earlier = row - 1; earlier >= 0; earlier--) {
      if (this.cpuNs[earlier] > this.displayIntervalNs[row]) return this.costOf(earlier);
      if (this.outcome[earlier] === SC_FRAME_OUTCOME_SHOWN) break;
    }
  }

  /** A copy of a row that can be kept. */
  toFrame(row: number): TimelineFrame {
    const frame: { -readonly [Key in keyof TimelineFrame]: TimelineFrame[Key] } = this.commonFields(row);
    const leastNs = Math.max(this.costNs(row) * BLAMED_RATIO, this.displayIntervalNs[row] * BLAMED_SHARE);
    const delayedBy = leastNs >= 0 && this.slowestUnseen(row, leastNs)?.frame;
    if (delayedBy) frame.delayedBy = delayedBy;
    const makesUpFor = this.animationErrorNs[row] > NS_PER_MS && this.slowPredecessor(row);
    if (makesUpFor) frame.makesUpFor = makesUpFor;
    const note = this.notes[row];
    if (!note) return frame;
    if (note.animationTimeMs !== undefined) frame.animationTimeMs = note.animationTimeMs;
    if (!Number.isNaN(this.animationStepNs[row])) frame.animationStepMs = this.animationStepNs[row] / NS_PER_MS;
    if (note.idleRefreshes !== undefined) frame.idleRefreshes = note.idleRefreshes;
    if (note.hiddenMs) frame.hiddenMs = note.hiddenMs;
    return frame;
  }

  private commonFields(row: number): TimelineFrame {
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
      cpuMs: ms(this.cpuNs) || 0,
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
