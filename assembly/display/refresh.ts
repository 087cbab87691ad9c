// When a display refreshes. Nothing here ticks: every answer is computed from the time, so rates do not drift.

@unmanaged
export class Refresh {
  /** The time between vblanks; with variable refresh, the shortest. */
  periodNs: f64;
  /** With variable refresh, how long the panel holds an image before it must repeat it. 0 at a fixed rate. */
  longestNs: u64;
  /** Where counting starts: the last change of rate, or with variable refresh the last new image. */
  private originNs: u64;
  private originCount: u64;
  /** The refresh that `seek` found: its number since the origin, its start, and at a fixed rate its end. */
  private index: u64;
  private startNs: u64;
  private endNs: u64;
  /** Low-frame-rate compensation: how many evenly spaced repeats follow the origin, and their spacing. */
  private repeatCount: u64;
  private repeatNs: u64;
  private lastReadyNs: u64;
  private compensates: bool;

  /** Starts a new rate at `nowNs`. `minHz` is 0 for a fixed rate. */
  configure(nowNs: u64, hz: f64, minHz: f64, compensates: bool): void {
    if (this.periodNs != 0) this.originCount = this.countAt(nowNs);
    this.periodNs = 1e9 / hz;
    this.longestNs = minHz != 0 && minHz < hz ? <u64> nearest(1e9 / minHz) : 0;
    this.compensates = compensates;
    this.originNs = nowNs;
    this.lastReadyNs = nowNs;
    this.repeatCount = 0;
    this.index = 0;
    this.startNs = nowNs;
    this.endNs = this.vblankNs(1);
  }

  @inline
  get roundedPeriodNs(): u64 {
    return <u64> nearest(this.periodNs);
  }

  @inline
  private vblankNs(index: u64): u64 {
    return this.originNs + <u64> <i64> nearest(<f64> <i64> index * this.periodNs);
  }

  /** Finds the refresh that `timeNs` falls in. */
  private seek(timeNs: u64): void {
    if (this.longestNs) {
      const elapsedNs = timeNs - this.originNs;
      const repeats = this.repeatCount ? min(elapsedNs / this.repeatNs, this.repeatCount) : 0;
      const forced = (elapsedNs - repeats * this.repeatNs) / this.longestNs;
      this.index = repeats + forced;
      this.startNs = this.originNs + repeats * this.repeatNs + forced * this.longestNs;
      return;
    }
    if (timeNs < this.startNs || timeNs >= this.endNs + (this.endNs - this.startNs) * 2) {
      // One short, since the quotient may have been rounded up; the loop below makes it exact.
      this.index = max<u64>(<u64> (<f64> (timeNs - this.originNs) / this.periodNs), 1) - 1;
      this.startNs = this.vblankNs(this.index);
      this.endNs = this.vblankNs(this.index + 1);
    }
    while (timeNs >= this.endNs) {
      this.startNs = this.endNs;
      this.endNs = this.vblankNs(++this.index + 1);
    }
  }

  /** The number of vblanks up to and including `timeNs`. */
  countAt(timeNs: u64): u64 {
    this.seek(timeNs);
    return this.originCount + this.index;
  }

  /** The last vblank at or before `timeNs`. */
  startAt(timeNs: u64): u64 {
    this.seek(timeNs);
    return this.startNs;
  }

  /** The first moment from `timeNs` on at which a new image can go up without tearing. */
  nextSlotNs(timeNs: u64): u64 {
    this.seek(max(timeNs, this.originNs + 1) - 1);
    return this.longestNs ? max(timeNs, this.startNs + this.roundedPeriodNs) : this.endNs;
  }

  /** With variable refresh, a new image starts a refresh at `nowNs`. */
  restart(nowNs: u64, readyNs: u64): void {
    this.originCount = this.countAt(max(nowNs, this.originNs + 1) - 1) + 1;
    this.originNs = nowNs;
    // The driver expects the next frame to take as long as this one did, and spaces its repeats to suit.
    const intervalNs = max(readyNs, this.lastReadyNs) - this.lastReadyNs;
    const parts = (intervalNs + this.longestNs - 1) / this.longestNs;
    this.lastReadyNs = readyNs;
    this.repeatNs = parts ? intervalNs / parts : 0;
    this.repeatCount = this.compensates && this.repeatNs >= this.roundedPeriodNs ? parts - 1 : 0;
  }
}
