/** Turns a window's frame events, and its loop's waits, into a run. It needs no core, so any thread can keep one. */
import type { SimulatedWindow } from "../api/window.ts";
import { ScFrameEvent } from "../core/generated/structs.ts";
import { Animation } from "./animation.ts";
import { BATCH_SIZE, FrameBatch, type FrameNote } from "./batch.ts";
import { Intervals, type LoopHabits } from "./intervals.ts";
import type { PacingRun, RecordingOptions, RunMarks } from "./run.ts";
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

/** How things stood when a recording began, as plain data. */
export interface Outset {
  readonly startNs: number;
  readonly display: NonNullable<PacingRun["display"]>;
  /** Earlier presents are left out. */
  readonly firstSerial: number;
}

/** How to sum a recording up. */
export interface RunClosing {
  /** Whether a long time before the first frame is a freeze. An engine's is its loading. */
  readonly countsStart?: boolean;
  /** For how long the window was out of sight before the first frame, and after the last. */
  readonly hiddenNs?: { readonly start?: number; readonly end?: number };
  readonly marks?: RunMarks;
}

export function readOutset(window: SimulatedWindow): Outset {
  const { refreshHz, extent, presentCount: firstSerial } = window.rawState();
  return { startNs: window.core.exports.scGetTime(), display: { refreshHz, height: extent.height }, firstSerial };
}

/** For each command, what a wait in it counts as, from `WAIT_NUMBERS`. */
export function waitReasons(commandNames: readonly string[]): number[] {
  return commandNames.map((name) => WAIT_NUMBERS[REASONS_BY_COMMAND[name] ?? "idle"]);
}

export class Tally {
  private readonly summarizer: Summarizer;
  private readonly intervals: Intervals;
  private readonly firstSerial: number;
  private readonly batch = new FrameBatch();
  private rowCount = 0;
  /** By the serial of each present that has not left the queue. */
  private readonly notes = new Map<number, FrameNote>();
  private animation: Animation | undefined;
  /** Where the loop's waits go. */
  readonly waits: WaitLog = this.batch.waits;
  /** Brings `waits` up to date, for a loop that logs them elsewhere first. */
  collectWaits: () => void = () => {};

  constructor(private readonly outset: Outset, options: RecordingOptions, habits: LoopHabits = {}) {
    this.summarizer = new Summarizer(options);
    this.intervals = new Intervals(outset.startNs, habits);
    this.firstSerial = outset.firstSerial;
  }

  /** Takes what the loop says of the present with this serial. */
  note(serial: number, note: FrameNote): void {
    this.animation ??= new Animation();
    this.notes.set(serial, note);
  }

  /** The run of a loop that ended at `endNs`. */
  finish(endNs: number, { countsStart, hiddenNs = {}, marks }: RunClosing = {}): PacingRun {
    const { summarizer, intervals, outset: { startNs, display } } = this;
    this.countRows(Infinity);
    const { start = 0, end = 0 } = hiddenNs;
    if (countsStart) summarizer.addGap("start", intervals.firstPresentedNs - startNs - start, display.refreshHz);
    summarizer.addGap("end", endNs - intervals.pictureShownNs - end, display.refreshHz);
    return summarizer.finish(display, marks);
  }

  /** Takes the `ScFrameEvent` that starts at `doubles[at]`. `words` is another view of the same bytes. */
  addFrame(doubles: Float64Array, words: Uint32Array, at: number): void {
    const { batch } = this;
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
