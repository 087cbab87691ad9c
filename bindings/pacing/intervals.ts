/** Works out what the core does not say of a frame: when its CPU work began, and how it follows the frame before. */
import { SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import type { FrameBatch } from "./batch.ts";
import { WAIT_NUMBERS } from "./timeline.ts";

/** What is known of a loop beforehand. */
export interface LoopHabits {
  /** Its CPU work comes before its acquire, even when it takes no time. */
  readonly worksBeforeAcquire?: boolean;
  /** It is a whole program, whose time before its first acquire is loading and no part of a frame. */
  readonly loadsFirst?: boolean;
}

/**
 * A frame's CPU work starts once the previous present has returned, and the waits that follow it directly have ended.
 * From then to its own present, all time that the CPU does not spend blocked is work.
 */
export class Intervals {
  /** When the first frame was presented, and when the last picture so far was shown. */
  firstPresentedNs = NaN;
  pictureShownNs = NaN;
  private previousPresentedNs = NaN;
  private presentReturnedNs = NaN;
  private pictureCpuStartNs = NaN;
  private pictureVblank = NaN;

  constructor(startNs: number, private readonly habits: LoopHabits) {
    this.presentReturnedNs = startNs;
  }

  /** Completes `count` rows that hold the core's times. `nextPresentedNs` is that of the frame after them. */
  fill(batch: FrameBatch, count: number, nextPresentedNs: number): void {
    if (count && !batch.firstIndex) this.firstPresentedNs = batch.presentedNs[0];
    if (count && !batch.firstIndex && this.habits.loadsFirst) this.presentReturnedNs = batch.acquiredNs[0];
    this.claimWaits(batch, count, nextPresentedNs);
    this.comparePictures(batch, count);
  }

  private claimWaits(batch: FrameBatch, count: number, nextPresentedNs: number): void {
    const { reason, startNs, endNs, length } = batch.waits;
    const { present } = WAIT_NUMBERS;
    const neverLeading = this.habits.worksBeforeAcquire ? WAIT_NUMBERS.acquire : -1;
    for (let row = 0, at = 0; row < count; row++) {
      const presentedNs = batch.presentedNs[row];
      let cpuStartNs = Math.min(this.presentReturnedNs, presentedNs);
      let blockedNs = 0;
      for (; at < length && startNs[at] < presentedNs; at++) {
        if (endNs[at] <= cpuStartNs) continue;
        if (startNs[at] <= cpuStartNs && reason[at] !== neverLeading) cpuStartNs = Math.min(endNs[at], presentedNs);
        else blockedNs += Math.min(endNs[at], presentedNs) - startNs[at];
      }
      const latestNs = row + 1 < count ? batch.presentedNs[row + 1] : nextPresentedNs;
      let returnedNs = presentedNs;
      while (at < length && reason[at] === present && startNs[at] === returnedNs && returnedNs < latestNs) {
        returnedNs = endNs[at++];
      }
      batch.firstWait[row + 1] = at;
      batch.cpuStartNs[row] = cpuStartNs;
      batch.cpuNs[row] = presentedNs - cpuStartNs - blockedNs;
      batch.frameTimeNs[row] = presentedNs - this.previousPresentedNs;
      this.previousPresentedNs = presentedNs;
      this.presentReturnedNs = returnedNs;
    }
  }

  private comparePictures(batch: FrameBatch, count: number): void {
    const { outcome, cpuStartNs, endedNs, vblank, missedVblanks, latencyNs, displayIntervalNs, animationErrorNs } =
      batch;
    for (let row = 0; row < count; row++) {
      if (outcome[row] !== SC_FRAME_OUTCOME_SHOWN) {
        latencyNs[row] =
          displayIntervalNs[row] =
          animationErrorNs[row] =
          vblank[row] =
            NaN;
        missedVblanks[row] = 0;
        continue;
      }
      const skipped = vblank[row] - this.pictureVblank - 1;
      const intervalNs = endedNs[row] - this.pictureShownNs;
      missedVblanks[row] = skipped > 0 ? skipped : 0;
      latencyNs[row] = endedNs[row] - cpuStartNs[row];
      displayIntervalNs[row] = intervalNs;
      animationErrorNs[row] = cpuStartNs[row] - this.pictureCpuStartNs - intervalNs;
      this.pictureCpuStartNs = cpuStartNs[row];
      this.pictureShownNs = endedNs[row];
      this.pictureVblank = vblank[row];
    }
  }
}
