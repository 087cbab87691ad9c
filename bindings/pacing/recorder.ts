/** Turns what the core says of a window's presents, and of blocking calls, into a run. */
import type { SimulatedWindow } from "../api/window.ts";
import { ValidationError } from "../core/errors.ts";
import { ScFrameEvent } from "../core/generated/structs.ts";
import type { MemoryView } from "../core/memory.ts";
import { Animation } from "./animation.ts";
import { BATCH_SIZE, FrameBatch, type FrameNote } from "./batch.ts";
import { Intervals } from "./intervals.ts";
import type { PacingRun, RecordingOptions } from "./run.ts";
import { Summarizer } from "./summarizer.ts";
import { WAIT_NUMBERS, type WaitReason } from "./timeline.ts";
import { WAIT_LOG_SIZE, type WaitLog } from "./wait_log.ts";

const REASONS_BY_COMMAND: Readonly<Record<string, WaitReason>> = {
  scAdvance: "limiter",
  vkAcquireNextImageKHR: "acquire",
  vkAcquireNextImage2KHR: "acquire",
  vkQueuePresentKHR: "present",
  vkWaitForFences: "fence",
  vkWaitSemaphores: "fence",
  vkWaitForPresentKHR: "presentWait",
  vkWaitForPresent2KHR: "presentWait",
};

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

/** How to sum a recording up. */
interface Ending {
  /** Whether a long time before the first frame is a freeze. An engine's is its loading. */
  readonly countsStart?: boolean;
  /** For how long the window was out of sight before the first frame, and after the last. */
  readonly hiddenNs?: { readonly start?: number; readonly end?: number };
  readonly marks?: Pick<PacingRun, "isWebLoop">;
}

/** Records one window. */
export class Recorder {
  private readonly memory: MemoryView;
  private readonly summarizer: Summarizer;
  private readonly intervals: Intervals;
  private readonly display: PacingRun["display"];
  private readonly firstSerial: number;
  private readonly stops: (() => void)[];
  private readonly batch = new FrameBatch();
  private rowCount = 0;
  private readonly startNs: number;
  /** When the loop ended. A simulation has no end of its own, only a last frame. */
  private endNs: number | undefined;
  /** By the serial of each present that has not left the queue. */
  private readonly notes = new Map<number, FrameNote>();
  private animation: Animation | undefined;
  /** Whether a wait that ends now is this loop's, and not that of another on the same clock. */
  isOwnWait: () => boolean = () => true;
  /** Brings `waits` up to date, for a loop that logs them elsewhere first. */
  collectWaits: () => void = () => {};

  /** @param simulated Given for a `SimulatedLoop`, which writes to `waits` itself. */
  constructor(
    private readonly subject: SimulatedWindow,
    options: RecordingOptions,
    simulated?: { worksBeforeAcquire: boolean },
  ) {
    const { core } = subject;
    const { refreshHz, extent, presentCount } = subject.rawState();
    this.memory = core.memory;
    this.summarizer = new Summarizer(options);
    this.startNs = core.exports.scGetTime();
    if (simulated) this.endNs = NaN;
    this.intervals = new Intervals(this.startNs, simulated?.worksBeforeAcquire ?? false);
    this.display = { refreshHz, height: extent.height };
    this.firstSerial = presentCount;
    this.stops = [core.observeFrames(subject.handle, (event) => this.frameEnded(event))];
    if (simulated) return;
    const reasons = core.build.commandNames.map((name) => WAIT_NUMBERS[REASONS_BY_COMMAND[name] ?? "idle"]);
    this.stops.push(
      core.observeWaits((command, startNs, endNs) => {
        if (this.isOwnWait()) this.waits.add(reasons[command], startNs, endNs);
      }),
    );
  }

  /** Where the loop's waits go. */
  get waits(): WaitLog {
    return this.batch.waits;
  }

  /** Takes what the loop says of its next present. */
  note(note: FrameNote): void {
    this.animation ??= new Animation();
    this.notes.set(this.subject.rawState().presentCount, note);
  }

  /** The loop has ended. Time that passes from now on is not held against it. */
  endLoop(): void {
    this.endNs ??= this.subject.core.exports.scGetTime();
  }

  /** Lets virtual time pass until the window's queue is empty, or can get no further. */
  drain(): void {
    const { core } = this.subject;
    this.endLoop();
    for (let step = 0; step < MAX_DRAIN_STEPS && this.hasQueuedFrames(); step++) {
      const nextNs = core.exports.scGetNextEventTime();
      if (nextNs === Infinity) return;
      core.check("Letting time pass", core.exports.scAdvance(nextNs - core.exports.scGetTime()));
    }
  }

  /** Stops recording. Frames that are still queued are left out. */
  finish({ countsStart, hiddenNs = {}, marks }: Ending = {}): PacingRun {
    const { summarizer, intervals, display } = this;
    for (const stop of this.stops) stop();
    this.endLoop();
    this.countRows(Infinity);
    const { start = 0, end = 0 } = hiddenNs;
    if (countsStart) summarizer.addGap("start", intervals.firstPresentedNs - this.startNs - start, display!.refreshHz);
    summarizer.addGap("end", this.endNs! - intervals.pictureShownNs - end, display!.refreshHz);
    return summarizer.finish(display, marks);
  }

  hasQueuedFrames(): boolean {
    try {
      return this.subject.rawState().queuedCount > 0;
    } catch (error) {
      // The loop has closed its window.
      if (error instanceof ValidationError) return false;
      throw error;
    }
  }

  private frameEnded(event: number): void {
    const { batch, memory: { doubles, words } } = this;
    const at = event >>> 3;
    if (doubles[at + SERIAL] < this.firstSerial) return;
    // A frame is counted only once the next has ended, since until then its present may still be blocking.
    if (this.rowCount === BATCH_SIZE || batch.waits.length > WAIT_LOG_SIZE / 4) {
      this.countRows(doubles[at + PRESENTED]);
    }
    const row = this.rowCount++;
    batch.acquiredNs[row] = doubles[at + ACQUIRED];
    batch.submittedNs[row] = doubles[at + SUBMITTED];
    batch.gpuNs[row] = doubles[at + GPU];
    batch.presentedNs[row] = doubles[at + PRESENTED];
    batch.gpuDoneNs[row] = doubles[at + READY];
    batch.endedNs[row] = doubles[at + ENDED];
    batch.vblank[row] = doubles[at + VBLANK];
    batch.outcome[row] = words[at * 2 + OUTCOME];
    batch.tearLine[row] = words[at * 2 + TEAR_LINE] | 0;
    batch.imageIndex[row] = words[at * 2 + IMAGE_INDEX];
    if (!this.animation) return;
    batch.notes[row] = this.notes.get(doubles[at + SERIAL]);
    this.notes.delete(doubles[at + SERIAL]);
  }

  private countRows(nextPresentedNs: number): void {
    const { batch, rowCount } = this;
    this.collectWaits();
    this.intervals.fill(batch, rowCount, nextPresentedNs);
    this.animation?.fill(batch, rowCount);
    this.summarizer.add(batch, rowCount);
    batch.clear(rowCount);
    this.rowCount = 0;
  }
}
