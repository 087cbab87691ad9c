/** Measures motion by the animation times that a loop gives, where it gives any. */
import { NS_PER_MS } from "../api/time.ts";
import { SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import type { FrameBatch, FrameNote } from "./batch.ts";

/** A loop has this long to show a picture after its tab comes back, before the gap counts against it. */
const RESUMING_NS = 250 * NS_PER_MS;

/** Follows the notes of one picture to the next. */
export class Animation {
  private pictureTimeMs = NaN;
  private idleRefreshes = NaN;
  /** Of the frames since the last picture, the one that followed a hidden tab. */
  private afterHiding: FrameNote | undefined;

  /** Corrects `count` rows, whose judder has been measured from the starts of their CPU work. */
  fill(batch: FrameBatch, count: number): void {
    for (let row = 0; row < count; row++) {
      const note = batch.notes[row];
      if (note?.hiddenMs) {
        this.afterHiding = note;
        batch.frameTimeNs[row] = NaN;
      }
      batch.animationStepNs[row] = NaN;
      if (batch.outcome[row] !== SC_FRAME_OUTCOME_SHOWN) continue;
      const timeMs = note?.animationTimeMs ?? NaN;
      batch.animationStepNs[row] = Math.round((timeMs - this.pictureTimeMs) * NS_PER_MS);
      this.pictureTimeMs = timeMs;
      if (this.afterHiding) this.resume(batch, row, this.afterHiding);
      else this.measureJudder(batch, row, note?.idleRefreshes ?? NaN);
    }
  }

  /** Nobody saw the time out of sight, so only the animation's jump counts. */
  private resume(batch: FrameBatch, row: number, { hiddenMs = 0, hiddenStepMs = NaN }: FrameNote): void {
    const wholeNs = batch.displayIntervalNs[row];
    const seenNs = wholeNs - hiddenMs * NS_PER_MS;
    const isLate = seenNs > RESUMING_NS;
    batch.notes[row] = { ...batch.notes[row], hiddenMs };
    batch.displayIntervalNs[row] = isLate ? seenNs : NaN;
    batch.missedVblanks[row] = isLate ? Math.floor(batch.missedVblanks[row] * seenNs / wholeNs) : 0;
    batch.animationStepNs[row] = Math.round(hiddenStepMs * NS_PER_MS);
    batch.animationErrorNs[row] = this.idleRefreshes = NaN;
    this.afterHiding = undefined;
  }

  /** A loop that lets now two refreshes pass and now three judders, even if each picture shows the right moment. */
  private measureJudder(batch: FrameBatch, row: number, idleRefreshes: number): void {
    const intervalNs = batch.displayIntervalNs[row];
    const stepErrorNs = batch.animationStepNs[row] - intervalNs;
    if (!Number.isNaN(stepErrorNs)) batch.animationErrorNs[row] = stepErrorNs;
    const cadenceNs = Math.round((this.idleRefreshes - idleRefreshes) * intervalNs / (batch.missedVblanks[row] + 1));
    if (Math.abs(cadenceNs) > Math.abs(batch.animationErrorNs[row])) batch.animationErrorNs[row] = cadenceNs;
    this.idleRefreshes = Number.isNaN(intervalNs) ? NaN : idleRefreshes;
  }
}
