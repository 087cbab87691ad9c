/** Turns what the core says of a window's presents, and of blocking calls, into a run. */
import type { SimulatedWindow } from "../api/window.ts";
import { ValidationError } from "../core/errors.ts";
import { COMMAND_NAMES } from "../core/generated/commands.ts";
import { SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import { ScFrameEvent } from "../core/generated/structs.ts";
import type { MemoryView } from "../core/memory.ts";
import type { PacingRun, RecordingOptions } from "./run.ts";
import { FrameSample } from "./sample.ts";
import { Summarizer } from "./summarizer.ts";
import { WAIT_REASONS, type WaitReason } from "./timeline.ts";

const REASONS_BY_COMMAND: Readonly<Record<string, WaitReason>> = {
  scAdvance: "limiter",
  vkAcquireNextImageKHR: "acquire",
  vkAcquireNextImage2KHR: "acquire",
  vkQueuePresentKHR: "present",
  vkWaitForFences: "fence",
  vkWaitForPresentKHR: "presentWait",
  vkWaitForPresent2KHR: "presentWait",
};
const REASON_NUMBERS = /* @__PURE__ */ Uint8Array.from(
  COMMAND_NAMES,
  (name) => WAIT_REASONS.indexOf(REASONS_BY_COMMAND[name] ?? "idle"),
);
const ACQUIRE = WAIT_REASONS.indexOf("acquire");
const PRESENT = WAIT_REASONS.indexOf("present");

// Positions in an ScFrameEvent, in elements of the view that reads them.
const { fields } = ScFrameEvent;
const SERIAL = fields.serial[0] / 8;
const ACQUIRED = fields.acquiredNs[0] / 8;
const SUBMITTED = fields.submittedNs[0] / 8;
const GPU = fields.gpuNs[0] / 8;
const PRESENTED = fields.presentedNs[0] / 8;
const READY = fields.readyNs[0] / 8;
const ENDED = fields.endedNs[0] / 8;
const VBLANK = fields.vblank[0] / 8;
const OUTCOME = fields.outcome[0] / 4;
const TEAR_LINE = fields.tearLine[0] / 4;
const IMAGE_INDEX = fields.imageIndex[0] / 4;

/** Far more events than a full queue needs; another window's may never stop. */
const MAX_DRAIN_STEPS = 100_000;

/**
 * Records one window. A frame's CPU work starts once the previous present has returned, and the waits that follow it
 * directly have ended. All time that the CPU does not spend blocked is work.
 */
export class Recorder {
  private readonly memory: MemoryView;
  private readonly summarizer: Summarizer;
  private readonly display: PacingRun["display"];
  private readonly firstSerial: number;
  private readonly stops: readonly (() => void)[];
  /** The frame that ended last. It is counted when the next one ends, since its present may still be blocking. */
  private readonly sample = new FrameSample();
  private hasSample = false;
  private presentReturnedNs = NaN;
  private previousPresentedNs = NaN;
  private pictureCpuStartNs = NaN;
  private pictureShownNs = NaN;
  private pictureVblank = NaN;

  /** @param worksBeforeAcquire The loop's CPU work comes before its acquire, even when it takes no time. */
  constructor(
    private readonly subject: SimulatedWindow,
    options: RecordingOptions,
    private readonly worksBeforeAcquire: boolean = false,
  ) {
    const { core } = subject;
    const { refreshHz, extent, presentCount } = subject.rawState();
    const { waits } = this.sample;
    this.memory = core.memory;
    this.summarizer = new Summarizer(options);
    this.display = { refreshHz, height: extent.height };
    this.firstSerial = presentCount;
    this.presentReturnedNs = core.exports.scGetTime();
    this.stops = [
      core.observeFrames(subject.handle, (event) => this.frameEnded(event)),
      core.observeWaits((command, startNs, endNs) => waits.add(REASON_NUMBERS[command], startNs, endNs)),
    ];
  }

  /** Lets virtual time pass until the window's queue is empty, or can get no further. */
  drain(): void {
    const { core } = this.subject;
    for (let step = 0; step < MAX_DRAIN_STEPS && this.hasQueuedFrames(); step++) {
      const nextNs = core.exports.scGetNextEventTime();
      if (nextNs === Infinity) return;
      core.check("Letting time pass", core.exports.scAdvance(nextNs - core.exports.scGetTime()));
    }
  }

  /** Stops recording. Frames that are still queued are left out. */
  finish(): PacingRun {
    for (const stop of this.stops) stop();
    if (this.hasSample) this.countSample(Infinity);
    this.hasSample = false;
    return this.summarizer.finish(this.display);
  }

  private hasQueuedFrames(): boolean {
    try {
      return this.subject.rawState().queuedCount > 0;
    } catch (error) {
      // The loop has closed its window.
      if (error instanceof ValidationError) return false;
      throw error;
    }
  }

  private frameEnded(event: number): void {
    const { sample, memory: { doubles, words } } = this;
    const at = event >>> 3;
    const index = doubles[at + SERIAL] - this.firstSerial;
    if (index < 0) return;
    if (this.hasSample) this.countSample(doubles[at + PRESENTED]);
    this.hasSample = true;
    sample.index = index;
    sample.acquiredNs = doubles[at + ACQUIRED];
    sample.submittedNs = doubles[at + SUBMITTED];
    sample.gpuNs = doubles[at + GPU];
    sample.presentedNs = doubles[at + PRESENTED];
    sample.gpuDoneNs = doubles[at + READY];
    sample.endedNs = doubles[at + ENDED];
    sample.vblank = doubles[at + VBLANK];
    sample.outcome = words[at * 2 + OUTCOME] | 0;
    sample.tearLine = words[at * 2 + TEAR_LINE] | 0;
    sample.imageIndex = words[at * 2 + IMAGE_INDEX] | 0;
  }

  private countSample(nextPresentedNs: number): void {
    const { sample } = this;
    this.claimWaits(nextPresentedNs);
    sample.frameTimeNs = sample.presentedNs - this.previousPresentedNs;
    this.previousPresentedNs = sample.presentedNs;
    if (sample.outcome === SC_FRAME_OUTCOME_SHOWN) this.compareWithLastPicture();
    else {
      sample.latencyNs =
        sample.displayIntervalNs =
        sample.animationErrorNs =
        sample.vblank =
          NaN;
      sample.missedVblanks = 0;
    }
    this.summarizer.add(sample);
    sample.waits.forget(sample.waitCount);
  }

  /** Finds the sample's waits, and from them the start and length of its CPU work. */
  private claimWaits(nextPresentedNs: number): void {
    const { sample, sample: { waits, presentedNs } } = this;
    let cpuStartNs = Math.min(this.presentReturnedNs, presentedNs);
    let blockedNs = 0;
    let count = 0;
    for (; count < waits.length && waits.startNs(count) < presentedNs; count++) {
      const isLeading = waits.startNs(count) <= cpuStartNs &&
        !(this.worksBeforeAcquire && waits.reason(count) === ACQUIRE);
      if (isLeading) cpuStartNs = waits.endNs(count);
      else blockedNs += waits.endNs(count) - waits.startNs(count);
    }
    let returnedNs = presentedNs;
    while (
      count < waits.length && returnedNs < nextPresentedNs && waits.reason(count) === PRESENT &&
      waits.startNs(count) === returnedNs
    ) returnedNs = waits.endNs(count++);
    this.presentReturnedNs = returnedNs;
    sample.waitCount = count;
    sample.cpuStartNs = cpuStartNs;
    sample.cpuNs = presentedNs - cpuStartNs - blockedNs;
  }

  private compareWithLastPicture(): void {
    const { sample } = this;
    const skipped = sample.vblank - this.pictureVblank - 1;
    sample.latencyNs = sample.endedNs - sample.cpuStartNs;
    sample.displayIntervalNs = sample.endedNs - this.pictureShownNs;
    sample.animationErrorNs = sample.cpuStartNs - this.pictureCpuStartNs - sample.displayIntervalNs;
    sample.missedVblanks = skipped > 0 ? skipped : 0;
    this.pictureCpuStartNs = sample.cpuStartNs;
    this.pictureShownNs = sample.endedNs;
    this.pictureVblank = sample.vblank;
  }
}
