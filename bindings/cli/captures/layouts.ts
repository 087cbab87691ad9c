/** PresentMon's column layouts, and how a row of each becomes a frame. */
import { SC_FRAME_OUTCOME_DROPPED, SC_FRAME_OUTCOME_SHOWN } from "../../core/generated/constants.ts";
import { BATCH_SIZE, FrameBatch } from "../../pacing/batch.ts";
import { WAIT_NUMBERS } from "../../pacing/timeline.ts";
import type { Table } from "./table.ts";

/** A window may sit idle for hours between two frames. */
export const MAX_CAPTURED_MS = 86_400_000;

/** Each quantity's names in the current, 2.x and 1.x layouts. Clock columns go unused: spreadsheets round them. */
const COLUMN_NAMES = {
  application: ["Application"],
  processId: ["ProcessID"],
  swapchain: ["SwapChainAddress"],
  presentMode: ["PresentMode"],
  betweenPresents: ["MsBetweenPresents"],
  betweenCpuStarts: ["MsBetweenAppStart", "FrameTime"],
  cpuBusy: ["MsCPUBusy", "CPUBusy"],
  cpuWait: ["MsCPUWait", "CPUWait", "MsInPresentAPI"],
  gpuBusy: ["MsGPUBusy", "GPUBusy", "MsGPUActive"],
  gpuLatency: ["MsGPULatency", "GPULatency"],
  gpuTime: ["MsGPUTime", "GPUTime"],
  untilRendered: ["MsRenderPresentLatency", "MsUntilRenderComplete"],
  untilDisplayed: ["MsUntilDisplayed"],
  displayLatency: ["DisplayLatency", "MsDisplayLatency"],
  betweenDisplayChanges: ["MsBetweenDisplayChange"],
  displayedTime: ["DisplayedTime", "MsDisplayedTime"],
  animationError: ["MsAnimationError", "AnimationError"],
  dropped: ["Dropped"],
} as const;

/** Where a file has each quantity, or -1. */
export type Columns = Readonly<Record<keyof typeof COLUMN_NAMES, number>>;

/** The positions of the quantities in `table`. */
export function findColumns(table: Table): Columns {
  return Object.fromEntries(Object.entries(COLUMN_NAMES).map(([key, names]) => [key, table.find(...names)])) as Columns;
}

const orElse = (value: number, fallback: number): number => Number.isNaN(value) ? fallback : value;

/** Takes the frames of one swapchain. */
export interface FrameSink {
  /** Takes the first `count` rows of `batch`. */
  add(batch: FrameBatch, count: number): void;
}

/** Turns the rows of one swapchain into frames. What a layout lacks is worked out from the row before. */
export class FrameDecoder {
  private readonly batch = new FrameBatch();
  private rowCount = 0;
  private previousPresentedNs = NaN;
  private previousWaitNs = NaN;
  private pictureCpuStartNs = NaN;
  private pictureShownNs = NaN;
  private pictureDisplayedNs = NaN;

  constructor(private readonly table: Table, private readonly columns: Columns, private readonly sink: FrameSink) {}

  /** Reads the table's current row. */
  decode(): void {
    const { batch, columns } = this;
    const row = this.rowCount++;
    this.decodeCpu(row);
    batch.gpuNs[row] = this.positive(columns.gpuBusy);
    const gpuDoneNs = columns.untilRendered >= 0
      ? batch.presentedNs[row] + this.signed(columns.untilRendered)
      : batch.cpuStartNs[row] + this.signed(columns.gpuLatency) + this.positive(columns.gpuTime);
    batch.gpuDoneNs[row] = orElse(gpuDoneNs, batch.presentedNs[row]);
    this.decodeDisplay(row);
    if (this.rowCount === BATCH_SIZE) this.flush();
  }

  /** Hands the frames that have been read to the sink. */
  flush(): void {
    this.sink.add(this.batch, this.rowCount);
    this.batch.clear(this.rowCount);
    this.rowCount = 0;
  }

  private decodeCpu(row: number): void {
    const { batch, columns } = this;
    const busyNs = this.positive(columns.cpuBusy);
    const waitNs = this.positive(columns.cpuWait);
    const frameTimeNs = columns.betweenPresents >= 0
      ? this.positive(columns.betweenPresents)
      : orElse(this.previousWaitNs + busyNs, this.positive(columns.betweenCpuStarts));
    if (Number.isNaN(frameTimeNs)) {
      this.table.refuse(columns.betweenPresents >= 0 ? columns.betweenPresents : columns.betweenCpuStarts, "a number");
    }
    // PresentMon starts a frame where the previous present returned. The first row's own wait stands in for that one.
    const cpuNs = orElse(busyNs, Math.max(0, frameTimeNs - orElse(this.previousWaitNs, waitNs || 0)));
    const presentedNs = orElse(this.previousPresentedNs + frameTimeNs, cpuNs);
    batch.frameTimeNs[row] = frameTimeNs;
    batch.cpuNs[row] = cpuNs;
    batch.cpuStartNs[row] = presentedNs - cpuNs;
    batch.acquiredNs[row] = batch.submittedNs[row] = batch.presentedNs[row] = presentedNs;
    if (waitNs > 0) batch.waits.add(WAIT_NUMBERS.present, presentedNs, presentedNs + waitNs);
    batch.firstWait[row + 1] = batch.waits.length;
    this.previousPresentedNs = presentedNs;
    this.previousWaitNs = waitNs;
  }

  private decodeDisplay(row: number): void {
    const { batch, columns } = this;
    const untilDisplayedNs = this.signed(columns.untilDisplayed);
    const latencyNs = columns.untilDisplayed >= 0
      ? batch.cpuNs[row] + untilDisplayedNs
      : this.signed(columns.displayLatency);
    const isShown = columns.dropped >= 0 ? !this.isDropped() : untilDisplayedNs !== 0 && latencyNs > 0;
    const isTracked = columns.untilDisplayed >= 0 || columns.displayLatency >= 0 || columns.dropped >= 0;
    batch.outcome[row] = isShown || !isTracked ? SC_FRAME_OUTCOME_SHOWN : SC_FRAME_OUTCOME_DROPPED;
    batch.latencyNs[row] = batch.displayIntervalNs[row] = batch.animationErrorNs[row] = NaN;
    batch.endedNs[row] = Math.max(batch.gpuDoneNs[row], batch.presentedNs[row]);
    if (isShown && latencyNs > 0) this.decodePicture(row, latencyNs);
  }

  private decodePicture(row: number, latencyNs: number): void {
    const { batch, columns } = this;
    const cpuStartNs = batch.cpuStartNs[row];
    const shownNs = batch.endedNs[row] = cpuStartNs + latencyNs;
    batch.latencyNs[row] = latencyNs;
    // The first picture's predecessor is outside the capture, and only some layouts speak of it.
    if (!Number.isNaN(this.pictureShownNs)) {
      const intervalNs = this.positive(columns.betweenDisplayChanges) || this.pictureDisplayedNs ||
        Math.max(shownNs - this.pictureShownNs, 0);
      batch.displayIntervalNs[row] = intervalNs;
      batch.animationErrorNs[row] = columns.animationError >= 0
        ? this.signed(columns.animationError)
        : cpuStartNs - this.pictureCpuStartNs - intervalNs;
    }
    this.pictureCpuStartNs = cpuStartNs;
    this.pictureShownNs = shownNs;
    this.pictureDisplayedNs = this.positive(columns.displayedTime);
  }

  private isDropped(): boolean {
    const cell = this.table.text(this.columns.dropped);
    if (/^(0([.,]0*)?|false|no)$/i.test(cell)) return false;
    // Early versions write "Error" for a present that they lost track of.
    return /^(1([.,]0*)?|true|yes|error)$/i.test(cell) || this.table.refuse(this.columns.dropped, "0 or 1");
  }

  private positive(column: number): number {
    return this.table.durationNs(column, 0, MAX_CAPTURED_MS);
  }

  private signed(column: number): number {
    return this.table.durationNs(column, -MAX_CAPTURED_MS, MAX_CAPTURED_MS);
  }
}
