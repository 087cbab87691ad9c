/** A frame on its way into a summary. */
import { NS_PER_MS } from "../api/time.ts";
import { OUTCOMES, type TimelineFrame } from "./timeline.ts";
import { WaitLog } from "./wait_log.ts";

/** `value`, or null if it is unknown. JSON has no NaN. */
export const orNull = (value: number): number | null => Number.isFinite(value) ? value : null;

/** A `TimelineFrame` that is filled in again for each frame, so that none allocates. What is unknown is NaN. */
export class FrameSample {
  index = 0;
  /** An `ScFrameOutcome`. */
  outcome = 0;
  cpuStartNs = NaN;
  acquiredNs = NaN;
  submittedNs = NaN;
  presentedNs = NaN;
  gpuDoneNs = NaN;
  endedNs = NaN;
  cpuNs = NaN;
  gpuNs = NaN;
  frameTimeNs = NaN;
  latencyNs = NaN;
  displayIntervalNs = NaN;
  animationErrorNs = NaN;
  vblank = NaN;
  missedVblanks = 0;
  /** -1 if it did not tear. */
  tearLine = -1;
  /** -1 if unknown. */
  imageIndex = -1;
  /** How many of the oldest entries of `waits` are this frame's. */
  waitCount = 0;
  readonly waits = new WaitLog();

  /** A copy that can be kept. */
  toFrame(): TimelineFrame {
    return {
      index: this.index,
      outcome: OUTCOMES[this.outcome],
      cpuStartMs: this.cpuStartNs / NS_PER_MS,
      acquiredMs: this.acquiredNs / NS_PER_MS,
      submittedMs: this.submittedNs / NS_PER_MS,
      presentedMs: this.presentedNs / NS_PER_MS,
      gpuDoneMs: this.gpuDoneNs / NS_PER_MS,
      endedMs: this.endedNs / NS_PER_MS,
      cpuMs: (this.cpuNs || 0) / NS_PER_MS,
      gpuMs: (this.gpuNs || 0) / NS_PER_MS,
      frameTimeMs: orNull(this.frameTimeNs / NS_PER_MS),
      latencyMs: orNull(this.latencyNs / NS_PER_MS),
      displayIntervalMs: orNull(this.displayIntervalNs / NS_PER_MS),
      animationErrorMs: orNull(this.animationErrorNs / NS_PER_MS),
      vblank: orNull(this.vblank),
      missedVblanks: this.missedVblanks,
      tearLine: this.tearLine < 0 ? null : this.tearLine,
      imageIndex: this.imageIndex < 0 ? null : this.imageIndex,
      waits: this.waits.copy(this.waitCount),
    };
  }
}
