/** What every format's reader produces, and how its frames are laid on one timeline. */
import { DAY_MS } from "../api/time.ts";
import { SC_FRAME_OUTCOME_DROPPED, SC_FRAME_OUTCOME_SHOWN } from "../core/generated/constants.ts";
import { Animation } from "../pacing/animation.ts";
import { BATCH_SIZE, FrameBatch, type FrameNote } from "../pacing/batch.ts";
import { WAIT_NUMBERS } from "../pacing/timeline.ts";
import type { Line } from "./lines.ts";
import { CaptureError } from "./source.ts";

/** The kind of file. `"presentmon"` covers the tools that write its columns: OCAT, FrameView and CapFrameX's CSV. */
export type CaptureFormat =
  | "presentmon"
  | "capframex"
  | "mangohud"
  | "fraps"
  | "surfaceflinger"
  | "table"
  | "list"
  | "chrome";

/** A window may sit idle for hours between two frames. */
export const MAX_CAPTURED_MS = DAY_MS;

export const orElse = (value: number, fallback: number): number => Number.isNaN(value) ? fallback : value;

/** Takes the frames of one swapchain. */
export interface FrameSink {
  /** Takes the first `count` rows of `batch`. A frame that the driver generated has no CPU time. */
  add(batch: FrameBatch, count: number): void;
}

/** Whose frames they are. A format that does not say has the file's name and nulls. */
export interface SwapchainIdentity {
  /** The name of the program. */
  readonly application: string;
  /** Its process id. */
  readonly processId: number | null;
  /** The swapchain's address, in one spelling for every layout. */
  readonly swapchain: string | null;
}

/** What a file says of one frame, in nanoseconds. What it does not say is NaN. */
export class Reading {
  /** From the present of the row before to this one. */
  stepNs = NaN;
  frameTimeNs = NaN;
  cpuNs = NaN;
  /** Time in the present call. */
  waitNs = NaN;
  gpuNs = NaN;
  untilRenderedNs = NaN;
  untilDisplayedNs = NaN;
  /** How long the picture before this one stayed. */
  intervalNs = NaN;
  /** Undefined where it is to be worked out. */
  animationErrorNs: number | undefined;
  /** The number of the refresh that showed it. */
  vblank = NaN;
  note: FrameNote | undefined;
  isShown = true;
  isGenerated = false;
}

/** The frames of one swapchain, on their way to a sink, and what else the file says about them. */
export class FrameStream<Sink extends FrameSink = FrameSink> {
  /** How Windows showed its frames, in order of appearance. */
  readonly presentModes: string[] = [];
  /** The numbers of the frames at which composition begins or ends, starting with a beginning. */
  readonly compositionSwitches: number[] = [];
  /** What limits the meaning of its figures. */
  readonly notes: string[] = [];
  /** Frames that the application rendered. */
  frameCount = 0;
  generatedCount = 0;
  droppedCount = 0;
  /** Frames that asked to wait for a vblank, and frames that were allowed to tear. */
  syncedCount = 0;
  tearingCount = 0;
  /** The file lists only the frames that were shown. */
  omitsDrops = false;
  hasGpuEnds = false;
  /** The first picture follows one that the file has too. */
  hasFirstInterval = false;
  refreshHz: number | undefined;
  hasVblanks = false;
  /** From the last picture to the end, where the file says when a page that should have gone on drawing was stopped. */
  endGapNs = NaN;

  private readonly batch = new FrameBatch();
  private rowCount = 0;
  private presentedNs = NaN;
  private latestShownNs = NaN;
  private followsEarlyPicture = false;
  private pictureCpuStartNs = NaN;
  private sincePictureNs = 0;
  private pictureVblank = NaN;
  private animation: Animation | undefined;

  constructor(readonly identity: SwapchainIdentity, readonly sink: Sink) {}

  /** Appends a frame. */
  add(reading: Reading): void {
    const { batch } = this;
    const { cpuNs, waitNs, isGenerated } = reading;
    const row = this.rowCount++;
    const presentedNs = this.presentedNs = orElse(this.presentedNs + reading.stepNs, cpuNs || 0);
    batch.frameTimeNs[row] = reading.frameTimeNs;
    batch.cpuNs[row] = cpuNs;
    batch.gpuNs[row] = reading.gpuNs;
    batch.cpuStartNs[row] = presentedNs - (cpuNs || 0);
    batch.acquiredNs[row] = batch.submittedNs[row] = batch.presentedNs[row] = presentedNs;
    batch.gpuDoneNs[row] = presentedNs + (reading.untilRenderedNs || 0);
    if (waitNs > 0) batch.waits.add(WAIT_NUMBERS.present, presentedNs, presentedNs + waitNs);
    batch.firstWait[row + 1] = batch.waits.length;
    batch.outcome[row] = reading.isShown ? SC_FRAME_OUTCOME_SHOWN : SC_FRAME_OUTCOME_DROPPED;
    batch.latencyNs[row] = batch.displayIntervalNs[row] = batch.animationErrorNs[row] = NaN;
    batch.endedNs[row] = Math.max(batch.gpuDoneNs[row], presentedNs);
    batch.vblank[row] = NaN;
    batch.missedVblanks[row] = 0;
    if (reading.note) batch.notes[row] = reading.note;
    if (reading.note) this.animation ??= new Animation();
    if (reading.isShown && reading.untilDisplayedNs + (cpuNs || 0) > 0) this.addPicture(reading, row);
    // A file may say how long pictures stayed without saying when they appeared.
    else if (reading.isShown && this.frameCount && reading.intervalNs > 0) {
      batch.displayIntervalNs[row] = reading.intervalNs;
    }
    if (isGenerated) this.generatedCount++;
    else this.frameCount++;
    if (!reading.isShown) this.droppedCount++;
    if (reading.untilRenderedNs > 0) this.hasGpuEnds = true;
    if (this.rowCount === BATCH_SIZE) this.flush();
  }

  /** Hands the frames that have been read to the sink. */
  flush(): void {
    this.animation?.fill(this.batch, this.rowCount);
    this.sink.add(this.batch, this.rowCount);
    this.batch.clear(this.rowCount);
    this.rowCount = 0;
  }

  private addPicture(reading: Reading, row: number): void {
    const { batch } = this;
    const shownNs = batch.endedNs[row] = batch.presentedNs[row] + reading.untilDisplayedNs;
    // Tools sometimes date a picture before the one that it replaced. The next interval would count that time twice.
    const measuredNs = Math.max(shownNs - this.latestShownNs, 0);
    const isStated = !this.followsEarlyPicture && reading.intervalNs > 0;
    // The first picture's predecessor is outside the capture, and only some layouts speak of it.
    const intervalNs = isStated && (this.hasFirstInterval || !Number.isNaN(measuredNs))
      ? reading.intervalNs
      : measuredNs;
    this.followsEarlyPicture = !(reading.intervalNs > 0) && shownNs < this.latestShownNs;
    this.latestShownNs = this.followsEarlyPicture ? this.latestShownNs : shownNs;
    batch.displayIntervalNs[row] = intervalNs;
    batch.missedVblanks[row] = Math.max(reading.vblank - this.pictureVblank - 1, 0) || 0;
    batch.vblank[row] = this.pictureVblank = reading.vblank;
    this.sincePictureNs += intervalNs || 0;
    if (reading.isGenerated) return;
    const cpuStartNs = batch.cpuStartNs[row];
    const errorNs = cpuStartNs - this.pictureCpuStartNs - this.sincePictureNs;
    batch.latencyNs[row] = shownNs - cpuStartNs;
    batch.animationErrorNs[row] = Number.isNaN(this.pictureCpuStartNs) ? NaN : reading.animationErrorNs ?? errorNs;
    this.pictureCpuStartNs = cpuStartNs;
    this.sincePictureNs = 0;
  }
}

/** Which swapchains to read, where their frames go, and where remarks go. */
export interface CaptureRequest<Sink extends FrameSink> {
  readonly fileName: string;
  /** A process id, or an application's name in any case, with or without ".exe". */
  readonly app?: string;
  /** A swapchain's address. */
  readonly swapchain?: string;
  makeSink(): Sink;
  warn(message: string): void;
}

/** What a reader found. */
export interface Found<Sink extends FrameSink> {
  readonly format: CaptureFormat;
  /** The columns that were used, as the file spells them. */
  readonly columns: readonly string[];
  /** Never empty. */
  readonly streams: readonly FrameStream<Sink>[];
}

/** Takes the lines of a file once its format is known. */
export interface LineReader<Sink extends FrameSink> {
  take(line: Line): void;
  finish(): Found<Sink>;
}

/** What stands for the application in a file that does not name it. */
export const nameOfFile = ({ fileName }: CaptureRequest<FrameSink>): string => fileName.split(/[\\/]/).at(-1)!;

/** The stream of a format that has one swapchain and does not name it. */
export function openOnlyStream<Sink extends FrameSink>(request: CaptureRequest<Sink>): FrameStream<Sink> {
  if (request.app !== undefined || request.swapchain !== undefined) {
    throw new CaptureError(`${request.fileName} is not a PresentMon capture, so --app and --swapchain do not apply.`);
  }
  return new FrameStream({ application: nameOfFile(request), processId: null, swapchain: null }, request.makeSink());
}
